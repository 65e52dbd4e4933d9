"""This package's rows of the table."""

from tragwerk.assessment.fatigue.answer import assess_fatigue
from tragwerk.assessment.fatigue.request import FatigueRequest
from tragwerk.assessment.fatigue.response import FatigueResponse
from tragwerk.assessment.rating.answer import rate_bridge
from tragwerk.assessment.rating.request import RatingRequest
from tragwerk.assessment.rating.response import RatingResponse
from tragwerk.wire.routes import Calculation, Route

ROUTES: tuple[Route, ...] = (
    Calculation(
        path="/v1/bridges/rating",
        name="bridges.rating",
        warms_up=False,
        summary="The share of each vehicle that an existing bridge may carry",
        description=(
            "The rating factor of every member and effect at its worst section, by LRFR, LFR, the Eurocodes or "
            "allowable stress. Resistances are given, or follow from the sections with their holes and losses."
        ),
        request=RatingRequest,
        response=RatingResponse,
        function=rate_bridge,
        example={
            "units": "us",
            "method": "LRFR",
            "beam": {
                "length": 65,
                "supports": [{"at": 0}, {"at": 65}],
                "loads": [{"type": "distributed", "value": 1.078}],
            },
            "capacity": {"sagging": 2873, "shear": 360},
            "distribution": {"moment": 0.626, "shear": 0.767},
            "vehicles": [
                {"id": "design", "traffic": {"model": "HL-93"}},
                {"id": "SU7", "traffic": {"model": "SU7"}, "level": "legal"},
            ],
        },
    ),
    Calculation(
        path="/v1/bridges/fatigue",
        name="bridges.fatigue",
        warms_up=False,
        summary="The fatigue damage and remaining life of a bridge's details",
        description=(
            "Each vehicle's exact stress history is counted by rainflow, and summed by Miner's rule on the curves of "
            "EN 1993-1-9 or AASHTO, over past periods and a growing future traffic."
        ),
        request=FatigueRequest,
        response=FatigueResponse,
        function=assess_fatigue,
        example={
            "beam": {"length": 20, "supports": [{"at": 0}, {"at": 20}]},
            "section": {"type": "properties", "Wy": 1.2e7},
            "details": [{"id": "flange", "at": 10, "category": 71, "distribution": 0.5}],
            "vehicles": [{"id": "lorry", "traffic": {"model": "FLM4", "mix": "medium"}}],
            "history": [{"years": 40, "passages": {"lorry": 20000}}],
            "future": {"passages": {"lorry": 50000}, "growth": 0.02},
        },
    ),
)
