"""The selection's row of the table."""

from tragwerk.sizing.selection.answer import select_section
from tragwerk.sizing.selection.request import SelectionRequest
from tragwerk.sizing.selection.response import SelectionResponse
from tragwerk.wire.routes import Calculation

SELECTION = Calculation(
    path="/v1/sections/select",
    name="sections.select",
    summary="Choose the lightest section for a beam, column or tie",
    description=(
        "By EN 1993-1-1, EN 1995-1-1, AISC 360 or allowable stress, with the checks that prove it. Limit-state codes "
        "build their combinations and span patterns from each load's `action`. If no candidate passes, the answer is "
        "422 `no-section-fits`, unless `on_failure` is `answer`."
    ),
    request=SelectionRequest,
    response=SelectionResponse,
    function=select_section,
    example={
        "units": "technical",
        "code": "allowable-stress",
        "material": "flusseisen",
        "families": ["NP-I"],
        "beam": {
            "length": 4.2,
            "supports": [{"at": 0}, {"at": 4.2}],
            "loads": [{"type": "distributed", "value": 1504}],
        },
        "deflection_limit": 600,
        "bearing": {"allowable_pressure": 11},
    },
)
