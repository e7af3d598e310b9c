"""The outline and the torsional constants of each shape."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

from design_checks.engine.sections import geometry
from design_checks.engine.sections.geometry import Ring, mirrored, moved, rectangle, rounded


@dataclass(frozen=True)
class Plates:
    """Every shape in one vocabulary: an angle's legs are d and bf, and a box's walls are tf and tw."""

    shape: str
    d: float
    bf: float
    tf: float
    tw: float
    bf_bottom: float
    tf_bottom: float
    r: float = 0
    gap: float = 0
    slope: float = 0


class Outline(NamedTuple):
    """`shear_centre` is in the rings' coordinates; None means at the centroid."""

    rings: list[Ring]
    J: float
    Cw: float = 0
    shear_centre: tuple[float, float] | None = None


def _i_shape(p: Plates) -> Outline:
    web, under = p.tw / 2, p.d - p.tf
    right = [
        *((p.bf_bottom / 2, 0, 0), (p.bf_bottom / 2, p.tf_bottom, 0), (web, p.tf_bottom, p.r)),
        *((web, under, p.r), (p.bf / 2, under, 0), (p.bf / 2, p.d, 0)),
    ]
    ring = rounded([*right, *((-x, y, r) for x, y, r in reversed(right))])
    J = (p.bf * p.tf**3 + p.bf_bottom * p.tf_bottom**3 + (under - p.tf_bottom) * p.tw**3) / 3
    if p.r:
        # What the root fillets add, and the flange tips lose, as in European section tables.
        inscribed = ((p.r + web) ** 2 + (p.r + p.tf) ** 2 - p.r**2) / (2 * p.r + p.tf)
        thinner, thicker = sorted((p.tw, p.tf))
        J += 2 * thinner / thicker * (0.145 + 0.1 * p.r / p.tf) * inscribed**4 - 0.42 * p.tf**4
    top, bottom = p.tf * p.bf**3 / 12, p.tf_bottom * p.bf_bottom**3 / 12
    ho = p.d - (p.tf + p.tf_bottom) / 2
    share = top / (top + bottom)
    return Outline([ring], J, ho**2 * bottom * share, (0, p.tf_bottom / 2 + ho * share))


def _tee(p: Plates) -> Outline:
    right = [(p.tw / 2, 0, 0), (p.tw / 2, p.d - p.tf, p.r), (p.bf / 2, p.d - p.tf, 0), (p.bf / 2, p.d, 0)]
    ring = rounded([*right, *((-x, y, r) for x, y, r in reversed(right))])
    stem = p.d - p.tf / 2
    J = (p.bf * p.tf**3 + (p.d - p.tf) * p.tw**3) / 3
    return Outline([ring], J, ((p.bf * p.tf) ** 3 / 4 + (stem * p.tw) ** 3) / 36, (0, stem))


def _castellated(p: Plates) -> Outline:
    """Through an opening, which is two thirds of the depth."""
    tee = _tee(replace(p, d=p.d / 6))
    top = moved(tee.rings, 0, p.d / 3)
    return Outline([*top, *geometry.turned(top, 180)], 2 * tee.J, p.tf * p.bf**3 * (p.d - p.tf) ** 2 / 24)


def _channel(p: Plates) -> Outline:
    gauge_point = p.bf / 2 if p.d <= 300 else (p.bf + p.tw) / 2

    def flange(x: float) -> float:
        return p.tf + p.slope * (gauge_point - x)

    half, toe = p.d / 2, p.r / 2 if p.slope else 0
    top = [(p.tw, half - flange(p.tw), p.r), (p.bf, half - flange(p.bf), toe), (p.bf, half, 0), (0, half, 0)]
    ring = rounded([*((x, -y, r) for x, y, r in reversed(top)), *top])
    # Sectorial integrals along the centre line, with the flange's taper.
    b, h, root, tip = p.bf - p.tw / 2, p.d - p.tf, flange(p.tw / 2), flange(p.bf)
    area, first, second = b * (root + tip) / 2, b**2 * (root + 2 * tip) / 6, b**3 * (root + 3 * tip) / 12
    e = first / (area + p.tw * h / 6)
    Cw = h**2 / 2 * (second - 2 * e * first + e**2 * area) + p.tw * h**3 * e**2 / 12
    J = (2 * p.bf * p.tf**3 + (p.d - 2 * p.tf) * p.tw**3) / 3
    return Outline([ring], J, Cw, (p.tw / 2 - e, 0))


def _angle(p: Plates) -> Outline:
    """Heel at the top left, the leg d hanging down."""
    t, toe = p.tw, min(p.r / 2, p.tw)
    ring = rounded([(0, 0, 0), (0, -p.d, 0), (t, -p.d, toe), (t, -t, p.r), (p.bf, -t, toe), (p.bf, 0, 0)])
    Cw = t**3 * ((p.d - t / 2) ** 3 + (p.bf - t / 2) ** 3) / 36
    return Outline([ring], (p.d + p.bf - t) * t**3 / 3, Cw, (t / 2, -t / 2))


def _back_to_back(single: Callable[[Plates], Outline]) -> Callable[[Plates], Outline]:
    def pair(p: Plates) -> Outline:
        one = single(p)
        [right] = moved(one.rings, p.gap / 2, 0)
        level = one.shear_centre[1] if one.shear_centre else 0
        return Outline([right, mirrored(right)], 2 * one.J, 2 * one.Cw, (0, level))

    return pair


def _box(p: Plates) -> Outline:
    hole = rectangle(p.bf - 2 * p.tw, p.d - 2 * p.tf, max(p.r - p.tw, 0))
    b, h, corner = p.bf - p.tw, p.d - p.tf, max(p.r - p.tw / 2, 0)
    enclosed = b * h - (4 - math.pi) * corner**2
    J = 4 * enclosed**2 / (2 * b / p.tf + 2 * h / p.tw - 2 * (4 - math.pi) * corner / p.tw)
    return Outline([rectangle(p.bf, p.d, p.r), hole[::-1]], J)


def _pipe(p: Plates) -> Outline:
    bore = p.d - 2 * p.tw
    return Outline([geometry.circle(p.d), geometry.circle(bore)[::-1]], math.pi * (p.d**4 - bore**4) / 32)


def _cruciform(p: Plates) -> Outline:
    """Two equal I shapes crossing at their webs."""
    web, inner, outer, tip = p.tw / 2, p.d / 2 - p.tf, p.d / 2, p.bf / 2
    arm = [(web, -web), (inner, -web), (inner, -tip), (outer, -tip), (outer, tip), (inner, tip), (inner, web)]
    ring = [point for quarter in range(4) for point in geometry.turned([arm], 90 * quarter)[0]]
    one = _i_shape(replace(p, r=0))
    return Outline([ring], 2 * one.J, 2 * one.Cw)


def _plate(p: Plates) -> Outline:
    thin, wide = sorted((p.d, p.bf))
    return Outline(
        [rectangle(p.bf, p.d)], wide * thin**3 * (1 / 3 - 0.21 * thin / wide * (1 - (thin / wide) ** 4 / 12))
    )


OUTLINES: dict[str, Callable[[Plates], Outline]] = {
    "I": _i_shape,
    "box": _box,
    "pipe": _pipe,
    "cruciform": _cruciform,
    "channel": _channel,
    "double_channel": _back_to_back(_channel),
    "angle": _angle,
    "double_angle": _back_to_back(_angle),
    "tee": _tee,
    "castellated": _castellated,
    "plate": _plate,
    "custom": _plate,  # only its envelope is known
}
