"""Schematic sections of a WPS's joints, as SVG. Only symbols and figures are drawn, so it suits any language."""

from math import radians, tan

from django.utils.html import format_html, format_html_join
from django.utils.translation import gettext

from inspections.rules.facts import JOINTS
from inspections.wps.models import Wps
from qa_project.kit.messages import show_plainly

Points = list[tuple[float, float]]
PLATE, WELD, BACKING = "#e3e8ed", "#7d8b99", "#ffffff"
TOP, BOTTOM, MIDDLE = 42, 72, 57
MOST_FIGURES = 4


def sketches(wps: Wps) -> list[tuple[str, str]]:
    """A caption and a drawing for each joint that it covers."""
    joints = [joint for joint in JOINTS if joint in wps.joints]
    figures = []
    if wps.groove and set(wps.weld_types) != {"fillet"}:
        groove = wps.get_groove_display()
        figures += [(f"{gettext(JOINTS[j])} · {groove}", _groove(wps, j)) for j in joints if j != "lap"]
    if "fillet" in wps.weld_types:
        figures += [
            (f"{gettext(JOINTS[j])} · {gettext('Fillet')}", _fillet(j)) for j in joints if j != "butt"
        ]
    return figures[:MOST_FIGURES]


def _groove(wps: Wps, joint: str) -> str:
    is_v = wps.groove in (Wps.Groove.V, Wps.Groove.DOUBLE_V) and joint != "tee"
    is_double = wps.groove in (Wps.Groove.DOUBLE_V, Wps.Groove.DOUBLE_BEVEL)
    angle = 0 if wps.groove == Wps.Groove.SQUARE else wps.groove_angle or 45
    slope = tan(radians(min(angle / 2 if is_v else angle, 60)))
    face = 12 if "CJP" not in wps.weld_types else 5 if wps.root_face else 0
    near, far = (70, 77) if wps.root_opening else (73, 74)

    def edge(x: float, run: float) -> Points:
        if is_double:
            out = x + run * (MIDDLE - TOP - face / 2)
            return [(out, TOP), (x, MIDDLE - face / 2), (x, MIDDLE + face / 2), (out, BOTTOM)]
        return [(x + run * (BOTTOM - TOP - face), TOP), (x, BOTTOM - face), (x, BOTTOM)]

    left, right = edge(near, -slope if is_v else 0), edge(far, slope)
    outlines: dict[str, Points] = {
        "butt": [(5, TOP), *left, (5, BOTTOM)],
        "tee": [(40, 8), (near, 8), (near, 104), (40, 104)],
        "corner": [(35, TOP), *left, (near, 104), (35, 104)],
    }
    crown = ((left[0][0] + right[0][0]) / 2, TOP - 4) if joint != "tee" else (near, TOP - 8)
    shapes = [
        (WELD, [*reversed(left), crown, *right]),
        (PLATE, outlines[joint]),
        (PLATE, [(155, TOP), *right, (155, BOTTOM)]),
    ]
    if wps.backing:
        shapes.append((BACKING, _box(56 if joint == "butt" else near, BOTTOM, 94, BOTTOM + 7)))
    labels = [(84, 30, f"{wps.groove_angle}°")] if angle and wps.groove_angle else []
    for y, symbol, size in ((91, "R", wps.root_opening), (103, "f", wps.root_face)):
        if size is not None:
            labels.append((84, y, f"{symbol} = {show_plainly(size)}"))
    return _drawing(shapes, labels)


def _fillet(joint: str) -> str:
    plates: dict[str, list[Points]] = {
        "tee": [_box(10, 76, 150, 96), _box(70, 12, 90, 76)],
        "lap": [_box(30, 76, 155, 96), _box(5, 56, 90, 76)],
        "corner": [_box(70, 76, 155, 96), _box(70, 12, 90, 76)],
    }
    welds: list[Points] = [[(90, 59), (107, 76), (90, 76)]]
    if joint == "tee":
        welds.append([(70, 59), (53, 76), (70, 76)])
    return _drawing([*((PLATE, plate) for plate in plates[joint]), *((WELD, weld) for weld in welds)], [])


def _box(left: float, top: float, right: float, bottom: float) -> Points:
    return [(left, top), (right, top), (right, bottom), (left, bottom)]


def _drawing(shapes: list[tuple[str, Points]], labels: list[tuple[int, int, str]]) -> str:
    polygons = format_html_join(
        "",
        '<polygon fill="{}" stroke="#16212c" stroke-width="0.8" stroke-linejoin="round" points="{}"/>',
        ((fill, " ".join(f"{x:.1f},{y:.1f}" for x, y in points)) for fill, points in shapes),
    )
    texts = format_html_join("", '<text x="{}" y="{}" font-size="10" direction="ltr">{}</text>', labels)
    return format_html(
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 160 110" width="160" height="110" '
        'aria-hidden="true">{}{}</svg>',
        polygons,
        texts,
    )
