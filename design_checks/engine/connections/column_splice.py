"""Column splices, groove welded or bolted, with the demands of AISC 341 D2.5 on a seismic frame's."""

from design_checks.engine.calc import Calc
from design_checks.engine.check import CheckInput, check
from design_checks.engine.connections import drawing, splices
from design_checks.engine.connections import splice_demands as demands
from design_checks.engine.connections.bolted_splice import BoltedSplice
from design_checks.engine.connections.splices import FRAMES, InFrame
from design_checks.engine.edition import AISC
from design_checks.engine.inputs import REQUIRED, choice, flag, group, length, load, require
from design_checks.engine.limit_states import forces, plates, welds
from design_checks.engine.limit_states.twin_units import is_up_to
from design_checks.engine.limit_states.welds import Welding
from design_checks.engine.materials import SeismicMember
from design_checks.engine.quantity import Q, greatest, hypot
from design_checks.engine.sections import draw_section
from design_checks.engine.sketch import Sketch
from design_checks.engine.units import FORCE, MOMENT
from qa_project.kit.messages import N_, Text

__all__ = ["FRAMES", "BoltedColumnSplice", "ColumnSplice", "InFrame"]

GROOVES = {"CJP": N_("CJP"), "PJP": N_("PJP")}
# A3.1: plates and flanges thicker than this, in mm, make a heavy section.
_HEAVY = 50


@check(
    "column_splice",
    N_("Column splice, groove welded"),
    "connection",
    example={
        "member": {"section": {"shape": "box", "d": 400, "b": 400, "t": 20}, "grade": "ST37"},
        **{
            "frame": "SMF",
            "storey_height": 3300,
            "clearance": 1300,
            "Pu": 2500,
            "Mu": 300,
            "Muy": 80,
            "Vu": 180,
        },
        "confirmed": ["transition"],
    },
)
class ColumnSplice(InFrame, Welding, CheckInput):
    member: SeismicMember = group(N_("Smaller column"))
    weld: str = choice(N_("Weld type"), GROOVES, "CJP")
    flange_throat: Q | None = length(N_("PJP throat in the flanges"), "t_ef", None)
    web_throat: Q | None = length(N_("PJP throat in the web"), "t_ew", None)
    bears: bool = flag(N_("The ends are finished to bear"))
    Pu: Q = load(FORCE, N_("Axial force, compression positive"), "P_u", signed=True)
    Mu: Q = load(MOMENT, N_("Moment"), "M_ux", 0, signed=True)
    Muy: Q = load(MOMENT, N_("Moment about the weak axis"), "M_uy", 0, signed=True)
    Vu: Q = load(FORCE, N_("Shear"), "V_u", 0, signed=True)
    Vuy: Q = load(FORCE, N_("Shear along the flanges"), "V_uy", 0, signed=True)

    def refuse_impossible(self) -> None:
        super().refuse_impossible()
        p = self.member.section.props
        for key, t in (("flange_throat", p.tf), ("web_throat", p.tw)):
            if self.weld == "PJP":
                require(getattr(self, key), key, REQUIRED)
                require(getattr(self, key) <= t, key, Text("The throat cannot exceed the thickness."))

    def calculate(self, c: Calc) -> None:
        p, steel, cjp = self.member.section.props, self.member.material(c), self.weld == "CJP"
        p.require_shape("I", "box")
        shear = self.required_shear(c, self.member, self.Vu, cjp=cjp)
        across = abs(self.Vuy)
        if self.frame != "none":
            across = greatest(across, self.hinged_shear(c, steel.Fy * p.Zy, both_ends=False)).named("V_ry")
        webs = forces.webs(p) * (p.d - 2 * p.tf)
        c.strength(
            "shear", plates.SHEAR_YIELDING, "J4.2", shear, plates.shear_yielding(c, steel.Fy, webs * p.tw)
        )
        c.strength(
            "flange_shear",
            N_("Shear along the flanges"),
            "J4.2",
            across,
            plates.shear_yielding(c, steel.Fy, 2 * p.bf * p.tf),
        )
        splices.check_section(c, self.member, self.Pu, self.Mu, self.Muy)
        if self.flange_throat and self.web_throat and not cjp:
            self._check_pjp(c, self.flange_throat, self.web_throat, shear / webs, across / (2 * p.bf))
        else:
            welds.check_matching(c, self.filler(c), steel, max(p.tf, p.tw))
            self._check_heavy(c)
        welds.check_overmatching(c, self.filler(c), steel)
        c.confirm(
            "transition",
            N_(
                "The larger column backs every plate, and changes of width or thickness slope at 1:2.5 or less."
            ),
            "341 D2.5b",
        )
        c.out_of_scope(N_("The columns' own buckling strength."))
        for id, title, t, size, reach, number in (
            ("flange", N_("Flange welds"), p.tf, self.flange_throat, p.bf, 2),
            ("web", N_("Web welds"), p.tw, self.web_throat, p.d - 2 * p.tf, forces.webs(p)),
        ):
            sizes = {} if cjp else {"size": size, "fields": {"size": f"{id}_throat"}}
            about = {
                "length": reach,
                "count": number,
                "demand_critical": self.frame in demands.DUCTILE_CLAUSES,
                "transverse_tension": True,
            }
            self.specify_weld(c, f"{id}_welds", title, self.weld, "butt", t, **sizes, **about)

    def _check_heavy(self, c: Calc) -> None:
        p = self.member.section.props
        pulled = self.frame != "none" or abs(self.Mu) / p.Sx + abs(self.Muy) / p.Sy > self.Pu / p.A
        if pulled and p.rolled and not is_up_to(c, p.tf, _HEAVY, 2):
            statement = N_(
                "The heavy section and its filler metal are notch tough, and the access holes are ground."
            )
            c.confirm("heavy_section", statement, "J1.5")

    def _check_pjp(self, c: Calc, flange: Q, web: Q, web_shear: Q, flange_shear: Q) -> None:
        """Forces are per unit length of weld, from the elastic stresses at the worst corner."""
        p, Fexx = self.member.section.props, self.filler(c)
        bending = (abs(self.Mu) / p.Sx + abs(self.Muy) / p.Sy).named("f_b")
        pull, push = (
            greatest(bending - self.Pu / p.A, 0).named("f_t"),
            greatest(bending + self.Pu / p.A, 0).named("f_c"),
        )
        seismic = self.frame != "none" and pull > 0
        demands.check_groove(c, "groove_welded", self.frame, pjp=True)
        for id, title, t, throat, shear in (
            ("flange", N_("Flange welds"), p.tf, flange, flange_shear),
            ("web", N_("Web welds"), p.tw, web, web_shear),
        ):
            with c.part(id, title):
                pulled, sheared = (
                    welds.pjp_tension(c, Fexx, throat).named("r_t"),
                    welds.weld_shear(c, Fexx, throat).named("r_v"),
                )
                total = hypot((2 if seismic else 1) * pull * t / pulled, shear / sheared)
                c.interaction(
                    "tension", N_("Tension with shear"), "341 D2.5b" if seismic else "Table J2.5", total
                )
                if not self.bears:
                    c.strength(
                        "compression",
                        N_("Compression"),
                        "Table J2.5",
                        push * t,
                        welds.pjp_compression(c, Fexx, throat),
                    )
                if c.code != AISC and (pull or not self.bears):
                    whole = c.available(self.member.yield_stress(c) * t, 0.9, 1.67, "r_n")
                    c.strength("develops", N_("The weld develops the plate"), "J6", whole, pulled)
                if seismic and id == "flange":
                    half = (
                        0.5
                        * self.member.expected_yield_ratio(c)
                        * self.member.yield_stress(c)
                        * t
                        / c.alpha_s
                    )
                    c.strength(
                        "least_strength", N_("Half the flange's expected strength"), "341 D2.5b", half, pulled
                    )
                welds.check_pjp_throat(c, throat, t)

    def sketch(self) -> Sketch:
        s, p = Sketch(), self.member.section.props
        drawing.column(s, p, p.d, -0.8 * p.d, 0.8 * p.d)
        s.line([(0, 0), (p.d, 0)], "weld")
        s.dim_x([0, p.d], -0.8 * p.d)
        s.arrow(p.d / 2, 0.8 * p.d, -90, "Pu", push=True)
        return draw_section(p, s, 1.6 * p.d + p.bf / 2)


@check(
    "bolted_column_splice",
    N_("Column splice, bolted"),
    "connection",
    example={
        "member": {"section": "IPB300", "grade": "ST37"},
        "bolt": {"grade": "10.9", "diameter": 24},
        "flange_plate": {
            "width": 300,
            "thickness": 20,
            "grade": "ST37",
            "rows": 4,
            "pitch": 75,
            "gauge": 170,
            "end_distance": 50,
        },
        "web_plates": {
            "thickness": 10,
            "grade": "ST37",
            "rows": 2,
            "columns": 2,
            "pitch": 90,
            "gauge": 80,
            "end_distance": 50,
        },
        **{"slip_class": "B", "Mu": 120, "Vu": 80, "Pu": 1200},
    },
)
class BoltedColumnSplice(InFrame, BoltedSplice):
    """The plates carry all the compression: no credit is taken for contact."""

    @property
    def in_seismic_frame(self) -> bool:
        return self.frame != "none"

    def flange_tension(self, c: Calc, pull: Q) -> Q:
        return self.required_pull(c, self.member, pull)

    def calculate(self, c: Calc) -> None:
        moment = self.required_moment(c, self.member, self.Mu, self.member.section.props.Zx)
        self.check_splice(c, moment, self.required_shear(c, self.member, self.Vu))
        plate = self.flange_plate
        lap = (2 * plate.end_distance + (plate.rows - 1) * plate.pitch).named("l")
        self.check_laps(c, self.member, lap, self.web_plates.lap)
        if own := self.web_pull(c, self.member):
            with c.part("web_developed", splices.WEB_DEVELOPED):
                self.check_web(c, 0 * own, -own)
        if self.frame == "none":
            c.out_of_scope(N_("Shear and bending about the weak axis."))
        else:
            c.not_checked(N_("Shear and bending about the weak axis."))
