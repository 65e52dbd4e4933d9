"""The table of warning codes against the source that gives the warnings."""

import ast
from pathlib import Path

import tragwerk
from tragwerk.wire import warning_codes
from tragwerk.wire.warning_codes import TOPICS, WARNING_CODES

SOURCES = [path for path in Path(tragwerk.__file__).parent.rglob("*.py") if path != Path(warning_codes.__file__)]
NODES = [node for path in SOURCES for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))]


def texts(nodes):
    return {node.value for node in nodes if isinstance(node, ast.Constant) and isinstance(node.value, str)}


def gives_a_warning(node):
    if not (isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute) and node.args):
        return False
    return node.func.attr in ("warn", "remark") or ast.unparse(node.func).endswith("findings.add")


def test_every_code_that_is_given_stands_in_the_table():
    given = texts(node.args[0] for node in NODES if gives_a_warning(node))
    assert {"uplift", "very-slender", "near-miss"} <= given
    assert given - WARNING_CODES.keys() == set()


def test_every_code_of_the_table_can_be_given():
    assert WARNING_CODES.keys() - texts(NODES) == set()


def test_a_code_stands_once():
    assert sum(map(len, TOPICS.values())) == len(WARNING_CODES)
