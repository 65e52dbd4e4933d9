"""The columns that a schedule may have, and the other headings under which each may appear."""

from tragwerk.cli.schedule.options import OPTIONS

EXAMPLE = """\
mark,span [m],supports,dead [kN/m],live [kN/m],live point [kN],restraints,deflection limit,family,material,code
B1,6,simple,8.5,10,,continuous,300,IPE,S235,EN1993-1-1
B2,4.5+4.5,,12,15,,,300,IPE HEA,S355,EN1993-1-1
B3,4.2,,0.6,1.25,2,continuous,250,SAWN,C24,EN1995-1-1
B4,4.2,,9.8,4.9,,,500,NP-I,flusseisen,allowable-stress
"""
UNREAD = "note"

ACTIONS = {"": None, "dead": "permanent", "live": "imposed", "roof live": "roof-live", "snow": "snow", "wind": "wind"}
LINE_LOADS = {word or "load": action for word, action in ACTIONS.items()}
POINT_LOADS = {f"{word} point".strip(): action for word, action in ACTIONS.items()}
AXIAL_LOADS = {f"{word} axial".strip(): action for word, action in ACTIONS.items()}
LOADS = LINE_LOADS | POINT_LOADS | AXIAL_LOADS
OF_LOADS = ("spacing", "from", "to", "point at", "category")
"""The columns that say more of a load. With a label they are for the loads of that label or column alone."""
SIZES = ("max depth", "bearing length", "web bearing length")

NUMERIC = {
    *LOADS,
    *SIZES,
    *("span", "overhang left", "overhang right", "spacing", "from", "to", "point at", "overstress", "restraints"),
    *("deflection limit", "variable deflection limit", "count", "minimum frequency"),
    *("buckling length", "buckling length y", "buckling length z"),
    *(name for name, option in OPTIONS.items() if option.choices is None),
}
NAMES = {
    *NUMERIC,
    *OPTIONS,
    *("mark", "kind", "supports", "carries", "category", "family", "section", "material", "code", "self weight"),
    *("load height", "shear deformation", UNREAD),
}
SYNONYMS = {
    "mark": ("id", "name", "beam", "beam mark", "beam id", "pos", "position", "ref", "member", "label", "tag"),
    "span": ("spans", "length"),
    "load": ("udl", "uniform", "distributed", "line", "loads"),
    "dead": ("permanent", "dl", "gk"),
    "live": ("imposed", "ll", "qk"),
    "dead point": ("permanent point", "point dead"),
    "live point": ("imposed point", "point live"),
    "dead axial": ("permanent axial", "axial dead"),
    "live axial": ("imposed axial", "axial live"),
    "point at": ("at", "point position"),
    "supports": ("support",),
    "spacing": ("tributary width", "load width"),
    "family": ("families",),
    "section": ("sections", "profile", "profiles"),
    "material": ("grade", "steel"),
    "code": ("standard",),
    "restraints": ("restraint", "lateral restraints", "lateral restraint"),
    "variable deflection limit": ("live deflection limit",),
    UNREAD: ("notes", "remark", "remarks", "comment", "comments", "description", "level", "floor", "storey", "grid"),
}

RESULTS = ("profile", "utilization", "governing", "status", "message")
FURTHER_RESULTS = r"(mass|allowable (factor|live)|[a-z ]+ reaction (left|right|foot|inner \d+)( min)?)( \[.*\])?"
"""The pattern of the headings that follow `RESULTS`."""
