"""Typed input. Forms, the JSON schema, spreadsheets and the command line all derive from these fields."""

import builtins
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal, Self, get_args

from pydantic import BaseModel, ConfigDict, Field, ValidationInfo, field_validator, model_validator

from design_checks.engine import units
from design_checks.engine.quantity import Q
from design_checks.engine.units import Kind
from qa_project.kit.messages import N_, InputError, Text
from qa_project.kit.numbers import parse_whole_number
from qa_project.kit.text import clean, match_key

LONGEST_TEXT = 100
_SMALLEST = 1e-3
_FLAG_WORDS = {
    **dict.fromkeys(("true", "yes", "1", "بله"), True),
    **dict.fromkeys(("false", "no", "0", "خیر"), False),
}
FieldType = Literal["quantity", "count", "choice", "flag", "text", "group", "list"]


@dataclass(frozen=True)
class Spec:
    """What a field means. `label`, `help` and the labels of `choices` are English to be translated.

    `least`, `most` and `default` are in the units of plain input. `path`, `required`, `default` and
    `model` (of a group, or of a list's rows) are filled by `specs`.
    """

    type: FieldType
    label: str
    help: str = ""
    symbol: str = ""
    kind: Kind = units.NUMBER
    least: float = 0
    most: float = 0
    choices: Mapping[str, str] = field(default_factory=dict, hash=False)
    load: bool = False  # may differ between load cases
    advanced: bool = False  # seldom needed: a form may fold it away
    shapes: tuple[str, ...] = ()  # of a section's field: the shapes that use it
    path: str = ""
    required: bool = False
    default: Any = field(default=None, hash=False)
    model: "builtins.type[Inputs] | None" = None

    def read(self, typed: Any) -> Any:
        if self.type == "quantity":
            value = Q(
                self.kind.parse(float(typed.si) if isinstance(typed, Q) else typed), self.kind.dimension
            )
            self._within_range(value.si)
            return value.named(self.symbol)
        if self.type == "count":
            return self._within_range(parse_whole_number(units.NUMBER.parse(typed)))
        if self.type in ("group", "list"):
            if self.type == "list" and isinstance(typed, list | tuple) and len(typed) > self.most:
                raise InputError(Text("At most {most} entries are taken.", most=self.most))
            return typed
        if not isinstance(typed, str | int | float) or (isinstance(typed, int) and abs(typed) > 1e15):
            raise InputError(Text("Give a single value."))
        word = str(typed)
        if len(word) > LONGEST_TEXT:
            raise InputError(Text("At most {most} characters are taken.", most=LONGEST_TEXT))
        if self.type == "text":
            return clean(word)
        options = _FLAG_WORDS if self.type == "flag" else {match_key(key): key for key in self.choices}
        if match_key(word) not in options:
            raise not_one_of(word, list(self.choices or ("true", "false")))
        return options[match_key(word)]

    def _within_range(self, number: float) -> float:
        slack = 1e-9 * abs(number)
        if number <= 0 < self.least:
            raise InputError(Text("This must be greater than zero."))
        if not self.least - slack <= number <= self.most + slack:
            least, most = (f"{units.figure(end)} {self.kind.si}".strip() for end in (self.least, self.most))
            raise InputError(Text("This must be from {least} to {most}.", least=least, most=most))
        return number


def not_one_of(word: object, options: list[str], path: str | None = None) -> InputError:
    typed = clean(word[:LONGEST_TEXT]) if isinstance(word, str) else type(word).__name__
    return InputError(Text("{value} is not one of: {options}.", value=typed, options=options), path)


def _field(spec: Spec, default: Any) -> Any:
    info: Any = Field(default)
    info.metadata.append(spec)
    return info


def quantity(
    kind: Kind,
    label: str,
    symbol: str,
    default: Any = ...,
    *,
    least: float = _SMALLEST,
    most: float | None = None,
    **more: Any,
) -> Any:
    """A `Q` field. It is positive unless `least` says otherwise."""
    most = kind.largest if most is None else most
    return _field(Spec("quantity", label, symbol=symbol, kind=kind, least=least, most=most, **more), default)


def length(label: str, symbol: str, default: Any = ..., **more: Any) -> Any:
    return quantity(units.LENGTH, label, symbol, default, **{"least": 0.1} | more)


def stress(label: str, symbol: str, default: Any = ..., **more: Any) -> Any:
    return quantity(units.STRESS, label, symbol, default, **more)


def number(label: str, symbol: str, default: Any = ..., **more: Any) -> Any:
    return quantity(units.NUMBER, label, symbol, default, **more)


def load(
    kind: Kind, label: str, symbol: str, default: Any = ..., *, signed: bool = False, **more: Any
) -> Any:
    """A required strength, which each load case may set."""
    return quantity(kind, label, symbol, default, least=-kind.largest if signed else 0, load=True, **more)


def count(label: str, default: Any = ..., *, least: int = 1, most: int = 50, **more: Any) -> Any:
    return _field(Spec("count", label, least=least, most=most, **more), default)


def choice(label: str, choices: Mapping[str, str], default: Any = ..., **more: Any) -> Any:
    """A `str` field: `choices` maps each value to its label."""
    return _field(Spec("choice", label, choices=choices, **more), default)


def flag(label: str, default: Any = False, **more: Any) -> Any:
    return _field(Spec("flag", label, **more), default)


def text(label: str, default: Any = ..., **more: Any) -> Any:
    return _field(Spec("text", label, **more), default)


def group(label: str, default: Any = ..., **more: Any) -> Any:
    """A field that is another `Inputs` model. Its default is None, or a dict of input."""
    return _field(Spec("group", label, **more), default)


def rows(label: str, default: Any = ..., *, most: int = 50, **more: Any) -> Any:
    """A list of `Inputs` models, or of strings."""
    return _field(Spec("list", label, most=most, **more), default)


def require(condition: object, path: str, problem: Text) -> None:
    """Refuse the input unless `condition` holds. `path` is relative to the model being validated."""
    if not condition:
        raise InputError(problem, path)


REQUIRED = Text("This is required.")
_NESTED_LABEL = N_("{group}: {field}")


class Inputs(BaseModel):
    model_config = ConfigDict(
        extra="forbid", frozen=True, validate_default=True, arbitrary_types_allowed=True
    )

    @model_validator(mode="before")
    @classmethod
    def _drop_blanks(cls, typed: Any) -> Any:
        typed = cls.expand(typed)
        if not isinstance(typed, dict):
            return typed
        fields = cls.model_fields
        return {key: value for key, value in typed.items() if key not in fields or value not in (None, "")}

    @field_validator("*", mode="before")
    @classmethod
    def _read(cls, typed: Any, info: ValidationInfo) -> Any:
        return None if typed is None else _spec(cls, info.field_name or "").read(typed)

    @model_validator(mode="after")
    def _validate(self) -> Self:
        self.refuse_impossible()
        return self

    @classmethod
    def expand(cls, typed: Any) -> Any:
        """Turn a short form of this input, such as a section's name, into its fields."""
        return typed

    def refuse_impossible(self) -> None:
        """Call `require` for whatever cannot be built. Every field is valid by now."""


def _spec(model: type[Inputs], name: str) -> Spec:
    return next(item for item in model.model_fields[name].metadata if isinstance(item, Spec))


def specs(model: type[Inputs], prefix: str = "") -> Iterator[Spec]:
    """The model's own fields, in order."""
    for name, info in model.model_fields.items():
        types = (info.annotation, *get_args(info.annotation))
        inner = next((t for t in types if isinstance(t, type) and issubclass(t, Inputs)), None)
        required = info.is_required()
        default = None if required else info.default
        yield replace(_spec(model, name), path=prefix + name, required=required, default=default, model=inner)


def all_specs(model: type[Inputs], prefix: str = "") -> Iterator[Spec]:
    """Every field by its dotted path. A group comes just before its own fields."""
    for spec in specs(model, prefix):
        yield spec
        if spec.type == "group" and spec.model:
            yield from all_specs(spec.model, f"{spec.path}.")


def filled(inputs: Inputs, prefix: str = "", within: Text | None = None) -> Iterator[tuple[Spec, Text, Any]]:
    """Each field that has a value: its spec, its label with those of its groups, and the value."""
    for name, spec in zip(type(inputs).model_fields, specs(type(inputs), prefix), strict=True):
        value = getattr(inputs, name)
        label = Text(_NESTED_LABEL, group=within, field=Text(spec.label)) if within else Text(spec.label)
        if isinstance(value, Inputs):
            yield from filled(value, f"{spec.path}.", label)
        elif spec.type == "list" and spec.model:
            for index, row in enumerate(value or ()):
                numbered = Text("{label} {number}", label=label, number=index + 1)
                yield from filled(row, f"{spec.path}.{index}.", numbered)
        elif value is not None and spec.type != "list":
            yield spec, label, value


def json_schema(model: type[Inputs]) -> dict[str, Any]:
    fields = list(specs(model))
    schema = {
        "type": "object",
        "properties": {spec.path: field_schema(spec) for spec in fields},
        "additionalProperties": False,
    }
    required = [spec.path for spec in fields if spec.required]
    return schema | {"required": required} if required else schema


def field_schema(spec: Spec) -> dict[str, Any]:
    schema: dict[str, Any] = {"title": spec.label}
    notes = [spec.help, f"A plain number is in {spec.kind.si}." if spec.kind.si else ""]
    if any(notes):
        schema["description"] = " ".join(filter(None, notes))
    if spec.default is not None and spec.type not in ("group", "list"):
        schema["default"] = spec.default
    bounds = {"minimum": spec.least, "maximum": spec.most}
    inner = json_schema(spec.model) if spec.model else {"type": "string"}
    has_short_form = spec.model and isinstance(spec.model.expand(""), dict)
    by_type: dict[str, dict[str, Any]] = {
        "quantity": {"oneOf": [{"type": "number", **bounds}, {"type": "string"}]},
        "count": {"type": "integer", **bounds},
        "choice": {"type": "string", "enum": list(spec.choices)},
        "flag": {"type": "boolean"},
        "text": {"type": "string", "maxLength": LONGEST_TEXT},
        "group": {"oneOf": [{"type": "string"}, inner]} if has_short_form else inner,
        "list": {"type": "array", "items": inner, "maxItems": spec.most},
    }
    return schema | by_type[spec.type]
