"""A check's input as a tree of form controls, built from the engine's own description of its fields."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from design_checks.engine import units
from design_checks.engine.check import MOST_LOAD_CASES, Check, CheckInput
from design_checks.engine.inputs import Inputs, Spec, specs
from design_checks.engine.reading import SHARED_CASE
from design_checks.engine.sections import SectionInput
from design_checks.engine.sections.built_up import PAIR
from design_checks.engine.units import Kind, System
from qa_project.kit.messages import N_, InputError
from qa_project.kit.text import clean

CASES = "load_cases"
CASE_NAME = Spec("text", N_("Load case"), path="name")
_WHOLE_LINE = {"tick": 1, "group": 2, "list": 3}
_LONGEST_NARROW_OPTION = 16
# A mark at the end stands for feet or inches, and `1-1/4` is a number.
_BARE_NUMBER = re.compile(r"[-+−]?(?:[0-9]+-(?=[0-9]+/))?[0-9.][0-9.,/٫٬' ]*(?<!')(?:[eE][-+]?[0-9]+)?")


def is_blank(value: Any) -> bool:
    return value is None or value == ""


def is_section(spec: Spec) -> bool:
    return bool(spec.model and issubclass(spec.model, SectionInput))


def with_unit(typed: str, unit: str) -> str:
    """A bare number takes the unit beside its box, or the one in its column's heading."""
    return f"{typed} {unit}" if unit and _BARE_NUMBER.fullmatch(clean(typed)) else typed


def own_fields(check: Check) -> list[Spec]:
    """All but the loads, with E and G last."""
    fields = [spec for spec in specs(check.model) if not spec.load]
    return sorted(fields, key=lambda spec: spec.path in CheckInput.model_fields)


def applies(spec: Spec, shape: str, name: str) -> bool:
    """Whether a section of this shape, or else of this catalogue name, has the field."""
    if shape:
        return spec.path != "name" and (not spec.shapes or shape in spec.shapes)
    return not spec.shapes or ((spec.path == "gap" or PAIR in spec.shapes) and clean(name).startswith("2"))


@dataclass
class Control:
    """A box, a group of controls, or a list whose children are its rows."""

    spec: Spec
    path: str
    value: Any = ""
    unit: str = ""
    hint: str = ""
    children: list["Control"] = field(default_factory=list)
    present: bool = True  # of an optional group
    hidden: bool = False
    error: str = ""

    @property
    def widget(self) -> str:
        if self.spec.type == "flag":
            return "tick" if isinstance(self.spec.default, bool) else "select"
        return {"choice": "select", "group": "group", "list": "list"}.get(self.spec.type, "box")

    @property
    def options(self) -> Mapping[str, str]:
        return self.spec.choices or {"true": N_("Yes"), "false": N_("No")}

    @property
    def is_wide(self) -> bool:
        return self.spec.path != "shape" and any(
            len(label) > _LONGEST_NARROW_OPTION for label in self.options.values()
        )

    @property
    def is_section(self) -> bool:
        return is_section(self.spec)

    @property
    def is_optional(self) -> bool:
        return self.spec.type == "group" and not self.spec.required and self.spec.default is None

    @property
    def usual(self) -> list["Control"]:
        """A section first, then the boxes side by side, then what takes a whole line."""

        def place(child: Control) -> tuple[bool, int, bool]:
            return not child.is_section, _WHOLE_LINE.get(child.widget, 0), child.is_optional

        return sorted((child for child in self.children if not child.spec.advanced), key=place)

    @property
    def seldom(self) -> list["Control"]:
        return [child for child in self.children if child.spec.advanced]

    @property
    def uses_seldom(self) -> bool:
        """A folded field that matters must be in view."""
        inner = (control for child in self.seldom for control in child.walk())
        return any(
            control.error or control.value not in ("", False, control.spec.default) for control in inner
        )

    def walk(self) -> Iterator["Control"]:
        yield self
        for child in self.children:
            yield from child.walk()


class Layout:
    """Controls filled from an input. Quantities are shown in `system`.

    `exact` maps each rounded figure to what it stands for, so that looking at a check in other units
    changes nothing.
    """

    def __init__(self, check: Check, inputs: Mapping[str, Any], system: System) -> None:
        self.system = system
        self.exact: dict[str, Any] = {}
        inputs = check.model.expand(dict(inputs))
        self.fields = self._group(Spec("group", "", required=True), "", own_fields(check), inputs)
        case = Spec("group", CASE_NAME.label, required=True)
        rows = [
            self._group(case, f"{CASES}.{index}", [CASE_NAME, *check.loads], loads)
            for index, loads in enumerate(_cases(check, inputs) if check.loads else ())
        ]
        for number, row in enumerate(rows, 1):
            row.children[0].hint = str(number)
        self.cases = Control(Spec("list", N_("Loads"), most=MOST_LOAD_CASES), CASES, children=rows)

    def by_path(self) -> dict[str, Control]:
        return {control.path: control for top in (self.fields, self.cases) for control in top.walk()}

    def _group(self, spec: Spec, path: str, fields: list[Spec], values: Mapping[str, Any]) -> Control:
        children = [
            self._control(inner, f"{path}.{inner.path}".lstrip("."), values.get(inner.path))
            for inner in fields
        ]
        if is_section(spec):
            own = {child.spec.path: child for child in children}
            for child in children:
                child.hidden = not applies(child.spec, own["shape"].value, own["name"].value)
            children.sort(key=lambda child: child.spec.path != "shape")
        return Control(spec, path, children=children)

    def _control(self, spec: Spec, path: str, value: Any) -> Control:
        if spec.type == "group" and spec.model:
            given = spec.default if is_blank(value) else value
            control = self._group(spec, path, list(specs(spec.model)), _as_fields(spec.model, given))
            control.present = given is not None or spec.required
            return control
        if spec.type == "list":
            listed = spec.default if value is None else value
            rows = [
                self._control(row_spec(spec), f"{path}.{index}", row)
                for index, row in enumerate(listed or ())
            ]
            return Control(spec, path, children=rows)
        if spec.type == "quantity":
            hint = "" if spec.default is None else self._figure(spec.kind, spec.default, 4)
            shown = "" if is_blank(value) else self._quantity(spec.kind, value)
            return Control(spec, path, shown, spec.kind.unit(self.system), hint)
        if spec.type in ("count", "text"):
            return Control(spec, path, "" if is_blank(value) else str(value), hint=str(spec.default or ""))
        return self._picked(Control(spec, path), spec.default if is_blank(value) else value)

    def _picked(self, control: Control, value: Any) -> Control:
        try:
            picked = "" if value is None else control.spec.read(value)
        except InputError:
            picked = ""
        is_word = isinstance(picked, bool) and control.widget == "select"
        control.value = str(picked).lower() if is_word else picked
        return control

    def _figure(self, kind: Kind, typed: Any, digits: int) -> str:
        number = kind.parse(typed) / kind.size(kind.unit(self.system))
        return f"{float(f'{number:.{digits}g}'):.12g}"

    def _quantity(self, kind: Kind, typed: Any) -> str:
        try:
            full, short = self._figure(kind, typed, 12), self._figure(kind, typed, 5)
        except InputError:
            return str(typed)
        if len(full) <= 9 or self.exact.setdefault(exact_key(kind, short), typed) != typed:
            return full
        return short


def exact_key(kind: Kind, shown: str) -> str:
    return f"{kind.name} {shown}"


def row_spec(spec: Spec) -> Spec:
    return Spec("group" if spec.model else "text", spec.label, required=True, model=spec.model)


def _as_fields(model: type[Inputs], given: Any) -> Mapping[str, Any]:
    expanded = model.expand(given) if given is not None else None
    return expanded if isinstance(expanded, Mapping) else {}


def _cases(check: Check, inputs: Mapping[str, Any]) -> list[dict[str, Any]]:
    """Each load case in full, as the engine reads it."""
    shared = {spec.path: inputs[spec.path] for spec in check.loads if not is_blank(inputs.get(spec.path))}
    own = [
        {key: value for key, value in case.items() if not is_blank(value)} for case in inputs.get(CASES) or ()
    ]
    cases = [shared | case for case in own]
    if own and any(value and all(key in case for case in own) for key, value in shared.items()):
        cases.append(shared | {"name": SHARED_CASE})
    return cases or [shared]


def plain_number(typed: str) -> float | str:
    """A number where the text has only one reading, so that saved inputs are easy to use."""
    return (
        units.NUMBER.parse(typed) if re.fullmatch(r"-?(0|[1-9][0-9]{0,12})(\.[0-9]{1,12})?", typed) else typed
    )
