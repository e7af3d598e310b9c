"""Chapter L: deflection, floor vibration and storey drift. The loads are service loads."""

import math
from collections.abc import Callable
from typing import NamedTuple

from design_checks.engine.calc import Calc
from design_checks.engine.check import CheckInput, check
from design_checks.engine.edition import AISC, MABHAS_1392
from design_checks.engine.inputs import choice, count, group, length, load, number, quantity, require
from design_checks.engine.members.axial import MEMBER_CODES
from design_checks.engine.quantity import Q, given, sqrt
from design_checks.engine.sections import Section
from design_checks.engine.sections.built_up import MemberSection
from design_checks.engine.sketch import Sketch
from design_checks.engine.units import FORCE, INERTIA, LENGTH, LINE_LOAD
from qa_project.kit.messages import N_, Text


class _Support(NamedTuple):
    """The greatest deflection is wL⁴/(uniform·EI) + PL³/(point·EI)."""

    label: str
    uniform: float
    point: float


_SUPPORTS = {
    "simple": _Support(N_("Simple span"), 76.8, 48),
    "fixed": _Support(N_("Both ends fixed"), 384, 192),
    "cantilever": _Support(N_("Cantilever from a rigid support"), 8, 3),
}
_USES = {
    "residential": N_("Homes and offices"),
    "commercial": N_("Shops"),
    "fixed_seats": N_("Assembly, with fixed seats"),
    "no_seats": N_("Assembly, without fixed seats"),
    "sports": N_("Workshops and sports halls"),
    "parking": N_("Car parks"),
}
_AT_THE_WORST_POINT = N_("At mid-span, or at a cantilever's tip.")
_GRAVITY = 9810  # mm/s²
_NO_LIMIT = N_("The code sets no figure here: give the project's limit.")


def bending_inertia(p: Section) -> Q:
    """A castellated beam counts on 90% of its section through an opening, which allows for shear."""
    return (0.9 * p.Ix).named("I_e") if p.shape == "castellated" else p.Ix


def deflection(c: Calc, support: str, span: Q, inertia: Q, w: Q, P: Q | None = None) -> Q:
    ends, stiffness = _SUPPORTS[support], c.E * inertia
    sag = w * span**4 / (ends.uniform * stiffness)
    return sag + P * span**3 / (ends.point * stiffness) if P else sag


def check_deflections(
    c: Calc, span: Q, dead: Q, live: Q, total_ratio: Q | None = None, live_ratio: Q | None = None
) -> None:
    live = live.named("Δ_L")
    total = (dead.named("Δ_D") + live).named("Δ_T")
    for id, title, sag, ratio in (
        ("total", N_("Deflection under dead and live load"), total, total_ratio),
        ("live", N_("Deflection under live load"), live, live_ratio),
    ):
        c.strength(f"{id}_deflection", title, "L2", sag, span / (ratio or c.data("deflection_limit", id)))
    c.report(delta_dead=dead, delta_live=live, delta_total=total)


class Span(CheckInput):
    section: MemberSection = group(N_("Section"))
    span: Q = length(N_("Span between supports"), "L", least=100, most=100_000)
    support: str = choice(N_("Supports"), {key: ends.label for key, ends in _SUPPORTS.items()}, "simple")
    inertia: Q | None = quantity(
        INERTIA,
        N_("Effective moment of inertia"),
        "I_e",
        None,
        help=N_("Of a composite or plated beam. Leave empty for the section's own."),
    )

    def sag(self, c: Calc, w: Q, P: Q) -> Q:
        p = self.section.props
        if p.shape == "angle" and not self.inertia:
            c.not_checked(N_("A single angle also bends sideways: give its effective moment of inertia."))
        if self.inertia and self.inertia > bending_inertia(p):
            c.confirm("inertia", N_("The moment of inertia given holds under all of these loads."), "L2")
        return deflection(c, self.support, self.span, self.inertia or bending_inertia(p), w, P)

    def sketch(self) -> Sketch:
        sketch, L, d = Sketch(), float(self.span), float(self.section.props.d)
        sketch.rect(0, 0, L, d)
        size, steps = L / 25, [step / 24 for step in range(25)]
        for x, side in ((0, -1), (L, 1))[: 1 if self.support == "cantilever" else 2]:
            if self.support == "simple":
                sketch.polygon([(x, 0), (x - size / 2, -size), (x + size / 2, -size)], "cut")
            else:
                sketch.rect(x, -size, side * size / 2, d + 2 * size, "cut")
        power = 1 if self.support == "simple" else 2
        bow = [t**2 if self.support == "cantilever" else math.sin(math.pi * t) ** power for t in steps]
        sketch.line([(L * t, -size * y) for t, y in zip(steps, bow, strict=True)], "hidden")
        for share in (0.25, 0.5, 0.75):
            sketch.arrow(share * L, d, -90, "w" if share == 0.5 else "", push=True)
        sketch.dim_x([0, L], -size, -1, "L")
        return sketch


@check(
    "deflection",
    N_("Deflection of a beam"),
    "member",
    codes=MEMBER_CODES,
    example={"section": "IPE300", "span": 6000, "w_dead": 12, "w_live": 6},
)
class Deflection(Span):
    w_dead: Q = load(
        LINE_LOAD, N_("Uniform service dead load"), "w_D", help=N_("With the beam's own weight.")
    )
    w_live: Q = load(LINE_LOAD, N_("Uniform service live load"), "w_L")
    P_dead: Q = load(FORCE, N_("Service dead point load"), "P_D", 0, help=_AT_THE_WORST_POINT)
    P_live: Q = load(FORCE, N_("Service live point load"), "P_L", 0, help=_AT_THE_WORST_POINT)
    total_ratio: Q | None = number(
        N_("Least span over deflection, dead and live load"), "n_T", None, least=50, most=5000, advanced=True
    )
    live_ratio: Q | None = number(
        N_("Least span over deflection, live load"), "n_L", None, least=50, most=5000, advanced=True
    )

    def calculate(self, c: Calc) -> None:
        span = (2 * self.span).named("L_e") if self.support == "cantilever" else self.span
        dead, live = self.sag(c, self.w_dead, self.P_dead), self.sag(c, self.w_live, self.P_live)
        ratios = [
            _no_laxer(c, typed, c.data("deflection_limit", id), max)
            for id, typed in (("total", self.total_ratio), ("live", self.live_ratio))
        ]
        check_deflections(c, span, dead, live, *ratios)
        c.out_of_scope(N_("The member's strength."))


def _no_laxer(c: Calc, typed: Q | None, own: Q, stricter: Callable[[Q, Q], Q]) -> Q:
    """AISC leaves these limits to the engineer. Mabhas 10 lets a project only tighten them."""
    if not typed or c.code == AISC:
        return typed or own
    if stricter(typed, own) != typed:
        c.warn(N_("The limit given is laxer than the code's, so the code's is taken."))
    return stricter(typed, own)


@check(
    "floor_vibration",
    N_("Vibration of a floor beam"),
    "member",
    codes=MEMBER_CODES,
    example={"section": "IPE300", "span": 6000, "use": "residential", "w": 11, "support_deflection": 0},
)
class FloorVibration(Span):
    use: str = choice(N_("Use of the floor"), _USES)
    support_deflection: Q = length(
        N_("Deflection of the supporting girders under the same load"), "Δ_g", least=0, most=500
    )
    least_frequency: Q | None = number(N_("Least frequency, in Hz"), "f_min", None, least=1, most=50)
    w: Q = load(LINE_LOAD, N_("Uniform dead load, with the live load that stays"), "w")
    P: Q = load(FORCE, N_("Point load that stays"), "P", 0, help=_AT_THE_WORST_POINT)

    def refuse_impossible(self) -> None:
        require(self.w, "w", Text("This must be greater than zero."))

    def calculate(self, c: Calc) -> None:
        sag = (self.sag(c, self.w, self.P) + self.support_deflection).named("Δ")
        frequency = (0.18 * sqrt(given("g", _GRAVITY) / sag.number_in("mm"))).named("f")
        c.step(N_("Natural frequency, in Hz"), "L4", sag, frequency)
        c.report(delta=sag, frequency=frequency)
        c.out_of_scope(N_("The floor's acceleration under walking, rhythmic activity or machines."))
        needed = self.least_frequency
        if c.code != AISC:
            own = c.data("floor_frequency", "residential" if c.code == MABHAS_1392 else self.use)
            needed = _no_laxer(c, needed, own, max)
        if needed:
            c.strength("frequency", N_("Natural frequency, in Hz"), "L4", needed, frequency)
        else:
            c.not_checked(_NO_LIMIT)


@check(
    "storey_drift",
    N_("Storey drift"),
    "member",
    codes=MEMBER_CODES,
    example={"height": 3500, "action": "earthquake", "Cd": 4, "storeys": 6, "drift": 15},
)
class StoreyDrift(CheckInput):
    height: Q = length(N_("Storey height"), "h", least=1000)
    action: str = choice(N_("Cause of the drift"), {"earthquake": N_("Earthquake"), "wind": N_("Wind")})
    Cd: Q | None = number(N_("Deflection amplification factor"), "C_d", None, least=1, most=10)
    storeys: int | None = count(N_("Storeys in the building"), None, most=200)
    limit: Q | None = number(
        N_("Greatest drift over the storey's height"), "θ_a", None, least=1e-4, most=0.05
    )
    drift: Q = load(
        LENGTH,
        N_("Elastic drift, with second-order effects"),
        "Δ_e",
        signed=True,
        help=N_("Under the earthquake at strength level, also in ASD, or under the service wind."),
    )

    def refuse_impossible(self) -> None:
        problem = Text("An earthquake's drift needs Cd, and the wind's takes none.")
        require(bool(self.Cd) == (self.action == "earthquake"), "Cd", problem)

    def calculate(self, c: Calc) -> None:
        drift = (self.Cd * abs(self.drift) if self.Cd else abs(self.drift)).named("Δ_M")
        rotation, plastic = drift / self.height, (drift - abs(self.drift)) / self.height
        c.report(design_drift=drift, rotation=rotation, plastic_rotation=plastic)
        limit, clause = self.limit, "L3"
        if self.Cd and c.code != AISC:
            own = c.data("seismic_drift", "low" if self.storeys and self.storeys <= 5 else "tall")
            limit, clause = _no_laxer(c, limit, own, min), "Standard 2800, 3-5"
        if limit:
            c.strength("drift", N_("Storey drift"), clause, drift, limit * self.height)
        else:
            c.not_checked(_NO_LIMIT)
        c.out_of_scope(N_("The storey's stability and torsion, and the gap to the next building."))

    def sketch(self) -> Sketch:
        sketch, h = Sketch(), float(self.height)
        for lean in (0, h / 8):
            sketch.line([(0, 0), (lean, h), (1.5 * h + lean, h), (1.5 * h, 0)], "hidden" if lean else "line")
        sketch.label(1.5 * h + h / 16, 1.04 * h, "Δ")
        sketch.arrow(0, h, 0, "V", push=True)
        sketch.dim_y([0, h], 1.5 * h + h / 8, 1, "h")
        return sketch
