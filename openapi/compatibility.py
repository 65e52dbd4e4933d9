"""Holds `/v1` and the SDK to the released baseline: they may grow, but nothing may be removed or narrowed."""

import argparse
import inspect
import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from breaking_changes import breaking_changes

import tragwerk_sdk
from tragwerk.openapi import document

BASELINE = Path(__file__).with_name("baseline.json")
_PROSE = {"description", "example", "summary", "tags", "title"}
CORRECTED = {
    # Left out, it counts in timber's deflection checks. It takes null for that, which no answer holds.
    "SelectionRequest.shear_deformation has another default",
    "FrameRequest.shear_deformation has another default",
    "FrameRequest.shear_deformation may now be null",
}
"""The changes that correct a wrong result. Each has its row in `docs/upgrading.md`."""
_KEYED_BY_NAME = {"properties", "parameters", "mapping", "default"}


def current_surface() -> dict[str, Any]:
    spec = _without_prose(document())
    return {"paths": spec["paths"], **spec["components"], "sdk": sdk_names()}


def violations(baseline: dict[str, Any], current: dict[str, Any]) -> list[str]:
    removed = [
        f"SDK: {owner} has lost {name}"
        for owner, names in baseline["sdk"].items()
        for name in names
        if name not in current["sdk"].get(owner, ())
    ]
    return [*(change for change in breaking_changes(baseline, current) if change not in CORRECTED), *removed]


def sdk_names() -> dict[str, list[str]]:
    """What a script can name: the exports, the models with their fields, and each method with its parameters."""
    models = {name: cls for name, cls in vars(tragwerk_sdk.models).items() if hasattr(cls, "__struct_fields__")}
    del models["Model"], models["Answer"]
    exported = {name: getattr(tragwerk_sdk, name) for name in tragwerk_sdk.__all__}
    names = {"tragwerk_sdk": sorted(exported), "models": sorted(models)}
    names |= {f"models.{name}": sorted(cls.__struct_fields__) for name, cls in sorted(models.items())}
    names |= {name: sorted(_members(cls)) for name, cls in exported.items() if inspect.isclass(cls)}
    for client in (tragwerk_sdk.Client("http://127.0.0.1"), tragwerk_sdk.AsyncClient("http://127.0.0.1")):
        resources = {name: value for name, value in vars(client).items() if not name.startswith("_")}
        names |= {f"{type(client).__name__}.{name}": sorted(_members(type(value))) for name, value in resources.items()}
    return {owner: members for owner, members in names.items() if members}


def _members(cls: type) -> Iterator[str]:
    for name, member in vars(cls).items():
        if not name.startswith("_"):
            yield name
        if inspect.isfunction(member) and (name == "__init__" or not name.startswith("_")):
            parameters = list(inspect.signature(member).parameters)[1:]
            yield from (f"{name}({parameter})" for parameter in parameters if parameter != "transport")


def _without_prose(value: Any, *, keyed_by_name: bool = False) -> Any:
    if isinstance(value, list):
        return [_without_prose(item) for item in value]
    if not isinstance(value, dict):
        return value
    return {
        key: _without_prose(item, keyed_by_name=not keyed_by_name and key in _KEYED_BY_NAME)
        for key, item in value.items()
        if keyed_by_name or key not in _PROSE
    }


def _one_entry_to_a_line(surface: dict[str, Any]) -> str:
    sections = []
    for section, entries in surface.items():
        lines = [f" {json.dumps(key)}: {json.dumps(entry, ensure_ascii=False)}" for key, entry in entries.items()]
        sections.append(f'"{section}": {{\n' + ",\n".join(lines) + "\n}")
    return "{\n" + ",\n".join(sections) + "\n}\n"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--refresh", action="store_true", help="at a release: make the present state the baseline")
    refresh = parser.parse_args().refresh
    current = current_surface()
    found = violations(json.loads(BASELINE.read_bytes()), current) if BASELINE.exists() or not refresh else []
    for violation in found:
        print(f"accepted: {violation}" if refresh else violation)
    if refresh:
        BASELINE.write_bytes(_one_entry_to_a_line(current).encode())
    return 1 if found and not refresh else 0


if __name__ == "__main__":
    sys.exit(main())
