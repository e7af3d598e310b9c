"""The form of any check: from what a browser posts to the engine's input, and its errors back by field."""

import json
from collections.abc import Mapping
from typing import Any

from django.http import QueryDict
from django.utils.translation import gettext

from design_checks import controls
from design_checks.controls import CASE_NAME, CASES, Control, Layout
from design_checks.engine.check import MOST_LOAD_CASES, Check
from design_checks.engine.edition import edition
from design_checks.engine.inputs import LONGEST_TEXT, Spec, specs
from design_checks.engine.units import System
from design_checks.printing import system_named
from qa_project.kit import display
from qa_project.kit.messages import Text
from qa_project.kit.text import clean


class InputForm:
    def __init__(self, check: Check, inputs: Mapping[str, Any], units: System) -> None:
        self.check, self.inputs, self.units = check, inputs, units
        self.code = inputs["code"] if inputs.get("code") in check.codes else check.codes[0]
        self.methods = check.methods[self.code]
        self.method = inputs["method"] if inputs.get("method") in self.methods else self.methods[0]
        self.layout = Layout(check, inputs, units)
        # The path of a control, its label, and what is wrong there.
        self.errors: list[tuple[str, str, str]] = []

    @classmethod
    def posted(cls, check: Check, data: QueryDict) -> "InputForm":
        return cls(check, _Reader(check, data).inputs(), system_named(data.get("units")))

    @property
    def editions(self) -> list[tuple[str, str]]:
        return [(code, gettext(edition(code).title)) for code in self.check.codes]

    @property
    def exact(self) -> str:
        return json.dumps(self.layout.exact)

    def show_errors(self, errors: list[tuple[str, Text]]) -> None:
        known = self.layout.by_path()
        only_case = f"{CASES}.0" if len(self.layout.cases.children) == 1 else ""
        for path, problem in errors:
            if only_case and f"{only_case}.{path}" in known and path not in known:
                path = f"{only_case}.{path}"
            control, message = _nearest(known, path), display.say(problem)
            control.error = f"{control.error} {message}".strip()
            steps = control.path.split(".")
            around = [known[".".join(steps[: end + 1])] for end in range(len(steps))] if control.path else []
            labels = [_label(part) for part in around if part.path != only_case]
            self.errors.append((control.path, ": ".join(labels) or path, message))


def _label(control: Control) -> str:
    last = control.path.rpartition(".")[2]
    return display.digits(int(last) + 1) if last.isdecimal() else gettext(control.spec.label)


def _nearest(known: Mapping[str, Control], path: str) -> Control:
    """The control itself, or the group around one that is not in view."""
    if path in known and known[path].is_section and not known[f"{path}.name"].hidden:
        return known[f"{path}.name"]
    while path not in known or known[path].hidden:
        path = path.rpartition(".")[0]
    return known[path]


class _Reader:
    """Reads the controls by name: `in.<path>`, `with.<path>` of an optional group, `rows.<path>` of a list."""

    def __init__(self, check: Check, data: QueryDict) -> None:
        self.check, self.data = check, data
        # The figures were typed in the units that the page showed, which the user may be changing.
        self.system = system_named(data.get("shown_units"))
        self.action = data.get("do", "")
        try:
            self.exact = dict(json.loads(data.get("exact") or "{}"))
        except (ValueError, TypeError, RecursionError):
            self.exact = {}

    def inputs(self) -> dict[str, Any]:
        code, method = self.data.get("code", ""), self.data.get("method", "")
        methods = self.check.methods.get(code, ())
        if self.action == "refresh" and method not in methods:
            method = ""
        inputs = {"check": self.check.name, "code": code, "method": method}
        if self.action == "clear":
            return inputs
        fields = self._fields(controls.own_fields(self.check), "")
        return inputs | fields | self._loads() | {"confirmed": self.data.getlist("confirmed")}

    def _loads(self) -> dict[str, Any]:
        cases = [
            self._fields([CASE_NAME, *self.check.loads], f"{path}.")
            for path in self._rows(CASES, MOST_LOAD_CASES)
        ]
        if len(cases) == 1 and "name" not in cases[0]:
            return cases[0]
        return {CASES: cases} if cases else {}

    def _rows(self, path: str, most: float) -> list[str]:
        typed = self.data.get(f"rows.{path}", "")
        count = int(typed) if typed.isdecimal() and len(typed) < 6 else 0
        count = min(count + (self.action == f"add:{path}"), int(most))
        return [f"{path}.{index}" for index in range(count) if self.action != f"remove:{path}.{index}"]

    def _text(self, path: str) -> str:
        return clean(self.data.get(f"in.{path}", "")[: 2 * LONGEST_TEXT])

    def _fields(self, fields: list[Spec], prefix: str) -> dict[str, Any]:
        read = {spec.path: self._value(spec, prefix + spec.path) for spec in fields}
        return {name: value for name, value in read.items() if not controls.is_blank(value)}

    def _value(self, spec: Spec, path: str) -> Any:
        if spec.type == "list":
            return [self._value(controls.row_spec(spec), row) for row in self._rows(path, spec.most)]
        if spec.type == "group" and spec.model:
            if Control(spec, path).is_optional and f"with.{path}" not in self.data:
                return None
            fields = list(specs(spec.model))
            if controls.is_section(spec):
                shape, name = self._text(f"{path}.shape"), self._text(f"{path}.name")
                fields = [inner for inner in fields if controls.applies(inner, shape, name)]
            return self._fields(fields, f"{path}.")
        typed = self._text(path)
        if Control(spec, path).widget == "tick":
            # A row that was just added has had no box to tick.
            return bool(typed) if f"ticks.{path}" in self.data else None
        if spec.type != "quantity":
            return int(typed) if spec.type == "count" and typed.isascii() and typed.isdecimal() else typed
        if (key := controls.exact_key(spec.kind, typed)) in self.exact:
            return self.exact[key]
        unit = spec.kind.unit(self.system)
        return controls.plain_number(typed) if unit == spec.kind.si else controls.with_unit(typed, unit)
