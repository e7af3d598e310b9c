"""What the seismic checks share: the systems, the ductility that each asks of its members, and demands."""

from typing import ClassVar

from design_checks.engine.calc import Calc, OutOfRange
from design_checks.engine.connections.moment import limits
from design_checks.engine.edition import AISC, MABHAS_1392, MABHAS_1401, edition
from design_checks.engine.limit_states import ductility
from design_checks.engine.materials import SeismicMember
from design_checks.engine.members.compression import Buckling
from design_checks.engine.members.elements import compression_elements, flexural_elements
from design_checks.engine.members.modes import uncovered
from design_checks.engine.quantity import Q, sqrt
from design_checks.engine.sections import Section
from qa_project.kit.messages import N_, Text

CONCENTRIC = {
    "OCBF": N_("Ordinary concentrically braced frame"),
    "SCBF": N_("Special concentrically braced frame"),
}
FRAMES = {**limits.FRAMES, **CONCENTRIC, "EBF": N_("Eccentrically braced frame")}
LEVELS = {"moderate": N_("Moderately ductile"), "high": N_("Highly ductile")}
WITH_1392 = {MABHAS_1401: ("LRFD", "ASD"), AISC: ("LRFD", "ASD"), MABHAS_1392: ("LRFD",)}
_TABLE = "341 Table D1.1"
_LISTED_SHAPES = (
    *("I", "cruciform", "box", "pipe", "tee"),
    *("channel", "double_channel", "angle", "double_angle"),
    *("double_I", "double_toe_channel"),
)


def outside(c: Calc, clause: str, p: Section) -> OutOfRange:
    """A shape that the clause has no formula for. A Mabhas clause is named with the AISC one that it follows."""
    cited, followed = c.edition.cite(clause), edition(AISC).cite(clause)
    return uncovered(c, f"{cited} ({followed})" if clause in c.edition.clauses else clause, p)


class Ductile(SeismicMember):
    needs_Fu: ClassVar[bool] = False

    def expected_stress(self, c: Calc) -> Q:
        return self.expected_yield_ratio(c) * self.yield_stress(c)

    def limiting_stress(self, c: Calc) -> Q:
        """The stress in the limits on slenderness and bracing."""
        return self.yield_stress(c) if c.code == MABHAS_1392 else self.expected_stress(c)

    def check_steel(self, c: Calc, frame: str, *, column: bool = False) -> None:
        ductility.check_steel(c, self, frame, column=column)
        p = self.section.props
        if self.thickest >= (40 if p.rolled else 50):
            c.out_of_scope(N_("The notch toughness that this heavy section needs: 27 J at 20 °C."))

    def check_ductility(
        self, c: Calc, level: str, role: str, axial: Q | None = None, *, both_axes: bool = False
    ) -> None:
        """`role` is beam, column or brace."""
        p, stress = self.section.props, self.limiting_stress(c)
        if role == "column" and ductility.has_box_webs(c, p):
            self._check_box_column(c, level, axial, both_axes)
            return
        if p.shape not in _LISTED_SHAPES:
            raise outside(c, _TABLE, p)
        for element in compression_elements(c, p, stress):
            # A cruciform's web is taken whole, as the moment connections take it.
            ratio = p.h / p.tw if (p.shape, element.id) == ("cruciform", "web") else element.ratio
            title = ductility.ratio_title(element.id)
            limit = self._limit(c, level, role, element.id, axial)
            c.at_most(f"{element.id}_compact", title, _TABLE, ratio, limit.named("λ_max"))
            wall = p.shape == "box" and (element.id == "flange" or role != "beam" or p.rolled)
            if wall or element.id == "cover":
                ductility.say_if_unsettled(c, level, stress, ratio, limit)

    def _check_box_column(self, c: Calc, level: str, axial: Q | None, both_axes: bool) -> None:
        """The stockier pair of walls are its flanges, whichever way round it was typed."""
        p, stress = self.section.props, self.limiting_stress(c)
        typed = ductility.box_walls(p)
        flanges, webs = sorted(typed)
        limit = ductility.check_box_flanges(c, level, stress, flanges, webs, both_axes)
        if not both_axes and flanges <= limit < typed[0]:
            statement = N_("The frame bends the box about its y axis, so its thicker walls are the flanges.")
            c.confirm("box_axis", statement, _TABLE)
        Ca = ductility.axial_ratio(c, p, stress, axial) if axial else 0
        c.at_most("web_compact", ductility.WEB, _TABLE, webs, ductility.web_limit(c, level, stress, Ca))

    def _limit(self, c: Calc, level: str, role: str, element: str, axial: Q | None) -> Q:
        p, stress = self.section.props, self.limiting_stress(c)
        root = sqrt(c.E / stress)
        if p.shape == "pipe":
            return c.data("ductile_brace", level, "pipe") * c.E / stress
        if p.shape == "box" and role == "brace":
            return c.data("ductile_brace", level, "box") * root
        if element == "cover" or (p.shape == "box" and (element == "flange" or role == "column" or p.rolled)):
            return c.data("ductile_flange", level, "box") * root
        if element != "web" or p.shape in ("tee", "angle", "double_angle"):
            return c.data("ductile_flange", level, "I") * root
        if role == "brace":
            return c.data("ductile_brace", "web") * root
        return ductility.web_limit(
            c, level, stress, ductility.axial_ratio(c, p, stress, axial) if axial else 0
        )

    def check_compact(self, c: Calc) -> None:
        """What the 1392 edition asks of the members of a braced bay that need not be ductile."""
        for id, part in flexural_elements(c, self.section.props, self.yield_stress(c)).items():
            c.at_most(
                f"{id}_compact", ductility.ratio_title(id), "Table B4.1b", part.ratio, part.compact_limit
            )

    def check_brace_spacing(self, c: Calc, level: str, Lb: Q) -> None:
        most = c.data("beam_brace_spacing", level) * self.section.props.ry * c.E / self.limiting_stress(c)
        clause = "341 D1.2b" if level == "high" else "341 D1.2a"
        c.at_most("brace_spacing", N_("Spacing of the lateral braces"), clause, Lb, most.named("L_b,max"))
        c.report(Lb_max=most)

    def flange_force(self, c: Calc) -> Q:
        """At the expected plastic moment. Lateral braces take a share of it."""
        p = self.section.props
        return (self.expected_stress(c) * p.Zx / c.alpha_s).named("M_r") / p.ho


def require_strength(c: Calc, id: str, title: str, clause: str, required: Q, provided: Q | None) -> None:
    """A demand on a part that another check designs. Until its strength is given, this is `incomplete`."""
    c.report(**{f"{id}_required": required})
    if provided is not None:
        c.strength(id, title, clause, required, provided)
    elif required:
        c.step(title, clause, required)
        c.not_checked(
            Text(
                "{title} must be at least {required}: give what is provided.",
                title=Text(title),
                required=required.shown,
            )
        )


def brace_stiffness(c: Calc, flange_force: Q, spacing: Q) -> Q:
    """Of a beam's point brace (Appendix 6.3.1b)."""
    ideal = 10 * flange_force / spacing
    return (ideal / 0.75 if c.lrfd else 2 * ideal).named("β_br")


def confirm_large_area(c: Calc, area: Q | None, p: Section, clause: str) -> None:
    """Cover plates seldom triple a member, so this is more likely a slip of units."""
    if area and area >= 3 * p.A:
        statement = Text(
            "The net area given is right, though the member's own is only {area}.", area=p.A.shown
        )
        c.confirm("net_area", statement, clause)


def confirm_short_length(c: Calc, brace: Buckling, length: Q, least_factor: float) -> None:
    """An effective length that the brace's own ends cannot give it."""
    if max(brace.KLx, brace.KLy) < least_factor * length:
        statement = Text(
            "The brace is restrained enough for these effective lengths, though it is {length} long.",
            length=length.shown,
        )
        c.confirm("effective_length", statement, "App. 7.2")


def confirm_protected_zone(c: Calc) -> None:
    statement = N_(
        "Nothing is welded, bolted, screwed or shot into the protected zone, and it is marked on the drawings."
    )
    c.confirm("protected_zone", statement, "341 D1.3")
