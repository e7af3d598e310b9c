import pytest

from design_checks.engine.inputs import all_specs
from design_checks.engine.materials import Plate, Steel, YieldSteel, rod_material
from design_checks.engine.registry import checks
from tests.design_checks.engine.running import calc, errors, example, near, outcome


def strengths(grade, thickness, c=None, **more):
    steel = Plate(grade=grade, thickness=thickness, **more).material(c or calc(code="aisc360-16"))
    return steel.Fy, steel.Fu


@pytest.mark.parametrize(
    ("grade", "thickness", "expected"),
    [
        # EN 10025-2, table 7; Fu as in EN 1993-1-1, table 3.1
        ("S355", 16, (355, 490)),
        ("S355", 16.5, (345, 490)),
        ("S355", 40, (345, 490)),
        ("S355", 41, (335, 470)),
        ("S355", 64, (325, 470)),
        ("S355", 150, (295, 450)),
        ("S235", 100, (215, 360)),
        ("S235", 101, (195, 350)),
        # DIN 17100
        ("ST37", 40, (240, 370)),
        ("ST37", 45, (215, 340)),
        ("St 52", 90, (315, 490)),
        # AISC 360-22, table A3.1 and its commentary
        ("A36", "8 in", (250, 400)),
        ("ASTM A500 Gr. C", 10, (345, 425)),
        ("a500b", 10, (315, 400)),
        ("A913 Grade 65", 100, (450, 550)),
    ],
)
def test_strength_by_grade_and_thickness(grade, thickness, expected):
    c = calc(code="aisc360-16")
    assert strengths(grade, thickness, c) == expected
    assert not c.found.not_checked


def test_a_thick_flange_weakens_the_whole_section():
    # A stub of 2 × 400 × 50 + 300 × 20 = 46,000 mm²: 0.9 × 215 × 46,000 = 8,901 kN, where 240 gives 9,936.
    section = {"shape": "I", "d": 400, "bf": 400, "tf": 50, "tw": 20}
    result = outcome("column", section=section, grade="ST37", Fy=None, KLx=10, KLy=10, Pu=9400)
    assert (result.verdict, result.governing.capacity.number()) == ("fail", near(8901))
    assert "steel_Fy_over_40.ST37" in result.summary()["unconfirmed_values"]


@pytest.mark.parametrize(("grade", "thickness"), [("ST37", 101), ("A572-50", "4.25 in"), ("A500-C", 26)])
def test_a_grade_beyond_its_table_needs_its_strength(grade, thickness):
    listed, typed = calc(), calc()
    strengths(grade, thickness, listed)
    strengths(grade, thickness, typed, Fy=190)
    assert (listed.found.verdict, typed.found.verdict) == ("incomplete", "pass")


def test_a_typed_strength_is_used_and_questioned_above_the_grade_s():
    thin, thick = calc(), calc()
    assert strengths("ST37", 40, thin, Fy=240)[0] == strengths("ST37", 50, thick, Fy=240)[0] == 240
    assert (len(thin.found.warnings), len(thick.found.warnings)) == (0, 1)


@pytest.mark.parametrize(
    ("code", "Fy", "verdict"),
    [("mabhas10-1401", 460, "pass"), ("mabhas10-1401", 461, "incomplete"), ("aisc360-16", 700, "incomplete")],
)
def test_steel_stronger_than_the_code_covers(code, Fy, verdict):
    assert outcome("column", code=code, section="IPB200", grade=None, Fy=Fy, Pu=10).verdict == verdict


def test_rod_grades_are_for_rods_only():
    rod = rod_material(calc(), "F1554-55")
    assert (rod.Fy, rod.Fu) == (380, near(75 * 6.895))
    assert list(errors(example("column", grade="F1554-55"))) == ["grade"]


def test_every_steel_of_every_check_knows_its_thickness():
    models = {check.model for check in checks().values()}
    models |= {spec.model for model in models for spec in all_specs(model) if spec.model}
    # A doubler's steel stands apart from its thickness, and has the next test.
    for model in (model for model in models - {YieldSteel} if issubclass(model, Steel)):
        own_rule = model.thickest is not Steel.thickest
        assert own_rule or {"section", "thickness", "t"} & set(model.model_fields), model


def test_a_doubler_takes_the_strength_of_its_thickness():
    def panel(**steel):
        return outcome("bueep", doubler=20, doubler_steel=steel).state("panel_zone").ratio

    assert panel(grade="S235") == panel(Fy=225) > panel(Fy=235)
