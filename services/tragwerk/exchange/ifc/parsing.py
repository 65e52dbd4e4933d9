"""From bytes to an IfcOpenShell file, and the names of its entities in messages."""

import re
import zipfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import ifcopenshell

from tragwerk.exchange.archives import SIGNATURE, open_archive, unpacked
from tragwerk.exchange.damage import damage_expected, malformed
from tragwerk.exchange.draft.draft import Draft
from tragwerk.exchange.draft.findings import Findings
from tragwerk.exchange.ifc.validity import first_fault
from tragwerk.exchange.text import decoded
from tragwerk.wire.errors import invalid, quoted

Entity = Any
_FROM_A_WRONG_VALUE = (AttributeError, TypeError, ValueError, LookupError, RuntimeError, SystemError)
_take_log: Callable[[], str] = ifcopenshell.get_log
_SCHEMA = re.compile(r"(FILE_SCHEMA\s*\(\s*\(\s*')([^']*)'", re.IGNORECASE)
_SCHEMAS = {"IFC2X3": "IFC2X3", "IFC4X3": "IFC4X3_ADD2", "IFC4": "IFC4"}
_BEARING = (
    "IfcStructural",
    "IfcRelConnectsStructural",
    "IfcRelConnectsWithEccentricity",
    "IfcRelAssignsToGroup",
    "IfcBoundary",
    "IfcTopologyRepresentation",
    "IfcUnitAssignment",
    "IfcSIUnit",
)


class ImpossibleValue(Exception):
    """A value is of the right type, but makes no sense. The argument says why, as a clause."""


def label(entity: Entity) -> str:
    name = next(filter(None, (getattr(entity, field, None) for field in ("Name", "ProfileName"))), None)
    guid = getattr(entity, "GlobalId", None)
    parts = (entity.is_a(), f"#{entity.id()}", name and quoted(name), guid and f"({str(guid)[:22]})")
    return " ".join(filter(None, parts))


def own_id(entity: Entity, *, named: bool) -> str:
    """What a node or member is called: its name if it is to be `named` and has one, or else its GlobalId."""
    return str((named and entity.Name) or entity.GlobalId or f"#{entity.id()}")


def in_order(file: Any, kind: str) -> list[Entity]:
    return sorted(file.by_type(kind), key=lambda entity: entity.id())


@contextmanager
def reading(entity: Entity, findings: Findings) -> Iterator[str]:
    """Gives the entity's label. What is unsupported is left out, and what breaks the schema is refused."""
    name = label(entity)
    with checked_on_failure(name, lambda: (entity, *entity.file.get_inverse(entity))), findings.attempt(name):
        yield name


@contextmanager
def checked_on_failure(name: str, suspects: Callable[[], Iterable[Entity]]) -> Iterator[None]:
    """Refuse the file if the block fails and one of the `suspects` breaks the schema. Otherwise the fault is ours."""
    try:
        yield
    except ImpossibleValue as reason:
        raise invalid("", f"{name} cannot be read: {reason}.") from None
    except Exception as error:
        # A circular reference exhausts the stack, which IfcOpenShell may report as a plain Exception.
        if isinstance(error, RecursionError) or isinstance(error.__context__, RecursionError):
            raise invalid("", f"{name}, or something that it refers to, has a circular reference.") from None
        if isinstance(error, _FROM_A_WRONG_VALUE) and (fault := first_fault(suspects())):
            raise invalid("", f"{name} cannot be read: {label(fault[0])} {fault[1]}.") from None
        raise


def parse(file: bytes, draft: Draft) -> Any:
    text = decoded(_step_file(file, draft)).strip("\0\x1a \t\r\n")
    if "ISO-10303-21" not in text[:1000]:
        xml = " ifcXML is not read." if text.startswith("<") else ""
        raise malformed(f"This is not an IFC file: it does not start with ISO-10303-21.{xml}")
    if "END-ISO-10303-21" not in text[-1000:]:
        raise malformed("The IFC file does not end with END-ISO-10303-21. It may be cut off.")
    stated = _SCHEMA.search(text)
    if not stated:
        raise malformed("The IFC file's header has no FILE_SCHEMA.")
    schema = next((known for start, known in _SCHEMAS.items() if stated[2].upper().startswith(start)), None)
    if schema is None:
        raise invalid("", f"The schema {quoted(stated[2])} is not read. Export as IFC2X3, IFC4 or IFC4X3.")
    text = text[: stated.start(2)] + schema + text[stated.end(2) :]
    # The parser drops what is not ASCII, which the format forbids and some programs write.
    text = re.sub(r"[^\0-\x7f]+", lambda found: f"\\X2\\{found[0].encode('utf-16-be').hex().upper()}\\X0\\", text)
    # AxisVM's name for a real number.
    text = re.sub(r"(, ?)IFCDOUBLE(?= ?\()", r"\1IFCREAL", text)
    _take_log()
    with damage_expected("an IFC file"):
        model = ifcopenshell.file.from_string(text)
    faults = [re.sub(r"^(\[[^]]*\] )+", "", line) for line in _take_log().splitlines()]
    if not model.good():
        raise malformed(f"The IFC file cannot be parsed{f': {quoted(faults[0])}' if faults else ''}.")
    _judge(model, faults, draft.findings)
    return model


def _step_file(file: bytes, draft: Draft) -> bytes:
    if not file.startswith(SIGNATURE):
        return file
    archive = open_archive(file, draft.context.limits)
    return unpacked(archive, step_entry(archive))


def step_entry(archive: zipfile.ZipFile) -> zipfile.ZipInfo:
    entries = [entry for entry in archive.infolist() if entry.filename.lower().endswith(".ifc")]
    entries = [entry for entry in entries if not entry.filename.startswith("__MACOSX")]
    if len(entries) != 1:
        raise malformed(f"The archive holds {len(entries)} .ifc files, and must hold one.")
    return entries[0]


def _judge(model: Any, faults: list[str], findings: Findings) -> None:
    """The parser reads on past a fault, leaving a blank. That will not do where a support or a load may be lost."""
    for fault in faults:
        holder = re.search(r"used by instance #(\d+)", fault)
        broken = re.search(r"'(ENDSEC|END-ISO|IFCSTRUCTURAL|IFCRELCONNECTSSTRUCT)|^Overwriting", fault)
        if broken or (holder and model.by_id(int(holder[1])).is_a().startswith(_BEARING)):
            raise malformed(f"The IFC file is damaged: {fault[:200]}.")
        findings.add("faulty-file", fault[:200], "the file breaks its schema here, and was read on.")
