"""A row of combinations: a plain sum, an envelope, or the cases that a standard's rule is to combine."""

import math
import re
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from tragwerk.codes import combinations as rules
from tragwerk.codes.combinations import LimitState
from tragwerk.exchange.draft.findings import Unsupported
from tragwerk.exchange.draft.parts import Case
from tragwerk.exchange.saf.terms import Term, has_unnumbered_term, read_terms
from tragwerk.exchange.saf.vocabulary import category_of
from tragwerk.exchange.saf.workbook import Row, key
from tragwerk.wire.errors import quoted

_Factors = dict[Case, float]
_MOST_CHOICES = 256
_TEMPERATURE_PSI = (0.6, 0.5, 0.0)
"""EN 1990, Table A1.1."""


class Role(NamedTuple):
    """What a standard needs to know of a case."""

    case: Case
    action: str
    """Its load group. The cases of one group lead together."""
    uses: list[str]
    """The keys of the load types of an ordinary variable case and its group."""


class _Expression(NamedTuple):
    """One of EN 1990. `leading` and `accompanying` say which ψ applies, if any."""

    number: str
    permanent: tuple[float, ...]
    variable: float
    leading: int | None
    accompanying: int


_EUROCODE = {
    "enulsstrgeosetb": _Expression("6.10", (1.35, 1.0), 1.5, None, 0),
    "enulsstrgeosetc": _Expression("6.10", (1.0,), 1.3, None, 0),
    "enslscharacteristic": _Expression("6.14b", (1.0,), 1.0, None, 0),
    "enslsfrequent": _Expression("6.15b", (1.0,), 1.0, 1, 2),
    "enslsquasipermanent": _Expression("6.16b", (1.0,), 1.0, 2, 2),
}
_AMERICAN = {"ibclrfdultimate": rules.Asce7Strength(), "ibcasdultimate": rules.Asce7Allowable()}


def read_combination(row: Row, roles: dict[str, Role]) -> None:
    draft, kind = row.book.draft, key(row.text("Type"))
    by_standard = "nationalstandard" in key(row.text("Category"))
    purpose = key(row.text("National standard" if by_standard else "Category"))
    limit_state: LimitState = "service" if re.search("sls|serviceab", purpose) else "ultimate"
    terms = read_terms(row, roles)
    if by_standard and _states_factors(row, terms):
        draft.findings.assumed(row.label, "it names a standard, but states factors of its own. They count as written.")
        by_standard = False
    factors = _factors(row, terms, roles, by_standard=by_standard)
    if kind == "nonlinear":
        draft.findings.assumed(row.label, "it is nonlinear, in a way that the file does not state. Check 'analysis'.")
    if by_standard:
        sums, text = _by_standard(row, [roles[case.name] for case in factors])
    elif kind == "envelope":
        sums = [dict.fromkeys(chosen, 1.0) for chosen in _selections(list(factors))]
        text = "an envelope became numbered combinations: the permanent cases with each allowed choice of the others."
    else:
        draft.add_combination(row.name, factors, limit_state)
        return
    if not sums:
        raise Unsupported("it combines no load case")
    for count, found in enumerate(sums, 1):
        draft.add_combination(
            f"{row.name}/{count}", {case: factor * factors[case] for case, factor in found.items()}, limit_state
        )
    draft.findings.assumed(row.label, text)


def _states_factors(row: Row, terms: list[Term]) -> bool:
    """Whether a row by national standard has real factors. Most programs leave them blank there, or write 1."""
    stated = {term.factor for term in terms}
    return None not in stated and bool(stated - {0.0}) and (has_unnumbered_term(row) or stated != {1.0})


def _factors(row: Row, terms: list[Term], roles: dict[str, Role], *, by_standard: bool) -> _Factors:
    factors: _Factors = {}
    for name, stated, multiplier in terms:
        factor = 1.0 if by_standard else stated
        if factor is None:
            raise row.fault("Load factor", f"A number is needed for the load case {quoted(name)}.")
        factors[roles[name].case] = factors.get(roles[name].case, 0.0) + factor * multiplier
    return factors


def _by_standard(row: Row, roles: list[Role]) -> tuple[list[_Factors], str]:
    """The sums, and what to say of them."""
    standard, cases = key(row.text("National standard")), [role.case for role in roles]
    selections = _selections(cases)
    if expression := _EUROCODE.get(standard):
        variable = {role.case: (role.action, _psi(role)) for role in roles if role.case.action != "permanent"}
        sums = [found for chosen in selections for found in _eurocode(expression, chosen, variable)]
        source = f"EN 1990's expression {expression.number} with the recommended factors. A national annex may differ"
    elif standard in _AMERICAN:
        known = [rules.Case(case.name, case.action, case.group) for case in cases if case.action]
        if len(known) < len(cases):
            raise Unsupported("not all its cases are dead, live, snow or wind loads")
        built = _AMERICAN[standard].combinations(known)
        sums = [dict(zip(cases, found.factors, strict=True)) for found in built]
        source = "ASCE 7-16, with roof loads as live loads"
    else:
        raise Unsupported(f"the factors of {quoted(row.text('National standard'))} are not known here")
    distinct = dict.fromkeys(tuple(term for term in found.items() if term[1]) for found in sums)
    return [dict(terms) for terms in distinct if terms], f"it became numbered combinations, by {source}."


def _psi(role: Role) -> tuple[float, float, float]:
    """The recommended ψ0, ψ1 and ψ2. Snow is that below 1000 m."""
    for use in role.uses:
        if category := category_of(use):
            return rules.PSI[rules.Kind("roof-live") if category == "H" else rules.Kind("imposed", category)]
        if use.startswith(("snow", "wind")):
            return rules.PSI[rules.Kind("snow" if use.startswith("snow") else "wind")]
        if use.startswith("temperature"):
            return _TEMPERATURE_PSI
    raise Unsupported(f"the standard's factors for its load case {quoted(role.case.name)} are not known here")


def _eurocode(
    expression: _Expression, chosen: list[Case], variable: dict[Case, tuple[str, tuple[float, float, float]]]
) -> Iterator[_Factors]:
    """With each variable action leading in turn."""
    acting = {case: variable[case] for case in chosen if case in variable}
    actions = list(dict.fromkeys(action for action, _ in acting.values())) or [""]
    for permanent, leader in product(expression.permanent, actions):
        factors = dict.fromkeys(chosen, permanent)
        for case, (action, psi) in acting.items():
            which = expression.leading if action == leader else expression.accompanying
            factors[case] = round(expression.variable * (1.0 if which is None else psi[which]), 12)
        yield factors


def _selections(cases: list[Case]) -> list[list[Case]]:
    options: dict[object, list[Case | None]] = {}
    for case in cases:
        if case.action == "permanent":
            options[case] = [case]
        else:
            options.setdefault(case.group or case, [None]).append(case)
    if math.prod(map(len, options.values())) > _MOST_CHOICES:
        raise Unsupported(f"its cases can act together in more than {_MOST_CHOICES} ways")
    return [chosen for choice in product(*options.values()) if (chosen := [case for case in choice if case])]
