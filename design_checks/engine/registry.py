"""Finds the checks, and runs one: a dict in, a `Result` out."""

import importlib
import pkgutil
from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any

from design_checks import engine
from design_checks.engine.calc import Calc, OutOfRange
from design_checks.engine.check import DEFINED, FAMILIES, Check, CheckInput
from design_checks.engine.coverage import coverage
from design_checks.engine.edition import MABHAS_1401, edition
from design_checks.engine.inputs import Inputs, Spec, filled
from design_checks.engine.lines import Amount
from design_checks.engine.quantity import Q
from design_checks.engine.reading import InvalidInput, Request, read
from design_checks.engine.result import Findings, Given, LimitState, LoadCase, Result
from design_checks.engine.sections import SectionInput
from design_checks.engine.sections.american import american_shape
from design_checks.engine.sections.properties import DESIGN_WALL
from qa_project.kit.messages import N_, InputError, Text

__all__ = ["InvalidInput", "checks", "run"]

_SEVERITY = {"pass": 0, "incomplete": 1, "fail": 2}
# Codes give steel from 200 to 210 GPa. More would raise every buckling strength.
_STIFFEST = 211_000
_FROM_EVERY_CASE = (
    *("not_checked", "out_of_scope", "warnings", "confirmations"),
    *("unconfirmed_values", "overridden_values"),
)


@cache
def checks() -> dict[str, Check]:
    """Every check defined in a module under the engine, by name, in the order of the families."""
    for module in pkgutil.walk_packages(engine.__path__, f"{engine.__name__}."):
        importlib.import_module(module.name)
    order = list(FAMILIES)
    return dict(sorted(DEFINED.items(), key=lambda item: (order.index(item[1].family), item[0])))


def run(typed: object, overrides: Mapping[str, object] | None = None) -> Result:
    """Run the check that `typed` names. Raises `InvalidInput`, whose `errors` are (field path, Text).

    `overrides` corrects figures of the edition, by their keys in `edition(code).data`.
    """
    request = read(typed, checks(), overrides or {})
    peaks = {
        spec.path: max(abs(float(getattr(case, spec.path) or 0)) for case in request.cases.values())
        for spec in request.check.loads
    }
    found = {name: _calculate(request, inputs, peaks) for name, inputs in request.cases.items()}
    worst = max(found, key=lambda name: (_SEVERITY[found[name].verdict], _ratio(found[name]) or 0))
    inputs, several = request.cases[worst], "" not in found
    return Result(
        **dict(_envelope(found, worst)),
        check=request.check.name,
        title=Text(request.check.title),
        code=request.code,
        method=request.method,
        engine_version=engine.ENGINE_VERSION,
        given=[_given(*item) for item in _listed(inputs) if not (several and item[0].load)],
        load_cases=[_load_case(name, request.cases[name], found[name]) for name in found if several],
        governing_case=worst,
        sketch=inputs.sketch(),
    )


def _sections(inputs: Inputs) -> Iterator[SectionInput]:
    if isinstance(inputs, SectionInput):
        yield inputs
    for _name, part in inputs:
        if isinstance(part, Inputs):
            yield from _sections(part)


def _names_american_shape(inputs: Inputs) -> bool:
    return any(section.name and american_shape(section.name) for section in _sections(inputs))


def _confirm_nominal_wall(c: Calc, inputs: Inputs) -> None:
    """Mabhas 10 follows AISC, but its copies do not show whether it reduces a rolled tube's wall too."""
    ratio = max((state.ratio for state in c.found.limit_states if state.kind == "strength"), default=0)
    is_close = c.code == MABHAS_1401 and DESIGN_WALL < ratio <= 1
    member = getattr(inputs, "section", None)
    if is_close and isinstance(member, SectionInput) and member.props.nominal_wall:
        statement = N_("The rolled tube has its full nominal wall. At 0.93 of it, the check may not pass.")
        c.confirm("nominal_wall", statement, "B4.2")


def _calculate(request: Request, inputs: CheckInput, peaks: Mapping[str, float]) -> Findings:
    c = Calc(
        edition(request.code),
        request.method,
        E=inputs.E,
        G=inputs.G,
        overrides=request.overrides,
        confirmed=request.confirmed,
        coverage=coverage(request.check.name),
        inch_pound=_names_american_shape(inputs),
        peak_loads=peaks,
    )
    if inputs.E > _STIFFEST:
        c.confirm("modulus", N_("Tests of this steel justify a modulus of elasticity this high."), "A3.1")
    try:
        inputs.calculate(c)
        _confirm_nominal_wall(c, inputs)
    except InputError as error:
        raise InvalidInput([(error.field or "", error.text)]) from None
    except OutOfRange as stop:
        c.not_checked(stop.reason)
    except (ArithmeticError, ValueError) as error:
        if type(error) not in (ZeroDivisionError, OverflowError, ValueError):
            raise
        c.not_checked(
            Text("These proportions are outside the range of a formula, so the calculation stopped.")
        )
    if not (c.found.limit_states or c.found.confirmations or c.found.values or c.found.not_checked):
        c.not_checked(Text("Nothing was evaluated."))
    return c.found


def _ratio(found: Findings) -> float | None:
    return found.governing.ratio if found.governing else None


def _envelope(found: dict[str, Findings], worst: str) -> Findings:
    names = [worst, *(name for name in found if name != worst)]
    states: dict[str, LimitState] = {}
    for name in names:
        for state in found[name].limit_states:
            state.load_case = name
            if state.id not in states or state.ratio > states[state.id].ratio:
                states[state.id] = state
    deciding = {worst, *(state.load_case for state in states.values())}
    merged: dict[str, list[Any]] = {"limit_states": list(states.values()), "steps": []}
    for name in names:
        for step in found[name].steps if name in deciding else ():
            if all(step.lines != other.lines for other in merged["steps"]):
                merged["steps"].append(step.model_copy(update={"load_case": name}))
        for key in _FROM_EVERY_CASE:
            items = merged.setdefault(key, [])
            items.extend([item for item in getattr(found[name], key) if item not in items])
    pulled = {weld.id for case in found.values() for weld in case.welds if weld.transverse_tension}
    merged["welds"] = [
        weld.model_copy(update={"transverse_tension": weld.id in pulled}) for weld in found[worst].welds
    ]
    merged["plots"] = [
        plot.with_points_of([other for name in names[1:] for other in found[name].plots])
        for plot in found[worst].plots
    ]
    return found[worst].model_copy(update=merged)


def _listed(inputs: CheckInput) -> list[tuple[Spec, Text, Any]]:
    return sorted(filled(inputs), key=lambda item: item[0].path in CheckInput.model_fields)


def _given(spec: Spec, label: Text, value: Any) -> Given:
    if spec.type in ("quantity", "count"):
        return Given(
            path=spec.path, label=label, amount=Amount.of(value if isinstance(value, Q) else Q(value))
        )
    if spec.type == "flag":
        word = Text("Yes") if value else Text("No")
    else:
        word = Text(spec.choices[value]) if spec.choices else Text("{value}", value=value)
    return Given(path=spec.path, label=label, word=word)


def _load_case(name: str, inputs: CheckInput, found: Findings) -> LoadCase:
    loads = [_given(*item) for item in filled(inputs) if item[0].load]
    governing = found.governing.id if found.governing else None
    return LoadCase(name=name, loads=loads, verdict=found.verdict, governing=governing, ratio=_ratio(found))
