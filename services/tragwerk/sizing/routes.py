"""This package's rows of the table."""

from tragwerk.sizing.check import SectionCheckRequest, SectionCheckResponse, check_section
from tragwerk.sizing.design.design import design_frame
from tragwerk.sizing.design.request import FrameDesignRequest
from tragwerk.sizing.design.response import FrameDesignResponse
from tragwerk.sizing.selection.routes import SELECTION
from tragwerk.wire.routes import Calculation, Route

ROUTES: tuple[Route, ...] = (
    Calculation(
        path="/v1/sections/check",
        name="sections.check",
        summary="Check a section under design forces",
        description="By EN 1993-1-1, EN 1995-1-1, AISC 360 or allowable stress. A member that fails answers 200.",
        request=SectionCheckRequest,
        response=SectionCheckResponse,
        function=check_section,
        example={
            "code": "EN1993-1-1",
            "section": "IPE400",
            "material": "S355",
            "forces": {"N": -200, "Vz": 75.9, "My": 114.3},
            "buckling_length": {"y": 6, "z": 3},
            "unbraced_length": 3,
        },
    ),
    SELECTION,
    Calculation(
        path="/v1/frames/design",
        name="frames.design",
        warms_up=False,
        summary="Size a whole frame or truss",
        description="Analyses, chooses the lightest section for each group of members, and repeats until they settle.",
        request=FrameDesignRequest,
        response=FrameDesignResponse,
        function=design_frame,
        example={
            "code": "EN1993-1-1",
            "material": "S355",
            "truss": {
                "truss": {"form": "triangular", "span": 18, "panels": 6, "height": 3},
                "dead": [{"type": "distributed", "chord": "top", "value": 4}],
                "cases": [{"id": "snow", "loads": [{"type": "distributed", "chord": "top", "value": 5}]}],
            },
            "families": ["SHS"],
            "detail": "governing",
        },
    ),
)
