"""A pair of web angles, all bolted or all welded (Manual part 10)."""

from dataclasses import replace

from design_checks.engine.calc import Calc
from design_checks.engine.check import check
from design_checks.engine.connections import drawing
from design_checks.engine.connections.beam_end import WebConnection, check_bolted_ply, check_ply_bending
from design_checks.engine.connections.shear_tab import BoltLine
from design_checks.engine.inputs import group, length, require
from design_checks.engine.limit_states import bolts, groups, plates, welds
from design_checks.engine.limit_states.bolts import Ply
from design_checks.engine.limit_states.twin_units import INCH, SLACK
from design_checks.engine.limit_states.welds import Welding
from design_checks.engine.materials import Member, Plate
from design_checks.engine.quantity import Q, sqrt
from design_checks.engine.sketch import Sketch
from qa_project.kit.messages import N_, Text

_MEMBERS = {"beam": {"section": "IPE360", "grade": "ST37"}, "support": {"section": "IPB300", "grade": "ST37"}}
_FLEXIBLE = N_("Greatest thickness, for rotation")
TOO_WIDE = Text("This is wider than the face that carries it.")

# The Manual neglects a bolt line's eccentricity up to the first gauge, and tabulates no angle beyond the second.
_CONCENTRIC_GAUGE, _WIDEST_GAUGE = 3 * INCH + SLACK, 6 * INCH + SLACK


class Angle(Member):
    def refuse_impossible(self) -> None:
        super().refuse_impossible()
        require(self.section.props.shape == "angle", "section", Text("Give one angle, such as L100x10."))


@check(
    "double_angle",
    N_("Double angle, bolted"),
    "connection",
    example={
        **_MEMBERS,
        "angles": {"thickness": 10, "grade": "ST37"},
        "bolt": {"grade": "8.8", "diameter": 20},
        "cope": {"length": 120, "top": 40},
        **{"rows": 3, "pitch": 75, "end_distance": 40, "edge_distance": 40, "a": 60, "Vu": 170},
    },
)
class DoubleAngle(BoltLine, WebConnection):
    """Both legs are drilled alike."""

    angles: Plate = group(N_("Angles"))

    def calculate(self, c: Calc) -> None:
        self.refuse_overlaps(c, self.setback)
        self.refuse_misfit("rows")
        hole, steel, tw = self.holes(c), self.angles.material(c), self.beam.section.props.tw
        t, wall, face = self.angles.thickness, self.support.thickness, self.support.width
        require(self.a - t > hole.across / 2, "a", Text("The holes would cut into the stem."))
        require(not face or 2 * self.a + tw + hole.across < face, "a", TOO_WIDE)
        require(
            face or self.support.has_room(2 * (self.a + self.edge_distance) + tw, self.depth), "a", TOO_WIDE
        )
        bolts.require_head_room(self.a - t, self.bolt, "a")
        self.check_beam(c)
        if self.a > _WIDEST_GAUGE:
            c.not_checked(N_("The eccentricity of the support bolts: their gauge is unusually wide."))
        if self.support.section.props.shape == "box":
            c.confirm("bolt_access", N_("The nuts inside the box can be reached and tightened."), "J3.1")
        beam_edge = (self.a - self.setback).named("L_eb")
        above = self.check_bolted_cope(c, hole, self.rows, self.pitch, self.end_distance, beam_edge)
        with c.part("angles", N_("Angles")):
            check_bolted_ply(
                c, self.Vu, steel, 2 * t, hole, self.rows, self.pitch, self.end_distance, self.edge_distance
            )
            c.at_most("thickness", _FLEXIBLE, "Manual 10", t, 16)
            if self.a > _CONCENTRIC_GAUGE:
                moment = (self.Vu * self.a / 2).named("M_u")
                check_ply_bending(c, moment, steel, self.depth, t, self.a)
                torn = plates.flexural_rupture(
                    c, steel.Fu, self.depth, t, self.rows, self.pitch, hole.net_along
                )
                c.strength("flexural_rupture", plates.FLEXURAL_RUPTURE, "Manual 9", moment, torn)
        with c.part("web", N_("Web bolts")):
            plies = [Ply(2 * t, steel.Fu, self.end_distance), Ply(tw, self.beam.material(c).Fu, above)]
            if self.a <= _CONCENTRIC_GAUGE:
                bolts.check_concentric(c, self, self.Vu, plies, self.rows, 1, self.pitch, 2, end_loaded=False)
            else:
                plies = [replace(plies[0], side=self.edge_distance), replace(plies[1], side=beam_edge)]
                bolts.check_eccentric_line(
                    c, self, self.Vu, self.coefficient(self.a), plies, self.rows, self.pitch, 2
                )
        with c.part("support", N_("Support bolts")):
            plies = [Ply(t, steel.Fu, self.end_distance), Ply(wall, self.support.material(c).Fu, None)]
            bolts.check_concentric(c, self, self.Vu, plies, self.rows, 2, self.pitch, end_loaded=False)
            if face:
                edge, limit = (face - tw) / 2 - self.a, bolts.least_edge(c, self.bolt, self.hole, along=False)
                c.at_least("edge_distance", N_("Least edge distance"), "J3.4", edge, limit)
        ends = [self.end_distance, above] if above else [self.end_distance]
        bolts.check_layout(c, self, t, [self.pitch], ends, [self.edge_distance, beam_edge])
        bolts.check_slot_spacing(c, self, self.pitch)
        fields = {"rows": "rows", "edge_distance": "end_distance"}
        self.specify_bolts(c, "web_bolts", N_("Web bolts"), self.rows, self.end_distance, **fields)
        self.specify_bolts(
            c, "support_bolts", N_("Support bolts"), 2 * self.rows, self.end_distance, **fields
        )

    def sketch(self) -> Sketch:
        s = self.draw_members(self.a + self.edge_distance, self.cope)
        self.draw(s, self.level)
        s.rect(0, self.level - self.depth / 2, self.angles.thickness, self.depth, "cut")
        s.dim_x([0, self.a, self.a + self.edge_distance], -self.beam.section.props.d / 2)
        drawing.sizes(
            s,
            t=self.angles.thickness,
            db=self.bolt.diameter,
        )
        return s


@check(
    "welded_double_angle",
    N_("Double angle, welded"),
    "connection",
    example={
        **_MEMBERS,
        "angles": {"section": "L80x10", "grade": "ST37"},
        **{"angle_length": 240, "web_leg": 5, "support_leg": 8, "Vu": 200},
    },
)
class WeldedDoubleAngle(Welding, WebConnection):
    """The angles' legs b lie on the web, welded on three sides; their legs d are welded down the toe."""

    angles: Angle = group(N_("Angles"))
    angle_length: Q = length(N_("Length of the angles"), "l", least=10)
    web_leg: Q = welds.leg_field(N_("Fillet leg on the web"))
    support_leg: Q = welds.leg_field(N_("Fillet leg on the support"))

    @property
    def depth(self) -> Q:
        return self.angle_length

    def calculate(self, c: Calc) -> None:
        self.refuse_misfit("angle_length", self.web_leg)
        angle, steel, tw = self.angles.section.props, self.angles.material(c), self.beam.section.props.tw
        require(self.setback + 1 < angle.b, "setback", welds.NO_ROOM)
        across = 2 * (angle.d + self.support_leg) + tw
        require(self.support.has_room(across, self.depth), "angles.section", TOO_WIDE)
        welds.check_overmatching(c, self.filler(c), steel, self.beam.material(c), self.support.material(c))
        self.check_beam(c)
        with c.part("angles", N_("Angles")):
            area = 2 * self.depth * angle.t
            c.strength(
                "yielding", plates.SHEAR_YIELDING, "J4.2", self.Vu, plates.shear_yielding(c, steel.Fy, area)
            )
            c.strength(
                "rupture", plates.SHEAR_RUPTURE, "J4.2", self.Vu, plates.shear_rupture(c, steel.Fu, area)
            )
            c.at_most("thickness", _FLEXIBLE, "Manual 10", angle.t, 16)
            check_ply_bending(
                c, (self.Vu * self.setback / 2).named("M_u"), steel, self.depth, angle.t, self.setback
            )
        with c.part("web", N_("Angles to the web")):
            self._check_web_welds(c)
        with c.part("support", N_("Angles to the support")):
            wall = self.support.thickness
            worth = (2 * self.depth / sqrt(1 + 12.96 * (angle.d / self.depth) ** 2)).named("l_eq")
            c.strength(
                "weld",
                welds.WELD,
                "Manual 10",
                self.Vu,
                welds.fillet(c, self.filler(c), self.support_leg, worth),
            )
            c.strength(
                "base_metal",
                welds.BASE_METAL,
                "J4.2",
                self.Vu,
                welds.base_metal(c, self.support.material(c), wall, worth),
            )
            welds.check_fillet_size(c, self.support_leg, min(angle.t, wall), self.depth, angle.t)
        sizes = {"size": self.support_leg, "length": self.depth, "count": 2}
        fields = {"size": "support_leg", "length": "angle_length"}
        self.specify_weld(
            c,
            "support_welds",
            N_("Angles to the support"),
            "fillet",
            "lap",
            min(angle.t, wall),
            **sizes,
            fields=fields,
        )

    def _check_web_welds(self, c: Calc) -> None:
        angle, web, tw = self.angles.section.props, self.beam.material(c), self.beam.section.props.tw
        lap = (angle.b - self.setback).named("b_w")
        worth = groups.c_weld_length(self.depth, lap, angle.b)
        c.strength(
            "weld", welds.WELD, "J2.4", self.Vu, welds.fillet(c, self.filler(c), self.web_leg, 2 * worth)
        )
        c.strength("base_metal", welds.BASE_METAL, "J4.2", self.Vu, welds.base_metal(c, web, tw, worth))
        beside = welds.base_metal(c, self.angles.material(c), angle.t, 2 * worth)
        c.strength("angle_base_metal", N_("The angles' metal at the weld"), "J4.2", self.Vu, beside)
        welds.check_fillet_size(c, self.web_leg, min(angle.t, tw), lap, angle.t)
        if self.cope:
            sheared = (self.drop + self.depth - self.cope.top) * tw
            c.strength(
                "block_shear",
                plates.BLOCK_SHEAR,
                "J4.3",
                self.Vu,
                plates.block_shear(c, web, sheared, sheared, lap * tw),
            )
        sizes = {
            "size": self.web_leg,
            "length": self.depth + 2 * lap,
            "count": 2,
            "fields": {"size": "web_leg"},
        }
        self.specify_weld(c, "web_welds", N_("Angles to the web"), "fillet", "lap", min(angle.t, tw), **sizes)

    def sketch(self) -> Sketch:
        angle = self.angles.section.props
        s, bottom, top = (
            self.draw_members(angle.b, self.cope),
            self.level - self.depth / 2,
            self.level + self.depth / 2,
        )
        s.rect(0, bottom, angle.b, self.depth, "plate")
        s.rect(0, bottom, angle.t, self.depth, "cut")
        s.line([(self.setback, top), (angle.b, top), (angle.b, bottom), (self.setback, bottom)], "weld")
        s.line([(0, bottom), (0, top)], "weld")
        s.dim_y([bottom, top], 0, -2)
        s.dim_x([0, self.setback, angle.b], -self.beam.section.props.d / 2)
        drawing.sizes(s, t=angle.t, w1=self.web_leg, w2=self.support_leg)
        return s
