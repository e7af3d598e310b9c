"""The stiffeners of a base, each a cantilever from the column with no help from the plate."""

from collections.abc import Sequence
from typing import NamedTuple

from design_checks.engine.calc import Calc
from design_checks.engine.connections.base_plate.bending import cantilever
from design_checks.engine.connections.base_plate.equilibrium import Balance
from design_checks.engine.connections.base_plate.layout import Base, BaseStiffeners
from design_checks.engine.limit_states import plates, welds
from design_checks.engine.limit_states.anchorage import Pull
from design_checks.engine.limit_states.welds import Welding
from design_checks.engine.quantity import Q, given, greatest, hypot, least, sqrt
from design_checks.engine.units import FORCE, MOMENT
from qa_project.kit.messages import N_

_TO_COLUMN, _TO_PLATE = N_("Stiffener to the column"), N_("Stiffener to the base plate")


class _Way(NamedTuple):
    """Sizes in one direction: the plate's, the column's and the bearing block's."""

    plate: Q
    column: Q
    loaded: Q

    @property
    def overhang(self) -> Q:
        return (self.plate - self.column) / 2

    @property
    def span(self) -> Q:
        return (self.plate - 0.95 * self.column) / 2


def check_stiffeners(
    c: Calc, base: Base, ribs: BaseStiffeners, found: Balance, welding: Welding, column_Fy: Q
) -> None:
    p, N, B = base.footprint, base.plate.N, base.plate.B
    x, y = _Way(N, p.d, found.length), _Way(B, p.bf, found.width)
    # Side plates run past an I shape's flange tips, so no wall of the column stands behind them.
    webs = p.tw if p.shape == "box" else None
    sets = [("stiffener", N_("Stiffeners at the ends"), x, y, found.pulls, webs)]
    if ribs.both_ways:
        turned = [Pull(pull.y, pull.x, pull.T) for pull in found.pulls]
        sets.append(("side_stiffener", N_("Stiffeners at the sides"), y, x, turned, p.tf))
    for id, title, along, across, pulls, wall in sets:
        reach = along.overhang.named("l_s")
        bearing = (found.pressure * _tributary(along, across, ribs.both_ways)).named("w_s")
        pulled, bent = _from_rods(pulls, float(along.column) / 2)
        V = greatest(bearing * least(along.loaded, reach), pulled).named("V_s")
        M = greatest(cantilever(bearing, reach, along.loaded), bent).named("M_s")
        with c.part(id, title):
            c.step(N_("Required strengths"), "J4", V, M)
            _check_plate(c, ribs, reach, V, M)
            # The rods' pull may gather on half the length.
            lift = greatest(bearing, 2 * pulled / reach)
            per_length = _check_welds(c, base, ribs, welding.filler(c), reach, V, M, lift)
            if wall:
                strength = c.available(column_Fy * wall, 0.9, 1.67)
                c.strength("wall", N_("The column's wall behind it"), "J4.1", 2 * per_length, strength)
        for weld, name, length in (("column", _TO_COLUMN, ribs.height), ("plate", _TO_PLATE, reach)):
            sizes = {"size": ribs.leg, "length": length, "count": 8, "fields": {"size": "stiffeners.leg"}}
            welding.specify_weld(c, f"{id}_{weld}_weld", name, "fillet", "tee", ribs.thickness, **sizes)


def _tributary(along: _Way, across: _Way, both_ways: bool) -> Q:
    """The width whose pressure reaches one stiffener, by the shares that the plate's strips take."""
    m, n, between = along.span, across.span, across.column
    inner = between / 2 * 4 * m**2 / (between**2 + 4 * m**2)
    outer = across.overhang * m**2 / (m**2 + n**2) if both_ways else across.overhang
    return least(inner + outer, across.loaded).named("b_t")


def _from_rods(pulls: Sequence[Pull], face: float) -> tuple[Q, Q]:
    """The shear and moment from the rods beyond `face`, on the more loaded half of the plate."""
    loads = [
        (pull.T * (0.5 if abs(pull.y) < 1e-6 else 1), pull.x - face)
        for pull in pulls
        if pull.x > face and pull.y > -1e-6
    ]
    return given("ΣT", sum(T for T, _ in loads), FORCE), given("ΣT·x", sum(T * x for T, x in loads), MOMENT)


def _check_plate(c: Calc, ribs: BaseStiffeners, reach: Q, V: Q, M: Q) -> None:
    """While the tip keeps half the height, bending is worst at the column."""
    Fy, t, h = ribs.yield_stress(c), ribs.thickness, ribs.height
    c.strength("bending", N_("Bending"), "J4.5", M, c.available(Fy * t * h**2 / 6, 0.9, 1.67, "M_n"))
    c.strength("shear", plates.SHEAR_YIELDING, "J4.2", V, plates.shear_yielding(c, Fy, t * h / 2))
    limit = (0.56 * sqrt(c.E / Fy)).named("λ_max")
    c.at_most("slenderness", N_("Width to thickness"), "Table B4.1a", least(h, reach) / t, limit)
    c.note(N_("A stiffener may taper to half its height at the plate's edge."))


def _check_welds(c: Calc, base: Base, ribs: BaseStiffeners, Fexx: Q, reach: Q, V: Q, M: Q, lift: Q) -> Q:
    """A fillet on each face. Returns the greatest force on a unit length of one at the column."""
    h, strength = ribs.height, c.available(welds.nominal_fillet(c, Fexx, ribs.leg), 0.75, 2.0)
    upright = hypot(V / (2 * h), 3 * M / h**2).named("r_u")
    c.strength("column_weld", _TO_COLUMN, "J2.4", upright, strength)
    # The moment's couple, 2h/3 deep, drags along the plate.
    flat = hypot(0.75 * M / (h * reach), lift / 2).named("r_u")
    c.strength("plate_weld", _TO_PLATE, "J2.4", flat, strength)
    welds.check_fillet_size(c, ribs.leg, min(ribs.thickness, base.plate.t), least(h, reach))
    return upright
