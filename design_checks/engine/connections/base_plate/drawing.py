"""A base in plan and in elevation."""

from design_checks.engine.connections import drawing
from design_checks.engine.connections.base_plate.layout import Base
from design_checks.engine.quantity import Q
from design_checks.engine.sections import geometry
from design_checks.engine.sketch import Sketch


def draw_base(base: Base, leg: Q | None) -> Sketch:
    s = Sketch()
    _plan(s, base)
    s.origin(1.35 * base.plate.N, 0)
    _elevation(s, base, leg)
    return s


def _plan(s: Sketch, base: Base) -> None:
    N, B, rods, lug = float(base.plate.N), float(base.plate.B), base.anchors, base.lug
    s.rect(-N / 2, -B / 2, N, B, "plate")
    if lug:
        for along, across in ((lug.thickness, lug.width), (lug.width, lug.thickness))[: 1 + lug.crossed]:
            s.rect(-along / 2, -across / 2, along, across, "hidden")
    s.area(geometry.turned(base.column.props.outline, 90), "cut")
    half = float(base.stiffeners.thickness) / 2 if base.stiffeners else 0
    for (x1, y1), (x2, y2) in base.stiffener_lines:
        dx, dy = (0, half) if y1 == y2 else (half, 0)
        s.rect(min(x1, x2) - dx, min(y1, y2) - dy, abs(x2 - x1) + 2 * dx, abs(y2 - y1) + 2 * dy, "cut")
    for x, y in base.rod_positions:
        s.circle(x, y, rods.diameter if rods else 0)
    f = float(base.anchor_offset)
    s.dim_x([-N / 2, *{-f, f, *(x for x, _ in base.rod_positions)}, N / 2], -B / 2)
    s.dim_x([-N / 2, N / 2], -B / 2, -2, "N")
    s.dim_y([-B / 2, *{y for _, y in base.rod_positions}, B / 2], -N / 2, -1)
    s.dim_y([-B / 2, B / 2], -N / 2, -2, "B")


def _elevation(s: Sketch, base: Base, leg: Q | None) -> None:
    p, rods, ribs, lug = base.column.props, base.anchors, base.stiffeners, base.lug
    N, t, f, face = (float(size) for size in (base.plate.N, base.plate.t, base.anchor_offset, p.d / 2))
    deep, size = (float(rods.embedment), float(rods.diameter)) if rods else (0.4 * N, 0)
    grout, high = float(lug.grout) if lug else 0, float(ribs.height) if ribs else 0
    tip, top = -grout - deep, t + max(0.5 * N, 1.4 * high)
    s.rect(-0.6 * N, tip - 0.1 * deep, 1.2 * N, 1.1 * deep, "concrete")
    if lug:
        s.rect(-N / 2, -grout, N, grout, "concrete")
        s.rect(-lug.thickness / 2, -grout - lug.depth, lug.thickness, grout + lug.depth, "cut")
        s.dim_x([-lug.thickness / 2, lug.thickness / 2], -grout - lug.depth)
        s.dim_y([-grout - lug.depth, -grout], -lug.thickness / 2, -1)
    s.rect(-N / 2, 0, N, t, "plate")
    drawing.column(s, p, face, t, top)
    for way in (-1, 1):
        x = way * f
        if ribs:
            corners = [(face, t), (N / 2, t), (N / 2, t + high / 2), (face, t + high)]
            s.polygon([(way * along, up) for along, up in corners], "plate")
        s.rect(x - size / 2, tip, size, t - tip + 1.5 * size, "bolt" if rods else "axis")
        if rods and rods.hook:
            s.rect(x + way * size / 2, tip - size, -way * (size + rods.hook), size, "bolt")
        else:
            s.rect(x - size, tip - size / 2, 2 * size, size / 2, "bolt")
    s.line([(-face, t), (face, t)], "weld")
    if leg:
        s.label(0, t + 0.08 * N, f"w = {leg.shown}")
    if ribs:
        s.line([(face, t + high), (face, t), (N / 2, t)], "weld")
        s.label(0, t + high + 0.02 * N, f"ts = {ribs.thickness.shown}")
        s.label(0, t + high - 0.08 * N, f"ws = {ribs.leg.shown}")
        s.dim_y([t, t + high], 0.6 * N, 2)
    if rods:
        s.label(0, tip + 0.25 * deep, f"{rods.total} Ø {rods.diameter.shown}")
        s.dim_y([tip, -grout], 0.6 * N, 2)
    s.dim_y([0, t], 0.6 * N)
    s.arrow(0, top, -90, "Pu", push=True)
