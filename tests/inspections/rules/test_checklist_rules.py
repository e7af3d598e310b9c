from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from inspections.rules import checklists as rules
from inspections.rules.book import load_book
from inspections.rules.checklists import Look, Stage
from inspections.rules.facts import WeldFacts
from inspections.rules.readings import compare
from inspections.rules.wps import Procedure, Span

IR, AISC = load_book("ir-seismic"), load_book("aisc-360")
SMAW = Procedure(
    "SMAW", ["CJP"], ["butt"], ["F"], Span(3, 50), Span(120, 160), Span(22, 26), Span(100, 200), 20, 250
)


def performed(book, stage, **facts):
    return {
        t.code: t.owner(book) for t in rules.weld_tasks(book, stage, WeldFacts(**facts)) if t.is_performed
    }


def test_the_fit_up_follows_the_weld_type_and_an_unknown_type_excuses_neither():
    assert performed(IR, Stage.BEFORE_WELDING, type="PJP") == {"groove-fit-up": "qa"}
    assert performed(IR, Stage.BEFORE_WELDING, type="fillet") == {"fillet-fit-up": "qa"}
    assert performed(IR, Stage.BEFORE_WELDING).keys() == {"groove-fit-up", "fillet-fit-up"}


def test_aisc_performs_the_papers_and_observes_the_fit_up():
    expected = {"welder-records": "qc", "wps-available": "qa", "consumable-certificates": "qa"}
    assert performed(AISC, Stage.BEFORE_WELDING, type="CJP") == expected


def test_consent_leaves_to_qc_only_what_qc_too_performs():
    book = replace(AISC, left_to_qc=frozenset(Stage))
    assert set(performed(book, Stage.BEFORE_WELDING).values()) == {"qc"}
    assert rules.tasks_of(book, Stage.BEFORE_BOLTING)[0].owner(book) == "qa"  # fastener certificates, O/P


@pytest.mark.parametrize(
    ("thickness", "base", "owed"),
    [(50, None, False), ("50.1", None, True), (20, 51, True), (None, None, True)],
)
def test_heavy_access_holes_begin_past_50(thickness, base, owed):
    facts = {
        "thickness": thickness and Decimal(thickness),
        "base_thickness": base,
        "conditions": {"thermal-cut"},
    }
    assert ("heavy-access-holes" in performed(AISC, Stage.OTHER, **facts)) == owed


@pytest.mark.parametrize("book", [IR, AISC])
def test_every_task_has_a_title_and_stands_once(book):
    codes = [task.code for stage in Stage for task in rules.tasks_of(book, stage)]
    assert len(set(codes)) == len(codes)
    assert set(codes) <= rules.TASK_TITLES.keys()


@given(
    st.lists(st.tuples(st.integers(1, 5), st.sampled_from(["qc", "qa"]), st.booleans()), max_size=6),
    st.booleans(),
    st.integers(0, 6),
)
def test_a_stage_is_accepted_only_by_a_qa_pass_that_no_failure_follows(events, overtaken, mended):
    task = ["groove-fit-up"]
    looks = [
        Look(number, date(2025, 1, day), who, task if ok else (), () if ok else task)
        for number, (day, who, ok) in enumerate(events, 1)
    ]
    passes = [look for look in looks if look.passed and look.capacity == "qa"]
    failures = [look for look in looks if look.failed]
    answered = all(
        failure.id <= mended and any(one.id > failure.id and one.day >= failure.day for one in passes)
        for failure in failures
    )
    tasks = rules.weld_tasks(IR, Stage.BEFORE_WELDING, WeldFacts(type="CJP"))[1:]
    standing = rules.standing(IR, tasks, looks, overtaken=overtaken, mended_after=mended)
    assert (standing.state == "accepted") == bool(passes and answered)


def test_a_run_counts_each_weld_once_since_the_last_rejection():
    assert rules.current_run([(1, True), (2, False), (3, True), (3, True), (4, True)]) == [3, 4]


def within(name, value, procedure=SMAW, filler="E7018", thickest=20):
    return compare(IR, {name: Decimal(str(value))}, procedure, filler, Decimal(thickest))[0].within


@pytest.mark.parametrize(
    ("name", "inside", "outside", "more"),
    [
        ("current", 120, 119.9, {}),
        ("current", 160, 160.1, {}),
        ("voltage", 22, 21.9, {}),
        ("voltage", 26, 26.1, {}),
        ("speed", 100, 99.9, {}),
        ("speed", 200, 200.1, {}),
        ("preheat", 20, 19.9, {"thickest": 38}),
        ("preheat", 65, 64.9, {"thickest": 39}),
        ("interpass", 250, 250.1, {}),
        ("air", -18, -18.1, {"procedure": None}),
        ("wind", 8, 8.1, {"procedure": replace(SMAW, process="GMAW")}),
        ("exposure", 4, 4.1, {"filler": "AWS A5.1 E7018-1"}),
        ("exposure", 2, 2.1, {"filler": "E8018-C3"}),
        ("exposure", 1, 1.1, {"filler": "E9018M"}),
        ("exposure", 9, 9.1, {"filler": "E7018-H4R"}),
        ("exposure", 2, 2.1, {"filler": "E7018R or E8018"}),
    ],
)
def test_readings_at_their_limits(name, inside, outside, more):
    assert (within(name, inside, **more), within(name, outside, **more)) == (True, False)


def test_a_reading_with_no_limit_gets_no_verdict():
    assert within("current", 150, procedure=None) is None
    assert within("exposure", 0.1, filler="E11018") is None
    assert within("wind", 30) is None
