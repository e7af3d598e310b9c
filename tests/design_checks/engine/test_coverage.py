"""The clause tables against what the checks really record."""

import json
import re
from functools import cache
from pathlib import Path

import pytest

from design_checks.engine.coverage import coverage, tables
from design_checks.engine.edition import MABHAS_1401
from design_checks.engine.registry import InvalidInput, checks, run
from tests.design_checks.engine import coverage_page
from tests.design_checks.engine.running import changed
from tests.design_checks.engine.worsening import at

UNSAFE = json.loads((Path(__file__).parents[1] / "must_not_pass.json").read_text(encoding="utf-8"))
every_check = pytest.mark.parametrize("name", checks())


def variations(check):
    """The example in each code, and then with each other option of each choice and flag."""
    for code in check.codes:
        yield check.example | {"code": code}
    for spec in check.fields:
        group = spec.path.rpartition(".")[0]
        is_given = not group or isinstance(at(check.example, group), dict)
        if is_given and spec.type in ("choice", "flag") and not spec.path.endswith(("grade", "shape")):
            yield from (
                changed(check.example, {spec.path: option}) for option in spec.choices or [not spec.default]
            )


@cache
def results(name):
    found = []
    for typed in variations(checks()[name]):
        try:
            found.append(run(typed))
        except InvalidInput:
            continue
    return found


@every_check
def test_every_check_has_a_table(name):
    table = coverage(name)
    assert table.compared_with
    assert table.clauses


def test_every_table_is_of_a_check_or_is_shared():
    assert [name for name in tables() if name not in checks() and not name.startswith("_")] == []


@every_check
def test_every_recorded_id_stands_in_a_row(name):
    recorded = [item for result in results(name) for item in (*result.limit_states, *result.confirmations)]
    assert sorted({item.id for item in recorded if item.basis == "unlisted"}) == []


@pytest.mark.parametrize("name", [name for name, check in checks().items() if MABHAS_1401 in check.codes])
def test_a_mabhas_sheet_cites_mabhas_clauses(name):
    """Methods that no standard holds are still cited in the AISC Manual, a design guide or ACI 318."""
    sheets = [result for result in results(name) if result.code == MABHAS_1401]
    cited = {
        part.clause for sheet in sheets for part in (*sheet.limit_states, *sheet.steps, *sheet.confirmations)
    }
    assert sorted(clause for clause in cited if re.match("AISC 3[0-9][0-9]", clause)) == []


@pytest.mark.parametrize("case", UNSAFE, ids=lambda case: case["name"])
def test_an_unsafe_design_does_not_pass(case):
    try:
        verdict = run(case["input"]).verdict
    except InvalidInput as refusal:
        # Refused for what it describes, and not because one of its fields is no longer known.
        verdict = "unknown field" if "no such field" in str(refusal) else "refused"
    assert verdict in ("fail", "incomplete", "refused"), case["why"]


def test_the_manual_s_table_is_current():
    assert coverage_page.PAGE.read_text(encoding="utf-8") == coverage_page.page(), coverage_page.__doc__
