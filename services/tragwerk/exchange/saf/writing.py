"""A frames request as a SAF 2.2 workbook, metric and with Z up: its structure."""

import numpy as np

from tragwerk import __version__
from tragwerk.catalogue import GRAVITY, Material
from tragwerk.exchange.draft.geometry import axes_towards
from tragwerk.exchange.draft.materials import tabled_properties
from tragwerk.exchange.draft.names import Names
from tragwerk.exchange.outgoing import Outgoing, hinges
from tragwerk.exchange.saf.sheets import Cell, Sheets
from tragwerk.exchange.saf.vocabulary import BEHAVIOURS, DESIGN_PROPERTIES
from tragwerk.exchange.saf.writing_loads import LoadWriter
from tragwerk.exchange.saf.writing_sections import SECTIONS, section_rows
from tragwerk.exchange.saf.writing_supports import freedom_cells, write_links, write_supports
from tragwerk.frames.request import FrameRequest
from tragwerk.mechanics.arrays import Floats
from tragwerk.wire.context import Context
from tragwerk.wire.errors import Refusal, quoted

_MODEL = {
    "Name": "Model",
    "Source application": f"tragwerk {__version__}",
    "SAF Version": "2.2.0",
    "Global coordinate system": "Z vertical",
    "LCS of cross-section": "ZYX",
    "System of units": "Metric",
    "National code": "EC-Standard-EN",
}
_MATERIAL_TYPES = {"steel": "Steel", "historic-iron": "Steel", "custom": "Other", "bearing": "Other"}


def write_saf(request: FrameRequest, context: Context) -> bytes:
    model = Outgoing(request, context, forbidden=";")
    sheets = Sheets({"Project": {"Name": "Project"}, "Model": _MODEL})
    cross_sections = _write_library(model, sheets)
    for name, position in zip(model.node_names, model.positions.tolist(), strict=True):
        sheets.add("StructuralPointConnection", {"Name": name, **_coordinates(position)})
    _write_members(model, sheets, cross_sections)
    write_links(model, sheets)
    LoadWriter(model, sheets, write_supports(model, sheets)).write()
    model.findings.hand_to(context)
    return sheets.to_bytes()


def _coordinates(values: list[float]) -> dict[str, Cell]:
    return {f"Coordinate {axis} [m]": value for axis, value in zip("XYZ", values, strict=True)}


def _write_library(model: Outgoing, sheets: Sheets) -> list[str]:
    """Returns each member's cross-section, which in SAF includes the material."""
    for name, material in {makeup.material_name: makeup.material for makeup in model.makeups}.items():
        if material:
            sheets.add("StructuralMaterial", _material(name, material, model))
    names, written = Names(), {}
    for makeup in model.makeups:
        pair = makeup.section_name, makeup.material_name
        if pair not in written:
            name = written[pair] = names.claim(makeup.section_name)
            rows: dict[str, dict[str, Cell]] = {SECTIONS: {"Name": name, "Material": makeup.material_name or None}}
            if makeup.section:
                rows = section_rows(name, makeup.material_name, makeup.section, model.findings)
            for sheet, row in rows.items():
                sheets.add(sheet, row)
    return [written[makeup.section_name, makeup.material_name] for makeup in model.makeups]


def _material(name: str, material: Material, model: Outgoing) -> dict[str, Cell]:
    known = tabled_properties(material)
    if material.kind == "custom" and known.keys() & {"allowable_stress", "allowable_shear"}:
        model.findings.not_exported(quoted(name), "SAF holds no allowable stresses.")
    strengths = [f"{index}|{known[key] / 1e6:.12g}" for index, key in DESIGN_PROPERTIES.items() if key in known]
    return {
        "Name": name,
        "Type": _MATERIAL_TYPES.get(material.kind, "Timber"),
        "Quality": name,
        "Unit mass [kg/m3]": material.unit_weight and material.unit_weight / GRAVITY,
        "E modulus [MPa]": material.E and material.E / 1e6,
        "G modulus [MPa]": material.G and material.G / 1e6,
        "Thermal expansion [1/K]": material.alpha,
        "Design properties": "; ".join(strengths) or None,
    }


def _write_members(model: Outgoing, sheets: Sheets, cross_sections: list[str]) -> None:
    for index, member in enumerate(model.request.members):
        name, (start, end) = model.member_names[index], (model.node_names[i] for i in model.frame.model.ends[index])
        axes = _system_axes(model, index)
        row: dict[str, Cell] = {
            "Name": name,
            "Type": "General",
            "Cross section": cross_sections[index],
            "Nodes": f"{start};{end}",
            "Segments": "Line",
            "Length [m]": float(model.frame.drawn_lengths[index]),
            "Geometrical shape": "Line",
            "LCS": "z by vector",
            "LCS Rotation [deg]": 0,
            **_coordinates(axes[2].tolist()),
            "System line": "Centre",
            **_eccentricities(model, index, axes),
            "Layer": member.group and model.text(member.group, "Group"),
            "Behaviour in analysis": BEHAVIOURS[member.type],
        }
        sheets.add("StructuralCurveMember", row)
        for position, stiffness in zip(("Begin", "End"), hinges(member), strict=True):
            if stiffness:
                hinge = {"Member": name, "Position": position, **freedom_cells(stiffness)}
                sheets.add_numbered("RelConnectsStructuralMember", "H", hinge)


def _system_axes(model: Outgoing, member: int) -> Floats:
    """The axes of the line between a member's nodes. Seen along the member itself, their z is its own."""
    own: Floats = model.frame.model.axes[member]
    if not model.offsets(member).any():
        return own
    start, end = model.positions[model.frame.model.ends[member]]
    axes = axes_towards(end - start, "y", own[1])
    if axes is None:
        message = "SAF cannot hold a member that runs across the line between its nodes."
        raise Refusal("not-covered", message, f"/members/{member}/offset_start")
    return axes


def _eccentricities(model: Outgoing, member: int, axes: Floats) -> dict[str, Cell]:
    """A member's offsets, across the line between its nodes."""
    local = model.offsets(member) @ axes.T
    if np.abs(local[:, 0]).max() > 1e-6:
        text = "SAF has no offset along a member. It is written from node to node, which changes the forces."
        model.findings.not_exported(f"The offsets of {quoted(model.member_names[member])}", text)
    return {
        f"Analysis {name} Eccentricity of {side} Node [mm]": round(float(local[end, axis]) * 1e3, 9) + 0.0
        for axis, name in ((1, "Y"), (2, "Z"))
        for end, side in enumerate(("Beg", "End"))
    }
