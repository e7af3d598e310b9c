"""Turns what was typed into validated load cases, or into errors by field."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from pydantic import ValidationError

from design_checks.engine.check import MOST_LOAD_CASES, Check, CheckInput
from design_checks.engine.edition import edition
from design_checks.engine.inputs import LONGEST_TEXT, REQUIRED, Spec, not_one_of
from design_checks.engine.quantity import Q
from qa_project.kit.messages import InputError, Text
from qa_project.kit.text import clean, match_key

MOST_KEYS = 200
SHARED_CASE = "0"
_UNKNOWN = Text("There is no such field.")
_NOT_FIELDS = Text("Give a set of named fields here.")
_NOT_A_LIST = Text("Give a list here.")
_PROBLEMS = {
    "missing": REQUIRED,
    "extra_forbidden": _UNKNOWN,
    "invalid_key": _UNKNOWN,
    "model_type": _NOT_FIELDS,
    "list_type": _NOT_A_LIST,
}


class InvalidInput(Exception):
    """`errors` pairs a dotted field path, such as `plate.width` or `load_cases.1.Tu`, with its problem."""

    def __init__(self, errors: list[tuple[str, Text]]) -> None:
        super().__init__(errors)
        self.errors = errors

    def __str__(self) -> str:
        return "\n".join(f"{path}: {problem}" if path else str(problem) for path, problem in self.errors)


@dataclass(frozen=True)
class Request:
    check: Check
    code: str
    method: str
    cases: dict[str, CheckInput]  # by name; the only name is "" when there are no `load_cases`
    confirmed: list[str]
    overrides: dict[str, Q]


def read(typed: object, checks: Mapping[str, Check], overrides: Mapping[str, object]) -> Request:
    try:
        if not isinstance(typed, Mapping):
            raise InputError(_NOT_FIELDS)
        if len(typed) > MOST_KEYS:
            raise InputError(Text("At most {most} entries are taken.", most=MOST_KEYS))
        fields = dict(typed)
        if not fields.get("check"):
            raise InputError(REQUIRED, "check")
        check = checks[_pick(fields, "check", list(checks))]
        code = _pick(fields, "code", list(check.codes))
        method = _pick(fields, "method", list(check.methods[code]))
        confirmed = _list(fields, "confirmed", MOST_KEYS)
        if not all(isinstance(item, str) for item in confirmed):
            raise InputError(Text("List the ids of the confirmed items."), "confirmed")
        cases = _cases(check, code, fields, _list(fields, "load_cases", MOST_LOAD_CASES))
        return Request(check, code, method, cases, confirmed, read_overrides(code, overrides))
    except InputError as error:
        raise InvalidInput([(error.field or "", error.text)]) from None


def read_overrides(code: str, overrides: Mapping[str, object]) -> dict[str, Q]:
    data, corrected = edition(code).data, {}
    for key, typed in overrides.items():
        try:
            if key not in data:
                raise InputError(_UNKNOWN)
            corrected[key] = data[key].corrected(typed)
        except InputError as error:
            raise InputError(error.text, f"overrides.{key}") from None
    return corrected


def _pick(fields: dict[str, Any], key: str, options: list[str]) -> str:
    word = fields.pop(key, None)
    if word in (None, ""):
        return options[0]
    for option in options:
        if isinstance(word, str) and match_key(word[:LONGEST_TEXT]) == match_key(option):
            return option
    raise not_one_of(word, options, key)


def _list(fields: dict[str, Any], key: str, most: int) -> list[Any]:
    items = fields.pop(key, None)
    if items is not None and not isinstance(items, list | tuple):
        raise InputError(_NOT_A_LIST, key)
    if len(items or ()) > most:
        raise InputError(Text("At most {most} entries are taken.", most=most), key)
    return list(items or ())


def _cases(check: Check, code: str, shared: dict[str, Any], listed: list[Any]) -> dict[str, CheckInput]:
    loads = {spec.path for spec in check.loads}
    wanted: dict[str, tuple[str, dict[str, Any]]] = {} if listed else {"": ("", {})}
    for index, case in enumerate(listed):
        prefix = f"load_cases.{index}."
        name, own = _case(case, prefix, loads)
        name = name or str(index + 1)
        if name in wanted:
            raise InputError(Text("Two load cases are named {name}.", name=name), f"{prefix}name")
        wanted[name] = prefix, own
    cases, errors = {}, []
    for name, (prefix, own) in wanted.items():
        try:
            cases[name] = check.model.model_validate(shared | own, context={"code": code})
        except ValidationError as invalid:
            for path, problem in _problems(invalid):
                in_case = path in own or (path in loads and shared.get(path) in (None, ""))
                if (error := (prefix + path if in_case else path, problem)) not in errors:
                    errors.append(error)
            if len(errors) > MOST_KEYS:
                break
    if errors:
        raise InvalidInput(errors[:MOST_KEYS])
    # A load typed beside the cases fills their blanks. If every case replaces it, it would go unchecked.
    ignored = [key for key in loads if shared.get(key) and all(key in own for _, own in wanted.values())]
    if ignored:
        cases[_free_name(cases)] = _shared_case(check, code, shared, min(ignored))
    return cases


def _free_name(cases: Mapping[str, CheckInput]) -> str:
    name = SHARED_CASE
    while name in cases:
        name += "′"
    return name


def _shared_case(check: Check, code: str, shared: dict[str, Any], ignored: str) -> CheckInput:
    try:
        return check.model.model_validate(shared, context={"code": code})
    except ValidationError:
        raise InputError(Text("Every load case replaces this load. Leave it out."), ignored) from None


def _case(case: object, prefix: str, loads: set[str]) -> tuple[str, dict[str, Any]]:
    if not isinstance(case, Mapping):
        raise InputError(_NOT_FIELDS, prefix[:-1])
    for key in case:
        if key != "name" and key not in loads:
            problem = Text("A load case takes a name and: {loads}.", loads=sorted(loads))
            raise InputError(problem, prefix + clean(str(key)[:LONGEST_TEXT]))
    own = {key: value for key, value in case.items() if value not in (None, "")}
    try:
        return Spec("text", "").read(own.pop("name", "")), own
    except InputError as error:
        raise InputError(error.text, f"{prefix}name") from None


def _problems(invalid: ValidationError) -> list[tuple[str, Text]]:
    problems = []
    for error in invalid.errors(include_url=False, include_input=False):
        path, cause = (
            [clean(str(key)[:LONGEST_TEXT]) for key in error["loc"]],
            error.get("ctx", {}).get("error"),
        )
        if isinstance(cause, InputError):
            problems.append((".".join(filter(None, [*path, cause.field])), cause.text))
        else:
            problems.append((".".join(path), _PROBLEMS.get(error["type"], Text("This cannot be used."))))
    return problems
