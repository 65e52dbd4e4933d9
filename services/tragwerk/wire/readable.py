"""JSON laid out for people."""

import json
from typing import Any


def readable_json(value: Any, indent: str = "", width: int = 100) -> str:
    """JSON to be edited: whatever fits on a line stays on one."""
    line = json.dumps(value, ensure_ascii=False)
    if len(indent) + len(line) <= width or not isinstance(value, dict | list | tuple):
        return line
    inner = indent + "  "
    if isinstance(value, dict):
        keys = (json.dumps(str(key), ensure_ascii=False) for key in value)
        items = [f"{key}: {readable_json(item, inner, width)}" for key, item in zip(keys, value.values(), strict=True)]
    else:
        items = [readable_json(item, inner, width) for item in value]
    return f"{line[0]}\n" + ",\n".join(inner + item for item in items) + f"\n{indent}{line[-1]}"
