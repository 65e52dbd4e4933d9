"""The table of standards. Code outside a standard's package asks the standard, and never compares its name."""

from typing import Literal

from tragwerk.codes.aisc360.standard import Aisc360
from tragwerk.codes.allowable_stress.standard import AllowableStress
from tragwerk.codes.en1993.standard import En1993
from tragwerk.codes.en1995.standard import En1995
from tragwerk.codes.standard import Standard

Code = Literal["allowable-stress", "EN1993-1-1", "EN1995-1-1", "AISC360"]

STANDARDS: dict[Code, type[Standard]] = {
    "allowable-stress": AllowableStress,
    "EN1993-1-1": En1993,
    "EN1995-1-1": En1995,
    "AISC360": Aisc360,
}
