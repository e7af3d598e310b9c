"""SVG with presentation attributes only: pages forbid `style`, and WeasyPrint cannot shape Persian in it."""

from collections.abc import Iterable
from html import escape

Point = tuple[float, float]
INK, FAINT, ACCENT, WELD = "#1f2937", "#64748b", "#1d4ed8", "#b45309"
FONT_SIZE = 13
LETTER_WIDTH = 7.5


def element(tag: str, content: str = "", /, **attributes: object) -> str:
    listed = "".join(
        f' {name.replace("_", "-")}="{escape(f"{value:.1f}" if isinstance(value, float) else str(value))}"'
        for name, value in attributes.items()
    )
    return f"<{tag}{listed}>{content}</{tag}>"


def path_data(points: Iterable[Point], closed: bool = False) -> str:
    return "M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in points) + ("Z" if closed else "")


def stroke(points: Iterable[Point], colour: str = FAINT, width: float = 0.8, **more: object) -> str:
    return element("path", d=path_data(points), fill="none", stroke=colour, stroke_width=width, **more)


def label(at: Point, words: str, colour: str = INK, anchor: str = "middle", upright: bool = False) -> str:
    x, y = at
    turned = {"transform": f"rotate(-90 {x:.1f} {y:.1f})"} if upright else {}
    font = {"font_size": FONT_SIZE, "font_family": "Vazirmatn, DejaVu Sans, sans-serif"}
    return element("text", escape(words), x=x, y=y, fill=colour, text_anchor=anchor, **font, **turned)


def document(parts: Iterable[str], left: float, top: float, width: float, height: float) -> str:
    paper = element("rect", x=left, y=top, width=width, height=height, fill="#fff")
    return element(
        "svg",
        paper + "".join(parts),
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"{left:.1f} {top:.1f} {width:.1f} {height:.1f}",
        width=round(width),
        height=round(height),
        direction="ltr",
        aria_hidden="true",  # its caption names it, and the tables hold its figures
    )
