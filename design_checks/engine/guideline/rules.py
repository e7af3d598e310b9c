"""What the guideline's checks share: its steels, its frames and its width-to-thickness limits."""

from collections.abc import Iterable
from typing import Any

from design_checks.engine.calc import Calc, OutOfRange
from design_checks.engine.edition import GUIDELINE
from design_checks.engine.inputs import group, quantity, require
from design_checks.engine.limit_states import ductility
from design_checks.engine.materials import YieldSteel, expected_yield_ratio
from design_checks.engine.members.elements import Element, compression_elements
from design_checks.engine.members.modes import uncovered
from design_checks.engine.quantity import Q, constant, greatest, sqrt
from design_checks.engine.sections import Section, SectionInput
from design_checks.engine.units import Kind
from qa_project.kit.messages import N_, Text

CODES = (GUIDELINE,)
MOMENT_FRAMES = {
    "SMF": N_("Special moment frame"),
    "IMF": N_("Intermediate moment frame"),
    "OMF": N_("Ordinary moment frame"),
}
CONCENTRIC_FRAMES = {"SCBF": N_("Special concentric frame"), "OCBF": N_("Ordinary concentric frame")}
BRACED_FRAMES = CONCENTRIC_FRAMES | {"EBF": N_("Eccentric frame")}
Item = tuple[str, str, str]  # id, statement and clause of something that the engineer confirms

BARE_ZONE: Item = (
    "ductile_zone",
    N_("The ductile zone has no splice, shear connector or attachment, and no tack weld, spatter or gouge."),
    "6-2",
)


def confirm_all(c: Calc, items: Iterable[Item]) -> None:
    for item in items:
        c.confirm(*item)


def ids(*items: Item) -> list[str]:
    return [id for id, _, _ in items]


def kgf(stress: Q) -> Q:
    return stress.number_in("kgf/cm2")


def allowable(kind: Kind, label: str, symbol: str) -> Any:
    """The strength of a connection that is designed elsewhere."""
    return quantity(
        kind, label, symbol, None, help=N_("From the connection's own design, at the service level.")
    )


def refuse_low_amplified(design: Q, amplified: Q | None, path: str) -> None:
    """No load has less than 0.6 of its factor of 4-2 in the combinations of 4-3."""
    problem = Text("This is too low for a force of {force} under 4-2.", force=design.shown)
    require(amplified is None or amplified >= 0.6 * design, path, problem)


def must_carry(c: Calc, id: str, title: str, clause: str, demand: Q, provided: Q | None) -> None:
    """Report the demand as `<id>_required`, and compare it with the strength if that is given."""
    c.report(**{f"{id}_required": demand})
    if provided:
        c.strength(id, title, clause, demand, provided)
        return
    c.step(title, clause, demand)
    c.not_checked(
        Text(
            "{title}: it must carry {demand}, and its strength is not given.",
            title=Text(title),
            demand=demand.shown,
        )
    )


class GuidelineMember(YieldSteel):
    section: SectionInput = group(N_("Section"))

    def checked_yield(self, c: Calc) -> Q:
        """Fy, with the range of 3-1 recorded as a rule."""
        Fy = self.nominal_yield_stress(c)
        least, most = (c.data("guideline_yield_range", end) for end in ("least", "most"))
        title = Text("The yield stress is from {least} to {most}", least=least.shown, most=most.shown)
        c.rule("steel", title, "3-1", least - 1e-6 <= Fy <= most + 1e-6)
        if self.Fu or (self.Fy and self.grade):
            steel = self.material(c)
            c.at_least("tensile_ratio", N_("Tensile strength"), "3-1", steel.Fu, 1.2 * steel.Fy)
        return self.yield_stress(c)

    def Ry(self, c: Calc) -> Q:
        s, Fy = self.section.props, self.nominal_yield_stress(c)
        if s.shape == "pipe" or (s.shape == "box" and s.rolled):
            return c.data("guideline_Ry", s.shape)
        if not s.rolled or s.shape == "plate":
            return c.data("guideline_Ry", "plate")
        if Fy <= constant(2500.001, "kgf/cm2"):
            return c.data("guideline_Ry", "rolled_2500")
        return c.data("guideline_Ry", "rolled_3000" if Fy < constant(2999.999, "kgf/cm2") else "rolled")

    def symmetric(self, c: Calc, clause: str, *shapes: str) -> Section:
        """The section, if it is one of `shapes` and doubly symmetric."""
        s = self.section.props
        if s.shape not in shapes or not s.doubly_symmetric:
            raise uncovered(c, clause, s)
        return s


def _kind(s: Section, element: Element) -> str:
    if s.shape in ("box", "pipe"):
        return s.shape
    return "web" if element.id == "web" and s.shape not in ("tee", "angle", "double_angle") else "outstand"


def _web_limit(c: Calc, s: Section, Fy: Q, level: str, axial: Q | float | None) -> Q:
    if level == "seismic":
        c.warn(N_("The guideline's own web limit could not be read, so that of Mabhas 10 (1401) is used."))
        expected = expected_yield_ratio(c, s, Fy) * Fy
        Ca = (
            ductility.axial_ratio(c, s, expected, axial)
            if isinstance(axial, Q) and axial
            else float(axial is None)
        )
        return ductility.web_limit(c, "high", expected, Ca)
    limit = c.data("compact_slenderness", "loaded_web")
    if axial is not None:
        relief = 1 - 3.74 * axial / (s.A * Fy) if axial else 1
        limit = greatest(c.data("compact_slenderness", "web") * relief, limit)
    return limit / sqrt(kgf(Fy))


def slenderness_limits(
    c: Calc, s: Section, Fy: Q, level: str, axial: Q | float | None = 0
) -> list[tuple[Element, Q, Q]]:
    """Each element with its ratio and its limit. `level` is `seismic`, `compact` or `noncompact`.

    `axial` is the compression that goes with bending, or None for a member in compression alone.
    """
    if s.shape in ("plate", "custom", "castellated"):
        raise uncovered(c, "6-3", s)
    found = []
    for element in compression_elements(c, s, Fy):
        kind, ratio = _kind(s, element), element.ratio
        if kind == "web":
            limit = _web_limit(c, s, Fy, level, axial)
            if level == "compact" and s.shape != "cruciform":
                ratio = s.d / s.tw
        else:
            kind = "angle" if level == "noncompact" and "angle" in s.shape else kind
            limit = c.data(f"{level}_slenderness", kind) / (kgf(Fy) if kind == "pipe" else sqrt(kgf(Fy)))
        found.append((element, ratio, limit.named("λ_max")))
    return found


def is_within(c: Calc, s: Section, Fy: Q, level: str, axial: Q | float | None = 0) -> bool:
    return all(ratio <= limit for _, ratio, limit in slenderness_limits(c, s, Fy, level, axial))


def check_compact(c: Calc, s: Section, Fy: Q, seismic: bool, axial: Q | float | None = 0) -> None:
    for element, ratio, limit in slenderness_limits(c, s, Fy, "seismic" if seismic else "compact", axial):
        title = Text("{part}: width to thickness", part=Text(element.title))
        c.at_most(f"{element.id}_compact", title, "6-3", ratio, limit)


def flange_brace_force(s: Section, Fy: Q, Ry: Q | None = None) -> Q:
    """For a lateral brace: with Ry at a hinge or a link's end, and without it elsewhere."""
    return ((0.06 * Ry if Ry else 0.02) * Fy * s.bf * s.tf / 1.67).named("P_br")


def stop(c: Calc, clause: str, what: str) -> OutOfRange:
    return OutOfRange(
        Text("Outside the scope of {clause}: {what}", clause=c.edition.cite(clause), what=Text(what))
    )
