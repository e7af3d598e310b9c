"""Column splices, groove welded or bolted, with the demands of AISC 341 D2.5 on a seismic frame's."""

from design_checks.engine.calc import Calc
from design_checks.engine.check import CheckInput, check
from design_checks.engine.connections import drawing
from design_checks.engine.connections.bolted_splice import BoltedSplice
from design_checks.engine.inputs import REQUIRED, Inputs, choice, flag, group, length, load, require
from design_checks.engine.limit_states import forces, plates, welds
from design_checks.engine.limit_states.welds import Welding
from design_checks.engine.materials import SeismicMember
from design_checks.engine.quantity import Q, greatest, hypot
from design_checks.engine.sections import draw_section
from design_checks.engine.sketch import Sketch
from design_checks.engine.units import FORCE, MOMENT
from qa_project.kit.messages import N_, Text

FRAMES = {
    "none": N_("Not seismic"),
    "OMF": N_("Ordinary moment frame"),
    "IMF": N_("Intermediate moment frame"),
    "SMF": N_("Special moment frame"),
}
GROOVES = {"CJP": N_("CJP"), "PJP": N_("PJP")}


class InFrame(Inputs):
    frame: str = choice(
        N_("Frame"),
        FRAMES,
        "none",
        help=N_("In a seismic frame, give loads that include the overstrength factor."),
    )
    storey_height: Q | None = length(N_("Storey height"), "H", None, least=1000)
    clearance: Q | None = length(N_("Distance to the nearest beam flange"), "x", None)

    def refuse_impossible(self) -> None:
        super().refuse_impossible()
        for key in ("storey_height", "clearance"):
            require(self.frame == "none" or getattr(self, key), key, REQUIRED)

    @property
    def ductile(self) -> bool:
        return self.frame in ("IMF", "SMF")

    def required_shear(self, c: Calc, Vu: Q, Mpc: Q, *, cjp: bool = False) -> Q:
        if self.frame == "none" or not (self.storey_height and self.clearance):
            return abs(Vu)
        if not cjp:  # a CJP splice may come as close as the column's depth, which the caller checks
            c.at_least(
                "clearance", N_("Distance to the nearest beam flange"), "341 D2.5a", self.clearance, 1200
            )
        hinged = (2 if self.ductile else 1) * Mpc.named("M_pc") / (c.alpha_s * self.storey_height)
        shear = greatest(abs(Vu), hinged).named("V_r")
        c.step(N_("Required shear"), "341 D2.5c", shear)
        c.report(Vr=shear)
        return shear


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
        shear = self.required_shear(c, self.Vu, steel.Fy * p.Zx, cjp=cjp)
        across = abs(self.Vuy)
        if self.frame != "none" and self.storey_height and self.clearance:
            across = greatest(across, steel.Fy * p.Zy / (c.alpha_s * self.storey_height)).named("V_ry")
            if cjp:
                c.at_least(
                    "clearance", N_("Distance to the nearest beam flange"), "341 D2.5a", self.clearance, p.d
                )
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
        axial = (abs(self.Pu) / c.available(steel.Fy * p.A, 0.9, 1.67, "P_n")).named("Pr/Pc")
        about_x = abs(self.Mu) / c.available(steel.Fy * p.Zx, 0.9, 1.67, "M_nx").named("M_cx")
        bending = about_x + abs(self.Muy) / c.available(steel.Fy * p.Zy, 0.9, 1.67, "M_ny").named("M_cy")
        total = axial + 8 * bending / 9 if axial >= 0.2 else axial / 2 + bending
        c.interaction("section", N_("Axial force with bending at the splice"), "H1.1", total)
        if self.flange_throat and self.web_throat and not cjp:
            self._check_pjp(c, self.flange_throat, self.web_throat, shear / webs, across / (2 * p.bf))
        else:
            welds.check_matching(c, self.filler(c), steel)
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
                "demand_critical": self.ductile,
                "transverse_tension": True,
            }
            self.specify_weld(c, f"{id}_welds", title, self.weld, "butt", t, **sizes, **about)

    def _check_pjp(self, c: Calc, flange: Q, web: Q, web_shear: Q, flange_shear: Q) -> None:
        """Forces are per unit length of weld, from the elastic stresses at the worst corner."""
        p, Fexx = self.member.section.props, self.filler(c)
        bending = (abs(self.Mu) / p.Sx + abs(self.Muy) / p.Sy).named("f_b")
        pull, push = (
            greatest(bending - self.Pu / p.A, 0).named("f_t"),
            greatest(bending + self.Pu / p.A, 0).named("f_c"),
        )
        seismic = self.frame != "none" and pull > 0
        if self.ductile:
            c.not_checked(
                N_("The further conditions on PJP splices in intermediate and special frames. Use CJP welds.")
            )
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

    def calculate(self, c: Calc) -> None:
        p, Fy, moment = self.member.section.props, self.member.yield_stress(c), abs(self.Mu)
        if self.ductile:
            moment = greatest(moment, self.member.expected_yield_ratio(c) * Fy * p.Zx / c.alpha_s).named(
                "M_r"
            )
            c.step(N_("Required moment"), "341 E3.6g", moment)
        self.check_splice(c, moment, self.required_shear(c, self.Vu, Fy * p.Zx))
        if self.frame == "none":
            c.out_of_scope(N_("Shear and bending about the weak axis."))
        else:
            c.rule(
                "pretensioned",
                N_("Seismic bolts are pretensioned, on prepared faying surfaces"),
                "341 D2.2",
                bool(self.slip_class),
            )
            c.not_checked(N_("Shear and bending about the weak axis."))
