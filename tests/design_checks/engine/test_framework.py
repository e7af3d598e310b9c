"""Quantities, sheet lines, load cases, verdicts and bad input."""

import pytest

from design_checks.engine import units
from design_checks.engine.edition import CODES, edition
from design_checks.engine.lines import lines_of
from design_checks.engine.plot import Curve, Plot
from design_checks.engine.quantity import given, least, sqrt
from design_checks.engine.registry import run
from design_checks.engine.sketch import Sketch
from qa_project.kit.messages import InputError
from tests.design_checks.engine.running import calc, errors, example, failed, mm, mpa, near, outcome, values


@pytest.mark.parametrize(
    ("kind", "typed", "expected"),
    [
        (units.STRESS, "2400 kgf/cm2", 235.3596),
        (units.STRESS, "۲۴۰۰ kg/cm²", 235.3596),
        (units.STRESS, "50 ksi", 344.7379),
        (units.LENGTH, "4.5 m", 4500),
        (units.LENGTH, "۴٫۵ متر", 4500),
        (units.LENGTH, '3/4"', 19.05),
        (units.LENGTH, "1 1/2 in", 38.1),
        (units.FORCE, "30 tonf", 294_199.5),
        (units.FORCE, 30, 30_000),
        (units.MOMENT, "-2 t.m", -19_613_300),
        (units.INERTIA, "8356 cm^4", 83_560_000),
    ],
)
def test_typed_units(kind, typed, expected):
    assert kind.parse(typed) == near(expected, 1e-6)


@pytest.mark.parametrize("typed", ["30 kN", "1,200", "", "m", "1e999", True, None])
def test_what_is_not_a_length(typed):
    with pytest.raises(InputError):
        units.LENGTH.parse(typed)


def test_a_line_shows_symbols_numbers_and_result_in_either_system():
    [line] = lines_of(
        [(mpa(240).named("F_y") * (mm(100).named("b") - 20) * mm(10).named("t")).named("R_n")], {}
    )
    assert (
        str(line.text()).replace("\u00a0", " ")
        == "R_n = F_y·(b − 20 mm)·t = 240 MPa × (100 mm − 20 mm) × 10 mm = 192 kN"
    )
    shown = line.html("mks")
    assert shown.formula == "F<sub>y</sub>·(b − 2\u00a0cm)·t"
    assert shown.result == "19.58\u00a0tonf"  # 192 / 9.80665


def test_brackets_appear_where_they_matter():
    a, b, c = (given(name, 2) for name in "abc")
    formulas = [a - (b - c), a / (b * c), a / b * c, (a + b) ** 2, sqrt(a) * least(b, 3)]
    shown = [lines_of([formula], {})[0].text().formula for formula in formulas]
    assert shown == ["a − (b − c)", "a/(b·c)", "(a/b)·c", "(a + b)^(2)", "√(a)·min(b, 3)"]


def test_mixed_dimensions_raise():
    with pytest.raises(TypeError):
        mm(1) + mpa(1)
    with pytest.raises(TypeError):
        calc().strength("x", "X", "J1", mm(1), mpa(1))


def test_verdicts():
    c = calc()
    c.strength("a", "A", "J1", mm(1), mm(1))
    c.out_of_scope("Elsewhere")
    c.warn("Mind")
    assert c.found.verdict == "pass"
    c.not_checked("Missing")
    assert c.found.verdict == "incomplete"
    c.strength("b", "B", "J1", mm(1.001), mm(1))
    assert (c.found.verdict, c.found.governing.id) == ("fail", "b")


def test_a_demand_on_no_strength_fails():
    c = calc()
    assert not c.strength("a", "A", "J1", mm(1), mm(-5)).ok
    assert not c.at_most("b", "B", "J1", mm(20), mm(-5)).ok


def test_an_unconfirmed_item_leaves_a_check_incomplete():
    summary = outcome("seat", confirmed=[]).summary()
    assert (summary["verdict"], summary["to_confirm"]) == ("incomplete", ["top_angle"])
    assert "top angle" in summary["not_checked"][0]
    assert outcome("seat").verdict == "pass"


def test_a_detailing_limit_governs_only_when_broken():
    assert outcome("bolted_lap", pitch=60).governing.id == "rupture"  # exactly 3d
    result = outcome("bolted_lap", pitch=59)
    assert (result.verdict, result.governing.id, failed(result)) == (
        "fail",
        "least_spacing",
        {"least_spacing"},
    )


def test_each_limit_state_takes_its_own_worst_load_case():
    cases = [{"name": "wind", "Tu": 300, "Vu": 0}, {"name": "quake", "Tu": 10, "Vu": 400}]
    result = outcome("bolt_tension", Tu=None, Vu=None, load_cases=cases)
    assert (result.state("flange_shear").load_case, result.state("bolt_shear").load_case) == ("wind", "quake")
    assert [(case.name, case.verdict) for case in result.load_cases] == [("wind", "pass"), ("quake", "fail")]
    assert (result.verdict, result.governing_case) == ("fail", "quake")


def test_a_shared_load_fills_blanks_and_is_never_ignored():
    result = outcome("bolt_tension", Tu=None, load_cases=[{"Tu": 50}])
    assert result.state("bolt_shear").demand.number() == 100
    result = outcome("bolted_lap", Tu=5000, load_cases=[{"Tu": 50}])
    assert (result.verdict, result.governing_case) == ("fail", "0")


@pytest.mark.parametrize(
    ("changes", "path"),
    [
        ({"check": "bridge"}, "check"),
        ({"code": "ir-seismic"}, "code"),
        ({"method": "WSD"}, "method"),
        ({"plate.thickness": "12 kN"}, "plate.thickness"),
        ({"plate.Fy": 2400}, "plate.Fy"),
        ({"plate.grade": None}, "plate.Fy"),
        ({"plate.Fy": 400, "plate.Fu": 360}, "plate.Fu"),
        ({"plate.colour": "red"}, "plate.colour"),
        ({"plate": 5}, "plate"),
        ({"plate.width": 110}, "plate.width"),
        ({"pitch": 20}, "pitch"),
        ({"end_distance": 10}, "end_distance"),
        ({"rows": 2.5}, "rows"),
        ({"bolt.diameter": 21}, "bolt.diameter"),
        ({"bolt.grade": "4.6", "slip_class": "A"}, "slip_class"),
        ({"Tu": -1}, "Tu"),
        ({"Tu": None}, "Tu"),
        ({"Tu": None, "load_cases": [{"Tu": 1}, {"name": "b"}]}, "load_cases.1.Tu"),
        ({"load_cases": [{"Tu": "3 mm"}]}, "load_cases.0.Tu"),
        ({"load_cases": [{"rows": 3}]}, "load_cases.0.rows"),
        ({"load_cases": [{"name": "a"}, {"name": "a"}]}, "load_cases.1.name"),
        ({"load_cases": [{}] * 201}, "load_cases"),
        ({"confirmed": "all"}, "confirmed"),
    ],
)
def test_bad_input_names_its_field(changes, path):
    assert list(errors(example("bolted_lap", **changes))) == [path]


def test_input_that_is_no_mapping():
    assert list(errors([1, 2])) == [""]


def test_unconfirmed_values_are_listed_and_can_be_corrected():
    assert outcome("bolted_lap").summary()["unconfirmed_values"]["bolt_Fnv.8.8"] == 360
    result = run(example("bolted_lap"), {"bolt_Fnv.8.8": "372 MPa"})
    assert values(result)["bolt_shear"] == near(0.75 * 6 * 372 * 314.16e-3)
    assert result.summary()["overridden_values"] == {"bolt_Fnv.8.8": 372}
    assert "bolt_Fnv.8.8" not in result.summary()["unconfirmed_values"]
    for key, typed in (("bolt_Fnv.8.8", 37_200), ("no.such", 1)):
        assert list(errors(example("bolted_lap"), {key: typed})) == [f"overrides.{key}"]


def test_editions_cite_their_own_documents():
    assert [edition(code).cite("J3.6") for code in CODES[:3]] == [
        "Mabhas 10 (1401) 10-2-9-3-3",
        "AISC 360-16 J3.6",
        "AISC 360-10 J3.6",
    ]
    assert edition("mabhas10-1401").cite("J3.4").startswith("Mabhas 10 (1401)")
    assert edition("mabhas10-1392").cite("J3.4") == "AISC 360-10 J3.4"
    assert edition("aisc360-16").cite("341 E3.4a") == "AISC 341-16 E3.4a"


def test_dimensions_are_lettered_in_either_system_and_text_is_escaped():
    sketch = Sketch()
    sketch.rect(0, 0, 250, 100)
    sketch.dim_x([0, 250], 0)
    sketch.label(0, 0, "<b>")
    assert ">250<" in sketch.svg("si")
    assert ">25<" in sketch.svg("mks")
    assert "&lt;b&gt;" in sketch.svg()


def test_a_plot_has_its_units_and_every_case_s_point():
    axes = {"x_dimension": units.MOMENT.dimension, "y_dimension": units.FORCE.dimension}
    curve = Curve(name="φRn", points=[(0, 2e6), (4e8, 0)])
    plot = Plot(title="P-M", x_symbol="M", y_symbol="P", curves=[curve], points=[(1e8, 1e6)], **axes)
    svg = plot.with_points_of([plot]).svg()
    assert (svg.count("<circle"), ">400<" in svg, "M (kN·m)" in svg) == (2, True, True)
