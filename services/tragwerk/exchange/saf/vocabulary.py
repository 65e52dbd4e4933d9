"""The format's words that both reading and writing use."""

from tragwerk.codes.combinations import Category
from tragwerk.frames.request import MemberType
from tragwerk.mechanics.arrays import Floats

FREEDOMS = ("ux", "uy", "uz", "fix", "fiy", "fiz")
LEVEL = 0.1
"""The sine of the slope up to which a support's axis has no upper end."""
STIFFNESSES = tuple(f"Stiffness {axis}" for axis in ("X", "Y", "Z", "Fix", "Fiy", "Fiz"))
# The columns that are read, and those that have no bearing on a bar model, without their numbers.
KNOWN_COLUMNS = """
Name, Id, Parent ID, Type, Subtype, Description, Color, Layer, Quality, Unit mass, E modulus, G modulus,
Poisson coefficient, Thermal expansion, Design properties, Material, Cross-section type, Shape, Parameters, Profile,
Form code, Description ID of the profile, A, Iy, Iz, It, Iw, Wply, Wplz, Material name, Polygon contour, Coordinate X,
Coordinate Y, Coordinate Z, Cross section, Arbitrary definition, Nodes, Segments, Begin node, End node, Internal nodes,
Length, Geometrical shape, LCS, LCS Rotation, System line, Eccentricity ey, Eccentricity ez, Behaviour in analysis,
Structural Y Eccentricity of Beg Node, Structural Y Eccentricity of End Node, Structural Z Eccentricity of Beg Node,
Structural Z Eccentricity of End Node, Analysis Y Eccentricity of Beg Node, Analysis Y Eccentricity of End Node,
Analysis Z Eccentricity of Beg Node, Analysis Z Eccentricity of End Node, Boundary condition, Node, Member,
Coordinate system, Origin, Coordinate definition, Position, Position x, Load group type, Relation, Load type,
Action type, Load group, Duration, Category, National standard, Load factor, Multiplier, Load case name, Direction,
Force action, Reference node, Reference member, Value, Vector, Load case, Repeat (n), Delta x, Distribution, Member rib,
2D Member, 2D Member Region, 2D Member Opening, Edge, Internal edge, Location, Extent, Start point, End point,
Variation, deltaT, TempL, TempR, TempT, TempB, Point support, Translation value, Rotation value,
2D Member Distribution, q, Edges
"""
DESIGN_PROPERTIES = {1: "fy", 2: "fu", 15: "E05", 17: "fm_k", 18: "ft0_k", 20: "fc0_k", 21: "fc90_k", 22: "fv_k"}
COLD_FORMED = {
    *range(15, 20),
    21,
    27,
    56,
    57,
    58,
    74,
    84,
    87,
    90,
    93,
    94,
    95,
    100,
    101,
    *range(104, 109),
    113,
    114,
    115,
    118,
}
"""The values of 'Description ID of the profile' that stand for a cold-formed section."""
FORM_CODES = {"i": 1, "rectangular-hollow": 2, "round-hollow": 3, "angle": 4, "channel": 5, "tee": 9}
"""The 'Form code' of each kind of section, as it stands in the catalogue."""
FLIPPED_FORMS = {6, 10, 11, 12, 13, 15, 17, 19, 21, 22, 23}
"""The form codes of sections that are mirrored or upside down."""
BEHAVIOURS: dict[MemberType, str] = {
    "beam": "Standard",
    "truss": "Axial force only",
    "tension-only": "Tension only",
    "compression-only": "Compression only",
}
# The two types of vehicle differ only by a sign that keys lack, so both take the category with the higher factors.
_CATEGORIES: dict[Category, tuple[str, ...]] = {
    "A": ("domestic", "cata"),
    "B": ("office", "catb"),
    "C": ("congregation", "catc"),
    "D": ("shopping", "catd"),
    "E": ("storage", "cate"),
    "F": ("vehicle", "catf"),
    "G": ("catg",),
    "H": ("roof", "cath"),
}


def category_of(use: str) -> Category | None:
    """The category of use that the key of a load type starts with."""
    spelled = use.replace("category", "cat")
    return next((category for category, starts in _CATEGORIES.items() if spelled.startswith(starts)), None)


def pushing(axis: Floats) -> Floats:
    """The reaction of a support in compression: upward, or along the axis if that is about level."""
    return -axis if axis[2] <= -LEVEL else axis
