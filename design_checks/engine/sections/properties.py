"""Section properties. x is the horizontal axis through the centroid, and y the vertical one."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from design_checks.engine import units
from design_checks.engine.calc import OutOfRange
from design_checks.engine.quantity import Q, given
from design_checks.engine.sections import geometry
from design_checks.engine.sections.geometry import Ring
from design_checks.engine.sections.shapes import OUTLINES, Outline, Plates
from qa_project.kit.messages import Text

STEEL_DENSITY = 7850e-9  # kg/mm³
DESIGN_WALL = 0.93  # of the nominal wall of a rolled hollow section (B4.2)
_KINDS = {
    "A": units.AREA,
    "I": units.INERTIA,
    "J": units.INERTIA,
    "S": units.MODULUS,
    "Z": units.MODULUS,
    "C": units.WARPING,
    "alpha": units.ANGLE,
    "mass": units.LINE_MASS,
    "H": units.NUMBER,
}
_SYMBOLS = {
    **{"alpha": "α", "mass": "m", "gap": "g", "bf_bottom": "b_fb", "tf_bottom": "t_fb"},
    **{"Sx_top": "S_xt", "Sx_bottom": "S_xb", "x_bar": "x̄", "y_bar": "ȳ"},
}


@dataclass(frozen=True, eq=False)
class Section:
    """Each property is a `Q` with its symbol. A castellated beam's are those through an opening."""

    name: str  # empty unless from the catalogue
    shape: str
    rolled: bool
    outline: list[Ring]  # about the centroid; see `geometry`
    d: Q  # depth; a pipe's diameter; an angle's vertical leg
    bf: Q  # width of the (top) flange, of a box, or of an angle's horizontal leg; of one of a pair
    tf: Q
    tw: Q  # of one web
    b: Q  # bf and tw again, under the symbols used for boxes, pipes and angles
    t: Q
    bf_bottom: Q
    tf_bottom: Q
    r: Q  # root radius; a box's outer corner radius
    k: Q  # outer face of the flange to the toe of the fillet
    h: Q  # clear depth of the web, less fillets or corners
    ho: Q  # between flange centroids
    gap: Q  # between the backs of a pair
    A: Q
    mass: Q
    Ix: Q
    Iy: Q
    Ixy: Q
    Sx: Q  # the smaller of top and bottom
    Sx_top: Q
    Sx_bottom: Q
    Sy: Q
    Zx: Q
    Zy: Q
    rx: Q
    ry: Q
    J: Q
    Cw: Q
    rts: Q
    x_bar: Q  # centroid from the left: the back of a channel or an angle
    y_bar: Q  # centroid from the top: the flange of a tee, the heel of an angle
    yp: Q  # plastic neutral axis from the top
    xo: Q  # shear centre from the centroid
    yo: Q
    ro: Q  # polar radius of gyration about the shear centre
    H: Q
    Iw: Q  # major and minor principal axes
    Iz: Q
    rw: Q
    rz: Q
    Sw: Q  # to the farthest fibre
    Sz: Q
    alpha: Q  # from x to the major axis, anticlockwise
    ri: Q  # least radius of gyration of one of a pair; otherwise rz
    nominal_wall: bool = False  # a rolled hollow section whose wall has not been reduced

    @property
    def doubly_symmetric(self) -> bool:
        return self.shape != "custom" and abs(self.xo) + abs(self.yo) < 1e-6

    @property
    def label(self) -> str:
        return self.name or self.shape

    def tagged(self, letter: str) -> "Section":
        """With a letter added to each subscript, to tell two members apart on one sheet: d_c, t_fc."""
        sizes = {name: value for name, value in vars(self).items() if isinstance(value, Q)}
        renamed: dict[str, Any] = {
            name: value.named(value.symbol + ("" if "_" in value.symbol else "_") + letter)
            for name, value in sizes.items()
        }
        return replace(self, **renamed)

    def require_shape(self, *shapes: str) -> None:
        """Stop as `incomplete` unless the section is one of `shapes`."""
        if self.shape not in shapes:
            raise OutOfRange(Text("This check does not cover a section of shape {shape}.", shape=self.shape))


@lru_cache(maxsize=512)
def build(name: str, p: Plates, rolled: bool, tabulated: tuple[tuple[str, float], ...] = ()) -> Section:
    section = from_outline(name, p, rolled, OUTLINES[p.shape](p), tabulated)
    if p.shape.startswith("double_"):
        single = build("", replace(p, shape=p.shape.removeprefix("double_")), rolled)
        return replace(section, ri=single.rz.named("r_i"))
    return section


def from_outline(
    name: str, p: Plates, rolled: bool, outline: Outline, tabulated: tuple[tuple[str, float], ...] = ()
) -> Section:
    raw = geometry.moments(outline.rings)
    cx, cy = raw.Qy / raw.A, raw.Qx / raw.A
    rings = geometry.moved(outline.rings, -cx, -cy)
    own, known = geometry.moments(rings), dict(tabulated)
    xs, ys = zip(*(point for ring in rings for point in ring), strict=True)
    Zx, plastic_level = geometry.plastic(rings)
    sx, sy = outline.shear_centre or (cx, cy)
    k = known.get("k", max(p.r, p.tf) if p.shape == "box" else p.tf + p.r)
    flanges = 1 if p.shape in ("tee", "angle", "double_angle") else 2
    v = {name: getattr(p, name) for name in ("d", "bf", "tf", "tw", "bf_bottom", "tf_bottom", "r", "gap")}
    v |= {"b": p.bf, "t": p.tw, "k": k, "h": p.d - flanges * k + p.tf - p.tf_bottom}
    if p.shape == "box" and rolled:
        v["h"] = p.d - 3 * p.tf
    v |= {"ho": p.d - (p.tf + p.tf_bottom) / 2, "x_bar": -min(xs), "y_bar": max(ys)}
    v |= {"A": own.A, "Ix": own.Ix, "Iy": own.Iy, "Ixy": own.Ixy if p.shape == "angle" else 0}
    v |= {"Zx": Zx, "Zy": geometry.plastic(geometry.turned(rings, 90))[0], "yp": max(ys) - plastic_level}
    v |= {"J": outline.J, "Cw": outline.Cw, "xo": round(sx - cx, 7), "yo": round(sy - cy, 7)} | known
    v |= {"Sx_top": v["Ix"] / max(ys), "Sx_bottom": v["Ix"] / -min(ys), "Sy": v["Iy"] / max(map(abs, xs))}
    v["Sx"] = min(v["Sx_top"], v["Sx_bottom"])
    if "Sx" in known:
        v |= {side: v[side] * known["Sx"] / v["Sx"] for side in ("Sx_top", "Sx_bottom")}
    v |= {"rx": math.sqrt(v["Ix"] / v["A"]), "ry": math.sqrt(v["Iy"] / v["A"])} | known
    offset = v["xo"] ** 2 + v["yo"] ** 2
    v["ro"] = math.sqrt(offset + (v["Ix"] + v["Iy"]) / v["A"])
    v |= {"H": 1 - offset / v["ro"] ** 2, "rts": math.sqrt(math.sqrt(v["Iy"] * v["Cw"]) / v["Sx"])}
    v |= _principal(v, rings) | {"mass": v["A"] * STEEL_DENSITY}
    v["ri"] = v["rz"]
    named: dict[str, Any] = {key: _named(key, value) for key, value in v.items()}
    return Section(name, p.shape, rolled, rings, **named)


def with_design_wall(p: Plates, tabulated: tuple[tuple[str, float], ...] = ()) -> Section:
    """A rolled box or pipe of these nominal sizes, at the wall that B4.2 lets it count on."""
    walls = {key: DESIGN_WALL * getattr(p, key) for key in ("tf", "tw", "tf_bottom", "r")}
    thinned = replace(p, **walls)
    nominal, design = build("", p, True), build("", thinned, True)

    def at_design_wall(key: str, value: float) -> float:
        """European tables are for the nominal wall, and AISC's for the design wall."""
        full, reduced = float(getattr(nominal, key)), float(getattr(design, key))
        return value * reduced / full if reduced < full and value > (full + reduced) / 2 else value

    section = build("", thinned, True, tuple((key, at_design_wall(key, value)) for key, value in tabulated))
    worked: dict[str, Any] = {
        key: (DESIGN_WALL * getattr(nominal, key).named("t_nom")).named(getattr(section, key).symbol)
        for key in ("t", "tf", "tw")
    }
    return replace(section, **worked)


def _principal(v: dict[str, float], rings: list[Ring]) -> dict[str, float]:
    mean, half = (v["Ix"] + v["Iy"]) / 2, (v["Ix"] - v["Iy"]) / 2
    radius = math.hypot(half, v["Ixy"])
    alpha = math.degrees(math.atan2(-v["Ixy"], half)) / 2 if radius > 1e-9 * mean else 0
    ws, zs = zip(*(point for ring in geometry.turned(rings, -alpha) for point in ring), strict=True)
    Iw, Iz = mean + radius, mean - radius
    radii = {"rw": math.sqrt(Iw / v["A"]), "rz": math.sqrt(Iz / v["A"])}
    moduli = {"Sw": Iw / max(map(abs, zs)), "Sz": Iz / max(map(abs, ws))}
    return {"Iw": Iw, "Iz": Iz, "alpha": alpha} | radii | moduli


def _named(key: str, value: float) -> Q:
    symbol = _SYMBOLS.get(key) or (f"{key[0]}_{key[1:]}" if key[1:] else key)
    return given(symbol, value, _KINDS.get(key) or _KINDS.get(key[0], units.LENGTH))
