"""A single plate welded to the support and bolted to the beam's web (Manual part 10)."""

import math

from design_checks.engine.calc import Calc
from design_checks.engine.check import check
from design_checks.engine.connections import drawing
from design_checks.engine.connections.beam_end import WebConnection, check_bolted_ply, check_ply_bending
from design_checks.engine.inputs import count, group, length
from design_checks.engine.limit_states import bolts, groups, plates, welds
from design_checks.engine.limit_states.bolts import Bolting, Ply
from design_checks.engine.limit_states.twin_units import SIXTEENTH, SLACK
from design_checks.engine.limit_states.welds import Welding
from design_checks.engine.materials import Plate
from design_checks.engine.quantity import Q, given, hypot, sqrt
from design_checks.engine.sketch import Sketch
from design_checks.engine.units import LENGTH
from qa_project.kit.messages import N_

CONVENTIONAL_REACH = 89  # from the weld to the bolts: 3½ in.


class BoltLine(Bolting):
    """One vertical line of bolts in a beam's web."""

    rows: int = count(N_("Bolt rows"), least=2, most=20)
    pitch: Q = length(N_("Bolt pitch"), "s")
    end_distance: Q = length(N_("End distance"), "L_ev")
    edge_distance: Q = length(N_("Edge distance"), "L_eh")
    a: Q = length(N_("Support face to the bolt line"), "a", most=1000)

    @property
    def depth(self) -> Q:
        return (2 * self.end_distance + (self.rows - 1) * self.pitch).named("l")

    def refuse_overlaps(self, c: Calc, setback: Q, prefix: str = "") -> None:
        hole = self.holes(c)
        bolts.require_spacing(self.rows, self.pitch, hole.along, f"{prefix}pitch")
        bolts.require_edge(self.end_distance, hole.along, f"{prefix}end_distance")
        bolts.require_edge(self.edge_distance, hole.across, f"{prefix}edge_distance")
        bolts.require_edge(self.a - setback, hole.across, f"{prefix}a")

    def coefficient(self, e: Q) -> Q:
        """How many bolts the line is worth under a shear at e."""
        points = groups.bolt_grid(self.rows, 1, self.pitch, 0)
        return given("C", groups.solve_bolts(points, groups.eccentric_load(e)).factor)

    def draw(self, s: Sketch, level: float, lane: int = -1) -> None:
        ys, half, width = (
            drawing.centred(self.rows, self.pitch, level),
            self.depth / 2,
            self.a + self.edge_distance,
        )
        s.rect(0, level - half, width, self.depth, "plate")
        drawing.bolt_heads(s, [self.a], ys, self.bolt.diameter)
        if lane:
            s.dim_y([level - half, *ys, level + half], 0, 2 * lane)


@check(
    "shear_tab",
    N_("Shear tab"),
    "connection",
    example={
        "beam": {"section": "IPE400", "grade": "ST37"},
        "support": {"section": "IPB300", "grade": "ST37"},
        "plate": {"thickness": 10, "grade": "ST37"},
        "bolt": {"grade": "8.8", "diameter": 20},
        **{"rows": 4, "pitch": 70, "end_distance": 40, "edge_distance": 45, "a": 65, "leg": 7, "Vu": 200},
    },
)
class ShearTab(Welding, BoltLine, WebConnection):
    plate: Plate = group(N_("Plate"))
    leg: Q = welds.leg_field()

    def calculate(self, c: Calc) -> None:
        self.refuse_overlaps(c, self.setback)
        self.refuse_misfit("rows")
        bolts.require_head_room(self.a - self.leg, self.bolt, "a")
        self.check_beam(c)
        hole, steel, t, tw = (
            self.holes(c),
            self.plate.material(c),
            self.plate.thickness,
            self.beam.section.props.tw,
        )
        beam_edge = (self.a - self.setback).named("L_eb")
        above = self.check_bolted_cope(c, hole, self.rows, self.pitch, self.end_distance, beam_edge)
        conventional = self._conventional(beam_edge)
        halved = conventional and (self.rows <= 5 or self.hole == "short_slot")
        e = (self.a / 2 if halved else self.a).named("e")
        C = self.coefficient(e)
        c.report(C=C, e=e)
        # A conventional tab's side edges are two diameters off, so only tearout along the load counts.
        plies = [
            Ply(t, steel.Fu, self.end_distance, None if conventional else self.edge_distance),
            Ply(tw, self.beam.material(c).Fu, above, None if conventional else beam_edge),
        ]
        bolts.check_eccentric_line(
            c, self, self.Vu, C, plies, self.rows, self.pitch, slots_turn=not conventional
        )
        bolts.check_slot_spacing(c, self, self.pitch)
        if self.a > CONVENTIONAL_REACH:
            c.confirm(
                "beam_braced", N_("The beam is braced against twisting next to the connection."), "Manual 10"
            )
        ends = [self.end_distance, above] if above else [self.end_distance]
        bolts.check_layout(c, self, min(t, tw), [self.pitch], ends, [self.edge_distance, beam_edge])
        with c.part("plate", N_("Plate")):
            check_bolted_ply(
                c, self.Vu, steel, t, hole, self.rows, self.pitch, self.end_distance, self.edge_distance
            )
            self._check_bending(c, e)
            if not conventional:
                self._check_ductility(c)
        self._check_weld(c, e)
        fields = {"rows": "rows", "edge_distance": "end_distance"}
        self.specify_bolts(c, "bolts", N_("Web bolts"), self.rows, self.end_distance, **fields)

    def _conventional(self, beam_edge: Q) -> bool:
        """Table 10-9: the plate or the web is thin enough to let the beam's end turn."""
        if self.hole not in ("standard", "short_slot") or self.rows > 12 or self.a > CONVENTIONAL_REACH:
            return False
        few, slotted = self.rows <= 5, self.hole == "short_slot"
        over_half = math.inf if few and slotted else SIXTEENTH if few or slotted else -SIXTEENTH
        db, thinner = float(self.bolt.diameter), min(self.plate.thickness, self.beam.section.props.tw)
        return thinner <= db / 2 + over_half + SLACK and min(self.edge_distance, beam_edge) >= 2 * db - SLACK

    def _check_bending(self, c: Calc, e: Q) -> None:
        steel, t, moment = self.plate.material(c), self.plate.thickness, (self.Vu * e).named("M_u")
        bending = check_ply_bending(c, moment, steel, self.depth, t, self.a)
        torn = plates.flexural_rupture(
            c, steel.Fu, self.depth, t, self.rows, self.pitch, self.holes(c).net_along
        )
        c.strength("flexural_rupture", plates.FLEXURAL_RUPTURE, "Manual 9", moment, torn)
        sheared = plates.shear_yielding(c, steel.Fy, self.depth * t).named("V_d")
        c.interaction(
            "interaction",
            plates.SHEAR_AND_FLEXURE,
            "Manual 10",
            (self.Vu / sheared) ** 2 + (moment / bending) ** 2,
        )

    def _check_ductility(self, c: Calc) -> None:
        """The plate must yield before the bolts break."""
        points = groups.bolt_grid(self.rows, 1, self.pitch, 0)
        arm = given("C′", groups.solve_bolts(points, (0, 0, 1)).factor, LENGTH)
        strongest = (self.bolt.Fnv(c) / 0.9 * self.bolt.area * arm).named("M_max")
        thickest = (6 * strongest / (self.plate.yield_stress(c) * self.depth**2)).named("t_max")
        c.at_most(
            "ductility", N_("Greatest thickness, for rotation"), "Manual 10", self.plate.thickness, thickest
        )

    def _check_weld(self, c: Calc, e: Q) -> None:
        t, wall, steel = self.plate.thickness, self.support.thickness, self.support.material(c)
        force = hypot(self.Vu, 4 * self.Vu * e / self.depth).named("R_u")
        c.strength(
            "weld", welds.WELD, "J2.4", force, welds.fillet(c, self.filler(c), self.leg, 2 * self.depth)
        )
        # 5/8 of the plate is for E70 on steel of 345 MPa; a weaker electrode or a stronger plate needs more.
        scale = max(1, 1.39 * self.plate.yield_stress(c) / self.filler(c))
        c.at_least(
            "weld_develops_plate", N_("The welds develop the plate"), "Manual 10", self.leg, 0.625 * t * scale
        )
        welds.check_fillet_size(c, self.leg, min(t, wall), self.depth)
        welds.check_overmatching(c, self.filler(c), steel, self.plate.material(c))
        with c.part("support", N_("Supporting member")):
            c.strength(
                "base_metal",
                welds.BASE_METAL,
                "J4.2",
                self.Vu,
                welds.base_metal(c, steel, wall, 2 * self.depth),
            )
            if (p := self.support.section.props).shape == "box":
                pulled_out = steel.Fu * wall / self.plate.yield_stress(c)
                c.at_most(
                    "punching", N_("The plate yields before the wall punches"), "Manual 10", t, pulled_out
                )
                flat = (p.d if self.support.face == "web" else p.bf) - 3 * wall
                c.at_most(
                    "wall", N_("Wall slenderness"), "Manual 10", flat / wall, 1.4 * sqrt(c.E / steel.Fy)
                )
        sizes = {"size": self.leg, "length": self.depth, "count": 2, "fields": {"size": "leg"}}
        self.specify_weld(c, "plate_welds", N_("Plate to the support"), "fillet", "tee", t, **sizes)

    def sketch(self) -> Sketch:
        s, half = self.draw_members(self.a + self.edge_distance, self.cope), self.depth / 2
        self.draw(s, self.level)
        s.line([(0, self.level - half), (0, self.level + half)], "weld")
        s.dim_x([0, self.a, self.a + self.edge_distance], -self.beam.section.props.d / 2)
        drawing.sizes(
            s,
            t=self.plate.thickness,
            w=self.leg,
            db=self.bolt.diameter,
        )
        return s
