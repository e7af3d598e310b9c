import pytest

from design_checks.engine import units
from design_checks.engine.registry import run
from design_checks.engine.sections import american, section
from qa_project.kit.messages import InputError
from tests.design_checks.engine.running import errors, example, near

KIP = 4448.2216
US = {"code": "aisc360-16", "E": "29000 ksi"}


@pytest.mark.parametrize(
    ("typed", "inches"),
    [
        *(("3/4 in.", 0.75), ('1-1/4"', 1.25), ("1 1/4 IN", 1.25), ("1¼″", 1.25), ("¾ in", 0.75), ("6''", 6)),
        *(("28'-6\"", 342), ("28' 6\"", 342), ("28'6\"", 342), ("28’-6”", 342), ("28 ft 6 in.", 342)),
        *(("28'-6 1/2\"", 342.5), ("0'-3/4\"", 0.75), ("28' - 0\"", 336), ("28'-6", 342), ("-1'-6\"", -18)),
        *(("28'", 336), ("28.5 ft", 342), ("2 feet", 24), ("1'270", 50)),
    ],
)
def test_lengths_as_on_american_drawings(typed, inches):
    assert units.LENGTH.parse(typed) == pytest.approx(inches * 25.4)


@pytest.mark.parametrize("typed", ["28'-12\"", "28.5'-6\"", "28'-6 mm", '11/2"', "3/4", "1-1/4", "28'-6'"])
def test_doubtful_lengths_are_refused(typed):
    with pytest.raises(InputError):
        units.LENGTH.parse(typed)


@pytest.mark.parametrize(
    ("kind", "spellings", "size"),
    [
        (
            units.MOMENT,
            ("2 ft-kips", "2 k-ft", "2 kip·ft", "24 in.-kips", "24 kip-in.", "2000 ft-lbs"),
            609.6 * KIP,
        ),
        (units.LINE_LOAD, ("1.2 klf", "1200 plf", "1.2 kips/ft", "0.1 kip/in."), 0.1 * KIP / 25.4),
        (units.AREA, ("2 in.²", "2 in^2"), 1290.32),
        (units.DENSITY, ("145 pcf", "145 lb/ft³"), 2322.68e-9),
    ],
)
def test_american_units(kind, spellings, size):
    assert [kind.parse(typed) for typed in spellings] == [near(size, 1e-5)] * len(spellings)


@pytest.mark.parametrize(
    ("spellings", "name"),
    [
        (("w14x90", "W 14×90", "W-14x90"), "W14X90"),
        (("HSS6x6x3/8", "HSS 6X6X.375"), "HSS6X6X3/8"),
        (("HSS6.625x0.28", "hss6.625x.280"), "HSS6.625X0.280"),
        (("L3-1/2x3x5/16", "L3 1/2 x 3 x 5/16", "L3.5x3x.313"), "L3-1/2X3X5/16"),
        (("Pipe 6 Std", "PIPE6STD"), "Pipe6STD"),
        (("pipe1-1/2xs",), "Pipe1-1/2XS"),
        (("2L6x4x1/2x3/8 LLBB",), "2L6X4X1/2X3/8LLBB"),
        (("L100x100x10",), "L100x10"),
    ],
)
def test_spellings_of_a_name(spellings, name):
    assert {section(typed).name for typed in spellings} == {name}


@pytest.mark.parametrize("name", ["W14x91", "W14", "HSS6x6", "L4x4x1/0", "2L6x4x1/2", "Wx", "W14x90xs"])
def test_an_unlisted_shape_is_refused(name):
    assert list(errors(example("column", section=name))) == ["section"]


def test_listed_properties_agree_with_the_listed_sizes():
    for listed in [shape for shape in american.shapes().values() if shape.name[0] != "2"][::12]:
        named, drawn = section(listed.name), section(listed.sizes | {"rolled": True})
        for key in ("A", "Ix", "Zx"):  # sloping flanges are drawn parallel, with a fillet that reaches k
            assert 0.93 < getattr(named, key) / getattr(drawn, key) < 1.04, (listed.name, key)


def test_what_is_derived_agrees_with_the_manual():
    # AISC Manual, part 1, in inches.
    derived = [
        (section("L4x4x1/2").rz, 0.776),
        (section("L8x4x1/2").rz, 0.863),
        (section("C15x33.9").x_bar, 0.788),
        (section("C15x33.9").ro, 5.94),
        (section("W18x50").rts, 1.98),
        (section("HSS6x6x3/8").t, 0.349),
        (section({"name": "2L4x4x3/8", "gap": "3/8 in."}).ry, 1.80),
    ]
    assert [size / 25.4 for size, _ in derived] == [near(inches, 0.01) for _, inches in derived]


def test_a_typed_property_replaces_the_listed_one_and_what_follows_from_it():
    assert section({"name": "W14x90", "Iy": "265 in4"}).ry / 25.4 == near((265 / 26.5) ** 0.5)


def test_a_column_in_kips():
    # KL/ry = 360/3.70 = 97.3, Fe = 30.2 ksi, Fcr = 25.0 ksi, φPn = 0.9 × 25.0 × 26.5 = 597 kips.
    typed = {
        "check": "column",
        "section": "W14x90",
        "grade": "A992",
        "KLx": "30'-0\"",
        "KLy": "30'",
        "Pu": "500 kips",
    }
    governing = run(US | typed).summary(system="us")["limit_states"][0]
    assert (governing["demand"], governing["capacity"], governing["unit"]) == (near(500), near(597), "kip")


def test_a_beam_in_foot_kips():
    # Lp = 5.83 ft, Lr = 16.9 ft: 0.9 × 1.01 × [421 − (421 − 259) × (11.67 − 5.83)/(16.9 − 5.83)] = 305 kip·ft.
    typed = {"check": "beam", "section": "W18x50", "grade": "A992", "Lb": "11'-8\"", "Cb": 1.01}
    result = run(US | typed | {"Mu": "266 ft-kips", "Vu": "30 kips"})
    assert (result.governing.capacity.number("us"), result.governing.capacity.unit("us")) == (
        near(305),
        "kip·ft",
    )
    assert ">18<" in result.sketch.svg("us")


def test_a_named_tube_is_reduced_to_its_design_wall_once():
    # A = 7.58 in² at 0.349 in.; r = 2.28, KL/r = 63.2, Fcr = 37.35 ksi, φPn = 255 kips.
    typed = {
        "check": "column",
        "section": "HSS6x6x3/8",
        "grade": "A500 Gr. C",
        "KLx": "12 ft",
        "KLy": "12 ft",
    }
    assert run(US | typed | {"Pu": "200 k"}).governing.capacity.number("us") == near(255)


def test_figures_in_sentences_follow_the_units():
    shown = [
        units.format_quantity(size, kind.dimension)
        for size, kind in ((254, units.LENGTH), (4.162e8, units.INERTIA))
    ]
    words = f"M20, {shown[0]} and {shown[1]}"
    assert units.restated(words, "us") == "M20, 10\u00a0in and 1000\u00a0in⁴"
    assert units.restated(words, "si") == words
