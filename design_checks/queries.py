"""Reading saved checks, and comparing them with what the engine would say today."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet

from design_checks import engine
from design_checks.engine import registry
from design_checks.engine.edition import CODES, edition
from design_checks.engine.result import Result
from design_checks.models import CheckRevision, DesignCheck, DesignValue, Status
from design_checks.wording import VERDICTS, problems_text, ratio_text
from qa_project.core.models import Project
from qa_project.kit.messages import Text
from qa_project.kit.text import match_key

# The project's confirmed values, by edition and then by key.
Values = Mapping[str, Mapping[str, float]]
_SAME_WITHIN = 1e-6


def listed_checks() -> QuerySet[DesignCheck]:
    related = ("project", "latest__prepared_by", "latest__review__decided_by", "in_force")
    return DesignCheck.objects.select_related(*related).defer("in_force__stored_result")


def listed_revisions() -> QuerySet[CheckRevision]:
    return CheckRevision.objects.select_related(
        "project", "design_check", "prepared_by", "review__decided_by"
    )


def decided_values(project: Project) -> dict[tuple[str, str], DesignValue]:
    """The engineer's word in force, by edition and key."""
    every = DesignValue.objects.filter(project=project).select_related("decided_by").order_by("pk")
    latest = {(decided.code, decided.key): decided for decided in every}
    return {
        (code, key): decided
        for (code, key), decided in latest.items()
        if decided.value is not None and key in edition(code).data
    }


def project_values(project: Project) -> Values:
    values: dict[str, dict[str, Any]] = {code: {} for code in CODES}
    for (code, key), decided in decided_values(project).items():
        values[code][key] = decided.value
    return values


def calculate(inputs: Any, values: Values) -> Result:
    """Run the engine with the project's values for the input's edition. Raises `InvalidInput`."""
    return registry.run(inputs, values.get(_code_of(inputs), {}))


def _code_of(inputs: Any) -> str:
    """Empty where the input is unusable, which the engine then explains."""
    if not isinstance(inputs, Mapping):
        return ""
    name, code = (match_key(str(inputs.get(key) or "")[:100]) for key in ("check", "code"))
    codes = next((check.codes for check in registry.checks().values() if match_key(check.name) == name), ())
    return next((own for own in codes if code in ("", match_key(own))), "")


@dataclass(frozen=True)
class Drift:
    """Today's engine and values give another result. `result` is None where they refuse the input."""

    text: Text
    result: Result | None


def drift_of(revision: CheckRevision, values: Values) -> Drift | None:
    try:
        today = calculate(revision.inputs, values)
    except registry.InvalidInput as invalid:
        problems = problems_text(invalid.errors)
        return Drift(Text("Today's engine refuses these inputs. {problems}", problems=problems), None)
    if _same(_essence(today), _essence(revision.result)):
        return None
    text = Text(
        "Engine {version} with the project's present values gives another result: {verdict}, with a ratio of "
        "{ratio} (it was {before}).",
        version=today.engine_version,
        verdict=Text(VERDICTS[today.verdict]),
        ratio=ratio_text(today.governing.ratio if today.governing else None),
        before=ratio_text(revision.ratio),
    )
    return Drift(text, today)


def outdated_among(revisions: Iterable[CheckRevision], values: Values) -> set[int]:
    """For lists: only those saved under another engine version or other values are calculated again."""
    return {
        revision.pk
        for revision in revisions
        if (revision.engine_version, revision.overrides) != (engine.ENGINE_VERSION, values.get(revision.code))
        and drift_of(revision, values)
    }


def _essence(result: Result) -> dict[str, Any]:
    """What a reviewer relied on. Wording, sketches and the † marks are no part of it."""
    return {
        "verdict": result.verdict,
        "not checked": len(result.not_checked),
        **{f"item {item.id}": item.confirmed for item in result.confirmations},
        **{f"ratio {state.id}": state.ratio for state in result.limit_states},
        **{f"value {name}": amount.value for name, amount in result.values.items()},
    }


def is_same_sheet(first: Result, second: Result) -> bool:
    """Alike in every word and figure, but for the rounding of a change of units."""
    return _same(first.model_dump(mode="json"), second.model_dump(mode="json"))


def _same(first: Any, second: Any) -> bool:
    if isinstance(first, dict) and isinstance(second, dict):
        return first.keys() == second.keys() and all(_same(first[key], second[key]) for key in first)
    if isinstance(first, list) and isinstance(second, list):
        return len(first) == len(second) and all(map(_same, first, second))
    if isinstance(first, float) and isinstance(second, float):
        return math.isclose(first, second, rel_tol=_SAME_WITHIN, abs_tol=1e-9)
    return first == second


def faults_of(revision: CheckRevision, values: Values) -> list[Text]:
    """What stops the approval of this revision, or of what rests on it, unless the engineer gives a reason."""
    number, faults = revision.design_check.number, []
    if revision.verdict == "fail":
        faults.append(Text("The design check {number} fails.", number=number))
    elif revision.verdict != "pass":
        faults.append(Text("The design check {number} is incomplete.", number=number))
    if drift := drift_of(revision, values):
        faults.append(Text("The design check {number} is outdated. {how}", number=number, how=drift.text))
    return faults


def objections_to_relying_on(record: DesignCheck, values: Values) -> list[Text]:
    """Empty only where the latest revision is approved, passes, and would pass alike today."""
    unapproved = Text(
        "The design check {number} is not approved in its latest revision.", number=record.number
    )
    if record.status == Status.WITHDRAWN:
        return [Text("The design check {number} was withdrawn.", number=record.number)]
    return [*([] if record.status == Status.APPROVED else [unapproved]), *faults_of(record.current, values)]
