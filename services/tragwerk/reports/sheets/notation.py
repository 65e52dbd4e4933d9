"""Symbols and formulas in print: Greek letters, indices, fractions and roots, in HTML that needs no font or script."""

import ast
import re
from collections.abc import Callable
from typing import NamedTuple

from markupsafe import Markup, escape

from tragwerk.reports.numbers import MINUS, number, quantity, utilization
from tragwerk.reports.sheets.blocks import Derivation, Value
from tragwerk.reports.sheets.tables import typeset

_GREEK = {
    "alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "epsilon": "ε", "eta": "η", "lambda": "λ", "nu": "ν",
    "xi": "ξ", "pi": "π", "rho": "ρ", "sigma": "σ", "tau": "τ", "phi": "φ", "chi": "χ", "psi": "ψ", "Phi": "Φ",
    "Omega": "Ω",
}  # fmt: skip
_SPELLED = {"lambda_bar": "λ̄", "D_t": "D/t", "c_t_web": "c/t of the web", "c_t_flange": "c/t of the flange"}
_SYMBOL = re.compile(
    rf"({'|'.join(_GREEK)})(\d?(?:_\w+)?)|([A-Za-z])((?:[A-Za-z]?\d*|pl|el|eff|c0|t0|c90|mLT|m[yz])(?:_\w+)?)"
)
_WORDS = {"at", "id", "of", "by", "on_failure"}
_SUM, _PRODUCT, _FRACTION, _POWER, _ATOM = range(5)


class Step(NamedTuple):
    """One line of a derivation. A part that would only repeat its neighbour is empty."""

    symbol: str
    expression: str
    filled_in: str
    result: str


class _Term(NamedTuple):
    markup: Markup
    binding: int

    def within(self, binding: int) -> Markup:
        return self.markup if self.binding >= binding else Markup("({})").format(self.markup)


def symbol(name: str) -> Markup:
    """`gamma_M0` as γ with an index. A name that is no symbol is spelled as words."""
    match = _SYMBOL.fullmatch(name)
    if name in _SPELLED or name in _WORDS or match is None:
        return escape(_SPELLED.get(name, name.replace("_", " ")))
    letter, index = _GREEK.get(match[1], match[3]), (match[2] or match[4] or "").strip("_").replace("_", ",")
    return Markup("<var>{}</var><sub>{}</sub>" if index else "<var>{}</var>").format(letter, index)


def shown(value: Value) -> str:
    return quantity(value.number, typeset(value.unit))


def steps(derivation: Derivation) -> list[Step]:
    lines = []
    for text in derivation.formula.split("; "):
        name, _, expression = text.partition(" = ")
        tree = ast.parse(expression.replace("^", "**"), mode="eval").body
        if name == "utilization" and derivation.utilization is not None:
            result = utilization(derivation.utilization)
        else:
            result = shown(derivation.values[name])
        filled = _written(tree, lambda name: _filled(derivation.values[name])).markup
        general = _written(tree, lambda name: _Term(symbol(name), _ATOM)).markup
        repeats = filled == general or isinstance(tree, ast.Name)
        lines.append(Step(symbol(name), "" if general == result else general, "" if repeats else filled, result))
    return lines


def further_values(derivation: Derivation) -> list[tuple[Markup, str]]:
    """The values that no step names, such as a section's class."""
    named = set(re.findall(r"\w+", derivation.formula))
    return [(symbol(name), shown(value)) for name, value in derivation.values.items() if name not in named]


def _filled(value: Value) -> _Term:
    markup = Markup('<span class="value">{}</span>').format(shown(value))
    return _Term(markup, _SUM if value.number < 0 else _FRACTION if value.unit or "·" in markup else _ATOM)


def _written(node: ast.expr, leaf: Callable[[str], _Term]) -> _Term:
    match node:
        case ast.Name(id="pi"):
            return _Term(Markup("π"), _ATOM)
        case ast.Name(id=name):
            return leaf(name)
        case ast.Constant(value=int(value) | float(value)):
            return _Term(escape(number(value, 7)), _ATOM)
        case ast.UnaryOp(op=ast.USub()):
            return _Term(MINUS + _written(node.operand, leaf).within(_PRODUCT), _SUM)
        case ast.Call(func=ast.Name(id="sqrt"), args=[argument]):
            inner = _written(argument, leaf).markup
            return _Term(Markup('<span class="root"><i>√</i><span>{}</span></span>').format(inner), _FRACTION)
        case ast.Call(func=ast.Name(id=name)):
            arguments = Markup("; ").join(_written(argument, leaf).markup for argument in node.args)
            return _Term(Markup("{}({})").format(name, arguments), _ATOM)
        case ast.BinOp():
            return _operation(node.op, _written(node.left, leaf), _written(node.right, leaf))
    raise ValueError(f"A formula cannot hold {ast.unparse(node)}.")


def _operation(operator: ast.operator, left: _Term, right: _Term) -> _Term:
    match operator:
        case ast.Div():
            fraction = Markup('<span class="fraction"><span>{}</span><i> / </i><span>{}</span></span>')
            return _Term(fraction.format(left.markup, right.markup), _FRACTION)
        case ast.Pow():
            return _Term(Markup("{}<sup>{}</sup>").format(left.within(_ATOM), right.markup), _POWER)
        case ast.Mult():
            return _Term(left.within(_PRODUCT) + " · " + right.within(_PRODUCT), _PRODUCT)
    sign = {ast.Add: "+", ast.Sub: MINUS}[type(operator)]
    return _Term(left.markup + f" {sign} " + right.within(_PRODUCT), _SUM)
