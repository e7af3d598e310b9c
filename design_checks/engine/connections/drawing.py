"""Members in elevation, as the connection sketches share them."""

from collections.abc import Sequence

from design_checks.engine.limit_states.copes import Cope
from design_checks.engine.quantity import Q
from design_checks.engine.sections import Section
from design_checks.engine.sketch import Sketch


def beam(s: Sketch, p: Section, start: float, end: float, cope: Cope | None = None) -> None:
    """A horizontal member about y = 0, perhaps coped at `start`."""
    top, start, end = float(p.d) / 2, float(start), float(end)
    cut, upper, lower = (float(size) for size in (cope.length, cope.top, cope.bottom)) if cope else (0, 0, 0)
    near = [(start + cut, top), (start + cut, top - upper), (start, top - upper), (start, lower - top)]
    s.polygon([(end, -top), (end, top), *near, (start + cut, lower - top), (start + cut, -top)])
    s.line([(start + cut, top - p.tf), (end, top - p.tf)])
    s.line([(start + (cut if lower else 0), p.tf_bottom - top), (end, p.tf_bottom - top)])
    if cope:
        s.dim_x([start, start + cut], top, 1)


def column(s: Sketch, p: Section, face: float, bottom: float, top: float) -> None:
    """A vertical member whose right face is at x = `face`."""
    s.rect(face - p.d, bottom, p.d, top - bottom)
    for x in (face - p.tf, face - p.d + p.tf):
        s.line([(x, bottom), (x, top)], "hidden" if p.shape in ("box", "pipe") else "line")


def stations(first: float, count: int, spacing: float) -> list[float]:
    return [float(first) + index * float(spacing) for index in range(count)]


def centred(count: int, spacing: float, centre: float = 0) -> list[float]:
    return stations(float(centre) - (count - 1) * float(spacing) / 2, count, spacing)


def bolt_heads(s: Sketch, xs: Sequence[float], ys: Sequence[float], diameter: float) -> None:
    for x in xs:
        for y in ys:
            s.circle(x, y, diameter)


def sizes(s: Sketch, **named: Q) -> None:
    """A line below the finished drawing, for the thicknesses and weld sizes that its views cannot show."""
    xs, ys = zip(*(point for mark in s.marks for ring in mark.rings for point in ring), strict=True)
    drop = max(0.11 * (max(xs) - min(xs)), 0.155 * (max(ys) - min(ys)))  # clears one lane of dimensions
    s.origin(0, 0)
    s.label(
        (min(xs) + max(xs)) / 2,
        min(ys) - drop,
        "; ".join(f"{name} = {size.shown}" for name, size in named.items()),
    )
