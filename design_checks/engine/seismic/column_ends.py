"""What the splice and the base of a seismic frame's column must carry (AISC 341 D2.5 and D2.6)."""

from design_checks.engine.calc import Calc
from design_checks.engine.check import check
from design_checks.engine.connections import splice_demands as demands
from design_checks.engine.edition import MABHAS_1401
from design_checks.engine.inputs import REQUIRED, choice, flag, length, load, quantity, require
from design_checks.engine.quantity import Q, greatest, least
from design_checks.engine.seismic.ductile_members import DuctileCheck
from design_checks.engine.seismic.systems import FRAMES, outside, require_strength
from design_checks.engine.units import FORCE, MOMENT
from qa_project.kit.messages import N_, Text

_AXIAL, _TENSION = N_("Strength in compression"), N_("Strength in tension")
_SHEAR, _WEAK_SHEAR = N_("Strength in shear"), N_("Strength in shear along the flanges")
_MOMENT, _FLANGE = N_("Strength in bending"), N_("Tensile strength of each flange's splice")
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
    clearance: Q = length(demands.CLEARANCE, "x")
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
        clause, hinged = demands.column_clause(c, self.frame), demands.is_hinged(c, self.frame)
        self.check_steel(c, self.frame, column=True)
        demands.check_position(c, p, self.clearance, self.height, cjp=self.joint == "CJP")
        Mp, doubled, moment = (Fy * p.Zx).named("M_pc"), 2 if self.joint == "PJP" else 1, self.Mu
        # A complete-penetration weld is the column itself, and needs no margin over it.
        if hinged and self.joint != "CJP":
            moment = greatest(moment, demands.column_moment(c, self, self.frame, p.Zx))
        shear = greatest(self.Vu, (2 if hinged else 1) * Mp / (c.alpha_s * self.height)).named("V_r")
        across = (Fy * p.Zy / (c.alpha_s * self.height)).named("V_ry")
        require_strength(c, "compression", _AXIAL, "341 D2.5b", self.Pu, self.compression_strength)
        require_strength(c, "tension", _TENSION, "341 D2.5b", doubled * self.Tu, self.tension_strength)
        require_strength(c, "moment", _MOMENT, clause, (doubled * moment).named("M_r"), self.moment_strength)
        require_strength(c, "shear", _SHEAR, "341 D2.5c", shear, self.shear_strength)
        require_strength(c, "weak_shear", _WEAK_SHEAR, "341 D2.5c", across, self.weak_shear_strength)
        if mabhas and self.joint != "CJP":
            flange = (demands.plate_stress(c, self, self.frame) * p.bf * p.tf).named("R_f")
            require_strength(c, "flange", _FLANGE, clause, flange, self.flange_strength)
            c.out_of_scope(
                N_("The web's splice, which must develop the web as the flange's does the flange.")
            )
        elif self.Tu or self.Mu / p.Sx > self.Pu / p.A:
            half = (0.5 * self.expected_stress(c) * p.bf * p.tf / c.alpha_s).named("R_f")
            require_strength(c, "flange", _FLANGE, "341 D2.5b", half, self.flange_strength)
        demands.check_groove(c, "groove", self.frame, pjp=self.joint == "PJP")
        if self.frame in demands.DUCTILE_CLAUSES and self.joint == "CJP":
            c.confirm("demand_critical", _DEMAND_CRITICAL, clause)
        c.out_of_scope(N_("These forces acting together, which the connection's own check covers."))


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
        if self.frame in demands.DUCTILE_CLAUSES:
            c.confirm(
                "demand_critical",
                N_("The column's welds to the base plate are specified as demand critical."),
                "341 A3.4b",
            )
        c.out_of_scope(N_("These forces acting together, which the connection's own check covers."))
