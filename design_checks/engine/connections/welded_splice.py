"""I shapes spliced with fillet-welded flange and web plates. The flanges take the moment, and the web the shear."""

from design_checks.engine.calc import Calc
from design_checks.engine.check import CheckInput, check
from design_checks.engine.connections import drawing, splices
from design_checks.engine.connections import splice_demands as demands
from design_checks.engine.connections.cover_plates import FlangeCover, WebCovers
from design_checks.engine.connections.splices import InBeam, InFrame
from design_checks.engine.edition import AISC
from design_checks.engine.inputs import REQUIRED, flag, group, length, load, require
from design_checks.engine.limit_states import forces, plates, welds
from design_checks.engine.limit_states.welds import Welding
from design_checks.engine.materials import SeismicMember
from design_checks.engine.quantity import Q, greatest, least
from design_checks.engine.sketch import Sketch
from design_checks.engine.units import FORCE, MOMENT
from qa_project.kit.messages import N_, Text


class WeldedSplice(Welding, CheckInput):
    member: SeismicMember = group(N_("Spliced member"))
    flange_plate: FlangeCover = group(N_("Flange plate"))
    web_plates: WebCovers = group(N_("Web plates"))
    gap: Q = length(N_("Gap between the members"), "g_o", 10, least=0, most=200)
    Mu: Q = load(MOMENT, N_("Moment"), "M_u", signed=True)
    Vu: Q = load(FORCE, N_("Shear"), "V_u", signed=True)
    Pu: Q = load(FORCE, N_("Axial force, compression positive"), "P_u", 0, signed=True)

    def check_member(self, c: Calc, shear: Q, Muy: Q | None = None) -> None:
        p = self.member.section.props
        p.require_shape("I")
        if not p.doubly_symmetric:
            c.not_checked(N_("The flanges differ, and only the top one is checked."))
        self.flange_plate.refuse_misfit(p)
        self.web_plates.refuse_misfit(p)
        with c.part("member", N_("Spliced member")):
            splices.check_section(c, self.member, self.Pu, self.Mu, Muy)
            strength = forces.web_shear(c, p, self.member.yield_stress(c))
            c.strength("shear", plates.SHEAR_YIELDING, "G2.1", shear, strength)
        steels = (part.material(c) for part in (self.member, self.flange_plate, self.web_plates))
        welds.check_overmatching(c, self.filler(c), *steels)
        c.out_of_scope(splices.BEYOND)

    def check_plates(
        self, c: Calc, pull: Q, push: Q, web_axial: Q, shear: Q, beam_frame: str | None = None
    ) -> None:
        c.report(flange_force=max(pull, push))
        with c.part("flange_plate", N_("Flange plate")):
            self.flange_plate.check(c, self, self.member, self.gap, pull, push)
        with c.part("web", N_("Web plates")):
            self.web_plates.check(c, self, self.member, self.gap, web_axial, shear)
        if least_shear := splices.least_web_shear(c, self.member, shear, beam_frame):
            with c.part("least", splices.LEAST_SHEAR):
                self.web_plates.check_strength(c, self, self.member, self.gap, 0 * least_shear, least_shear)

    def sketch(self) -> Sketch:
        s, p, plate, web = Sketch(), self.member.section.props, self.flange_plate, self.web_plates
        start, top, half = self.gap / 2, p.d / 2, web.depth / 2
        reach, back = start + plate.lap, start + web.lap
        end = max(reach, back) + 0.2 * p.d
        for side in (-1, 1):
            drawing.beam(s, p, side * start, side * end)
            s.rect(-reach, side * top, 2 * reach, side * plate.thickness, "plate")
        s.rect(-back, -half, 2 * back, web.depth, "plate")
        for side in (-1, 1):
            s.line(
                [(side * start, half), (side * back, half), (side * back, -half), (side * start, -half)],
                "weld",
            )
        s.dim_y([-half, half], -end, -1)
        s.dim_y([-top, top], end)
        s.dim_x([start, back], -top - plate.thickness)
        widest, across = max(p.bf, plate.width) / 2, plate.between_welds(p) / 2
        s.origin(0, top + 0.25 * p.d + widest)
        for side in (-1, 1):
            s.rect(side * start, -p.bf / 2, side * (end - start), p.bf)
        s.rect(-reach, -plate.width / 2, 2 * reach, plate.width, "plate")
        for side in (-1, 1):
            for y in (-across, across):
                s.line([(side * start, y), (side * reach, y)], "weld")
            if plate.end_weld:
                s.line([(side * reach, -across), (side * reach, across)], "weld")
        s.dim_x([start, reach], widest, 1)
        s.dim_y([-plate.width / 2, plate.width / 2], -end, -1)
        drawing.sizes(s, tpf=plate.thickness, wf=plate.leg, tpw=web.thickness, ww=web.leg)
        return s


@check(
    "welded_beam_splice",
    N_("Beam splice, welded cover plates"),
    "connection",
    example={
        "member": {"section": "IPE450", "grade": "ST37"},
        "flange_plate": {"width": 160, "thickness": 18, "grade": "ST37", "leg": 8, "lap": 260},
        "web_plates": {"depth": 320, "thickness": 8, "grade": "ST37", "leg": 5, "lap": 100},
        **{"Mu": 250, "Vu": 320},
    },
)
class WeldedBeamSplice(InBeam, WeldedSplice):
    def calculate(self, c: Calc) -> None:
        self.check_member(c, abs(self.Vu))
        moment = self.required_moment(c, self.member, self.Mu)
        found = splices.flange_forces(c, self.member, moment, self.Pu, self.member.section.props.d)
        self.check_plates(c, *found, abs(self.Vu), self.seismic_frame)


@check(
    "welded_column_splice",
    N_("Column splice, welded cover plates"),
    "connection",
    example={
        "member": {"section": "IPB300", "grade": "ST37"},
        "flange_plate": {"width": 260, "thickness": 22, "grade": "ST37", "leg": 10, "lap": 350},
        "web_plates": {"depth": 200, "thickness": 10, "grade": "ST37", "leg": 6, "lap": 180},
        **{"gap": 0, "Pu": 1200, "Mu": 120, "Muy": 20, "Vu": 80, "Vuy": 20},
    },
)
class WeldedColumnSplice(InFrame, WeldedSplice):
    clear_height: Q | None = length(N_("Clear height between the beams"), "H_c", None, least=500)
    bears: bool = flag(N_("The ends are finished to bear"))
    weak_axis_frame: bool = flag(N_("The column is also in a frame about its weak axis"))
    Muy: Q = load(MOMENT, N_("Moment about the weak axis"), "M_uy", 0, signed=True)
    Vuy: Q = load(FORCE, N_("Shear along the flanges"), "V_uy", 0, signed=True)

    def refuse_impossible(self) -> None:
        super().refuse_impossible()
        require(self.frame == "none" or self.clear_height, "clear_height", REQUIRED)
        require(not (self.bears and self.gap), "gap", Text("Ends that bear leave no gap."))
        require(self.frame != "none" or not self.weak_axis_frame, "frame", REQUIRED)

    def calculate(self, c: Calc) -> None:
        p, shear = self.member.section.props, self.required_shear(c, self.member, self.Vu)
        self.check_member(c, shear, self.Muy)
        # Ends that bear pass the compression themselves. It is not counted on to relieve the plates.
        axial = least(self.Pu, 0).named("P_s") if self.bears else self.Pu
        moment = self.required_moment(c, self.member, self.Mu, p.Zx)
        pull, push, web = splices.flange_forces(c, self.member, moment, axial, p.d)
        self._check_seismic(c)
        self.check_plates(c, self.required_pull(c, self.member, pull), push, web, shear)
        with c.part("weak_axis", N_("Flange plate, about the weak axis")):
            self._check_weak_axis(c, abs(self.Mu) / p.d + abs(axial) * p.bf * p.tf / p.A)

    def _check_seismic(self, c: Calc) -> None:
        if self.ductile and c.code == AISC:
            c.rule("groove_welded", N_("A welded splice in this frame has CJP welds"), "341 E3.6g", False)
        self.check_laps(c, self.member, self.flange_plate.lap, self.web_plates.lap)
        if own := self.web_pull(c, self.member):
            with c.part("web_developed", splices.WEB_DEVELOPED):
                self.web_plates.check_strength(c, self, self.member, self.gap, own, 0 * own)

    def _check_weak_axis(self, c: Calc, axial: Q) -> None:
        p, moment, shear = self.member.section.props, abs(self.Muy), abs(self.Vuy)
        if self.frame != "none":
            both_ends = self.weak_axis_frame and demands.is_hinged(c, self.frame)
            hinged = self.hinged_shear(c, self.member.yield_stress(c) * p.Zy, both_ends=both_ends)
            shear = greatest(shear, hinged).named("V_ry")
        if self.weak_axis_frame:
            moment = self.required_moment(c, self.member, self.Muy, p.Zy)
        if moment or shear:
            self.flange_plate.check_sideways(
                c, self, self.member, self.gap, axial.named("F_f"), shear / 2, moment / 2
            )
