"""More load, less steel or a longer member never lowers a ratio, unless the check's clause table says why."""

import os
from dataclasses import replace

import pytest

from design_checks.engine.registry import checks
from tests.design_checks.engine.worsening import reversals, unexcused

# Designs around each example. Raise it to search further.
DESIGNS = int(os.environ.get("STEELQA_FUZZ_EXAMPLES", "1"))


@pytest.mark.parametrize("check", checks().values(), ids=lambda check: check.name)
def test_a_worse_design_never_has_a_lower_ratio(check):
    assert unexcused(check, reversals(check, count=DESIGNS)) == {}


def test_the_search_finds_a_column_that_gains_by_its_length(monkeypatch):
    class Backwards(checks()["column"].model):
        def calculate(self, c):
            c.strength("buckling", "Buckling", "E3", 1, float(self.KLx))

    check = replace(checks()["column"], model=Backwards)
    monkeypatch.setitem(checks(), "column", check)
    assert list(unexcused(check, reversals(check))) == [("KLx", "buckling", True)]
