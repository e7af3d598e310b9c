"""The seismic load combinations of chapter 4, on one force or moment."""

from design_checks.engine.calc import Calc
from design_checks.engine.check import CheckInput, check
from design_checks.engine.guideline.drawing import bay
from design_checks.engine.guideline.rules import CODES, must_carry
from design_checks.engine.inputs import REQUIRED, Inputs, choice, group, number, quantity, require
from design_checks.engine.quantity import Q, greatest, least
from design_checks.engine.sketch import Sketch
from design_checks.engine.units import FORCE, MOMENT, Kind
from qa_project.kit.messages import N_, Text

_LEVELS = {
    "design": N_("Design earthquake (4-2)"),
    "amplified": N_("Amplified earthquake (4-3)"),
    "expected": N_("Greatest expected earthquake (4-4)"),
}
_CLAUSES = {"design": "4-2", "amplified": "4-3", "expected": "4-4"}
_SYSTEMS = {"moment": N_("Moment frame"), "braced": N_("Braced frame"), "dual": N_("Dual system")}
_LABELS = {
    "D": N_("Dead load"),
    "L": N_("Floor live load"),
    "L_r": N_("Roof live load"),
    "S": N_("Snow load"),
    "H": N_("Soil pressure"),
}
_QUAKE = N_("Earthquake: E, or Eexp for 4-4")
_POSITIVE, _NEGATIVE = N_("Allowable, in the positive sense"), N_("Allowable, in the negative sense")


def _effect(kind: Kind, symbol: str) -> Q:
    return quantity(kind, _LABELS[symbol], symbol, 0, least=-kind.largest)


class Forces(Inputs):
    D: Q = _effect(FORCE, "D")
    L: Q = _effect(FORCE, "L")
    Lr: Q = _effect(FORCE, "L_r")
    S: Q = _effect(FORCE, "S")
    H: Q = _effect(FORCE, "H")
    E: Q = quantity(FORCE, _QUAKE, "E", least=-FORCE.largest)
    allowable: Q | None = quantity(FORCE, _POSITIVE, "R_a", None)
    allowable_negative: Q | None = quantity(FORCE, _NEGATIVE, "R_an", None)

    def envelope(self, c: Calc, quake: Q, amplified: bool) -> tuple[Q, Q]:
        """The greatest and the least, with the earthquake each way and with roof live load or snow."""
        factor = c.data("guideline_live_combination", "amplified" if amplified else "design")

        def cases(E: Q, roof: Q) -> tuple[Q, Q, Q]:
            variable = factor * (self.L + roof + E + self.H)
            if amplified:
                return 0.8 * (self.D + E + self.H), 0.8 * self.D + variable, 0.5 * self.D + 0.8 * (E + self.H)
            return self.D + E + self.H, self.D + variable, 0.6 * self.D + E + self.H

        most = (case.named(f"C_{n}+") for n, case in enumerate(cases(quake, max(self.Lr, self.S)), 1))
        fewest = (case.named(f"C_{n}−") for n, case in enumerate(cases(-quake, min(self.Lr, self.S)), 1))
        return greatest(*most).named("R_max"), least(*fewest).named("R_min")


class Moments(Forces):
    D: Q = _effect(MOMENT, "D")
    L: Q = _effect(MOMENT, "L")
    Lr: Q = _effect(MOMENT, "L_r")
    S: Q = _effect(MOMENT, "S")
    H: Q = _effect(MOMENT, "H")
    E: Q = quantity(MOMENT, _QUAKE, "E", least=-MOMENT.largest)
    allowable: Q | None = quantity(MOMENT, _POSITIVE, "R_a", None)
    allowable_negative: Q | None = quantity(MOMENT, _NEGATIVE, "R_an", None)


@check(
    "guideline_combinations",
    N_("Guideline: seismic load combinations"),
    "guideline",
    codes=CODES,
    example={
        "level": "amplified",
        "system": "braced",
        "force": {"D": 600, "L": 250, "S": 40, "E": 400, "allowable": 1300, "allowable_negative": 500},
    },
)
class Combinations(CheckInput):
    level: str = choice(N_("Combinations"), _LEVELS)
    system: str | None = choice(N_("Lateral system, for 4-3"), _SYSTEMS, None)
    Cp: Q | None = number(N_("Strain-hardening factor, for 4-4"), "C_p", None, least=0.5, most=2)
    Ry: Q | None = number(
        N_("Expected yield ratio of the yielding member, for 4-4"), "R_y", None, least=1, most=2
    )
    FS: Q | None = number(N_("Factor to the service level, for 4-4"), "FS", None, least=1, most=2)
    force: Forces | None = group(N_("A force, by load"), None)
    moment: Moments | None = group(N_("A moment, by load"), None)

    def refuse_impossible(self) -> None:
        super().refuse_impossible()
        require(self.force or self.moment, "force", Text("Give a force or a moment."))
        for name in {"amplified": ("system",), "expected": ("Cp", "Ry", "FS")}.get(self.level, ()):
            require(getattr(self, name), name, REQUIRED)

    def _quake(self, c: Calc, E: Q) -> Q:
        if self.level == "amplified":
            return (c.data("guideline_overstrength", self.system or "") * abs(E)).named("E_Ω")
        if self.level == "expected" and self.Cp and self.Ry and self.FS:
            return (self.Cp * self.Ry * abs(E) / self.FS).named("E_es")
        return abs(E)

    def calculate(self, c: Calc) -> None:
        clause = _CLAUSES[self.level]
        for id, title, effects in (("force", N_("Force"), self.force), ("moment", N_("Moment"), self.moment)):
            if not effects:
                continue
            most, fewest = effects.envelope(c, self._quake(c, effects.E), self.level == "amplified")
            with c.part(id, title):
                c.step(_LEVELS[self.level], clause, most, fewest)
                c.report(max=most, min=fewest)
                if most > 0:
                    must_carry(c, "positive", N_("Positive sense"), clause, most, effects.allowable)
                if fewest < 0:
                    must_carry(
                        c, "negative", N_("Negative sense"), clause, abs(fewest), effects.allowable_negative
                    )
        c.out_of_scope(N_("Combinations without earthquake. Allowable stresses take no one-third increase."))

    def sketch(self) -> Sketch:
        sketch = bay(6000, 3500, "none" if self.system in (None, "moment") else "X")
        for x, name in ((1500, "D"), (3000, "L"), (4500, "Lr, S")):
            sketch.arrow(x, 3570, -90, name, push=True)
        sketch.arrow(-70, 3500, 0, "±E", push=True)
        sketch.arrow(-70, 900, 0, "H", push=True)
        return sketch
