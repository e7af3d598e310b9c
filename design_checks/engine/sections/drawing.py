from design_checks.engine.sections import geometry
from design_checks.engine.sections.built_up import BuiltUp
from design_checks.engine.sections.properties import Section
from design_checks.engine.sketch import Sketch


def draw_section(
    section: Section, sketch: Sketch | None = None, x: float = 0, y: float = 0, *, dimensions: bool = True
) -> Sketch:
    """Draw the section with its centroid at (x, y), on `sketch` or on a new one."""
    sketch = Sketch() if sketch is None else sketch
    rings = geometry.moved(section.outline, float(x), float(y))
    sketch.area(rings, "hidden" if section.shape == "custom" else "cut")
    if not dimensions:
        return sketch
    xs, ys = zip(*(point for ring in rings for point in ring), strict=True)
    left, right, bottom, top = min(xs), max(xs), min(ys), max(ys)
    if section.shape == "pipe":
        left, right, bottom, top = (
            float(centre + side * section.d / 2) for centre in (x, y) for side in (-1, 1)
        )
    sketch.dim_y([bottom, top], left, -1)
    sketch.dim_x([left, right], bottom, -1)
    if isinstance(section, BuiltUp):
        sketch.dim_x([x - section.centres / 2, x + section.centres / 2], top, 1)
        if section.cover:
            sketch.dim_x([x - section.cover.b / 2, x + section.cover.b / 2], top, 2)
            sketch.dim_y([top - float(section.cover.t), top], right, 1)
    elif section.shape not in ("custom", "plate"):
        tw = float(section.tw)
        web = float(x) - tw / 2
        if section.shape in ("box", "pipe", "channel", "angle"):
            web = left
        elif section.shape.startswith("double_"):
            web = float(x + section.gap / 2)
        sketch.dim_y([top - float(section.tf), top], right, 1)
        sketch.dim_x([web, web + tw], top, 1)
    return sketch
