"""Every shape gets an answer or a named clause from every check of one section."""

import pytest

from design_checks.engine.registry import checks, run
from tests.design_checks.engine.member_cases import legs, pipe, plates, reasons

SHAPES = [
    *("IPE300", "UNP200", "2UNP200", "L100x10", "L120x80x10", "2L100x10", "CPE200"),
    *(
        plates(900, 350, 20, 6, bf_bottom=250),
        plates(200, 200, 8, 6, "tee"),
        plates(500, 200, 20, 10, "cruciform"),
    ),
    *(legs("box", 200, 400, 5, rolled=True), pipe(400, 4), {"shape": "plate", "d": 20, "t": 200}),
    {"shape": "custom", "d": 300, "b": 300, "A": 9000, "Ix": 1e8, "Iy": 9e7, "Zx": 9e5, "Zy": 8e5, "J": 1e6},
]
LOADS = {"Muy": 2, "Vuy": 2, "torque": 0.5}
CHECKS = [
    *((name, {}) for name in ("column", "section_class", "second_order", "ductile_section")),
    *((name, {}) for name in ("seismic_beam", "seismic_column", "seismic_splice", "seismic_base")),
    ("tension_member", {"connection": "all"}),
    ("web_shear", {"stiffeners": None}),
    ("beam", LOADS | {"Mu": -5, "Lb": 0}),
    ("beam_column", LOADS),
    ("beam_column", {"Pu": -50, "Mu": 0, "Vu": 0}),
    ("seismic_brace", {"effective_area": None, "gusset_folds": False, "connectors": {"spacing": 500}}),
    ("seismic_brace", {"effective_area": None, "frame": "OCBF", "layout": "X", "code": "mabhas10-1392"}),
]


@pytest.mark.parametrize(("name", "changes"), CHECKS)
def test_no_shape_breaks_a_formula(name, changes):
    for section in SHAPES:
        result = run(checks()[name].example | changes | {"section": section})
        assert "range of a formula" not in reasons(result), section
        assert result.values or result.not_checked, section
