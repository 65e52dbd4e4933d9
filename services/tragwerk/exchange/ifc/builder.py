"""An IFC4 file under construction, in SI, with the same bytes for the same request."""

import hashlib
import re
from typing import Any

import ifcopenshell
import ifcopenshell.guid

from tragwerk import __version__
from tragwerk.exchange.ifc.parsing import Entity
from tragwerk.mechanics.arrays import Floats

_GUID = re.compile(r"[0-3][0-9A-Za-z_$]{21}")
_SI_UNITS = {
    "LENGTH": "METRE",
    "AREA": "SQUARE_METRE",
    "FORCE": "NEWTON",
    "MASS": "GRAM",
    "PRESSURE": "PASCAL",
    "PLANEANGLE": "RADIAN",
    "THERMODYNAMICTEMPERATURE": "KELVIN",
}
_DERIVED_UNITS = {
    "TORQUE": {"FORCE": 1, "LENGTH": 1},
    "LINEARFORCE": {"FORCE": 1, "LENGTH": -1},
    "LINEARSTIFFNESS": {"FORCE": 1, "LENGTH": -1},
    "ROTATIONALSTIFFNESS": {"FORCE": 1, "LENGTH": 1, "PLANEANGLE": -1},
    "MODULUSOFELASTICITY": {"FORCE": 1, "LENGTH": -2},
    "SHEARMODULUS": {"FORCE": 1, "LENGTH": -2},
    "MASSDENSITY": {"MASS": 1, "LENGTH": -3},
    "MOMENTOFINERTIA": {"LENGTH": 4},
    "SECTIONMODULUS": {"LENGTH": 3},
    "THERMALEXPANSIONCOEFFICIENT": {"THERMODYNAMICTEMPERATURE": -1},
}


def seeded_guid(seed: bytes) -> str:
    return str(ifcopenshell.guid.compress(hashlib.sha256(seed).hexdigest()[:32]))


class Builder:
    def __init__(self, seed: bytes) -> None:
        self._file: Any = ifcopenshell.file(schema="IFC4")
        self._seed = hashlib.sha256(seed).digest()
        self._guids: set[str] = set()
        self.origin = self.add("IfcCartesianPoint", (0.0, 0.0, 0.0))
        world = self.add("IfcAxis2Placement3D", self.origin)
        self.placement = self.add("IfcLocalPlacement", None, world)
        self._context = self.add("IfcGeometricRepresentationContext", None, "Model", 3, 1e-6, world)
        self.project = self.rooted(
            "IfcProject", Name="Project", RepresentationContexts=[self._context], UnitsInContext=self._units()
        )

    def add(self, kind: str, *values: object, **named: object) -> Entity:
        return self._file.create_entity(kind, *values, **named)

    def rooted(self, kind: str, **named: object) -> Entity:
        """A name that is a GlobalId becomes the entity's, so that a modeller knows its own things again."""
        guid = str(named.get("Name"))
        if not _GUID.fullmatch(guid) or guid in self._guids:
            guid = seeded_guid(self._seed + str(len(self._guids)).encode())
        self._guids.add(guid)
        return self.add(kind, GlobalId=guid, **named)

    def direction(self, vector: Floats) -> Entity:
        return self.add("IfcDirection", (vector + 0.0).tolist())

    def axes(self, location: Entity, axes: Floats) -> Entity:
        return self.add("IfcAxis2Placement3D", location, self.direction(axes[2]), self.direction(axes[0]))

    def vertex(self, position: Floats) -> Entity:
        return self.add("IfcVertexPoint", self.add("IfcCartesianPoint", position.tolist()))

    def located(self, item: Entity) -> dict[str, Entity]:
        """The attributes that put a product at a vertex or along an edge."""
        kind = "Edge" if item.is_a("IfcEdge") else "Vertex"
        topology = self.add("IfcTopologyRepresentation", self._context, "Reference", kind, [item])
        shape = self.add("IfcProductDefinitionShape", None, None, [topology])
        return {"ObjectPlacement": self.placement, "Representation": shape}

    def to_bytes(self) -> bytes:
        header = self._file.header
        header.file_description.description = ["ViewDefinition [StructuralAnalysisView]"]
        header.file_name.name = "model.ifc"
        header.file_name.time_stamp = "1980-01-01T00:00:00"
        header.file_name.originating_system = f"tragwerk {__version__}"
        return str(self._file.to_string()).encode()

    def _units(self) -> Entity:
        named = {
            kind: self.add("IfcSIUnit", UnitType=f"{kind}UNIT", Prefix="KILO" if kind == "MASS" else None, Name=name)
            for kind, name in _SI_UNITS.items()
        }
        units = list(named.values())
        for kind, powers in _DERIVED_UNITS.items():
            elements = [self.add("IfcDerivedUnitElement", named[base], power) for base, power in powers.items()]
            units.append(self.add("IfcDerivedUnit", elements, f"{kind}UNIT"))
        return self.add("IfcUnitAssignment", units)
