"""Line diagrams of braced bays."""

from collections.abc import Iterable

from design_checks.engine.sketch import Sketch
from design_checks.engine.svg import Point


def draw_bay(span: float, height: float, braces: Iterable[tuple[Point, Point]]) -> Sketch:
    """The origin is at the foot of the left column."""
    sketch = Sketch()
    sketch.line([(0, 0), (0, height), (span, height), (span, 0)])
    sketch.line([(0, 0), (span, 0)], "axis")
    for brace in braces:
        sketch.line(brace)
    sketch.dim_x([0, span], 0, -1, "L")
    sketch.dim_y([0, height], 0, -1, "h")
    return sketch
