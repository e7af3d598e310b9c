"""Inputs that contradict one another wait for the engineer, and sound ones are not failed."""

import pytest

from design_checks.engine.registry import run
from tests.design_checks.engine.running import both_methods, example, failed, near, outcome, values

AISC = "aisc360-16"
GIRDER = {"shape": "I", "d": 490, "bf": 250, "tf": 22, "tw": 12}
BRACED = {"Lb": 1800, "brace_strength": 200, "hinge_brace_strength": 400, "brace_stiffness": 1e5}
TIE = {"section": "L60x6", "frame": "OCBF", "layout": "X", "length": 6000, "KLx": 3000, "KLy": 3000}
TIE |= {"Pu": 0, "Tu": 100, "effective_area": 850, "gusset_folds": False}


def waiting(result):
    return [item.id for item in result.confirmations if not item.confirmed]


@pytest.mark.parametrize(
    ("name", "changes", "id"),
    [
        ("column", {"Fy": 360, "Pu": 2300}, "stated_strength"),
        ("beam", {"grade": "A36", "Fy": 500, "code": AISC, "method": "ASD"}, "stated_strength"),
        ("tension_member", {"Fu": 600}, "stated_strength"),
        ("column", {"E": 250_000}, "modulus"),
        ("tension_member", {"x_bar": 5}, "eccentricity"),
        ("castellated_beam", {"wu": 9.7}, "design_load"),  # against 7 + 3
        ("composite_beam", {"Mu": 35}, "design_load"),  # against 6 × 7²/8 = 36.75
        ("seismic_column", {"KLx": 1700, "KLy": 1700, "height": 3500}, "effective_length"),
        ("seismic_brace", {"effective_area": 68_000}, "net_area"),
        ("guideline_brace", {"net_area": 33_000}, "net_area"),
        ("seismic_beam", {"section": GIRDER, "grade": "S355", "code": AISC, **BRACED}, "suitable_steel"),
        ("seismic_beam", {"section": GIRDER, "grade": "ST52", "code": AISC, **BRACED}, "suitable_steel"),
        ("seismic_brace", TIE, "tension_only"),
        ("seismic_brace", TIE | {"code": AISC}, "tension_only"),
    ],
)
def test_it_passes_only_on_the_engineers_word(name, changes, id):
    typed = example(name, **changes)
    result = run(typed)
    assert (result.verdict, waiting(result)) == ("incomplete", [id])
    assert run(typed | {"confirmed": [*typed.get("confirmed", ()), id]}).verdict == "pass"


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("column", {"Fy": "2400 kgf/cm2", "E": "2.1e6 kgf/cm2"}),
        ("column", {"grade": None, "Fy": 360, "E": 210_000}),
        ("tension_member", {"x_bar": 28}),  # the tables give 28.2
        ("castellated_beam", {"wu": 10}),
        ("castellated_beam", {"load_cases": [{"name": "D", "wu": 6.3}, {"name": "D+L", "wu": 12}]}),
        ("seismic_column", {"KLx": 3500, "KLy": 1200, "height": 3500}),
    ],
)
def test_nothing_is_asked_of_an_input_that_agrees_with_itself(name, changes):
    assert outcome(name, **changes).verdict == "pass"


def test_steel_beyond_st52_still_fails_under_aisc():
    result = outcome("seismic_beam", section=GIRDER, grade=None, Fy=361, code=AISC, **BRACED)
    assert failed(result) == {"greatest_Fy"}


def test_plates_of_s355_wait_under_aisc():
    result = outcome("bueep", plate__grade="S355", code=AISC)
    assert "plate_steel" not in failed(result)
    assert "suitable_steel" in waiting(result)


def test_a_low_Ry_is_questioned_in_the_far_beam_too():
    other = {"section": "IPE400", "grade": "ST37", "hinge": 300, "Ry": 1}
    assert "tested_Ry" in waiting(outcome("rbs", other_beam=other))


@pytest.mark.parametrize("changes", [{"Pu": 1}, {"layout": "V"}, {"frame": "SCBF"}])
def test_only_an_ordinary_frames_diagonal_without_compression_is_a_tie(changes):
    assert "slenderness" in failed(outcome("seismic_brace", **TIE | changes))


def test_a_tie_keeps_the_slenderness_limit_of_a_tension_member():
    # 3,600 / 11.7 = 308.
    assert failed(outcome("seismic_brace", **TIE | {"KLx": 3600, "KLy": 3600})) == {"slenderness"}


@both_methods
def test_a_v_beam_does_not_pass_on_thin_walled_braces(method):
    thin = {"shape": "box", "d": 150, "b": 150, "t": 3}
    assert "brace_flange_compact" in failed(outcome("v_brace_beam", brace__section=thin, method=method))


def test_thick_flanges_do_not_weaken_a_girders_web():
    # The 12 mm web of S235 keeps 235 MPa: 0.6 × 235 × 490 × 12.
    assert values(outcome("web_shear", section=GIRDER, stiffeners=None))["Vn"] == near(829.1, 1e-4)


def test_the_sheet_says_when_an_assumed_twisting_length_governs():
    # AISC Design Example E.1D: braced about y and against twisting at mid-height, 927 kips.
    column = {"section": "W14x90", "grade": "A992", "KLx": "30 ft", "KLy": "15 ft", "code": AISC}
    assumed, given = outcome("column", **column), outcome("column", **column, KLz="15 ft")
    assert ["length for twisting" in str(warning) for warning in assumed.warnings] == [True]
    assert (given.warnings, given.summary(system="us")["values"]["phi_Pn"]) == ([], near(927, 0.002))


class TestInchPoundStrengths:
    ANGLE = {"section": "L4x4x1/2", "grade": "A36", "connection": "all", "holes": None, "code": AISC}

    def strengths(self, overrides=None, **changes):
        found = run(example("tension_member", **self.ANGLE | changes), overrides).summary(system="us")[
            "values"
        ]
        return found["yielding"] / 0.9 / found["An"], found["rupture"] / 0.75 / found["An"]

    @pytest.mark.parametrize(("grade", "ksi"), [("A36", (36, 58)), ("A992", (50, 65))])
    def test_an_american_shape_takes_them(self, grade, ksi):
        assert self.strengths(grade=grade) == near(ksi, 1e-6)

    def test_any_other_keeps_the_metric_ones(self):
        assert self.strengths(section="L100x10") == near((250 / 6.89476, 400 / 6.89476), 1e-5)

    def test_a_corrected_figure_prevails(self):
        assert self.strengths({"steel_Fy.A36": "33 ksi"}) == near((33, 58), 1e-6)


@pytest.mark.parametrize(
    ("typed", "listed"),
    [("Pipe 4 Std.", "Pipe4STD"), ("Pipe 8 x-Strong", "Pipe8XS"), ("Pipe 4 xx-strong", "Pipe4XXS")],
)
def test_a_pipe_is_found_as_the_manual_writes_it(typed, listed):
    assert values(outcome("column", section=typed)) == values(outcome("column", section=listed))
