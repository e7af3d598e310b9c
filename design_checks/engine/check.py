"""How a check is defined: one decorated input model that can calculate and draw itself."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from design_checks.engine import inputs
from design_checks.engine.calc import Calc
from design_checks.engine.edition import AISC, MABHAS_1401, edition
from design_checks.engine.inputs import Inputs, Spec
from design_checks.engine.quantity import Q
from design_checks.engine.sketch import Sketch
from qa_project.kit.messages import N_

FAMILIES = {
    "connection": N_("Connections"),
    "moment_connection": N_("Moment connections"),
    "component": N_("Bolts, welds and plates"),
    "member": N_("Structural members"),
    "seismic": N_("Seismic systems"),
    "guideline": N_("Seismic guideline (allowable stress)"),
    "composite": N_("Composite members"),
}
METHODS = {"LRFD": N_("Load and resistance factors (LRFD)"), "ASD": N_("Allowable strength (ASD)")}
MOST_LOAD_CASES = 200


class CheckInput(Inputs):
    """A check's own fields. `check`, `code`, `method`, `load_cases` and `confirmed` are read by `run`."""

    E: Q = inputs.stress(
        N_("Modulus of elasticity"), "E", 200_000, least=150_000, most=250_000, advanced=True
    )
    G: Q | None = inputs.stress(N_("Shear modulus"), "G", None, least=50_000, most=100_000, advanced=True)

    def calculate(self, c: Calc) -> None:
        raise NotImplementedError

    def sketch(self) -> Sketch:
        raise NotImplementedError


@dataclass(frozen=True)
class Check:
    name: str
    title: str
    family: str
    model: type[CheckInput]
    methods: Mapping[str, tuple[str, ...]]  # by code; the first code and its first method are the defaults
    example: dict[str, Any]

    @property
    def codes(self) -> tuple[str, ...]:
        return tuple(self.methods)

    @property
    def fields(self) -> list[Spec]:
        """Every field by its dotted path, each group before its own fields, and E and G last."""
        return sorted(inputs.all_specs(self.model), key=lambda spec: spec.path in CheckInput.model_fields)

    @property
    def loads(self) -> list[Spec]:
        """The fields that a load case may set."""
        return [spec for spec in inputs.specs(self.model) if spec.load]

    def json_schema(self) -> dict[str, Any]:
        schema = inputs.json_schema(self.model)
        loads = {spec.path: inputs.field_schema(spec) for spec in self.loads}
        case = {"type": "object", "properties": {"name": {"type": "string"}, **loads}}
        schema["properties"] = {
            "check": {"type": "string", "enum": [self.name]},
            "code": {"type": "string", "enum": list(self.codes), "default": self.codes[0]},
            "method": {"type": "string", "enum": list(METHODS)},
            **schema["properties"],
            "load_cases": {"type": "array", "items": case, "maxItems": MOST_LOAD_CASES},
            "confirmed": {"type": "array", "items": {"type": "string"}},
        }
        schema["required"] = ["check", *(name for name in schema.get("required", ()) if name not in loads)]
        return {"title": self.title, **schema}


DEFINED: dict[str, Check] = {}
Model = TypeVar("Model", bound=type[CheckInput])


def check(
    name: str,
    title: str,
    family: str,
    *,
    example: dict[str, Any],
    codes: tuple[str, ...] | Mapping[str, tuple[str, ...]] = (MABHAS_1401, AISC),
) -> Callable[[Model], Model]:
    """Register a check. `codes` may map each code to its methods, where they are not the edition's."""

    def register(model: Model) -> Model:
        if name in DEFINED or family not in FAMILIES:
            raise ValueError(f"{name} is defined twice, or {family} is no family")
        methods = codes if isinstance(codes, Mapping) else {code: edition(code).methods for code in codes}
        DEFINED[name] = Check(name, title, family, model, methods, {"check": name, **example})
        return model

    return register
