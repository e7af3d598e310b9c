"""Braces of ordinary and special concentric frames (AISC 341 F1 and F2)."""

from typing import NamedTuple

from design_checks.engine.calc import Calc
from design_checks.engine.check import CheckInput, check
from design_checks.engine.edition import MABHAS_1392
from design_checks.engine.inputs import (
    REQUIRED,
    Inputs,
    choice,
    flag,
    group,
    length,
    load,
    quantity,
    require,
    rows,
    stress,
)
from design_checks.engine.limit_states import plates
from design_checks.engine.materials import expected_tensile_ratio
from design_checks.engine.members.compression import Buckling, buckling_stress
from design_checks.engine.members.elements import pieces
from design_checks.engine.members.modes import limit_slenderness
from design_checks.engine.quantity import Q, cos, least, sin, sqrt
from design_checks.engine.sections import draw_section
from design_checks.engine.sections.built_up import BuiltUp, MemberSection, overall_width
from design_checks.engine.seismic import systems
from design_checks.engine.seismic.systems import CONCENTRIC, WITH_1392, Ductile, require_strength
from design_checks.engine.sketch import Sketch
from design_checks.engine.units import ANGLE, AREA, FORCE, MOMENT
from qa_project.kit.messages import N_, Text

V_LAYOUTS = {"inverted_V": N_("Inverted V"), "V": "V"}
LAYOUTS = {"diagonal": N_("Single diagonal"), "X": "X", **V_LAYOUTS, "K": "K"}
_TENSION, _COMPRESSION = N_("Connection strength in tension"), N_("Connection strength in compression")
_BENDING, _SLENDERNESS = N_("Connection strength in bending"), N_("Slenderness of the brace")


class Expected(NamedTuple):
    tension: Q
    compression: Q
    buckled: Q
    Fcre: Q


class DuctileBrace(Buckling, Ductile):
    section: MemberSection = group(N_("Section"))
    Fcre: Q | None = stress(
        N_("Expected buckling stress"),
        "F_cre",
        None,
        most=1000,
        advanced=True,
        help=N_("Leave empty to have it calculated."),
    )

    def check_walls(self, c: Calc, frame: str, layout: str) -> None:
        if c.code == MABHAS_1392 and frame != "SCBF" and layout not in V_LAYOUTS:
            self.check_compact(c)
        else:
            self.check_ductility(c, "high" if frame == "SCBF" else "moderate", "brace")

    def expected(self, c: Calc, length: Q | None = None) -> Expected:
        """`length` is from end to end. A longer effective length would understate what the brace delivers."""
        p, Fye = self.section.props, self.expected_stress(c)
        lengths = {name: getattr(self, name) for name in ("KLx", "KLy", "KLz")}
        capped = {name: least(KL, length) for name, KL in lengths.items() if KL and length and length < KL}
        Fe = min(self.model_copy(update=capped).elastic_stresses(c, p, self.yield_stress(c)).values())
        Fcre = buckling_stress(Fye, Fe).named("F_cre")
        if self.Fcre and abs(self.Fcre / Fcre - 1) > 0.05:
            statement = Text(
                "The expected buckling stress given is right, though the brace's lengths give {Fcre}.",
                Fcre=Fcre.shown,
            )
            c.confirm("buckling_stress", statement, "341 F2.3")
        Fcre = self.Fcre or Fcre
        tension, compression = (Fye * p.A).named("T_e"), 1.14 * Fcre * p.A
        if c.code != MABHAS_1392:
            compression = least(compression, tension)
        compression = compression.named("C_e")
        found = Expected(tension, compression, (0.3 * compression).named("C_pb"), Fcre)
        c.step(N_("Expected strengths of the brace"), "341 F2.3", *found)
        c.report(
            Fcre=Fcre, expected_tension=tension, expected_compression=compression, post_buckling=found.buckled
        )
        return found


@check(
    "seismic_brace",
    N_("Brace of a concentric frame"),
    "seismic",
    codes=WITH_1392,
    example={
        **{"section": {"shape": "box", "d": 150, "b": 150, "t": 12}, "grade": "ST37", "frame": "SCBF"},
        **{"layout": "inverted_V", "length": 4000, "KLx": 4000, "KLy": 4000, "Pu": 700, "Tu": 650},
        **{
            "effective_area": 6800,
            "connection_tension": 1950,
            "connection_compression": 1800,
            "gusset_folds": True,
        },
        "confirmed": ["gusset_folds", "protected_zone"],
    },
)
class SeismicBrace(DuctileBrace, CheckInput):
    frame: str = choice(N_("Frame"), CONCENTRIC)
    layout: str = choice(N_("Arrangement of the braces"), LAYOUTS)
    length: Q = length(N_("Length of the brace, end to end"), "L", least=500)
    effective_area: Q | None = quantity(AREA, N_("Effective net area, with cover plates"), "A_e", None)
    connection_tension: Q | None = quantity(FORCE, _TENSION, "T_c", None)
    connection_compression: Q | None = quantity(FORCE, _COMPRESSION, "P_c", None)
    connection_moment: Q | None = quantity(MOMENT, _BENDING, "M_c", None)
    gusset_folds: bool = flag(N_("The gusset must fold as the brace buckles"))
    Pu: Q = load(FORCE, N_("Compression"), "P_u")
    Tu: Q = load(FORCE, N_("Tension"), "T_u")
    amplified: Q | None = load(
        FORCE,
        N_("Greatest axial force with overstrength"),
        "P_Ω",
        None,
        help=N_("In an ordinary frame it caps the force that the brace delivers."),
    )

    def calculate(self, c: Calc) -> None:
        p, Fy, special = self.section.props, self.yield_stress(c), self.frame == "SCBF"
        self.check_steel(c, self.frame)
        # A gusset that folds is a pin, and each half of an X buckles by itself.
        factor = (0.8 if self.gusset_folds else 0.5) / (2 if self.layout == "X" else 1)
        systems.confirm_short_length(c, self, self.length, factor)
        c.rule(
            "no_k_braces",
            N_("The braces do not form a K"),
            "341 F2.4c" if special else "341 F1.4b",
            self.layout != "K",
        )
        slenderness = max(self.slenderness(p).values())
        tie = self._is_tie(c, slenderness)
        if not tie:
            self.check_walls(c, self.frame, self.layout)
        expected = self.expected(c, self.length)
        if special:
            c.at_most("seismic_slenderness", _SLENDERNESS, "341 F2.5b", slenderness, 200)
        elif self.layout in V_LAYOUTS:
            c.at_most("seismic_slenderness", _SLENDERNESS, "341 F1.5b", slenderness, 4 * sqrt(c.E / Fy))
        if tie:
            limit_slenderness(c, "tension", slenderness)
            statement = N_("The analysis gives the whole storey shear, each way, to the braces in tension.")
            c.confirm("tension_only", statement, "341 F1.5a")
        else:
            self.check_compression(c, p, Fy, self.Pu)
        c.strength("yielding", plates.YIELDING, "D2", self.Tu, plates.tension_yielding(c, Fy, p.A))
        pull = self._check_special(c, expected, slenderness) if special else self._check_ordinary(c, expected)
        self._check_net_section(c, pull)
        if isinstance(p, BuiltUp):
            statement = N_(
                "The battens or stitches that join the two sections, and their welds, are designed."
            )
            c.confirm("pair_plates", statement, "E6.2")
        c.out_of_scope(N_("The share of the storey shear in tension, and the frame's beams and columns."))

    def _is_tie(self, c: Calc, slenderness: Q) -> bool:
        """An ordinary frame's slender brace may be designed for tension only, and then needs no compactness."""
        allowed = self.frame == "OCBF" and self.layout in ("diagonal", "X") and c.code != MABHAS_1392
        return allowed and slenderness > 200 and not c.peak_loads.get("Pu", self.Pu)

    def _check_ordinary(self, c: Calc, expected: Expected) -> Q:
        cap = [] if self.amplified is None else [self.amplified]
        require(
            not cap or cap[0] >= max(self.Pu, self.Tu),
            "amplified",
            Text("This cannot be below the force without overstrength."),
        )
        buckling = least(expected.tension, 1.1 * expected.Fcre * self.section.props.A)
        pull = least(expected.tension / c.alpha_s, *cap).named("T_r")
        push = least(buckling / c.alpha_s, *cap).named("P_r")
        require_strength(c, "connection_tension", _TENSION, "341 F1.6a", pull, self.connection_tension)
        require_strength(
            c, "connection_compression", _COMPRESSION, "341 F1.6a", push, self.connection_compression
        )
        return pull

    def _check_special(self, c: Calc, expected: Expected, slenderness: Q) -> Q:
        p, clause = self.section.props, "341 F2.6c"
        pull = (expected.tension / c.alpha_s).named("T_r")
        push = (c.data("brace_connection_compression") * expected.compression / c.alpha_s).named("P_r")
        require_strength(c, "connection_tension", _TENSION, clause, pull, self.connection_tension)
        require_strength(c, "connection_compression", _COMPRESSION, clause, push, self.connection_compression)
        if self.gusset_folds:
            c.confirm(
                "gusset_folds",
                N_("The gusset is free to fold about the axis on which the brace buckles."),
                clause,
            )
        else:
            ratios = self.slenderness(p)
            moduli = [
                Z
                for id, Z in (("buckling_x", p.Zx), ("buckling_y", p.Zy))
                if ratios.get(id, slenderness) >= slenderness
            ]
            moment = (1.1 * self.expected_stress(c) * max(moduli) / c.alpha_s).named("M_r")
            require_strength(c, "connection_moment", _BENDING, clause, moment, self.connection_moment)
        if pieces(p) == 2 and self.connectors:
            single, stitches = self.connectors.spacing / p.ri, "341 F2.5b (b)"
            c.at_most("stitches", N_("Slenderness between connectors"), stitches, single, 0.4 * slenderness)
            c.at_most(
                "two_stitches",
                N_("Spacing that leaves two connectors"),
                stitches,
                self.connectors.spacing,
                self.length / 3,
            )
            statement = N_(
                "The connectors together develop one section, and none in the middle quarter is bolted."
            )
            c.confirm("stitches", statement, stitches)
        # Each half of an X buckles by itself.
        middle = (self.length / (8 if self.layout == "X" else 4)).named("L_pz")
        c.report(protected_middle=middle, protected_end=max(p.d, overall_width(p)))
        c.note(
            Text(
                "Protected: the middle {middle} of each buckling length, {end} at its ends, and the gussets.",
                middle=middle.shown,
                end=max(p.d, overall_width(p)).shown,
            )
        )
        systems.confirm_protected_zone(c)
        return pull

    def _check_net_section(self, c: Calc, pull: Q) -> None:
        p, title = self.section.props, N_("Effective net area, with cover plates")
        systems.confirm_large_area(c, self.effective_area, p, "341 F2.5b")
        if not self.effective_area:
            c.not_checked(N_("The brace's net section: give its effective area."))
        elif self.frame == "SCBF":
            c.at_least("net_section", title, "341 F2.5b", self.effective_area, p.A)
        else:
            Fu = self.material(c).Fu
            if pull >= self.expected_stress(c) * p.A / c.alpha_s:
                # The brace's own yielding sets the demand, so its expected strength resists it (341 A3.2).
                Fu = expected_tensile_ratio(c, p, self.yield_stress(c)) * Fu
            c.strength(
                "rupture", plates.RUPTURE, "D2", pull, plates.tension_rupture(c, Fu, self.effective_area)
            )

    def sketch(self) -> Sketch:
        p, L = self.section.props, float(self.length)
        sketch, depth = Sketch(), float(p.d)
        sketch.rect(0, 0, L, depth)
        if self.frame == "SCBF":
            spans, end = 2 if self.layout == "X" else 1, float(max(p.d, overall_width(p)))
            for start in (L / spans * index for index in range(spans)):
                for left, width in ((0, end), (3 * L / 8 / spans, L / 4 / spans), (L / spans - end, end)):
                    sketch.rect(start + left, -depth / 4, width, 1.5 * depth, "zone")
        sketch.dim_x([0, L], -depth / 4, -1, "L")
        return draw_section(p, sketch, L + 2 * float(overall_width(p)), depth / 2, dimensions=False)


class Diagonal(Inputs):
    area: Q = quantity(AREA, N_("Cross-section area"), "A")
    length: Q = length(N_("Length"), "L", least=500)
    angle: Q = quantity(ANGLE, N_("Angle of the brace from the horizontal"), "θ", least=10, most=80)
    rises: str = choice(N_("It rises to the"), {"right": N_("Right"), "left": N_("Left")})


@check(
    "brace_share",
    N_("Share of the storey shear in tension braces"),
    "seismic",
    codes=WITH_1392,
    example={
        "braces": [
            {"area": area, "length": 5000, "angle": 40, "rises": rises}
            for area, rises in ((4000, "right"), (4000, "left"), (2000, "right"), (2000, "right"))
        ]
    },
)
class BraceShare(CheckInput):
    """One line of braces in one storey. The floor is rigid, so they share by stiffness."""

    braces: list[Diagonal] = rows(N_("Braces on this line"))
    strong_in_compression: bool = flag(N_("Every brace carries the overstrength force in compression"))

    def refuse_impossible(self) -> None:
        require(self.braces, "braces", REQUIRED)

    def calculate(self, c: Calc) -> None:
        stiffness = [
            (c.E * brace.area * cos(brace.angle) ** 2 / brace.length).named(f"k_{index}")
            for index, brace in enumerate(self.braces, 1)
        ]
        total = sum(stiffness[1:], stiffness[0]).named("Σk")
        rising = [k for k, brace in zip(stiffness, self.braces, strict=True) if brace.rises == "right"]
        share = (sum(rising[1:], rising[0]) / total if rising else Q(0)).named("s")
        c.report(tension_share=share, tension_share_reversed=1 - share)
        c.step(N_("Share in tension, with the shear to the right"), "341 F2.4a", share)
        # What is in tension one way is in compression the other, so 70% one way is 30% the other.
        if (larger := max(share, 1 - share)) > 0.7 and self.strong_in_compression:
            c.confirm(
                "strong_in_compression",
                N_("Every brace carries the overstrength force in compression"),
                "341 F2.4a",
            )
        else:
            c.interaction(
                "share", N_("Larger share in tension, of the two directions"), "341 F2.4a", larger, 0.7
            )

    def sketch(self) -> Sketch:
        sketch, left = Sketch(), 0.0
        for index, brace in enumerate(self.braces, 1):
            run, rise = float(brace.length * cos(brace.angle)), float(brace.length * sin(brace.angle))
            low, high = (left, left + run) if brace.rises == "right" else (left + run, left)
            sketch.rect(left, 0, run, rise, "hidden")
            sketch.line([(low, 0), (high, rise)])
            sketch.label(left + run / 2, -rise / 4, str(index))
            left += run
        return sketch
