"""What a check found. `model_dump(mode="json")` stores all of it, and `model_validate` reads it back."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, PlainSerializer, PlainValidator

from design_checks.engine.coverage import Basis
from design_checks.engine.lines import Amount, Line
from design_checks.engine.plot import Plot
from design_checks.engine.sketch import Sketch
from design_checks.engine.units import System, restated
from qa_project.kit.messages import Text, Translate

Verdict = Literal["pass", "fail", "incomplete"]
Sentence = Annotated[
    Text,
    PlainValidator(lambda value: value if isinstance(value, Text) else Text.from_json(value)),
    PlainSerializer(Text.to_json),
]
# The ratio of a broken rule, or of a demand on no strength at all. JSON has no infinity.
HIGHEST_RATIO = 999.0
# Unit conversion must not fail a size that sits exactly on its limit.
ROUNDING = 1e-9


def restated_text(text: Text, system: System) -> Text:
    """The sentence with its quantities in the units of `system`."""

    def restate(value: Any) -> Any:
        if isinstance(value, Text):
            return restated_text(value, system)
        if isinstance(value, list | tuple):
            return [restate(item) for item in value]
        return restated(value, system) if isinstance(value, str) else value

    return Text(text.template, **{name: restate(value) for name, value in text.params.items()})


class Cited(BaseModel):
    # Where its rule was seen, by the check's clause table. Results of engine 1.0 do not say.
    basis: Basis | Literal["unlisted", ""] = ""

    @property
    def unconfirmed(self) -> bool:
        """Its rule was not seen in the standard's own text, so it carries †."""
        return self.basis not in ("text", "")


class LimitState(Cited):
    """It holds when demand ≤ capacity. For a `minimum` the demand is the limit and the capacity is what
    is provided; for a `maximum` it is the other way round. A `rule` has neither."""

    id: str
    kind: Literal["strength", "minimum", "maximum", "rule"]
    title: Sentence
    clause: str
    demand: Amount | None = None
    capacity: Amount | None = None
    ratio: float
    lines: list[Line] = []
    load_case: str = ""

    @property
    def ok(self) -> bool:
        return self.ratio <= 1 + ROUNDING

    def summary(self, system: System = "si") -> dict[str, Any]:
        return {
            "id": self.id,
            "clause": self.clause,
            "demand": self.demand.number(system) if self.demand else None,
            "capacity": self.capacity.number(system) if self.capacity else None,
            "ratio": self.ratio,
            "unit": self.capacity.unit(system) if self.capacity else "",
            "kind": self.kind,
            "load_case": self.load_case,
            "unconfirmed": self.unconfirmed,
        }


class Step(BaseModel):
    """Working that several limit states share. It comes before them on the sheet."""

    title: Sentence
    clause: str = ""
    lines: list[Line]
    load_case: str = ""


class Confirmation(Cited):
    """A rule that is not a number. The engineer confirms it by listing its id in the input's `confirmed`."""

    id: str
    text: Sentence
    clause: str
    confirmed: bool


class UsedValue(BaseModel):
    """A figure of the edition that is unconfirmed, or that the caller overrode."""

    key: str
    title: Sentence
    amount: Amount


class Given(BaseModel):
    """One input as the sheet lists it: an amount, or a word."""

    path: str
    label: Sentence
    amount: Amount | None = None
    word: Sentence | None = None


class LoadCase(BaseModel):
    name: str
    loads: list[Given]
    verdict: Verdict
    governing: str | None
    ratio: float | None


class Specified(BaseModel):
    """Something to be built and inspected. Sizes are in mm.

    `fields` maps an attribute to the dotted path of the input that holds it, so that the check can be
    run again with the value as built.
    """

    id: str
    title: Sentence
    fields: dict[str, str] = {}


class Weld(Specified):
    type: Literal["CJP", "PJP", "fillet", "plug"]
    joint: Literal["butt", "tee", "corner", "lap"]
    thickness: float  # of the part that the weld develops; of a lap, the thinner part
    size: float | None = None  # a fillet's leg, a PJP weld's throat, a plug's diameter
    length: float | None = None  # of each
    count: int = 1
    electrode: str = ""
    demand_critical: bool = False
    transverse_tension: bool = False


class BoltGroup(Specified):
    grade: str
    diameter: float
    count: int
    hole: str
    joint: Literal["snug", "pretensioned", "slip_critical", "anchor"]
    slip_class: str | None = None
    pretension: float | None = None  # kN
    edge_distance: float | None = None


class ProtectedZone(Specified):
    """Measured along the member from the column face."""

    start: float = 0
    end: float


class FlangeCut(Specified):
    a: float
    b: float
    c: float
    radius: float


class Findings(BaseModel):
    limit_states: list[LimitState] = []
    steps: list[Step] = []
    values: dict[str, Amount] = {}
    not_checked: list[Sentence] = []  # applies, and was not evaluated: the verdict cannot be `pass`
    out_of_scope: list[Sentence] = []  # belongs to another check
    warnings: list[Sentence] = []
    notes: list[Sentence] = []  # conclusions in words
    confirmations: list[Confirmation] = []
    unconfirmed_values: list[UsedValue] = []
    overridden_values: list[UsedValue] = []
    welds: list[Weld] = []
    bolt_groups: list[BoltGroup] = []
    protected_zones: list[ProtectedZone] = []
    flange_cuts: list[FlangeCut] = []
    plots: list[Plot] = []

    @property
    def verdict(self) -> Verdict:
        if not all(state.ok for state in self.limit_states):
            return "fail"
        waiting = any(not item.confirmed for item in self.confirmations)
        return "incomplete" if self.not_checked or waiting else "pass"

    @property
    def ranked(self) -> list[LimitState]:
        """The strengths and whatever else fails, worst first. A detailing limit that is met never governs."""
        deciding = [state for state in self.limit_states if state.kind == "strength" or not state.ok]
        return sorted(deciding, key=lambda state: -round(state.ratio, 9))

    @property
    def detailing(self) -> list[LimitState]:
        return [state for state in self.limit_states if state.kind != "strength"]

    @property
    def governing(self) -> LimitState | None:
        return next(iter(self.ranked), None)

    @property
    def unconfirmed_rules(self) -> list[LimitState]:
        return [state for state in self.limit_states if state.unconfirmed]

    @property
    def rests_on_unconfirmed(self) -> bool:
        """The verdict carries †: it used a formula or a figure that was not seen in the standard's text."""
        return bool(self.unconfirmed_rules or self.unconfirmed_values)

    def state(self, id: str) -> LimitState:
        return {state.id: state for state in self.limit_states}[id]


class Result(Findings):
    """Each limit state is from its own worst load case; `values` are from the governing one."""

    check: str
    title: Sentence
    code: str
    method: str
    engine_version: str
    given: list[Given]
    load_cases: list[LoadCase]  # empty unless the input has `load_cases`
    governing_case: str
    sketch: Sketch

    def summary(self, translate: Translate = str, system: System = "si") -> dict[str, Any]:
        """What `steelqa check --json` prints: in mm, MPa, kN and kN·m, unless `system` says otherwise."""

        def said(*texts: Text) -> list[str]:
            return [restated_text(text, system).render(translate) for text in texts]

        waiting = [
            Text("Not yet confirmed: {item}", item=item.text)
            for item in self.confirmations
            if not item.confirmed
        ]
        return {
            "verdict": self.verdict,
            "governing": self.governing.id if self.governing else None,
            "values": {name: amount.number(system) for name, amount in self.values.items()},
            "limit_states": [state.summary(system) for state in self.ranked],
            "not_checked": said(*self.not_checked, *waiting),
            "detailing": [state.summary(system) for state in self.detailing],
            "out_of_scope": said(*self.out_of_scope),
            "warnings": said(*self.warnings),
            "notes": said(*self.notes),
            "to_confirm": [item.id for item in self.confirmations if not item.confirmed],
            "unconfirmed_values": {used.key: used.amount.number(system) for used in self.unconfirmed_values},
            "unconfirmed_rules": [state.id for state in self.unconfirmed_rules],
            "unconfirmed": self.rests_on_unconfirmed,
            "overridden_values": {used.key: used.amount.number(system) for used in self.overridden_values},
            "load_cases": [case.model_dump(exclude={"loads"}) for case in self.load_cases],
            "units": system,
            "governing_case": self.governing_case or None,
            **self.model_dump(include={"check", "code", "method", "engine_version"}),
        }
