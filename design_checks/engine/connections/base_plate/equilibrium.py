"""How the concrete and the rods balance an axial force and moments."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from design_checks.engine.calc import Calc, OutOfRange
from design_checks.engine.connections.base_plate.layout import Base
from design_checks.engine.limit_states.anchorage import Pull
from design_checks.engine.limit_states.anchors import Anchors
from design_checks.engine.quantity import Q, given, greatest, least, sqrt
from design_checks.engine.units import AREA, FORCE
from qa_project.kit.messages import N_, Text

_OVERTURNING, _WORKING = N_("Bearing under the moment"), N_("Bearing length and rod tension")
_UNBALANCED = Text("The plate and the rods: the concrete cannot balance these loads.")


@dataclass(frozen=True)
class Balance:
    """A block of uniform `pressure`, `length` by `width`, at the corner opposite the most loaded rod."""

    pressure: Q
    length: Q
    width: Q
    row: Q  # the tension in the worse row, were all its rods as loaded as the worst
    pulls: list[Pull]
    lifted: bool
    even_rows: bool


def balance(c: Calc, base: Base, P: Q, Mx: Q, My: Q) -> Balance:
    """`P` is positive in compression, and neither moment is negative."""
    fp = c.available(0.85 * base.fc * least(sqrt(base.A2_over_A1), 2), 0.65, 2.31, "f_pn").named("f_p,max")
    q = (fp * base.plate.B).named("q")
    c.step(N_("Bearing strength of the concrete"), "J8", q)
    c.strength(
        "bearing", N_("Bearing on the concrete"), "J8", greatest(P, 0), (q * base.plate.N).named("P_d")
    )
    rods = base.anchors
    if not (My or (rods and rods.per_side)):
        return _on_two_rows(c, base, fp, q, P, Mx)
    if not rods:
        raise OutOfRange(Text("The anchor rods: they are not given."))
    if q * base.plate.N < P:
        raise OutOfRange(_UNBALANCED)
    return _on_every_rod(c, base, rods, fp, P, Mx, My)


def _on_two_rows(c: Calc, base: Base, fp: Q, q: Q, P: Q, M: Q) -> Balance:
    """Design Guide 1, 3.3 and 3.4."""
    N, B, f = base.plate.N, base.plate.B, base.anchor_offset
    arm, about_rods = (f + N / 2).named("d′"), (M + P * f).named("M_a")
    # The longest useful bearing block ends at the rods, unless the axial force alone needs more.
    longest = greatest(arm, least(P / q, N)).named("Y_max")
    resisted = (q * longest * (arm - longest / 2)).named("M_d")
    c.strength("overturning", _OVERTURNING, "DG1 3.4", greatest(about_rods, 0), resisted)
    if q * N < P or about_rods > resisted:
        raise OutOfRange(_UNBALANCED)
    far = 0.0
    if P > 0 and N / 2 - P / (2 * q) >= M / P:
        Y = (N - 2 * M / P).named("Y")
        pressure, T = (P / (B * Y)).named("f_p"), abs(0 * P).named("T_u")
    elif about_rods > 0:
        Y = (arm - sqrt(greatest(arm**2 - 2 * about_rods / q, 0))).named("Y")
        pressure, T = fp, greatest(q * Y - P, 0).named("T_u")
    else:  # the whole plate lifts
        Y, pressure, T = 0 * N, 0 * fp, (M / (2 * f) - P / 2).named("T_u")
        far = float(-P - T)
    c.step(_WORKING, "DG1 3.3, 3.4", Y, pressure, T)
    c.report(Y=Y, fp=pressure, T=T)
    per_row = base.anchors.per_row if base.anchors else 1
    pulls = [Pull(x, y, (float(T) if x > 0 else far) / per_row) for x, y in base.rod_positions]
    return Balance(pressure, Y, B, T, pulls, lifted=about_rods < 0, even_rows=True)


def _on_every_rod(c: Calc, base: Base, rods: Anchors, fp: Q, P: Q, Mx: Q, My: Q) -> Balance:
    """The guide's stress block, shortened both ways. The rods' tension rises linearly from the far corner.

    The least tension that keeps the block within `fp` is taken, so two rows under one moment give the guide's result.
    """
    N, B, spots = base.plate.N, base.plate.B, base.rod_positions
    n, f, g = given("n_a", len(spots)), base.anchor_offset, (rods.row_width / 2).named("g")
    Sx, Sy = (
        given(name, sum(spot[axis] ** 2 for spot in spots), AREA) for axis, name in enumerate(("Σx²", "Σy²"))
    )
    # The uplift at which the rods alone would hold the moments, with the far corner just slack.
    lifting = (n * (Mx * f / Sx + My * g / Sy)).named("T_0")
    if lifted := lifting <= -P:
        total, pressure, Y, X = (-P).named("ΣT"), 0 * fp, 0 * N, 0 * B
        worst = ((total + lifting) / n).named("T_1")
        c.strength("overturning", _OVERTURNING, "DG1 3.4", 0 * total, fp * N * B)
    else:

        def block(T: Q) -> tuple[Q, Q, Q]:
            force, left = (P + T).named("C"), (1 - T / lifting) if lifting else 1
            return force, (N - 2 * Mx * left / force).named("Y"), (B - 2 * My * left / force).named("X")

        def stress(T: float) -> float:
            if float(P) + T <= 0:
                return math.inf
            force, Y, X = map(float, block(given("ΣT", T, FORCE)))
            return force / (Y * X) if min(Y, X) > 0 else math.inf

        low = max(-float(P), 0)
        best = _lowest(stress, low, float(lifting))
        force, Y, X = block(given("ΣT′", best, FORCE))
        c.note(N_("ΣT′ is the rod tension that would ease the concrete most. ΣT is the least that suffices."))
        if not c.strength("overturning", _OVERTURNING, "DG1 3.4", force, fp * Y * X).ok:
            raise OutOfRange(_UNBALANCED)
        total = given("ΣT", _first(lambda T: stress(T) <= fp, low, best), FORCE)
        force, Y, X = block(total)
        pressure, worst = (force / (Y * X)).named("f_p"), (2 * total / n).named("T_1")
    # Each rod's share of `lifting`, scaled down while the plate bears, and topped up once it lifts.
    scale, more = (
        (1, float((total - lifting) / n)) if lifted else (float(total / lifting) if lifting else 0, 0)
    )
    slopes = float(Mx / Sx), float(My / Sy)
    pulls = [
        Pull(x, y, scale * (slopes[0] * (x + float(f)) + slopes[1] * (y + float(g))) + more) for x, y in spots
    ]
    c.step(_WORKING, "DG1 3.3, 3.4", pressure, worst)
    in_row = given("T", sum(pull.T for pull in pulls if pull.x == f), FORCE)
    c.report(Y=Y, X=X, fp=pressure, T=in_row, T_rod=worst, T_total=total)
    row = (given("n", rods.per_row) * worst).named("T_u")
    return Balance(pressure, Y, X, row, pulls, lifted, even_rows=False)


def _lowest(function: Callable[[float], float], low: float, high: float) -> float:
    """Where a function with one trough is least. It may be infinite towards `low`."""
    for _ in range(45):
        left, right = low + 0.382 * (high - low), low + 0.618 * (high - low)
        low, high = (low, right) if function(left) < function(right) else (left, high)
    return high


def _first(holds: Callable[[float], bool], low: float, high: float) -> float:
    if holds(low):
        return low
    for _ in range(45):
        middle = (low + high) / 2
        low, high = (low, middle) if holds(middle) else (middle, high)
    return high
