import ast
from pathlib import Path
from typing import get_args

import pytest

import tragwerk
from tragwerk.codes.standards import STANDARDS, Code

CLASSES = {kind.__name__ for kind in STANDARDS.values()}


def lines_that_tell_standards_apart(source):
    """Where a name of a standard is compared or matched, or its class is imported."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Compare | ast.MatchValue):
            if any(isinstance(part, ast.Constant) and part.value in STANDARDS for part in ast.walk(node)):
                yield node.lineno
        elif isinstance(node, ast.ImportFrom) and CLASSES & {alias.name for alias in node.names}:
            yield node.lineno


@pytest.mark.parametrize(
    "source",
    [
        'request.code == "AISC360"',
        'code not in ("EN1993-1-1", "allowable-stress")',
        'match code:\n case "EN1995-1-1": pass',
        "from tragwerk.codes.en1995.standard import En1995",
    ],
)
def test_each_way_to_tell_standards_apart_is_noticed(source):
    assert list(lines_that_tell_standards_apart(source))


def test_only_the_table_tells_standards_apart_by_name_or_class():
    root = Path(tragwerk.__file__).parent
    sources = {path.relative_to(root).as_posix(): path.read_text(encoding="utf-8") for path in root.rglob("*.py")}
    found = {
        name
        for name, source in sources.items()
        if any(word in source for word in (*STANDARDS, *CLASSES)) and any(lines_that_tell_standards_apart(source))
    }
    assert found == {"codes/standards.py"}


def test_every_code_has_its_row():
    assert get_args(Code) == tuple(STANDARDS)
