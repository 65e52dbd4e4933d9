"""The defaults of a frame's design that can err on the unsafe side, and what is said where they may have."""

from dataclasses import replace

import numpy as np

from tragwerk.codes import PASSES_UP_TO, States
from tragwerk.codes.steel import is_closed
from tragwerk.mechanics.arrays import Floats, Ints
from tragwerk.mechanics.model import RX
from tragwerk.model.frame import Frame
from tragwerk.model.holds import free_to_twist
from tragwerk.model.physical_members import bare_kinks
from tragwerk.sections import SectionArrays
from tragwerk.sizing.design.analysis import Analysis
from tragwerk.sizing.design.groups import MemberGroups
from tragwerk.sizing.design.lengths import TOP
from tragwerk.sizing.design.splices import refuse_splices
from tragwerk.sizing.stability.sway import Sway
from tragwerk.wire.context import Context
from tragwerk.wire.errors import listed

_TWICE_IDEAL = 2.0
"""A restraint needs twice the stiffness that would hold a straight bar: Winter's rule."""
_SLIGHT = 0.1
"""A force below this share of a critical one is harmless."""


class Doubts:
    """Of the final `analysis` of a `frame`."""

    def __init__(self, groups: MemberGroups, analysis: Analysis, frame: Frame, context: Context) -> None:
        self._groups, self._frame, self._context = groups, frame, context
        self._analysis, self._lengths, self._rows = analysis, analysis.design_lengths, analysis.demands.segments
        self._sections = SectionArrays.of(frame.properties.sections)
        lengths, columns = self._lengths, self._rows.columns
        by_joints = groups.checked & ~frame.model.is_bar & ~lengths.restraints.forked
        tips = ((self._sections.Iz < self._sections.Iy) & ~is_closed(self._sections))[frame.properties.section_of]
        moment = self._greatest(np.abs(columns["My"]) * (columns["unbraced_length"] > 0))
        self._bent = (moment > 0) & groups.checked & tips & np.isnan(lengths.request.unbraced)
        """By member: whether it can buckle laterally over a default length."""
        self._moment = moment * (by_joints & self._bent)
        """By member: the greatest moment against whose lateral buckling only its joints hold it."""
        self._compression = self._greatest(-columns["N"]) * (by_joints & ~lengths.given[1])
        """The same for the compression that buckles it about z."""

    def review(self, sway: Sway) -> None:
        if self._frame.model.links:
            compressed = self._greatest(-self._rows.columns["N"]) > 0
            refuse_splices(self._groups, self._lengths, self._frame, compressed, self._bent)
        self._of_kinks()
        self._of_cantilevers_flanges()
        if self._frame.model.dimensions == 3:
            self._of_twisting_ends()
            self._of_soft_restraints(sway)
        else:
            self._of_arms()
        self._of_load_faces()

    def _of_kinks(self) -> None:
        model = self._frame.model
        beside = model.ends[(self._moment > 0) | (self._compression > 0)]
        if len(nodes := np.intersect1d(np.flatnonzero(bare_kinks(model, self._lengths.lines)), beside)):
            self._context.warn(
                "restraint-not-verified",
                f"At the nodes {listed([self._frame.nodes.ids[node] for node in nodes])} one beam only runs on into "
                "the next, and both were taken as held sideways there. If they are, say so by 'lateral_restraints'; if "
                "not, give the whole 'unbraced_length' and 'buckling_length'.",
            )

    def _of_twisting_ends(self) -> None:
        """A joint counts as a fork even where the model lets the beam twist, which is often only a way to model it."""
        if not self._bent.any():
            return
        model, lines, holds = self._frame.model, self._lengths.lines, self._lengths.holds
        # A brace within a line is judged by its stiffness.
        forks = holds.held[1] & (lines.at_ends | holds.supported[0])
        if model.releases is not None:
            forks |= lines.by_side(model.releases[..., RX])
        loose = forks & free_to_twist(model, lines) & ~lines.by_side(self._lengths.forked_ends)
        if len(members := np.flatnonzero(loose.any(axis=1) & self._bent)):
            self._context.warn(
                "restraint-not-verified",
                f"The beams {self._named(members)} were taken as held against twist at ends where the model lets them "
                "twist: 't' is released, or nothing resists it. Without such forks they buckle far sooner. If the "
                "connections are forks, say so by 'lateral_restraints' there; if not, this check does not cover them.",
            )

    def _of_cantilevers_flanges(self) -> None:
        """Unlike a span, a cantilever moves sideways most at its stretched flange: AISC 360, Appendix 6.3.1."""
        lengths, rows = self._lengths, self._analysis.demands.cross_sections
        restraints, sagging = lengths.restraints, rows.columns["My"] * lengths.lines.signs[rows.member, 2]
        relying = np.zeros(len(self._groups.members), dtype=bool)
        for flange, bracing in lengths.braced_on.items():
            held = restraints.throughout[:, flange] & ~restraints.fully_held
            held[restraints.member[restraints.flanges[:, flange] & ~restraints.forks]] = True
            held &= np.isin(np.arange(len(held)), bracing.member[lengths.forks.free[bracing.fork_segment]])
            relying[rows.member[held[rows.member] & (sagging > 0 if flange == TOP else sagging < 0)]] = True
        if len(members := np.flatnonzero(relying & self._groups.checked)):
            self._context.warn(
                "restraint-not-verified",
                f"The cantilevers {self._named(members)} were taken as held by restraints of their compressed flange. "
                "These do little where the stretched flange can swing out at the tip. Hold that too.",
            )

    def _of_arms(self) -> None:
        """A compressed arm swings out of the plane about its root, which only the torsion of its post may resist."""
        frame, lengths, lines = self._frame, self._lengths, self._lengths.lines
        if not (arms := lengths.cantilever[1] & (self._compression > 0)).any():
            return
        model, properties = frame.model, frame.properties
        twisting = np.nan_to_num(properties.of_material("G") * properties.of_section("It")) * ~model.is_bar
        twisting /= lengths.between_joints[1]
        at_node = np.bincount(model.ends.ravel(), twisting.repeat(2), model.node_count)
        member, side = np.nonzero(arms[:, None] & lengths.holds.held[1] & ~lengths.holds.supported[1])
        root = lines.nodes[member, side]
        is_end = (lines.ends[lines.of[member]] == root[:, None]).any(axis=1)
        couple = self._compression[member] * lengths.between_joints[1, member]
        if len(soft := member[is_end & (couple > _SLIGHT * (at_node[root] - twisting[member]))]):
            self._context.warn(
                "restraint-not-verified",
                f"The compressed cantilevers {self._named(soft)} were taken as clamped out of the plane. They spring "
                "from members that may twist, and can then buckle far sooner. Model the frame in space, or give their "
                "'buckling_length'.",
            )

    def _of_soft_restraints(self, sway: Sway) -> None:
        """Bars, springs and hinged beams keep no beam from twisting, so they must hold its flange like a strut.

        Two beams that are only tied to each other buckle together.
        """
        model, lines, holds, chords = self._frame.model, self._lengths.lines, self._lengths.holds, sway.chords
        rigid = ~holds.hinged[0] & ~model.is_bar[:, None]
        meeting = np.unique((lines.of[:, None] * model.node_count + lines.nodes)[rigid]) % model.node_count
        loose = (np.bincount(meeting, minlength=model.node_count) < 2) & ~model.fixed[:, 3:].any(axis=1)
        loose &= np.isin(np.arange(model.node_count), lines.nodes[holds.held[1] & ~model.is_bar[:, None]])
        flange = np.nan_to_num(self._moment / self._frame.properties.of_section("h"))
        relies = (chords.plane == 1) & loose[chords.ends].any(axis=1) & ~chords.free.any(axis=1)
        compression = chords.greatest(flange[:, None]) * relies[:, None]
        if not compression.any() or (flanges := Sway(chords, sway.structure, compression)).factor >= _TWICE_IDEAL:
            return
        moved = np.linalg.norm(flanges.shape(), axis=1) * np.isin(np.arange(model.node_count), chords.ends[relies])
        nodes = listed([self._frame.nodes.ids[node] for node in np.flatnonzero(moved >= 0.5 * moved.max())])
        self._context.warn(
            "restraint-not-verified",
            f"The beams were taken as held against lateral-torsional buckling at the nodes {nodes}. What holds them "
            f"there has {flanges.factor / _TWICE_IDEAL:.0%} of the stiffness that this needs. Brace those nodes, or "
            "give the whole 'unbraced_length'.",
        )

    def _of_load_faces(self) -> None:
        """On a column the +z face may be the one on which a load steadies it. The other face is tried then."""
        rows, properties = self._rows, self._frame.properties
        helped = (self._lengths.request.either_face & self._groups.checked)[rows.member]
        helped &= (rows.columns["C2"] * rows.columns["load_height"] < 0) & (rows.columns["unbraced_length"] > 0)
        kind = (properties.section_of * len(properties.materials) + properties.material_of)[rows.member]
        failing = np.zeros(len(self._groups.members), dtype=bool)
        for some in (np.flatnonzero(helped & (kind == each)) for each in np.unique(kind[helped])):
            member, states = rows.member[some], rows.states(some, amplify=self._analysis.demands.amplify)
            turned = replace(states, C2=-states.C2, T=0.0, whole_beam=None)
            section = self._sections.take(properties.section_of[member[:1]])
            for check in self._groups.standards[member[0]].assess(section, States(), turned).checks:
                failing[member[np.broadcast_to(check.utilization[:, 0] > PASSES_UP_TO, len(member))]] = True
        if failing.any():
            self._context.warn(
                "load-height-assumed",
                f"The members {self._named(np.flatnonzero(failing))} have no upper face. Their loads were taken on the "
                "+z face, where they steady them; on the other face they would fail them. Give 'load_height'.",
            )

    def _greatest(self, by_row: Floats) -> Floats:
        greatest = np.zeros(len(self._groups.members))
        np.maximum.at(greatest, self._rows.member, by_row)
        return greatest

    def _named(self, members: Ints) -> str:
        return listed([self._groups.ids.ids[member] for member in members])
