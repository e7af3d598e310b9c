"""The crossing of an X brace: one diagonal runs through, and a gusset splices the other."""

import math

from design_checks.engine.calc import Calc
from design_checks.engine.check import check
from design_checks.engine.connections.brace_end import WeldedEnd
from design_checks.engine.connections.gussets import SEISMIC_LOADS, Gusseted
from design_checks.engine.inputs import flag, group, length, load, require
from design_checks.engine.limit_states import welds
from design_checks.engine.quantity import Q, given
from design_checks.engine.sketch import Sketch
from design_checks.engine.svg import Point
from design_checks.engine.units import FORCE, LENGTH
from qa_project.kit.messages import N_, Text

# The share of a brace's force that holds it sideways at a point.
_BRACING_FORCE = 0.02


@check(
    "x_gusset",
    N_("Gusset at the crossing of an X brace"),
    "connection",
    example={
        "brace": {"section": "2UNP120", "grade": "ST37"},
        "gusset": {"thickness": 15, "width": 560, "height": 560, "grade": "ST37"},
        "welded": {"leg": 6, "lap": 220},
        "through": {"leg": 5, "lap": 400},
        **{"angle": 45, "clearance": 30, "Tu": 600, "Pu": 400},
    },
)
class XGusset(Gusseted):
    """The diagonals are alike. The origin is their crossing, and the centre of the gusset."""

    through: WeldedEnd = group(N_("Welds of the diagonal that runs through"))
    clearance: Q = length(N_("Brace end to the other diagonal, along its axis"), "L_1")
    seismic: bool = flag(N_("It is part of a seismic frame"))
    Tu: Q = load(FORCE, N_("Tension"), "T_u")
    Pu: Q = load(FORCE, N_("Compression"), "P_u", 0)

    @property
    def reach(self) -> float:
        """From the crossing to the cut diagonal's end."""
        along, up = self.axis
        return float(self.brace.section.props.d) / (4 * along * up) + float(self.clearance)

    @property
    def tip(self) -> Point:
        return self.reach * self.axis[0], self.reach * self.axis[1]

    @property
    def bounds(self) -> tuple[Point, Point]:
        right, top = float(self.gusset.width) / 2, float(self.gusset.height) / 2
        return (-right, -top), (right, top)

    def refuse_clash(self, x: float, y: float) -> None:
        (along, up), half = self.axis, float(self.brace.section.props.d) / 2
        require(x * up + y * along >= half, "clearance", Text("The brace would run into the other diagonal."))

    def refuse_impossible(self) -> None:
        super().refuse_impossible()
        (along, up), (right, top), half = self.axis, self.bounds[1], float(self.brace.section.props.d) / 2
        covered = min(right / along - half * abs(up / along), top / up - half * abs(along / up))
        require(
            self.through.lap <= 2 * covered,
            "through.lap",
            Text("The weld is longer than the edge that carries it."),
        )

    def calculate(self, c: Calc) -> None:
        # The other diagonal does not stop the plate turning, so it buckles between the two cut ends.
        free = (2 * (given("L_x", self.reach, LENGTH) + self.end.start)).named("L")
        self.check_brace_end(c, self.Tu, self.Pu, free, seismic=self.seismic)
        # Both cut ends are built alike.
        for weld in c.found.welds:
            weld.count *= 2
        for bolts in c.found.bolt_groups:
            bolts.count *= 2
        with c.part("through", N_("Diagonal that runs through")):
            self._check_through(c)
        c.out_of_scope(N_("The diagonals' own buckling, and their ends at the frame's corners."))
        c.out_of_scope(SEISMIC_LOADS)

    def _check_through(self, c: Calc) -> None:
        brace, t, leg, lap = self.brace, self.gusset.thickness, self.through.leg, self.through.lap
        brace.check_tension(c, self.Tu, brace.slotted_area(t), given("U", 1))
        held = (_BRACING_FORCE * max(self.Tu, self.Pu)).named("R_u")
        strength = welds.fillet(c, self.filler(c), leg, given("n", brace.weld_lines) * lap)
        c.strength("weld", welds.WELD, "J2.4", held, strength)
        self.through.detail(c, self, brace, t, "through", N_("Diagonal that runs through"), "through")

    def sketch(self) -> Sketch:
        s, (right, top), (along, up) = Sketch(), self.bounds[1], self.axis
        half, far, lap = (
            float(self.brace.section.props.d) / 2,
            1.3 * math.hypot(right, top),
            float(self.through.lap) / 2,
        )

        def at(distance: float, aside: float) -> Point:
            return distance * along + aside * up, aside * along - distance * up

        s.rect(-right, -top, 2 * right, 2 * top, "plate")
        s.polygon([at(-far, -half), at(far, -half), at(far, half), at(-far, half)])
        for side in (-1, 1):
            s.line([at(-lap, side * half), at(lap, side * half)], "weld")
            end = self.draw_brace(s, far - self.reach - float(self.end.reach), (side, side))
        s.line([(-end[0], -end[1]), end], "axis")
        s.arrow(*end, self.angle, "Tu")
        s.dim_x([-right, right], far * up + half, 1)
        s.dim_y([-top, top], -far * along - half, -1)
        self.draw_sizes(s, w2=self.through.leg, l2=self.through.lap)
        return s
