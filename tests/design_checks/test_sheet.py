"""The calculation sheet's body, as the page and the PDF both show it."""

import re
from html import unescape

import pytest
from django.template.loader import render_to_string

from design_checks import labels
from design_checks.engine.calc import Calc
from design_checks.engine.coverage import Coverage
from design_checks.engine.edition import edition
from design_checks.engine.registry import checks, run
from design_checks.engine.result import Result
from qa_project.kit.display import reading_in
from tests.design_checks.engine.running import outcome


def words_of(result, units="si", language="en", parts=("verdict", "sheet")):
    with reading_in(language):
        context = {"result": result, "units": units}
        html = "".join(render_to_string(f"design_checks/{part}.html", context) for part in parts)
    return unescape(re.sub(r"<[^>]+>", "", re.sub(r"</(td|p|text|h2|h3)>", " ", html)))


@pytest.mark.parametrize("check", checks().values(), ids=lambda check: check.name)
def test_a_sheet_in_us_units_has_no_code_keys_and_no_si(check):
    words = words_of(run(check.example), "us")
    assert re.findall(r"\w*[A-Za-z]_\w+|ir-seismic|mabhas10|aisc360", words) == []
    assert re.findall(r"\S+\u00a0(?:mm|kN|MPa)\S*", words) == []


def test_the_sheet_lists_the_welds_and_bolts():
    words = words_of(outcome("shear_tab", leg="5/16 in."), "us")
    assert "Fillet · leg 0.3125\u00a0in · 2 × " in words
    assert "4 × Ø 0.7874\u00a0in · 8.8" in words


@pytest.mark.parametrize(
    ("row", "label"),
    [
        ("high.box", "highly ductile, box"),
        ("10.9", "10.9"),
        ("4ES.tp", "4ES, tp"),
        ("rolled_2500", "rolled, 2500"),
    ],
)
def test_rows_of_the_edition_are_named_in_words(row, label):
    assert str(labels.row_label(row)) == label


def recorded(*rows):
    clauses = [{"clause": "J4", "what": "", "treatment": "evaluated", **row} for row in rows]
    c = Calc(edition("aisc360-16"), coverage=Coverage.model_validate({"clauses": clauses}))
    with c.part("web", "Web"):
        c.strength("bearing", "Bearing", "J4", 1, 2)
    return outcome("column").model_copy(update=dict(c.found))


@pytest.mark.parametrize(
    ("rows", "marked"),
    [
        ([{"basis": "text", "ids": ["bearing"]}], False),
        ([{"basis": "text", "ids": ["web_*"]}], False),
        ([{"basis": "second_hand", "ids": ["bearing"]}], True),
        ([{"basis": "text", "ids": ["bearing"]}, {"basis": "memory", "ids": ["web_bearing"]}], True),
        ([{"basis": "text", "ids": ["bearing"], "codes": ["mabhas10-1401"]}], True),
        ([], True),
    ],
)
def test_a_rule_that_was_not_seen_in_the_text_marks_the_verdict(rows, marked):
    result = recorded(*rows)
    summary = result.summary()
    assert (summary["unconfirmed"], summary["limit_states"][0]["unconfirmed"]) == (marked, marked)
    assert ("Check passes\u00a0†" in words_of(result), "Bearing\u00a0†" in words_of(result)) == (
        marked,
        marked,
    )


def test_an_unconfirmed_figure_marks_the_verdict_in_persian_too():
    result = outcome("column", grade="ST52", Fy=None)
    assert "\u00a0†" in words_of(result, language="fa", parts=["verdict"])


def test_a_result_of_the_first_engine_reads_back_unmarked():
    stored = recorded().model_dump(mode="json")
    del stored["limit_states"][0]["basis"]
    assert not Result.model_validate(stored).rests_on_unconfirmed
