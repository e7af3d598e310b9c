import math

import pytest

from design_checks.engine.sections import draw_section, section
from design_checks.engine.sections.catalogue import CATALOGUE
from tests.design_checks.engine.running import errors, example, near


def assert_properties(typed, tolerance, **expected):
    found = section(typed)
    assert {key: float(getattr(found, key)) for key in expected} == near(expected, tolerance)


@pytest.mark.parametrize(
    ("name", "tabulated"),
    [  # European section tables
        (
            "IPE300",
            {"A": 5380, "Ix": 83.6e6, "Iy": 6.04e6, "Zx": 628e3, "Sx": 557e3, "J": 201e3, "Cw": 125.9e9},
        ),
        ("IPE500", {"A": 11_550, "Zx": 2194e3, "mass": 90.7e-3}),
        ("IPE600", {"A": 15_600, "Ix": 920.8e6}),
        ("IPB300", {"A": 14_900, "Zx": 1869e3, "J": 1850e3, "Cw": 1688e9}),
        ("HEA200", {"A": 5380, "Ix": 36.9e6, "Iy": 13.4e6}),
        ("UNP200", {"A": 3220, "Ix": 19.1e6, "Iy": 1.48e6, "x_bar": 20.1}),
        ("L100x10", {"A": 1920, "Ix": 1.77e6, "x_bar": 28.2, "rz": 19.5, "Iw": 2.8e6}),
        ("L120x80x10", {"A": 1910, "Ix": 2.76e6, "Iy": 0.981e6, "rz": 17.2}),
        ("CPE140", {"A": 1310, "Ix": 12.7e6, "Sx": 121e3}),
    ],
)
def test_catalogue(name, tabulated):
    assert_properties(name, 0.01, **tabulated)


@pytest.mark.parametrize(("name", "Lp", "Lr"), [("IPE300", 1700, 5650), ("IPB300", 3850, 18_050)])
def test_properties_give_the_published_unbraced_lengths(name, Lp, Lr):
    p = section(name)
    torsion, strain = float(p.J / (p.Sx * p.ho)), 0.7 * 240 / 200_000
    assert 1.76 * float(p.ry) * math.sqrt(200_000 / 240) == near(Lp, 0.01)
    assert 1.95 * float(p.rts) / strain * math.sqrt(
        torsion + math.sqrt(torsion**2 + 6.76 * strain**2)
    ) == near(Lr, 0.01)


def test_every_catalogue_entry_has_about_the_area_of_its_plates():
    for name, sizes in CATALOGUE.items():
        if sizes["shape"] == "I":
            plates = 2 * sizes["bf"] * sizes["tf"] + (sizes["d"] - 2 * sizes["tf"]) * sizes["tw"]
            assert float(section(name).A) == near(plates + (4 - math.pi) * sizes["r"] ** 2, 0.002), name


@pytest.mark.parametrize("typed", ["HEB300", "he 300 b", "ipb-300", "IPB۳۰۰"])
def test_spellings(typed):
    assert section(typed).name == "IPB300"


def test_built_up_shapes():
    girder = {"shape": "I", "d": 440, "bf": 200, "tf": 20, "tw": 10}
    assert_properties(girder, 1e-6, A=12_000, Zx=2 * (200 * 20 * 210 + 200 * 10 * 100), ho=420, h=400)
    box = {"shape": "box", "d": 300, "b": 300, "t": 8}
    assert_properties(box, 1e-6, Ix=(300**4 - 284**4) / 12, Zx=(300**3 - 284**3) / 4, J=292**3 * 8)
    pipe = {"shape": "pipe", "d": 160, "t": 5}
    assert_properties(
        pipe, 1e-3, A=math.pi * 155 * 5, Ix=math.pi * (160**4 - 150**4) / 64, Zx=(160**3 - 150**3) / 6
    )
    # Two I shapes of 2·250·20 + 560·12 = 16,720, less the 12×12 that they share.
    assert_properties(
        {"shape": "cruciform", "d": 600, "bf": 250, "tf": 20, "tw": 12}, 1e-6, A=2 * 16_720 - 144
    )
    # The flange's 2,000 at 5 and the stem's 1,000 at 60, from the top.
    assert_properties(
        {"shape": "tee", "d": 110, "bf": 200, "tf": 10, "tw": 10}, 1e-6, y_bar=70 / 3, yo=70 / 3 - 5, yp=7.5
    )


def test_unequal_flanges():
    typed = {"shape": "I", "d": 395, "bf": 200, "tf": 25, "tw": 10, "bf_bottom": 300, "tf_bottom": 20}
    top, bottom = 25 * 200**3 / 12, 20 * 300**3 / 12
    centroid = (5000 * 12.5 + 3500 * 200 + 6000 * 385) / 14_500
    shear_centre = 12.5 + 372.5 * bottom / (top + bottom)
    assert_properties(
        typed, 1e-6, J=1_958_333, Cw=372.5**2 * top * bottom / (top + bottom), yo=centroid - shear_centre
    )


def test_a_channel_s_shear_centre():
    # Centre lines b 95, h 190, t 10: e = 3b²/(6b + h) from the web.
    p = section({"shape": "channel", "d": 200, "bf": 100, "tf": 10, "tw": 10})
    assert float(-p.xo - p.x_bar) + 5 == near(3 * 95**2 / (6 * 95 + 190))
    assert float(p.Cw) == near(10 * 95**3 * 190**2 / 12 * (3 * 95 + 2 * 190) / (6 * 95 + 190))


def test_a_pair_of_angles():
    assert_properties({"name": "2L100x10", "gap": 10}, 0.01, Iy=2 * (1.77e6 + 1920 * 33.2**2), ri=19.5)


def test_tabulated_properties_override_computed_ones():
    assert_properties({"name": "IPE300", "A": 5000, "Iy": "600 cm4"}, 1e-6, A=5000, ry=math.sqrt(6e6 / 5000))


@pytest.mark.parametrize(
    ("typed", "path"),
    [
        ("IPE310", "section"),
        ({}, "section"),
        ({"shape": "I", "d": 300, "bf": 150, "tf": 10}, "section.tw"),
        ({"shape": "I", "d": 300, "bf": 150, "tf": 150, "tw": 8}, "section.tf"),
        ({"shape": "box", "d": 300, "b": 100, "t": 50}, "section.t"),
        ({"shape": "pipe", "d": 100, "t": 5, "bf": 10}, "section.bf"),
        ({"shape": "cruciform", "d": 300, "bf": 280, "tf": 20, "tw": 8}, "section.bf"),
        ({"name": "IPE300", "Ix": 8356}, "section.Ix"),
        ({"name": "IPE300", "d": 310}, "section.d"),
    ],
)
def test_impossible_sections(typed, path):
    assert list(errors(example("concentrated_force", section=typed))) == [path]


def test_a_drawing_is_dimensioned():
    svg = draw_section(section("IPE300")).svg()
    assert all(f">{size}<" in svg for size in (300, 150, 10.7, 7.1))
