"""Chapter F: the modes of any section in bending. `sagging` puts the top in compression."""

from design_checks.engine.calc import Calc
from design_checks.engine.edition import MABHAS_1392
from design_checks.engine.limit_states import plates
from design_checks.engine.members import elements, girders
from design_checks.engine.members.elements import Slenderness, flexural_elements
from design_checks.engine.members.girders import FLANGE_BUCKLING, LATERAL, WEB_BUCKLING, YIELDING
from design_checks.engine.members.modes import (
    Mode,
    between,
    note_design_wall,
    record,
    require_within,
    uncovered,
)
from design_checks.engine.quantity import Q, greatest, least, sqrt
from design_checks.engine.sections import Section
from design_checks.engine.sections.built_up import BuiltUp
from qa_project.kit.messages import N_

_LEG_BUCKLING = N_("Leg local buckling")


def check_flexure(c: Calc, p: Section, Fy: Q, axis: str, M: Q, Lb: Q, Cb: Q) -> tuple[Q, Q]:
    """Record every mode about `axis`, x or y. Returns the nominal and available strengths."""
    if p.shape == "plate" and (p.d > p.bf) == (axis == "x"):
        available = plates.flexure(c, Fy, max(p.d, p.bf), min(p.d, p.bf), Lb, Cb)
        c.strength("yielding", plates.FLEXURE, "F11", M, available)
        return available / 0.9 if c.lrfd else available * 1.67, available
    note_design_wall(c, p)
    return record(c, flexural_modes(c, p, Fy, axis, Lb, Cb, M >= 0), M, "M_n")


def flexural_modes(c: Calc, p: Section, Fy: Q, axis: str, Lb: Q, Cb: Q, sagging: bool = True) -> list[Mode]:
    strong = axis == "x"
    if isinstance(p, BuiltUp):
        return _built_up(c, p, Fy, strong, Lb, Cb)
    if c.code == MABHAS_1392:
        _require_covered_in_1392(c, p, Fy, strong)
    if p.shape == "box":
        return _box(c, p, Fy, strong, Lb, Cb)
    if p.shape == "pipe":
        return _pipe(c, p, Fy)
    if p.shape == "angle" or (p.shape == "double_angle" and not strong):
        # About y the toe's side is not known, so it is taken in compression, and a pair bends apart.
        return _angle(c, p, Fy, Lb, Cb, toe_compressed=not (strong and sagging))
    if p.shape == "plate":
        return [Mode("yielding", YIELDING, "F11.1", Fy * (p.Zx if strong else p.Zy))]
    if p.shape == "cruciform" and all(part.compact for part in flexural_elements(c, p, Fy).values()):
        # It is as stiff sideways as in the plane of bending, so it cannot buckle laterally.
        return [Mode("yielding", YIELDING, "F2.1", least(Fy * p.Zx, 1.6 * Fy * p.Sx))]
    if strong and p.shape in ("I", "channel", "double_channel"):
        return girders.open_section_modes(c, p, Fy, Lb, Cb, sagging)
    if strong and p.shape in ("tee", "double_angle"):
        return _tee(c, p, Fy, Lb, sagging)
    if p.shape in ("I", "channel", "double_channel", "tee"):
        return _weak_axis(c, p, Fy)
    raise uncovered(c, "F1", p)


def _require_covered_in_1392(c: Calc, p: Section, Fy: Q, strong: bool) -> None:
    """Its rules for tees and angles are not those of later editions, and only a girder's web may be slender."""
    parts = flexural_elements(c, p, Fy)
    if p.shape == "box" and not strong:
        parts = elements.box_walls(c, p, Fy, p.h / p.tw, elements.box_flat_width(p) / p.tf)
    slender = any(part.slender for id, part in parts.items() if (p.shape, id) != ("I", "web"))
    if slender or p.shape in ("tee", "angle", "double_angle"):
        raise uncovered(c, "F1", p)


def _built_up(c: Calc, p: BuiltUp, Fy: Q, strong: bool, Lb: Q, Cb: Q) -> list[Mode]:
    if not p.cover:
        alone = flexural_modes(c, p.chord, Fy, "x" if strong else "y", Lb, Cb)
        if strong or not p.gap:
            return [mode._replace(nominal=2 * mode.nominal) for mode in alone]
        # Battens make a couple of the two, and each is checked between battens for its own force.
        couple = greatest(Fy * p.chord.A * p.centres, 2 * min(mode.nominal for mode in alone))
        return [Mode("yielding", YIELDING, "F13.4", couple)]
    root = sqrt(c.E / Fy)
    found = flexural_elements(c, p, Fy)
    plate = found["cover"]
    # About y, a web is the flange of the box.
    side = Slenderness.of(p.h / p.tw, 1.12 * root, 1.49 * root, "w")
    outstands = [part for id, part in found.items() if id in ("flange", "cover_edge")]
    parts = [*outstands, found["web"], plate if strong else side]
    if plate.slender or any(part.slender for part in parts):
        raise uncovered(c, "F7.2", p)
    Z, S, inertia, sideways, r = (p.Zx, p.Sx, p.Ix, p.Iy, p.ry) if strong else (p.Zy, p.Sy, p.Iy, p.Ix, p.rx)
    Mp, My = least(Fy * Z, 1.6 * Fy * S).named("M_p"), Fy * S
    modes = [Mode("yielding", YIELDING, "F7.1", Mp)]
    if not all(part.compact for part in parts):
        # What is left at λr: 0.7My with an outstand, and My with a plate held along both edges.
        held = all(part.compact for part in outstands)
        modes.append(Mode("flange_buckling", FLANGE_BUCKLING, "F7.2", My if held else 0.7 * My))
    if inertia > sideways:
        modes.append(_closed_lateral(c, c.E * r * sqrt(p.closed_J * p.A), Mp, My, Lb, Cb))
    return modes


def _closed_lateral(c: Calc, stiffness: Q, Mp: Q, My: Q, Lb: Q, Cb: Q) -> Mode:
    Lp, Lr = (0.13 * stiffness / Mp).named("L_p"), (2 * stiffness / (0.7 * My)).named("L_r")
    inelastic, elastic = Cb * between(Mp, 0.7 * My, Lb, Lp, Lr), 2 * Cb * stiffness / (Lb or Lr)
    return girders.lateral_torsional(c, "F7.4", Lb, Lp, Lr, inelastic, elastic, Mp)


def _weak_axis(c: Calc, p: Section, Fy: Q) -> list[Mode]:
    S, Mp = p.Sy, least(Fy * p.Zy, 1.6 * Fy * p.Sy).named("M_p")
    if p.shape == "double_channel":
        # The two bend apart, and only to first yield at their toes.
        centroid = (sqrt(p.ry**2 - p.ri**2) - p.gap / 2).named("x̄")
        S = (p.A * p.ri**2 / (p.bf - centroid)).named("S_y")
        Mp = Fy * S
    ratio = p.bf / p.tf if "channel" in p.shape else max(p.bf / (2 * p.tf), p.bf_bottom / (2 * p.tf_bottom))
    flange, modes = elements.outstand(c, p, Fy, ratio), [Mode("yielding", YIELDING, "F6.1", Mp)]
    if not flange.compact:
        elastic = 0.69 * c.E / flange.ratio**2 * S
        nominal = elastic if flange.slender else between(Mp, 0.7 * Fy * S, *flange.span)
        modes.append(Mode("flange_buckling", FLANGE_BUCKLING, "F6.2", nominal))
    return modes


def _box(c: Calc, p: Section, Fy: Q, about_x: bool, Lb: Q, Cb: Q) -> list[Mode]:
    x = (p.h, p.tw, p.d, p.Zx, p.Sx, p.Ix, p.rx)
    y = (elements.box_flat_width(p), p.tf, p.bf, p.Zy, p.Sy, p.Iy, p.ry)
    (h, tw, depth, Z, S, inertia, _), (b, tf, _, _, _, sideways, r) = (x, y) if about_x else (y, x)
    flange, web = elements.box_walls(c, p, Fy, b / tf, h / tw).values()
    Mp, My, root = (Fy * Z).named("M_p"), Fy * S, sqrt(c.E / Fy)
    modes = [Mode("yielding", YIELDING, "F7.1", Mp)]
    if flange.slender:
        be = least(1.92 * tf * root * (1 - (0.38 if p.rolled else 0.34) / flange.ratio * root), b)
        lost, arm = ((b - be.named("b_e")) * tf).named("ΔA"), (depth - tf) / 2
        shift = (lost * arm / (p.A - lost)).named("Δy")
        Se = ((inertia - lost * arm**2 - (p.A - lost) * shift**2) / (depth / 2 + shift)).named("S_e")
        modes.append(Mode("flange_buckling", FLANGE_BUCKLING, "F7.2", Fy * Se))
    elif not flange.compact:
        nominal = least(Mp - (Mp - My) * (3.57 * flange.ratio / root - 4), Mp)
        modes.append(Mode("flange_buckling", FLANGE_BUCKLING, "F7.2", nominal))
    if web.slender:
        Rpg = girders.bend_buckling_factor(c, Fy, (2 * h * tw / (b * tf)).named("a_w"), web.ratio)
        nominal = Rpg * least(Fy, 0.9 * c.E * 4 / flange.ratio**2) * S
        modes.append(Mode("web_buckling", WEB_BUCKLING, "F7.3", nominal))
    elif not web.compact:
        nominal = least(Mp - (Mp - My) * (0.305 * web.ratio / root - 0.738), Mp)
        modes.append(Mode("web_buckling", WEB_BUCKLING, "F7.3", nominal))
    if inertia > 1.0001 * sideways:
        modes.append(_closed_lateral(c, c.E * r * sqrt(p.J * p.A), Mp, My, Lb, Cb))
    return modes


def _pipe(c: Calc, p: Section, Fy: Q) -> list[Mode]:
    wall, modes = flexural_elements(c, p, Fy)["wall"], [Mode("yielding", YIELDING, "F8.1", Fy * p.Zx)]
    require_within(c, "F8", wall.ratio.named("D/t"), 0.45 * c.E / Fy)
    if not wall.compact:
        stress = 0.33 * c.E / wall.ratio if wall.slender else 0.021 * c.E / wall.ratio + Fy
        modes.append(Mode("wall_buckling", N_("Wall local buckling"), "F8.2", stress * p.Sx))
    return modes


def _tee(c: Calc, p: Section, Fy: Q, Lb: Q, stem_in_tension: bool) -> list[Mode]:
    flange, stem = flexural_elements(c, p, Fy).values()
    My, angles = (Fy * p.Sx).named("M_y"), p.shape == "double_angle"
    Mp = least(Fy * p.Zx, 1.6 * My) if stem_in_tension else (1.5 if angles else 1) * My
    modes = [Mode("yielding", YIELDING, "F9.1", Mp := Mp.named("M_p"))]
    if Lb:
        B = ((2.3 if stem_in_tension else -2.3) * p.d / Lb * sqrt(p.Iy / p.J)).named("B")
        Mcr = (1.95 * c.E / Lb * sqrt(p.Iy * p.J) * (B + sqrt(1 + B**2))).named("M_cr")
        if stem_in_tension:
            Lp = (1.76 * p.ry * sqrt(c.E / Fy)).named("L_p")
            Lr = 1.95 * c.E / Fy * sqrt(p.Iy * p.J) / p.Sx * sqrt(2.36 * Fy / c.E * p.d * p.Sx / p.J + 1)
            Lr = Lr.named("L_r")
            modes.append(
                girders.lateral_torsional(c, "F9.2", Lb, Lp, Lr, between(Mp, My, Lb, Lp, Lr), Mcr, Mp)
            )
        else:
            modes.append(Mode("ltb", LATERAL, "F9.2", _angle_lateral(My, Mcr) if angles else least(Mcr, My)))
    if angles:
        return modes + _leg_buckling(c, Fy, *((flange, p.Sx_top) if stem_in_tension else (stem, p.Sx)))
    if stem_in_tension and not flange.compact:
        elastic = 0.7 * c.E * p.Sx_top / flange.ratio**2
        nominal = (
            elastic if flange.slender else least(between(Mp, 0.7 * Fy * p.Sx_top, *flange.span), 1.6 * My)
        )
        modes.append(Mode("flange_buckling", FLANGE_BUCKLING, "F9.3", nominal))
    if not stem_in_tension and not stem.compact:
        inelastic = (1.43 - 0.515 * stem.ratio * sqrt(Fy / c.E)) * Fy
        Fcr = (1.52 * c.E / stem.ratio**2 if stem.slender else inelastic).named("F_cr")
        modes.append(Mode("web_buckling", WEB_BUCKLING, "F9.4", Fcr * p.Sx))
    return modes


def _angle_lateral(My: Q, Mcr: Q) -> Q:
    if My <= Mcr:
        return least((1.92 - 1.17 * sqrt(My / Mcr)) * My, 1.5 * My)
    return (0.92 - 0.17 * Mcr / My) * Mcr


def _leg_buckling(c: Calc, Fy: Q, leg: Slenderness, Sc: Q) -> list[Mode]:
    if leg.compact:
        return []
    stress = 0.71 * c.E / leg.ratio**2 if leg.slender else Fy * (2.43 - 1.72 * leg.ratio * sqrt(Fy / c.E))
    return [Mode("leg_buckling", _LEG_BUCKLING, "F10.3", stress * Sc)]


def _angle(c: Calc, p: Section, Fy: Q, Lb: Q, Cb: Q, toe_compressed: bool) -> list[Mode]:
    """Equal legs, bent about an axis parallel to one of them. Lb = 0 is continuous restraint."""
    if p.d != p.b:
        raise uncovered(c, "F10.2", p)
    S = (0.8 * p.Sx).named("S_c") if Lb else p.Sx
    modes = [Mode("yielding", YIELDING, "F10.1", 1.5 * Fy * p.Sx)]
    if Lb:
        root = sqrt(1 + 0.88 * (Lb * p.t / p.b**2) ** 2)
        Mcr = 0.58 * c.E * p.b**4 * p.t * least(Cb, 1.5) / Lb**2 * (root - 1 if toe_compressed else root + 1)
        modes.append(
            Mode(
                "ltb",
                LATERAL,
                "F10.2",
                _angle_lateral((Fy * S).named("M_y"), (elements.pieces(p) * Mcr).named("M_cr")),
            )
        )
    return modes + (_leg_buckling(c, Fy, flexural_elements(c, p, Fy)["web"], S) if toe_compressed else [])


def principal_modes(c: Calc, p: Section, Fy: Q, axis: str, Lb: Q, Cb: Q) -> list[Mode]:
    """An angle with equal legs, about its major axis w or its minor axis z, with a toe in compression."""
    if p.d != p.b:
        raise uncovered(c, "F10.2", p)
    S = p.Sw if axis == "w" else p.Sz
    My = (Fy * S).named("M_y")
    modes = [Mode("yielding", YIELDING, "F10.1", 1.5 * My)]
    if axis == "w" and Lb:
        Mcr = (9 * c.E * p.A * p.rz * p.t * least(Cb, 1.5) / (8 * Lb)).named("M_cr")
        modes.append(Mode("ltb", LATERAL, "F10.2", _angle_lateral(My, Mcr)))
    return modes + _leg_buckling(c, Fy, flexural_elements(c, p, Fy)["web"], S)
