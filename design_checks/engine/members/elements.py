"""The plates of a section and their local-buckling classes (Tables B4.1a and B4.1b)."""

from dataclasses import dataclass, replace

from design_checks.engine.calc import Calc
from design_checks.engine.edition import MABHAS_1392
from design_checks.engine.members.modes import require_within, uncovered
from design_checks.engine.quantity import Q, greatest, least, sqrt
from design_checks.engine.sections import Section
from design_checks.engine.sections.built_up import BuiltUp
from qa_project.kit.messages import N_

TITLES = {
    "flange": N_("Flange"),
    "bottom_flange": N_("Bottom flange"),
    "web": N_("Web"),
    "wall": N_("Wall"),
    "cover": N_("Cover plate"),
    "cover_edge": N_("Overhang of a cover plate"),
}
# c1 and c2 of Table E7.1.
_STIFFENED, _TUBE_WALL, _UNSTIFFENED = (0.18, 1.31), (0.20, 1.38), (0.22, 1.49)


@dataclass(frozen=True)
class Element:
    """`count` plates of width b and thickness t, in uniform compression."""

    id: str
    count: int
    b: Q
    t: Q
    limit: Q
    imperfection: tuple[float, float] = _UNSTIFFENED

    @property
    def title(self) -> str:
        return TITLES[self.id]

    @property
    def ratio(self) -> Q:
        return (self.b / self.t).named("λ")

    def lost_area(self, Fy: Q, Fcr: Q) -> Q | None:
        """E7.1. None while the whole width is effective."""
        if self.ratio <= self.limit * sqrt(Fy / Fcr):
            return None
        c1, c2 = self.imperfection
        root = sqrt(((c2 * self.limit / self.ratio) ** 2 * Fy).named("F_el") / Fcr)
        effective = least(self.b * (1 - c1 * root) * root, self.b).named("b_e")
        return self.count * (self.b - effective) * self.t


def pieces(p: Section) -> int:
    return 2 if p.shape.startswith("double_") else 1


def flange_restraint(p: Section) -> Q:
    return least(greatest(4 / sqrt(p.h / p.tw), 0.35), 0.76).named("k_c")


def box_flat_width(p: Section) -> Q:
    """Of the flanges. The webs' is `p.h`."""
    return (p.bf - (3 if p.rolled else 2) * p.tw).named("b")


def _wall_limit(c: Calc, p: Section) -> float:
    """λr of a box's wall over √(E/Fy). AISC 360-10 holds a welded box to the limit of a tube."""
    return 1.4 if p.rolled or c.code == MABHAS_1392 else 1.49


def compression_elements(c: Calc, p: Section, Fy: Q) -> list[Element]:
    root = sqrt(c.E / Fy)

    def element(id: str, count: int, b: Q, t: Q, factor: float, kind: tuple[float, float]) -> Element:
        return Element(id, count, b, t, (factor * root).named("λ_r"), kind)

    if isinstance(p, BuiltUp):
        parts = [replace(part, count=2 * part.count) for part in compression_elements(c, p.chord, Fy)]
        if p.cover:
            parts.append(element("cover", 2, p.between_welds, p.cover.t, 1.40, _STIFFENED))
        if p.cover and p.cover.b > p.width:
            parts.append(element("cover_edge", 4, (p.cover.b - p.width) / 2, p.cover.t, 0.56, _UNSTIFFENED))
        return parts
    n = 2 if p.shape == "cruciform" else pieces(p)
    if p.shape in ("I", "cruciform"):
        factor = 0.56 if p.rolled else 0.64 * sqrt(flange_restraint(p))
        # Each web of a cruciform is held at mid-depth by the other.
        webs = (4, (p.h - p.tw) / 2) if n == 2 else (1, p.h)
        same = p.doubly_symmetric
        return [
            element("flange", 4 * n if same else 2, p.bf / 2, p.tf, factor, _UNSTIFFENED),
            *(
                []
                if same
                else [element("bottom_flange", 2, p.bf_bottom / 2, p.tf_bottom, factor, _UNSTIFFENED)]
            ),
            element("web", *webs, p.tw, 1.49, _STIFFENED),
        ]
    if p.shape in ("channel", "double_channel"):
        factor = 0.56 if p.rolled else 0.64 * sqrt(flange_restraint(p))
        return [
            element("flange", 2 * n, p.bf, p.tf, factor, _UNSTIFFENED),
            element("web", n, p.h, p.tw, 1.49, _STIFFENED),
        ]
    if p.shape == "tee":
        return [
            element("flange", 2, p.bf / 2, p.tf, 0.56, _UNSTIFFENED),
            element("web", 1, p.d, p.tw, 0.75, _UNSTIFFENED),
        ]
    if p.shape in ("angle", "double_angle"):
        outstanding = 0.56 if n == 2 and not p.gap else 0.45
        return [
            element("flange", n, p.b, p.t, outstanding, _UNSTIFFENED),
            element("web", n, p.d, p.t, 0.45, _UNSTIFFENED),
        ]
    if p.shape == "box":
        wall = (_wall_limit(c, p), _TUBE_WALL if p.rolled else _STIFFENED)
        return [element("flange", 2, box_flat_width(p), p.tf, *wall), element("web", 2, p.h, p.tw, *wall)]
    if p.shape == "pipe":
        return [Element("wall", 1, p.d, p.t, (0.11 * c.E / Fy).named("λ_r"))]
    if p.shape == "plate":
        return []
    raise uncovered(c, "Table B4.1a", p)


def effective_area(c: Calc, p: Section, Fy: Q, Fcr: Q) -> Q:
    """E7."""
    elements = compression_elements(c, p, Fy)
    if p.shape == "pipe":
        ratio = elements[0].ratio.named("D/t")
        require_within(c, "E7.2", ratio, 0.45 * c.E / Fy)
        if ratio <= elements[0].limit:
            return p.A
        return least((0.038 * c.E / (Fy * ratio) + Q(2) / 3) * p.A, p.A).named("A_e")
    area = p.A
    for element in elements:
        area -= element.lost_area(Fy, Fcr) or 0
    return area if area is p.A else area.named("A_e")


@dataclass(frozen=True)
class Slenderness:
    """Of an element in a member that bends: compact up to λp, and slender beyond λr."""

    ratio: Q
    compact_limit: Q
    slender_limit: Q

    @classmethod
    def of(cls, ratio: Q, compact: Q, slender: Q, letter: str) -> "Slenderness":
        return cls(ratio.named(f"λ_{letter}"), compact.named(f"λ_p{letter}"), slender.named(f"λ_r{letter}"))

    @property
    def compact(self) -> bool:
        return self.ratio <= self.compact_limit

    @property
    def slender(self) -> bool:
        return self.ratio > self.slender_limit

    @property
    def span(self) -> tuple[Q, Q, Q]:
        return self.ratio, self.compact_limit, self.slender_limit


def outstand(c: Calc, p: Section, Fy: Q, ratio: Q, FL: Q | None = None) -> Slenderness:
    """A flange. Give FL for strong-axis bending, where a welded flange has a lower limit."""
    welded = FL is not None and not p.rolled
    slender = 0.95 * sqrt(flange_restraint(p) * c.E / FL) if welded and FL else sqrt(c.E / Fy)
    return Slenderness.of(ratio, 0.38 * sqrt(c.E / Fy), slender, "f")


def flexural_elements(c: Calc, p: Section, Fy: Q) -> dict[str, Slenderness]:
    """For bending about x. An I shape with unequal flanges is classed by `Girder` instead."""
    root = sqrt(c.E / Fy)
    if isinstance(p, BuiltUp):
        parts = flexural_elements(c, p.chord, Fy)
        if p.cover:
            parts["cover"] = Slenderness.of(p.between_welds / p.cover.t, 1.12 * root, 1.4 * root, "c")
        if p.cover and p.cover.b > p.width:
            parts["cover_edge"] = outstand(c, p, Fy, (p.cover.b - p.width) / (2 * p.cover.t))
        return parts
    if p.shape in ("I", "cruciform", "channel", "double_channel"):
        ratio = p.bf / p.tf if "channel" in p.shape else p.bf / (2 * p.tf)
        web = Slenderness.of(p.h / p.tw, 3.76 * root, 5.7 * root, "w")
        return {"flange": outstand(c, p, Fy, ratio, 0.7 * Fy), "web": web}
    if p.shape == "tee":
        stem = Slenderness.of(p.d / p.tw, 0.84 * root, 1.52 * root, "w")
        return {"flange": outstand(c, p, Fy, p.bf / (2 * p.tf)), "web": stem}
    if p.shape in ("angle", "double_angle"):
        legs = {"flange": p.b, "web": p.d}
        return {id: Slenderness.of(b / p.t, 0.54 * root, 0.91 * root, id[0]) for id, b in legs.items()}
    if p.shape == "box":
        return box_walls(c, p, Fy, box_flat_width(p) / p.tf, p.h / p.tw)
    if p.shape == "pipe":
        return {"wall": Slenderness.of(p.d / p.t, 0.07 * c.E / Fy, 0.31 * c.E / Fy, "w")}
    if p.shape == "plate":
        return {}
    raise uncovered(c, "Table B4.1b", p)


def box_walls(c: Calc, p: Section, Fy: Q, flange: Q, web: Q) -> dict[str, Slenderness]:
    root = sqrt(c.E / Fy)
    return {
        "flange": Slenderness.of(flange, 1.12 * root, _wall_limit(c, p) * root, "f"),
        "web": Slenderness.of(web, 2.42 * root, 5.7 * root, "w"),
    }
