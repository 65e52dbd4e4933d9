"""Checks in N and mm, the units in which the standards print their formulas."""

from tests.support import post, refused

PATH = "/v1/sections/check"
N_MM = {"length": "mm", "force": "N", "section": "mm", "stress": "MPa"}
HELD = {"buckling_length": 0, "unbraced_length": 0}
BELOW, ABOVE = 1 - 1e-6, 1 + 1e-6
"""The two sides of a limit."""


class Checker:
    """Checks under one standard, by default of a member that is held throughout."""

    def __init__(self, code, material, **options):
        self.request = {"units": N_MM, "code": code, "material": material, **HELD}
        self.options = options

    def _request(self, section, forces, options=None, **more):
        return self.request | {"section": section, "forces": forces, "options": self.options | (options or {}), **more}

    def answer(self, section, forces, **more):
        return post(PATH, self._request(section, forces, **more))

    def __call__(self, name, section, forces, **more):
        """One check: its fields, and its values by symbol."""
        check = self.answer(section, forces, **more)["checks"][name]
        return check | {symbol: value["value"] for symbol, value in check["values"].items()}

    def refusal(self, section, forces, **more):
        problem = refused(PATH, self._request(section, forces, **more))
        assert problem["code"] == "not-covered", problem
        return problem["detail"]


def rectangle(b, h):
    return {"type": "rectangle", "b": b, "h": h}


def circle(d):
    return {"type": "circle", "d": d}


def tube(d, t):
    return {"type": "tube", "d": d, "t": t}


def box(b, h, t, tf=None):
    return {"type": "box", "b": b, "h": h, "t": t, "tf": tf}


def welded(b, h, tw, tf):
    return {"type": "welded-i", "b": b, "h": h, "tw": tw, "tf": tf}
