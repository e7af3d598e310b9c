"""Bending of the plate: over the concrete, and at the rods. Moments are per unit width unless named M."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from design_checks.engine.calc import Calc
from design_checks.engine.connections.base_plate.equilibrium import Balance
from design_checks.engine.connections.base_plate.layout import Base
from design_checks.engine.limit_states.anchorage import Pull
from design_checks.engine.quantity import Q, given, greatest, least, sqrt
from design_checks.engine.units import FORCE, LENGTH
from qa_project.kit.messages import N_

_AT_RODS = N_("Plate bending at the rods")


class Strip(NamedTuple):
    """A cantilever that rods pull on."""

    M: Q
    width: Q

    @property
    def moment(self) -> Q:
        return self.M / self.width


def cantilever(pressure: Q, reach: Q, loaded: Q) -> Q:
    """Under a pressure that covers `loaded` from its tip."""
    return pressure * reach**2 / 2 if reach <= loaded else pressure * loaded * (reach - loaded / 2)


def check_plate(c: Calc, base: Base, found: Balance, stiffened: bool) -> None:
    plate, Fy = base.plate, base.plate.yield_stress(c)

    def record(id: str, title: str, clause: str, strip: Strip) -> Q:
        strength = c.available(Fy * strip.width * plate.t**2 / 4, 0.9, 1.67, "M_n")
        c.strength(id, title, clause, strip.M.named("M_pl"), strength)
        return strip.moment

    bearing = Strip(_over_concrete(base, found, stiffened) * plate.B, plate.B)
    moments = [record("plate_bearing_side", N_("Plate bending over the concrete"), "DG1 3.3", bearing)]
    if found.row > 0:
        pulls = [pull for pull in found.pulls if pull.T > 1e-6]
        end, side = _at_rods(c, base, found, pulls)
        if stiffened and (panels := _between_stiffeners(base, pulls)):
            plain = [greatest(*(strip.moment for strip in (end, side) if strip))] if end or side else []
            end, side = Strip(least(greatest(*panels), *plain) * plate.B, plate.B), None
        if end:
            moments.append(record("plate_tension_side", _AT_RODS, "DG1 3.4", end))
        if side:
            title = N_("Plate bending at the rods beside the column")
            moments.append(record("plate_tension_across", title, "DG1 3.2", side))
    c.report(t_required=sqrt(4 * greatest(*moments) / c.available(Fy, 0.9, 1.67)))


def _over_concrete(base: Base, found: Balance, stiffened: bool) -> Q:
    p, N, B, width, fp = base.footprint, base.plate.N, base.plate.B, base.column_width, found.pressure
    # A cruciform's corners are bare, so it is taken as the pipe that it fits.
    along, across = {"box": (0.95, 0.95), "I": (0.95, 0.8)}.get(p.shape, (0.8, 0.8))
    m, n = ((N - along * p.d) / 2).named("m"), ((B - across * width) / 2).named("n")
    inside = (sqrt(p.d * width) / 4).named("λn′")  # λ = 1
    plain = cantilever(fp, greatest(m, n, inside).named("l"), found.length)
    if found.width < B:
        plain = greatest(plain, cantilever(fp, n, found.width))
    if not (stiffened and base.stiffeners):
        return plain
    # The strip method: a panel's pressure is shared between strips that span its two ways.
    n = ((B - 0.95 * width) / 2).named("n_s")
    panels = [(fp / (2 / m**2 + 8 / width**2)).named("m_end"), cantilever(fp, inside, found.length)]
    if base.stiffeners.both_ways:
        panels += [
            (fp / (2 / m**2 + 2 / n**2)).named("m_corner"),
            (fp / (2 / n**2 + 8 / p.d**2)).named("m_side"),
        ]
    else:
        panels.append(cantilever(fp, n, found.width).named("m_side"))
    return least(plain, greatest(*panels))


def _at_rods(c: Calc, base: Base, found: Balance, pulls: Sequence[Pull]) -> tuple[Strip | None, Strip | None]:
    """The cantilevers from the column's flange, and from its side or its flange tips."""
    p, N, B, width = base.footprint, base.plate.N, base.plate.B, base.column_width
    between_flanges = N_("Plate bending at rods that lie between the column's flanges.")
    if not base.anchors:
        x = (base.anchor_offset - p.d / 2 + p.tf / 2).named("x")
        if x <= p.tf / 2:
            c.not_checked(between_flanges)
            return None, None
        return Strip(found.row * x, least(B, width + 2 * x).named("b_e")), None
    if any(abs(pull.x) <= p.d / 2 and abs(pull.y) <= width / 2 for pull in pulls):
        c.not_checked(between_flanges)

    def beyond(rods: Iterable[Pull], face: Q, wall: Q, support: Q, extent: Q) -> Strip | None:
        loads = [(rod.T, rod.x - float(face - wall / 2), rod.y) for rod in rods if rod.x > face]
        if not loads:
            return None
        uneven = max(loads)[0] > 1.001 * min(loads)[0]
        groups = [loads, *([load] for load in loads if uneven)]
        strips = [_strip(group, -float(extent) / 2, float(extent) / 2, float(support)) for group in groups]
        return max(strips, key=lambda strip: strip.moment)

    wall = 0 * p.tw if p.shape == "I" else p.tw
    turned = [Pull(pull.y, pull.x, pull.T) for pull in pulls]
    return beyond(pulls, p.d / 2, p.tf, width, B), beyond(turned, width / 2, wall, p.d, N)


def _strip(
    loads: Sequence[tuple[float, float, float]], low: float, high: float, support: float = math.inf
) -> Strip:
    """Each load is a force, its arm and its place along the support. It spreads at 45°, within `low` and `high`."""
    total, covered, reached = sum(T for T, _, _ in loads), 0.0, low
    for start, end in sorted((at - arm, min(at + arm, high)) for _, arm, at in loads):
        covered += max(end - max(start, reached), 0)
        reached = max(reached, end)
    arm = given("x", sum(T * arm for T, arm, _ in loads) / total, LENGTH)
    spread = min(covered, support + 2 * max(arm for _, arm, _ in loads))
    return Strip(given("ΣT", total, FORCE) * arm, given("b_e", spread, LENGTH))


def _between_stiffeners(base: Base, pulls: Sequence[Pull]) -> list[Q]:
    """The moment in each panel that has a rod in it. Strips that run its two ways share the rods' tension."""
    p, both_ways = base.footprint, bool(base.stiffeners and base.stiffeners.both_ways)
    x, y, end, side = (float(size) / 2 for size in (p.d, p.bf, base.plate.N, base.plate.B))
    panels = (  # their extents in x and in y, and the lines of x and of y that hold them
        ((x, end), (-y, y), [x], [-y, y]),
        ((x, end), (y, side), [x] * both_ways, [y]),
        ((-x, x), (y, side), [-x, x] * both_ways, [y]),
    )
    moments = []
    for index, (xs, ys, x_lines, y_lines) in enumerate(panels, 1):
        if rods := [rod for rod in pulls if xs[0] < rod.x <= xs[1] and ys[0] < rod.y <= ys[1]]:
            ways = [_towards([Pull(rod.y, rod.x, rod.T) for rod in rods], y_lines, xs).named(f"m_y{index}")]
            if x_lines:
                ways.append(_towards(rods, x_lines, ys).named(f"m_x{index}"))
            shared = (1 / (1 / ways[0] + 1 / ways[1])).named(f"m_{index}") if x_lines else ways[0]
            moments.append(shared)
    return moments


def _towards(rods: Sequence[Pull], lines: list[float], extent: tuple[float, float]) -> Q:
    """Each rod hangs from the nearer of the lines of x, or from both if it lies midway."""
    loads: dict[float, list[tuple[float, float, float]]] = {}
    for rod in rods:
        arm = min(abs(rod.x - line) for line in lines)
        nearest = [line for line in lines if abs(rod.x - line) < arm + 1e-6]
        for line in nearest:
            loads.setdefault(line, []).append((rod.T / len(nearest), arm, rod.y))
    return max(_strip(group, *extent).moment for group in loads.values())
