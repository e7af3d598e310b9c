"""Eccentrically braced frames (AISC 341 F3): the link, and the members outside it."""

from typing import NamedTuple

from design_checks.engine.calc import Calc, OutOfRange
from design_checks.engine.check import CheckInput, check
from design_checks.engine.edition import MABHAS_1401
from design_checks.engine.inputs import (
    Inputs,
    choice,
    count,
    flag,
    group,
    length,
    load,
    number,
    quantity,
    require,
)
from design_checks.engine.limit_states import ductility
from design_checks.engine.members.compression import Buckling
from design_checks.engine.members.modes import between
from design_checks.engine.quantity import Q, atan, constant, cos, given, greatest, hypot, least, sin, sqrt
from design_checks.engine.seismic import systems
from design_checks.engine.seismic.drawing import draw_bay
from design_checks.engine.seismic.frame_members import Forces, check_beam_column, lengths
from design_checks.engine.seismic.systems import WITH_1392, Ductile, outside, require_strength
from design_checks.engine.sketch import Sketch
from design_checks.engine.units import FORCE, LINE_LOAD
from qa_project.kit.messages import N_, Text

POSITIONS = {
    "middle": N_("At midspan"),
    "column": N_("Beside one column"),
    "both_columns": N_("Beside both columns"),
}
_STIFFENERS, _LINK_BRACE = "341 F3.5b (4)", N_("Strength of the brace at each end of the link")
_BRACE_STIFFNESS = N_("Stiffness of a lateral brace")


class Plastic(NamedTuple):
    Vp: Q
    Mp: Q
    Vn: Q


class EccentricBay(CheckInput):
    link: Ductile = group(N_("Link beam"))
    position: str = choice(N_("Place of the link"), POSITIONS, "middle")
    e: Q = length(N_("Length of the link"), "e", least=100)
    span: Q = length(N_("Span"), "L", least=1000, most=30_000)
    height: Q = length(N_("Storey height"), "h", least=1000, most=30_000)

    def refuse_impossible(self) -> None:
        require(self.links * self.e < 0.9 * self.span, "e", Text("The link leaves no room for the braces."))

    @property
    def links(self) -> int:
        return 2 if self.position == "both_columns" else 1

    @property
    def run(self) -> Q:
        """Of one brace, along the beam."""
        return ((self.span - self.links * self.e) / (1 if self.position == "column" else 2)).named("a")

    def plastic(self, c: Calc, axial: Q | None = None) -> Plastic:
        """`axial` is αs·Pr/Py, where it is high enough to count."""
        p, Fy = self.link.section.props, self.link.yield_stress(c)
        if p.shape != "I" or not p.doubly_symmetric:
            raise outside(c, "341 F3.5b", p)
        Vp, Mp = 0.6 * Fy * ((p.d - 2 * p.tf) * p.tw).named("A_lw"), Fy * p.Zx
        if axial:
            Vp, Mp = Vp * sqrt(1 - axial**2), Mp * (1 - axial) / 0.85
        Vp, Mp = Vp.named("V_p"), Mp.named("M_p")
        Vn = least(Vp, 2 * Mp / self.e).named("V_n")
        c.step(N_("Strength of the link"), "341 F3.5b", Vn)
        c.report(Vp=Vp, Mp=Mp, Vn=Vn)
        return Plastic(Vp, Mp, Vn)

    def adjusted_shear(self, c: Calc, Vn: Q) -> Q:
        shear = (1.25 * self.link.expected_yield_ratio(c) * Vn / c.alpha_s).named("V_adj")
        c.step(N_("Shear of the yielded and hardened link"), "341 F3.3", shear)
        c.report(adjusted_shear=shear)
        return shear

    def link_starts(self) -> list[float]:
        L, e = float(self.span), float(self.e)
        return {"middle": [(L - e) / 2], "column": [L - e], "both_columns": [0, L - e]}[self.position]

    def sketch(self) -> Sketch:
        L, h, e, d = (float(size) for size in (self.span, self.height, self.e, self.link.section.props.d))
        ends: dict[str, list[tuple[float, float]]] = {
            "middle": [(0, (L - e) / 2), (L, (L + e) / 2)],
            "column": [(0, L - e)],
            "both_columns": [(L / 2, e), (L / 2, L - e)],
        }
        sketch = draw_bay(L, h, [((foot, 0), (head, h)) for foot, head in ends[self.position]])
        sketch.rect(0, h - d / 2, L, d)
        for start in self.link_starts():
            sketch.rect(start, h - 0.7 * d, e, 1.4 * d, "zone")
            sketch.dim_x([start, start + e], h + d / 2, 1, "e")
        return sketch


class LinkStiffener(Inputs):
    width: Q = length(N_("Width"), "b_st", most=1000)
    thickness: Q = length(N_("Thickness"), "t_st", most=200)


class IntermediateStiffeners(LinkStiffener):
    number: int = count(N_("Number of stiffeners between the ends"), most=30)
    end_panel: Q | None = length(
        N_("Link end to the first stiffener"), "a_1", None, help=N_("Leave empty for equal spacing.")
    )
    pair: bool = flag(N_("On both sides of the web"))

    def panels(self, e: Q) -> tuple[Q, Q]:
        """The end panel, and the longest."""
        if not self.end_panel:
            equal = (e / (self.number + 1)).named("a")
            return equal, equal
        if self.number == 1:
            return (longer := greatest(self.end_panel, e - self.end_panel)), longer
        return self.end_panel, greatest(self.end_panel, (e - 2 * self.end_panel) / (self.number - 1)).named(
            "a"
        )


@check(
    "ebf_link",
    N_("Link of an eccentric frame"),
    "seismic",
    codes=WITH_1392,
    example={
        "link": {"section": {"shape": "I", "d": 400, "bf": 200, "tf": 20, "tw": 10}, "grade": "ST37"},
        "end_stiffeners": {"width": 95, "thickness": 10},
        "stiffeners": {"width": 95, "thickness": 10, "number": 3},
        **{"e": 900, "span": 6000, "height": 3300, "plastic_drift": 30, "brace_strength": 120, "Vu": 400},
        "confirmed": ["plain_web", "link_welds", "protected_zone"],
    },
)
class Link(EccentricBay):
    plastic_drift: Q = length(
        N_("Plastic part of the design storey drift"),
        "Δ_p",
        least=0,
        most=2000,
        help=N_("The design drift less the elastic drift."),
    )
    end_stiffeners: LinkStiffener | None = group(N_("End stiffeners, on both sides"), None)
    stiffeners: IntermediateStiffeners | None = group(N_("Intermediate stiffeners"), None)
    brace_strength: Q | None = quantity(FORCE, _LINK_BRACE, "P_c", None)
    brace_stiffness: Q | None = quantity(LINE_LOAD, _BRACE_STIFFNESS, "β", None)
    Vu: Q = load(FORCE, N_("Shear"), "V_u", signed=True)
    Pu: Q = load(FORCE, N_("Axial force"), "P_u", 0, signed=True)

    def refuse_impossible(self) -> None:
        super().refuse_impossible()
        if self.stiffeners:
            fits = self.stiffeners.number * self.stiffeners.thickness < self.e / 2
            require(fits, "stiffeners.number", Text("So many stiffeners do not fit in the link."))
        if self.stiffeners and self.stiffeners.end_panel:
            require(
                2 * self.stiffeners.end_panel <= self.e,
                "stiffeners.end_panel",
                Text("This is more than half the link."),
            )

    def calculate(self, c: Calc) -> None:
        p, Fy = self.link.section.props, self.link.yield_stress(c)
        self.link.check_steel(c, "EBF")
        axial = (c.alpha_s * abs(self.Pu) / (Fy * p.A)).named("P_r/P_c")
        if self.Pu:
            c.interaction("axial", N_("Axial yielding of the link"), "341 F3.5b", axial)
        if axial >= 1:
            raise OutOfRange(Text("The link has no strength left for shear."))
        Vp, Mp, Vn = self.plastic(c, axial if axial > 0.15 else None)
        c.strength("shear", N_("Strength of the link"), "341 F3.5b", self.Vu, c.available(Vn, 0.9, 1.67))
        ratio = (self.e * Vp / Mp).named("ρ")
        self._check_section(c, ratio)
        if axial > 0.15:
            sheared = c.alpha_s * abs(self.Vu) / (0.6 * Fy * (p.d - 2 * p.tf) * p.tw)
            factor = greatest(least(1.15 - 0.3 * (axial / sheared).named("ρ′"), 1), 0) if sheared else Q(0)
            c.at_most(
                "length",
                N_("Length of a link with a high axial force"),
                "341 F3.5b (3)",
                self.e,
                factor * 1.6 * Mp / Vp,
            )
        self._check_stiffeners(c, ratio, self._check_rotation(c, ratio))
        self._check_bracing(c)
        self.adjusted_shear(c, Vn)
        c.report(protected_zone=self.e)
        c.note(N_("The whole link is a protected zone."))
        systems.confirm_protected_zone(c)
        c.confirm(
            "plain_web",
            N_(
                "The link has no splice, doubler plate or web opening, and both flanges are braced at its ends."
            ),
            "341 F3.5b",
        )
        statement = N_(
            "The stiffeners are of full depth with welds that develop them, and a built-up link's web has CJP welds."
        )
        c.confirm("link_welds", statement, _STIFFENERS)
        if self.position != "middle":
            shear = (self.link.expected_yield_ratio(c) * Vn / c.alpha_s).named("V_con")
            c.step(N_("Shear on the connection"), "341 F3.6e", shear)
            c.report(connection_shear=shear)
            c.confirm(
                "link_to_column",
                N_("The link's connection to the column is fully rigid, and qualified for its rotation."),
                "341 F3.6e",
            )
        c.out_of_scope(N_("The braces, the beam outside the link and the columns."))

    def _check_bracing(self, c: Calc) -> None:
        flange, clause = self.link.flange_force(c), "341 F3.4b"
        force = (c.data("beam_brace_force", "hinge") * flange).named("P_br")
        require_strength(c, "link_brace", _LINK_BRACE, clause, force, self.brace_strength)
        stiffness = systems.brace_stiffness(c, flange, self.e)
        c.report(brace_stiffness_required=stiffness)
        if self.brace_stiffness:
            c.strength("brace_stiffness", _BRACE_STIFFNESS, clause, stiffness, self.brace_stiffness)
        else:
            c.out_of_scope(
                Text("The lateral braces' stiffness, which must be at least {least}.", least=stiffness.shown)
            )

    def _check_section(self, c: Calc, ratio: Q) -> None:
        p, stress, clause = self.link.section.props, self.link.limiting_stress(c), "341 F3.5b (1)"
        limit = c.data("ductile_flange", "moderate" if ratio <= 1.6 else "high", "I") * sqrt(c.E / stress)
        c.at_most("flange_compact", N_("Flange width to thickness"), clause, p.bf / (2 * p.tf), limit)
        Ca = ductility.axial_ratio(c, p, stress, abs(self.Pu)) if self.Pu else 0
        c.at_most(
            "web_compact",
            N_("Web depth to thickness"),
            clause,
            p.h / p.tw,
            ductility.web_limit(c, "high", stress, Ca),
        )

    def _check_rotation(self, c: Calc, ratio: Q) -> Q:
        most = least(greatest(0.176 - 0.06 * ratio, 0.02), 0.08).named("γ_max")
        gearing = self.span / (self.links * self.e * self.height)
        rotation = (gearing * self.plastic_drift).named("γ_p")
        c.strength("rotation", N_("Plastic rotation of the link"), "341 F3.4a", rotation, most)
        c.report(length_ratio=ratio, gamma_p=rotation, gamma_max=most, plastic_drift_max=most / gearing)
        return rotation

    def _check_stiffeners(self, c: Calc, ratio: Q, rotation: Q) -> None:
        p, inner, thinnest = self.link.section.props, self.stiffeners, constant(10, "mm")

        def sizes(id: str, title: str, stiffener: LinkStiffener, thickness: Q) -> None:
            with c.part(id, title):
                c.at_least("width", N_("Width"), _STIFFENERS, stiffener.width, p.bf / 2 - p.tw)
                c.at_least(
                    "thickness",
                    N_("Thickness"),
                    _STIFFENERS,
                    stiffener.thickness,
                    greatest(thickness, thinnest),
                )

        if self.end_stiffeners:
            sizes("end_stiffener", N_("End stiffeners, on both sides"), self.end_stiffeners, 0.75 * p.tw)
        else:
            c.not_checked(N_("The link's end stiffeners: give their sizes."))
        if ratio > 5:
            return
        first, longest = inner.panels(self.e) if inner else (self.e, self.e)
        if ratio < 2.6:
            turned = least(greatest(rotation, 0.02), 0.08)
            most = (between(Q(52), Q(30), turned, Q(0.02), Q(0.08)) * p.tw - p.d / 5).named("a_max")
            c.at_most("stiffener_spacing", N_("Spacing of the link's stiffeners"), _STIFFENERS, longest, most)
            c.report(stiffener_spacing_max=most)
        if ratio > 1.6:
            c.at_most("end_panel", N_("Link end to the first stiffener"), _STIFFENERS, first, 1.5 * p.bf)
        if inner:
            sizes("stiffener", N_("Intermediate stiffeners"), inner, p.tw)
            deep = c.data("link_paired_stiffeners")
            title = Text("A link {depth} deep or more is stiffened on both sides", depth=deep.shown)
            c.rule("stiffener_sides", title, _STIFFENERS, inner.pair or p.d < deep)


class EccentricBrace(Buckling, Ductile):
    pass


@check(
    "ebf_members",
    N_("Brace and beam outside a link"),
    "seismic",
    codes=WITH_1392,
    example={
        "link": {"section": {"shape": "I", "d": 400, "bf": 250, "tf": 22, "tw": 8}, "grade": "ST37"},
        "brace": {
            "section": {"shape": "box", "d": 200, "b": 200, "t": 12},
            "grade": "ST37",
            "KLx": 4200,
            "KLy": 4200,
        },
        **{"e": 900, "span": 6000, "height": 3300, "Lb": 2550, "wu": 25},
    },
)
class OutsideTheLink(EccentricBay):
    """By statics: equal moments at the link's ends, and the beam pinned at its far end."""

    brace: EccentricBrace = group(N_("Brace"))
    beam: Ductile | None = group(N_("Beam, if not the link's own section"), None)
    Lb: Q = length(N_("Spacing of the lateral braces"), "L_b", least=100)
    brace_moment_share: Q = number(
        N_("Share of the link's end moment that the brace takes"),
        "s",
        0,
        least=0,
        most=1,
        help=N_("Zero for a pinned brace."),
    )
    wu: Q = load(LINE_LOAD, N_("Gravity load in the seismic combination"), "w_u")

    def refuse_impossible(self) -> None:
        super().refuse_impossible()
        require(self.Lb <= self.span, "Lb", Text("This is longer than the span."))

    def calculate(self, c: Calc) -> None:
        with c.part("link", N_("Link beam")):
            self.link.check_steel(c, "EBF")
        systems.confirm_short_length(c, self.brace, hypot(self.run, self.height), 0.5)
        if c.code == MABHAS_1401 and self.position != "middle" and not self.brace_moment_share:
            statement = N_("The brace's connections are rigid, as a link at a column requires.")
            c.confirm("rigid_brace", statement, "341 F3.6c")
        V, a, share = self.adjusted_shear(c, self.plastic(c).Vn), self.run, self.brace_moment_share
        # With a link at each column, one beam runs between the two.
        outer = 2 * a if self.links == 2 else a
        angle, M = atan(self.height / a).named("θ"), (V * self.e / 2).named("M_link")
        lifted, gravity = V + M / a, self.wu * (outer + self.e) / 2
        brace_force = ((lifted + gravity) / sin(angle)).named("P_u")
        c.report(link_moment=M, column_force=V)
        with c.part("brace", N_("Brace")):
            self.brace.check_ductility(c, "moderate", "brace")
            forces = Forces(brace_force, (share * M).named("M_u"), (share * M * cos(angle) / a).named("V_u"))
            check_beam_column(c, self.brace.section.props, self.brace.yield_stress(c), self.brace, forces)
        with c.part("beam", N_("Beam")):
            eased = given("k", 0.88)
            thrust = ((eased * lifted + gravity) * a / self.height).named("P_u")
            end = eased * (1 - share) * M
            moment, shear = end + self.wu * outer**2 / 8, end / a + self.wu * outer / 2
            if self.beam:
                self.beam.check_ductility(c, "moderate", "beam", thrust)
                p, Fy = self.beam.section.props, self.beam.yield_stress(c)
            else:
                # One piece of steel with the link, so it is as much over strength as the link is (341 A3.2).
                p, Fy = self.link.section.props, self.link.expected_stress(c).named("F_ye")
            forces = Forces(thrust, moment.named("M_u"), shear.named("V_u"))
            check_beam_column(c, p, Fy, lengths(outer, self.Lb), forces)
        c.note(Text("Each column takes {force} from this link, added to those above.", force=V.shown))
        c.out_of_scope(N_("The link, the columns, and the connections, which must carry these same forces."))
