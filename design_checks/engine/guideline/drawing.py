"""Line diagrams of frames."""

from design_checks.engine.sketch import Sketch

# Brace ends as fractions of the bay's width and height.
_BRACES = {
    "none": (),
    "diagonal": ((0, 0, 1, 1),),
    "X": ((0, 0, 1, 1), (1, 0, 0, 1)),
    "V": ((0, 0, 0.5, 1), (1, 0, 0.5, 1)),
    "K": ((0, 0, 1, 0.5), (0, 1, 1, 0.5)),
}


def bay(width: float, height: float, layout: str = "none", sketch: Sketch | None = None) -> Sketch:
    """One storey of one bay, with its foot at the origin."""
    sketch, width, height = sketch or Sketch(), float(width), float(height)
    size = max(width, height) / 45
    for x0, y0, x1, y1 in _BRACES[layout]:
        sketch.line([(x0 * width, y0 * height), (x1 * width, y1 * height)], "weld")
    sketch.rect(0, height - size / 2, width, size)
    for x in (0, width):
        sketch.rect(x - size / 2, 0, size, height + size / 2)
    sketch.line([(-2 * size, 0), (width + 2 * size, 0)])
    return sketch
