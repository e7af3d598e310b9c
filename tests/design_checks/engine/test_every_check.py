"""What must hold for every registered check, tried on its example."""

import json
import math
import re
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from design_checks.engine import units
from design_checks.engine.edition import edition
from design_checks.engine.registry import InvalidInput, checks, run
from design_checks.engine.result import Result
from tests.design_checks.engine.running import changed, errors

pytestmark = pytest.mark.parametrize("check", checks().values(), ids=lambda check: check.name)

KGF, KIP = 9.80665, 4448.2216152605
# How many of the unit make one plain unit; worked out here, not taken from the engine.
OTHER_UNITS = {
    "length": {"cm": 0.1, "m": 0.001, "in": 1 / 25.4},
    "area": {"cm2": 0.01, "in²": 1 / 25.4**2},
    "force": {"tonf": 1 / KGF, "kgf": 1000 / KGF, "kip": 1000 / KIP},
    "moment": {"tonf.m": 1 / KGF, "kgf·cm": 1e5 / KGF, "kip-ft": 1e6 / KIP / 304.8},
    "stress": {"kgf/cm2": 100 / KGF, "ksi": 25.4**2 / KIP},
    "line_load": {"tonf/m": 1 / KGF, "kgf/m": 1000 / KGF},
}
JUNK = (math.nan, math.inf, "nan", True, [1], {"a": 1}, "12 parsecs", 1e300, 10**400, "9" * 10_000)


def numbers(check):
    """The example's plain numbers, with their fields."""
    for spec in check.fields:
        value = check.example
        for key in spec.path.split("."):
            value = value.get(key) if isinstance(value, dict) else None
        if spec.type in ("quantity", "count") and isinstance(value, int | float):
            yield spec, value


def ratios(result, kind=None):
    return {state.id: state.ratio for state in result.limit_states if kind in (None, state.kind)}


def test_the_example_runs_in_every_code_and_method(check):
    for code, methods in check.methods.items():
        for method in methods:
            result = run(check.example | {"code": code, "method": method})
            assert result.limit_states or result.values or result.confirmations
            assert all(state.clause for state in result.limit_states)
            assert not any("range of a formula" in str(reason) for reason in result.not_checked)


def test_a_stored_result_reads_back_the_same(check):
    result = run(check.example)
    stored = Result.model_validate(json.loads(json.dumps(result.model_dump(mode="json"), allow_nan=False)))
    assert stored.summary() == result.summary()
    assert stored.sketch.svg() == result.sketch.svg()
    assert stored.limit_states == result.limit_states


def evaluate(line):
    """Work a line out from its tokens, as a reader of the sheet would."""
    signs = {"·": "*", " − ": "-", "−": "-", "^{": "**(", "}": ")", "√(": "sqrt("}
    source = "".join(signs.get(t, t) if isinstance(t, str) else f"({t.value!r})" for t in line.tokens)
    names = {f.__name__: lambda angle, f=f: f(math.radians(angle)) for f in (math.sin, math.cos, math.tan)}
    names |= {"sqrt": math.sqrt, "atan": lambda ratio: math.degrees(math.atan(ratio))}
    return eval(re.sub(r"\|([^|]*)\|", r"abs(\1)", source), names)


def test_each_printed_formula_gives_its_printed_result(check):
    result = run(check.example)
    for line in (line for part in (*result.steps, *result.limit_states) for line in part.lines):
        assert evaluate(line) == pytest.approx(line.result.value, rel=1e-9, abs=1e-6), str(line.text())


def test_the_sketch_is_plain_svg(check):
    result = run(check.example)
    for drawing in (result.sketch, *result.plots):
        for svg in filter(None, map(drawing.svg, units.SYSTEMS)):
            assert not any("style" in (node.tag, *node.attrib) for node in ElementTree.fromstring(svg).iter())
            assert not re.search("[\u0600-\u06ff]|nan", svg)


@settings(max_examples=2)
@given(data=st.data())
def test_units_do_not_change_a_result(check, data):
    retyped = {}
    for spec, value in numbers(check):
        if options := OTHER_UNITS.get(spec.kind.name):
            unit = data.draw(st.sampled_from(sorted(options)))
            retyped[spec.path] = f"{value * options[unit]!r} {unit}"
    plain, typed = run(check.example), run(changed(check.example, retyped))
    assert ratios(typed) == pytest.approx(ratios(plain), rel=1e-6, abs=1e-9)
    assert typed.verdict == plain.verdict


@settings(max_examples=4)
@given(scale=st.floats(0.1, 2), more=st.floats(1.01, 2))
def test_more_load_never_lowers_a_ratio(check, scale, more):
    loads = {spec.path: value for spec, value in numbers(check) if spec.load}
    lighter, heavier = (
        run(check.example | {path: value * factor for path, value in loads.items()})
        for factor in (scale, scale * more)
    )
    after = ratios(heavier)
    for id, ratio in ratios(lighter, "strength").items():
        # Past 1, an interaction formula may step down where it changes branch.
        assert after.get(id, ratio) >= min(ratio, 1) - 1e-6, id
    assert heavier.verdict != "pass" or all(
        ratio <= 1 + 1e-6 for ratio in ratios(lighter, "strength").values()
    )


def test_junk_is_refused_by_field(check):
    for index, (spec, _) in enumerate(numbers(check)):
        for junk in (JUNK[index % len(JUNK)], JUNK[(index + 5) % len(JUNK)]):
            assert spec.path in errors(changed(check.example, {spec.path: junk}))
    assert list(errors(check.example | {"colour": 1})) == ["colour"]


@settings(max_examples=8)
@given(data=st.data())
def test_odd_proportions_are_refused_or_answered(check, data):
    fields = list(numbers(check))
    picked = data.draw(st.lists(st.sampled_from(fields), min_size=1, max_size=3)) if fields else []
    factors = st.sampled_from([0, 0.01, 0.3, 0.5, 2, 3, 50, -1])
    try:
        result = run(
            changed(check.example, {spec.path: value * data.draw(factors) for spec, value in picked})
        )
    except InvalidInput as refusal:
        assert all(path and str(problem) for path, problem in refusal.errors)  # noqa: PT017
    else:
        json.dumps(result.summary(), allow_nan=False)
        assert result.verdict != "pass" or not result.not_checked


def test_the_schema_lists_the_example_s_keys(check):
    schema = check.json_schema()
    assert set(schema["required"]) <= set(check.example) <= set(schema["properties"])


def test_specified_parts_name_real_fields(check):
    result, paths = run(check.example), {spec.path for spec in check.fields}
    for part in (*result.welds, *result.bolt_groups, *result.protected_zones, *result.flange_cuts):
        assert set(part.fields.values()) <= paths, part.id
    assert {used.key for used in result.unconfirmed_values} <= set(edition(result.code).data)
