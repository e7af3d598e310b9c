"""What the splice and the base of a seismic frame's column must carry (AISC 341 D2.5 and D2.6)."""

from design_checks.engine.calc import Calc
from design_checks.engine.check import check
from design_checks.engine.edition import MABHAS_1401
from design_checks.engine.inputs import REQUIRED, choice, flag, length, load, quantity, require
from design_checks.engine.quantity import Q, constant, greatest, least
from design_checks.engine.seismic.ductile_members import DuctileCheck
from design_checks.engine.seismic.systems import FRAMES, outside, require_strength
from design_checks.engine.units import FORCE, MOMENT
from qa_project.kit.messages import N_, Text

_AXIAL, _TENSION = N_("Strength in compression"), N_("Strength in tension")
_SHEAR, _WEAK_SHEAR = N_("Strength in shear"), N_("Strength in shear along the flanges")
_MOMENT, _FLANGE = N_("Strength in bending"), N_("Tensile strength of each flange's splice")
_SYSTEM_CLAUSES = {"IMF": "341 E2.6g", "SMF": "341 E3.6g", "SCBF": "341 F2.6d", "EBF": "341 F3.6d"}
_ORDINARY_CLAUSES = {"OMF": "Mabhas 10 (1401) 10-3-3-1-7", "OCBF": "Mabhas 10 (1401) 10-3-4-1-7"}
_DEMAND_CRITICAL = N_("The groove welds are specified as demand critical.")


class ColumnEnd(DuctileCheck):
    frame: str = choice(N_("Frame"), FRAMES)
    height: Q = length(N_("Clear height of the column"), "H", least=1000)
    Pu: Q = load(FORCE, N_("Compression with overstrength"), "P_u")
    Tu: Q = load(FORCE, N_("Tension with overstrength"), "T_u", 0)
    compression_strength: Q | None = quantity(FORCE, _AXIAL, "P_c", None)
    tension_strength: Q | None = quantity(FORCE, _TENSION, "T_c", None)
    shear_strength: Q | None = quantity(FORCE, _SHEAR, "V_c", None)
    moment_strength: Q | None = quantity(MOMENT, _MOMENT, "M_c", None)


@check(
    "seismic_splice",
    N_("Seismic demands on a column splice"),
    "seismic",
    example={
        **{"section": "IPB300", "grade": "ST37", "frame": "SCBF", "height": 3000, "clearance": 1300},
        **{"joint": "bolted", "Pu": 2200, "Tu": 600, "compression_strength": 3000, "tension_strength": 2000},
        **{
            "shear_strength": 400,
            "weak_shear_strength": 200,
            "moment_strength": 460,
            "flange_strength": 1700,
        },
    },
)
class SeismicSplice(ColumnEnd):
    """The section is the smaller of the two columns."""

    joint: str = choice(
        N_("Type of splice"),
        {
            "CJP": N_("CJP"),
            "PJP": N_("PJP"),
            "bolted": N_("Bolted plates"),
            "welded": N_("Fillet-welded plates"),
        },
    )
    clearance: Q = length(N_("Distance to the nearest beam flange"), "x")
    Mu: Q = load(MOMENT, N_("Moment with overstrength"), "M_u", 0)
    Vu: Q = load(FORCE, N_("Shear with overstrength"), "V_u", 0)
    weak_shear_strength: Q | None = quantity(FORCE, _WEAK_SHEAR, "V_cy", None)
    flange_strength: Q | None = quantity(FORCE, _FLANGE, "R_cf", None)

    def refuse_impossible(self) -> None:
        super().refuse_impossible()
        require(
            2 * self.clearance <= self.height, "clearance", Text("This is more than half the clear height.")
        )

    def calculate(self, c: Calc) -> None:
        p, Fy, mabhas = self.section.props, self.yield_stress(c), c.code == MABHAS_1401
        if p.shape not in ("I", "box", "cruciform"):
            raise outside(c, "341 D2.5", p)
        # Mabhas 10 asks of every frame's splice what AISC asks only of a ductile frame's.
        clauses = _SYSTEM_CLAUSES | _ORDINARY_CLAUSES if mabhas else _SYSTEM_CLAUSES
        clause, hinged = clauses.get(self.frame, "341 D2.5b"), self.frame in clauses
        self.check_steel(c, self.frame, column=True)
        self._check_position(c)
        Mp, doubled, moment = (Fy * p.Zx).named("M_pc"), 2 if self.joint == "PJP" else 1, self.Mu
        # A complete-penetration weld is the column itself, and needs no margin over it.
        if hinged and self.joint != "CJP":
            plastic = Mp if mabhas else 0.5 * Mp
            floor = self.expected_stress(c) * p.Zx if self.frame in ("IMF", "SMF") else plastic
            moment = greatest(moment, floor / c.alpha_s)
        shear = greatest(self.Vu, (2 if hinged else 1) * Mp / (c.alpha_s * self.height)).named("V_r")
        across = (Fy * p.Zy / (c.alpha_s * self.height)).named("V_ry")
        require_strength(c, "compression", _AXIAL, "341 D2.5b", self.Pu, self.compression_strength)
        require_strength(c, "tension", _TENSION, "341 D2.5b", doubled * self.Tu, self.tension_strength)
        require_strength(c, "moment", _MOMENT, clause, (doubled * moment).named("M_r"), self.moment_strength)
        require_strength(c, "shear", _SHEAR, "341 D2.5c", shear, self.shear_strength)
        require_strength(c, "weak_shear", _WEAK_SHEAR, "341 D2.5c", across, self.weak_shear_strength)
        flange = self.expected_stress(c) * p.bf * p.tf / c.alpha_s
        if mabhas and self.joint != "CJP":
            require_strength(c, "flange", _FLANGE, clause, flange.named("R_f"), self.flange_strength)
            c.out_of_scope(N_("The web's splice, which must also carry the web's expected yield force."))
        elif self.Tu or self.Mu / p.Sx > self.Pu / p.A:
            half = (0.5 * flange).named("R_f")
            require_strength(c, "flange", _FLANGE, "341 D2.5b", half, self.flange_strength)
        if self.joint == "PJP" and self.frame in ("IMF", "SMF") and not mabhas:
            c.not_checked(N_("The conditions for a PJP splice in a ductile moment frame (341 E3.6g)."))
        elif hinged:
            c.rule("groove", N_("Groove welds have complete penetration"), clause, self.joint != "PJP")
        if self.frame in _SYSTEM_CLAUSES and self.joint == "CJP":
            c.confirm("demand_critical", _DEMAND_CRITICAL, clause)
        c.out_of_scope(N_("These forces acting together, which the connection's own check covers."))

    def _check_position(self, c: Calc) -> None:
        p, clause, mabhas = self.section.props, "341 D2.5a", c.code == MABHAS_1401
        usual = nearest = least(constant(1200, "mm"), self.height / 2)
        if self.joint == "CJP":
            nearest = least(usual, max(p.d, p.bf) if mabhas else p.d)
        c.at_least("clearance", N_("Distance to the nearest beam flange"), clause, self.clearance, nearest)
        if mabhas and nearest <= self.clearance < usual:
            c.confirm("shop_splice", N_("This splice, close to the beam, is welded in the shop."), clause)


@check(
    "seismic_base",
    N_("Seismic demands on a column base"),
    "seismic",
    example={
        **{"section": "IPB300", "grade": "ST37", "frame": "SMF", "height": 3500, "fixed": True, "Pu": 1800},
        **{"Tu": 250, "Mu": 380, "Vu": 170, "compression_strength": 4000, "tension_strength": 900},
        **{"shear_strength": 260, "moment_strength": 450, "confirmed": ["ductile_base", "demand_critical"]},
    },
)
class SeismicBase(ColumnEnd):
    fixed: bool = flag(N_("The base is fixed"), ...)
    Mu: Q | None = load(
        MOMENT,
        N_("Moment with overstrength"),
        "M_u",
        None,
        help=N_("Leave empty for what the column can deliver."),
    )
    Vu: Q | None = load(
        FORCE,
        N_("Shear with overstrength"),
        "V_u",
        None,
        help=N_("Leave empty for what the column can deliver."),
    )
    brace_shear: Q | None = load(FORCE, N_("Horizontal part of the braces' connection forces"), "V_br", None)

    def refuse_impossible(self) -> None:
        super().refuse_impossible()
        require(self.frame.endswith("MF") or self.brace_shear is not None, "brace_shear", REQUIRED)
        require(self.fixed or not self.Mu, "Mu", Text("A pinned base carries no moment."))

    def calculate(self, c: Calc) -> None:
        Z, level = self.section.props.Zx, c.alpha_s
        self.check_steel(c, self.frame, column=True)
        expected = (self.expected_stress(c) * Z).named("M_pe")
        column = least(2 * expected / (level * self.height), *([] if self.Vu is None else [self.Vu]))
        floor = 0.7 * self.yield_stress(c) * Z / (level * self.height)
        shear = greatest(column + (self.brace_shear or 0), floor).named("V_r")
        require_strength(c, "compression", _AXIAL, "341 D2.6a", self.Pu, self.compression_strength)
        require_strength(c, "tension", _TENSION, "341 D2.6a", self.Tu, self.tension_strength)
        require_strength(c, "shear", _SHEAR, "341 D2.6b", shear, self.shear_strength)
        if self.fixed:
            hinge = 1.1 * expected / level
            moment = least(hinge, *([] if self.Mu is None else [self.Mu])).named("M_r")
            require_strength(c, "moment", _MOMENT, "341 D2.6c", moment, self.moment_strength)
            if moment < hinge:
                c.confirm(
                    "ductile_base",
                    N_("A ductile limit state of the base or its foundation governs."),
                    "341 D2.6c",
                )
        if self.frame in _SYSTEM_CLAUSES:
            c.confirm(
                "demand_critical",
                N_("The column's welds to the base plate are specified as demand critical."),
                "341 A3.4b",
            )
        c.out_of_scope(N_("These forces acting together, which the connection's own check covers."))
