"""The recorder that a check writes one load case into."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from design_checks.engine.coverage import Coverage
from design_checks.engine.edition import Edition
from design_checks.engine.lines import Amount, lines_of
from design_checks.engine.quantity import Q, alike, as_q, constant, given
from design_checks.engine.result import HIGHEST_RATIO, Confirmation, Findings, LimitState, Step, UsedValue
from qa_project.kit.messages import Text

Title = str | Text  # a string is marked with N_


class OutOfRange(Exception):
    """No formula here covers the case. The calculation stops, and is `incomplete` for this reason."""

    def __init__(self, reason: Text) -> None:
        super().__init__(reason)
        self.reason = reason


def _text(title: Title) -> Text:
    return title if isinstance(title, Text) else Text(title)


class Calc:
    def __init__(
        self,
        edition: Edition,
        method: str = "LRFD",
        *,
        E: Q | None = None,
        G: Q | None = None,
        overrides: Mapping[str, Q] | None = None,
        confirmed: Collection[str] = (),
        coverage: Coverage | None = None,
        inch_pound: bool = False,
        peak_loads: Mapping[str, float] | None = None,
    ) -> None:
        self.edition = edition
        self.code = edition.code
        self.method = method
        self.lrfd = method == "LRFD"
        self.E = E or constant(200_000, "MPa").named("E")
        self.G = G or (self.E / 2.6).named("G")
        # Brings a capacity-limited seismic force to the level of the method's loads.
        self.alpha_s = given("α_s", 1.0 if self.lrfd else 1.5)
        self.inch_pound = inch_pound  # ASTM grades take their strengths in ksi
        self.peak_loads = peak_loads or {}  # the greatest size of each load, over all the cases
        self.found = Findings()
        self._overrides = overrides or {}
        self._confirmed = confirmed
        self._coverage = coverage or Coverage()
        self._shared: dict[int, Q] = {}
        self._phi: float | None = None
        self._parts: list[tuple[str, Text]] = []

    def has(self, *key: str) -> bool:
        return ".".join(key) in self.edition.data

    def is_corrected(self, *key: str) -> bool:
        return ".".join(key) in self._overrides

    def data(self, *key: str) -> Q:
        """A figure of the edition: `data("bolt_Fu", "A490")`. Its use is noted if it is unconfirmed."""
        datum = self.edition.data[".".join(key)]
        value = self._overrides.get(datum.key, datum.value)
        overridden = datum.key in self._overrides
        if overridden or not datum.confirmed:
            title, row = Text(datum.title), datum.key.partition(".")[2]
            title = Text("{title} ({row})", title=title, row=row) if row else title
            used = self.found.overridden_values if overridden else self.found.unconfirmed_values
            _add_once(used, UsedValue(key=datum.key, title=title, amount=Amount.of(value)))
        return value

    def available(self, nominal: Q, phi: float, omega: float, symbol: str = "R_n") -> Q:
        """φ·Rn in LRFD, Rn/Ω in ASD. `symbol` names the nominal strength unless it has a name."""
        if self._phi:
            phi, omega = self._phi, 1.5 / self._phi
        nominal = nominal if nominal.symbol else nominal.named(symbol)
        result = f"{nominal.symbol.partition('_')[0]}_{'d' if self.lrfd else 'a'}"
        return (given("φ", phi) * nominal if self.lrfd else nominal / given("Ω", omega)).named(result)

    def strength(self, id: str, title: Title, clause: str, demand: float, capacity: float) -> LimitState:
        """A limit state. The available strength is also reported as the value `id`."""
        required, available = alike(demand, capacity)
        state = self._compare("strength", id, title, clause, abs(required), available)
        self.found.values.setdefault(state.id, Amount.of(available))
        return state

    def interaction(self, id: str, title: Title, clause: str, total: Q, limit: float = 1.0) -> LimitState:
        """A limit state whose formula is a sum of ratios."""
        return self._compare("strength", id, title, clause, *alike(total, Q(limit)))

    def at_least(self, id: str, title: Title, clause: str, provided: float, limit: float) -> LimitState:
        return self._compare("minimum", id, title, clause, *alike(limit, provided))

    def at_most(self, id: str, title: Title, clause: str, provided: float, limit: float) -> LimitState:
        return self._compare("maximum", id, title, clause, *alike(provided, limit))

    def rule(self, id: str, title: Title, clause: str, holds: bool) -> LimitState:
        """A yes-or-no requirement that the input decides. The title states what must be so."""
        return self._record("rule", id, title, clause, ratio=0 if holds else HIGHEST_RATIO)

    def confirm(self, id: str, statement: Title, clause: str) -> None:
        """A requirement that only the engineer can vouch for. Until then the check is `incomplete`."""
        cited, confirmed = self.edition.cite(clause), id in self._confirmed
        item = Confirmation(id=id, text=_text(statement), clause=cited, confirmed=confirmed)
        item.basis = self._coverage.basis(self.code, id) or "unlisted"
        _add_once(self.found.confirmations, item)

    def not_checked(self, reason: Title) -> None:
        """Something applies and was not evaluated, so the check is `incomplete`."""
        _add_once(self.found.not_checked, _text(reason))

    def out_of_scope(self, note: Title) -> None:
        """Something that belongs to another check. The verdict stands."""
        _add_once(self.found.out_of_scope, _text(note))

    def warn(self, warning: Title) -> None:
        _add_once(self.found.warnings, _text(warning))

    def note(self, conclusion: Title) -> None:
        _add_once(self.found.notes, _text(conclusion))

    def report(self, **values: float) -> None:
        """Add to the result's `values`. The names are a public interface."""
        self.found.values.update({self._id(name): Amount.of(as_q(value)) for name, value in values.items()})

    def step(self, title: Title, clause: str, *quantities: Q) -> None:
        """Show the working of `quantities` once, instead of under each limit state that uses them."""
        if lines := lines_of(quantities, self._shared):
            self.found.steps.append(
                Step(title=self._title(title), clause=self.edition.cite(clause), lines=lines)
            )

    @contextmanager
    def part(self, prefix: str, title: Title) -> Iterator[None]:
        """Within this, `bearing` becomes `web_bearing` and is titled "Web: Bearing"."""
        self._parts.append((prefix, _text(title)))
        try:
            yield
        finally:
            self._parts.pop()

    @contextmanager
    def resistance_factor(self, phi: float) -> Iterator[None]:
        """Within this, every strength takes this φ, or Ω = 1.5/φ, as AISC 358 has it."""
        outer, self._phi = self._phi, phi
        try:
            yield
        finally:
            self._phi = outer

    def _id(self, id: str) -> str:
        return "_".join([*(prefix for prefix, _ in self._parts), id])

    def _title(self, title: Title) -> Text:
        full = _text(title)
        for _, part in reversed(self._parts):
            full = Text("{part}: {title}", part=part, title=full)
        return full

    def _compare(self, kind: str, id: str, title: Title, clause: str, demand: Q, capacity: Q) -> LimitState:
        if capacity > 0:
            ratio = min(max(float(demand) / float(capacity), 0), HIGHEST_RATIO)
        else:
            ratio = 0 if demand <= capacity or (kind == "strength" and not demand) else HIGHEST_RATIO
        lines = lines_of((demand, capacity), dict(self._shared))
        amounts = {"demand": Amount.of(demand), "capacity": Amount.of(capacity)}
        return self._record(kind, id, title, clause, ratio=ratio, lines=lines, **amounts)

    def _record(self, kind: Any, id: str, title: Title, clause: str, **more: Any) -> LimitState:
        # A row may name the id alone, or with any of the parts that it stands in.
        prefixes = [prefix for prefix, _ in self._parts]
        names = ["_".join([*prefixes[start:], id]) for start in range(len(prefixes) + 1)]
        id, more["basis"] = names[0], self._coverage.basis(self.code, *names) or "unlisted"
        if any(state.id == id for state in self.found.limit_states):
            raise KeyError(f"The limit state {id} is recorded twice; use Calc.part")
        state = LimitState(
            id=id, kind=kind, title=self._title(title), clause=self.edition.cite(clause), **more
        )
        self.found.limit_states.append(state)
        return state


def _add_once(items: list[Any], item: object) -> None:
    if item not in items:
        items.append(item)
