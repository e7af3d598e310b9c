"""The unbraced length of a beam, and the gain from its moment gradient (F1)."""

from design_checks.engine.calc import Calc
from design_checks.engine.inputs import Inputs, group, length, number, quantity, require
from design_checks.engine.quantity import Q, given, greatest
from design_checks.engine.sections import Section
from design_checks.engine.units import MOMENT
from qa_project.kit.messages import N_, Text


def _moment(label: str, symbol: str) -> Q:
    field: Q = quantity(MOMENT, label, symbol, least=-MOMENT.largest)
    return field


class MomentDiagram(Inputs):
    """Between two braced points. Only its shape counts."""

    start: Q = _moment(N_("At the first brace"), "M_1")
    quarter: Q = _moment(N_("At the quarter point"), "M_A")
    middle: Q = _moment(N_("At the middle"), "M_B")
    three_quarters: Q = _moment(N_("At the three-quarter point"), "M_C")
    end: Q = _moment(N_("At the second brace"), "M_2")

    def refuse_impossible(self) -> None:
        require(any(self.moments), "middle", Text("The diagram has no moment."))

    @property
    def moments(self) -> tuple[Q, ...]:
        return self.start, self.quarter, self.middle, self.three_quarters, self.end

    @property
    def peak(self) -> Q:
        return greatest(*map(abs, self.moments)).named("M_max")

    @property
    def reverses(self) -> bool:
        return min(self.moments) < 0 < max(self.moments)

    def factor(self) -> Q:
        inside = 3 * abs(self.quarter) + 4 * abs(self.middle) + 3 * abs(self.three_quarters)
        return (12.5 * self.peak / (2.5 * self.peak + inside)).named("C_b")


class Unbraced(Inputs):
    Lb: Q = length(
        N_("Unbraced length of the compression flange"),
        "L_b",
        least=0,
        help=N_("Zero if it is held throughout."),
    )
    Cb: Q = number(N_("Moment gradient factor"), "C_b", 1, least=1, most=5)
    moment_diagram: MomentDiagram | None = group(
        N_("Moment diagram between two braces"),
        None,
        help=N_("In place of Cb, for every load case. Not for a cantilever whose tip is free."),
    )

    def refuse_impossible(self) -> None:
        super().refuse_impossible()
        require(self.Cb == 1 or not self.moment_diagram, "Cb", Text("Give Cb or the diagram, not both."))

    def reversed_share(self, p: Section) -> Q | None:
        """The moment that compresses the other face of a section with unequal faces, over the greatest."""
        diagram = self.moment_diagram
        if not diagram or not diagram.reverses or p.doubly_symmetric or p.shape == "channel":
            return None
        return min(abs(min(diagram.moments)), max(diagram.moments)) / diagram.peak

    def gradient_factor(self, c: Calc, p: Section) -> Q:
        if not self.moment_diagram:
            return self.Cb
        # Equation F1-1 does not hold for unequal faces in reverse curvature.
        Cb = given("C_b", 1) if self.reversed_share(p) else self.moment_diagram.factor()
        c.step(N_("Moment gradient factor"), "F1", Cb)
        c.report(Cb=Cb)
        return Cb
