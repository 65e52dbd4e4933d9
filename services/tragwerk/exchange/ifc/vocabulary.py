"""The schema's words that both reading and writing use."""

from typing import NamedTuple

from tragwerk.frames.request import MemberType


class Property(NamedTuple):
    name: str
    measure: str
    unit: str
    property_set: str
    aliases: tuple[str, ...] = ()
    """What other programs call it."""


_PROFILE, _MECHANICAL, _STEEL = "Pset_ProfileMechanical", "Pset_MaterialMechanical", "Pset_MaterialSteel"
_OWN = "Tragwerk_Properties"
_AREA, _INERTIA = ("IfcAreaMeasure", "AREA"), ("IfcMomentOfInertiaMeasure", "MOMENTOFINERTIA")
_MODULUS, _SIZE = ("IfcSectionModulusMeasure", "SECTIONMODULUS"), ("IfcPositiveLengthMeasure", "LENGTH")
_STRESS, _STIFFNESS = ("IfcPressureMeasure", "PRESSURE"), "IfcModulusOfElasticityMeasure"

PROFILE_PROPERTIES = {
    "A": Property("CrossSectionArea", *_AREA, _PROFILE, ("Area",)),
    "Iy": Property("MomentOfInertiaY", *_INERTIA, _PROFILE, ("Iy",)),
    "Iz": Property("MomentOfInertiaZ", *_INERTIA, _PROFILE, ("Iz",)),
    "It": Property("TorsionalConstantX", *_INERTIA, _PROFILE, ("TorsionalConstant", "It")),
    "Wy": Property("MinimumSectionModulusY", *_MODULUS, _PROFILE),
    "Wz": Property("MinimumSectionModulusZ", *_MODULUS, _PROFILE),
    "Ay": Property("ShearDeformationAreaY", *_AREA, _PROFILE),
    "Az": Property("ShearDeformationAreaZ", *_AREA, _PROFILE),
    "h": Property("OverallDepth", *_SIZE, _OWN),
    "b": Property("OverallWidth", *_SIZE, _OWN),
}
MATERIAL_PROPERTIES = {
    "E": Property(
        "YoungModulus",
        _STIFFNESS,
        "MODULUSOFELASTICITY",
        _MECHANICAL,
        ("YoungsModulus", "ModulusOfElasticity", "ElasticModulus", "E"),
    ),
    "G": Property("ShearModulus", _STIFFNESS, "SHEARMODULUS", _MECHANICAL, ("G",)),
    "alpha": Property(
        "ThermalExpansionCoefficient",
        "IfcThermalExpansionCoefficientMeasure",
        "THERMALEXPANSIONCOEFFICIENT",
        _MECHANICAL,
        ("ThermalExpansion", "CoefficientOfThermalExpansion"),
    ),
    "unit_weight": Property("MassDensity", "IfcMassDensityMeasure", "MASSDENSITY", "Pset_MaterialCommon", ("Density",)),
    "fy": Property("YieldStress", *_STRESS, _STEEL, ("YieldStrength",)),
    "fu": Property("UltimateStress", *_STRESS, _STEEL, ("UltimateStrength",)),
    "allowable_stress": Property("AllowableStress", *_STRESS, _OWN),
    "allowable_shear": Property("AllowableShear", *_STRESS, _OWN),
    "fm_k": Property("BendingStrength", *_STRESS, _OWN),
    "ft0_k": Property("TensileStrengthAlongGrain", *_STRESS, _OWN),
    "fc0_k": Property("CompressiveStrengthAlongGrain", *_STRESS, _OWN),
    "fc90_k": Property("CompressiveStrengthAcrossGrain", *_STRESS, _OWN),
    "fv_k": Property("TimberShearStrength", *_STRESS, _OWN),
    "E05": Property("FifthPercentileModulus", *_STRESS, _OWN),
}
MEMBER_TYPES: dict[MemberType, str] = {
    "beam": "RIGID_JOINED_MEMBER",
    "truss": "PIN_JOINED_MEMBER",
    "tension-only": "TENSION_MEMBER",
    "compression-only": "COMPRESSION_MEMBER",
}
ACTION_SOURCES = {"permanent": "DEAD_LOAD_G", "imposed": "LIVE_LOAD_Q", "snow": "SNOW_S", "wind": "WIND_W"}
WRITTEN_SOURCES = {"roof-live": "LIVE_LOAD_Q", "seismic": "EARTHQUAKE_E"}
"""The sources of further actions, which do not tell the action when they are read."""
ACTION_TYPES = {
    "": "NOTDEFINED",
    "permanent": "PERMANENT_G",
    "accidental": "EXTRAORDINARY_A",
    "seismic": "EXTRAORDINARY_A",
}
"""All other actions are variable."""
