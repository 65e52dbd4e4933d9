"""This package's rows of the table."""

from tragwerk.frames.routes import PORTAL
from tragwerk.vibration.beams import find_beam_modes
from tragwerk.vibration.comfort import assess_comfort
from tragwerk.vibration.frames import find_frame_modes
from tragwerk.vibration.request import BeamModesRequest, ComfortRequest, FrameModesRequest
from tragwerk.vibration.response import BeamModesResponse, ComfortResponse, FrameModesResponse
from tragwerk.wire.routes import Calculation, Route

ROUTES: tuple[Route, ...] = (
    Calculation(
        path="/v1/frames/modes",
        name="frames.modes",
        warms_up=False,
        summary="Natural frequencies and modes of a plane or space frame",
        description=(
            "The lowest modes with their modal masses and participations. Mass comes from the members, from loads and "
            "from masses at nodes, and normal forces may stiffen or soften the structure. No member need be subdivided."
        ),
        request=FrameModesRequest,
        response=FrameModesResponse,
        function=find_frame_modes,
        example={"model": PORTAL, "modes": 3, "mass_factors": {"W": 0}},
    ),
    Calculation(
        path="/v1/beams/modes",
        name="beams.modes",
        summary="Natural frequencies and modes of a beam",
        description="The lowest modes of vertical vibration. Mass comes from the section and from the loads.",
        request=BeamModesRequest,
        response=BeamModesResponse,
        function=find_beam_modes,
        example={
            "beam": {
                "length": 14,
                "supports": [{"at": 0}, {"at": 8}, {"at": 14}],
                "loads": [
                    {"type": "distributed", "value": 9, "action": "permanent"},
                    {"type": "distributed", "value": 7.5, "action": "imposed"},
                ],
            },
            "section": "IPE400",
            "material": "S235",
            "modes": 3,
            "mass_factors": {"imposed": 0.2},
        },
    ),
    Calculation(
        path="/v1/bridges/comfort",
        name="bridges.comfort",
        warms_up=False,
        summary="A footbridge's vibration under a stream of pedestrians",
        description=(
            "The deck's acceleration in each mode below 5 Hz, empty and occupied, and its comfort class, by the "
            "harmonic method of the HIVOSS guideline."
        ),
        request=ComfortRequest,
        response=ComfortResponse,
        function=assess_comfort,
        example={
            "beam": {"length": 24, "supports": [{"at": 0}, {"at": 24}], "loads": [{"type": "distributed", "value": 8}]},
            "section": "HEB1000",
            "material": "S355",
            "width": 2.5,
            "damping": 0.006,
            "density": "TC2",
        },
    ),
)
