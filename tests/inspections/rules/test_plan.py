"""Expected codes are read off the guideline's clause 15-6 and AISC 360's N5.5."""

from dataclasses import fields, replace
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from inspections.rules.book import load_book
from inspections.rules.facts import CONDITIONS, CONNECTIONS, JOINTS, WELD_TYPES, WeldFacts
from inspections.rules.plan import plan
from qa_project.kit.messages import InputError

IRAN = load_book("ir-seismic")


def facts(type="CJP", joint="butt", connection="splice", t="20", base="20", conditions=(), **more):
    sizes = {name: size and Decimal(size) for name, size in {"thickness": t, "base_thickness": base}.items()}
    return WeldFacts(
        type,
        joint,
        connection,
        conditions=None if conditions is None else frozenset(conditions),
        **sizes,
        **more,
    )


def rates(weld, book=IRAN):
    return {item.code: item.missing or item.rate for item in plan(weld, book) if item.code != "VT"}


TEE = {"joint": "tee", "conditions": ["through-thickness"]}


@pytest.mark.parametrize(
    ("weld", "expected"),
    [
        (facts(t="7.899"), {}),
        (facts(t="7.9375"), {"UT": 100}),  # 5/16 in.
        (facts(t="8"), {"UT": 100}),
        (facts(type="PJP"), {}),
        (facts(type="fillet", connection="beam-to-column"), {}),
        (facts(t="6", connection="beam-to-column"), {"MT": 25}),
        (facts(t="19", base="38.001", **TEE), {"UT": 100, "UT-base": 100}),
        (facts(t="19", base="38", **TEE), {"UT": 100}),
        (facts(t="18.999", base="40", **TEE), {"UT": 100}),
        (facts(t="19", base="40", joint="tee"), {"UT": 100, "UT-base": ("conditions",)}),
        (facts(t="19", base="40", joint="tee", no_conditions=True), {"UT": 100}),
        (facts(t="19", base="40", joint="tee", conditions=["fatigue"]), {"UT": 100}),
        (facts(t="19", base="40", conditions=["through-thickness"]), {"UT": 100}),
        (facts(type="fillet", conditions=["k-area"]), {"MT-k-area": 100}),
        (facts(type="fillet", t="38", conditions=["thermal-cut"]), {}),
        (facts(type="fillet", t="38.001", conditions=["thermal-cut"]), {"MT-cut": 100}),
        (facts(type="fillet", conditions=["rbs-repair"]), {"MT-rbs": 100}),
        (facts(type="fillet", conditions=["tab-removed"]), {"MT-tab": 100}),
        (facts(type="fillet", connection="continuity-plate", conditions=["tab-removed"]), {}),
    ],
)
def test_the_iranian_book_at_its_boundaries(weld, expected):
    assert rates(weld) == expected


@pytest.mark.parametrize(
    ("weld", "expected"),
    [
        (facts(t=None), {"UT": ("thickness",)}),
        (facts(type=None, t="6", connection="splice"), {}),
        (
            facts(type=None, t=None, connection=None),
            {"UT": ("type", "thickness"), "MT": ("type", "connection")},
        ),
        (facts(base=None, **TEE), {"UT": 100, "UT-base": ("base_thickness",)}),
        (facts(type="fillet", t=None, connection=None), {}),
        (
            facts(type="fillet", conditions=None),
            dict.fromkeys(["MT-k-area", "MT-rbs", "MT-tab"], ("conditions",)),
        ),
    ],
)
def test_a_missing_fact_is_named_only_where_it_could_matter(weld, expected):
    assert rates(weld) == expected


@pytest.mark.parametrize(
    ("category", "weld", "expected"),
    [
        ("", facts(), {"UT": 100}),
        ("I", facts(), {}),
        ("II", facts(), {"UT": 10}),
        ("IV", facts(t="7.899"), {}),
        ("IV", facts(t="7.9"), {"UT": 100}),
        ("IV", facts(joint="lap"), {}),
        ("IV", facts(connection="beam-to-column", conditions=["no-transverse-tension"]), {}),
        ("I", facts(conditions=["fatigue"]), {"UT": 100}),
        ("II", facts(conditions=["fatigue", "no-transverse-tension"]), {"UT": 100}),
        ("I", facts(conditions=None), {"UT": ("conditions",)}),
        ("III", facts(joint=None), {"UT": ("joint",)}),
    ],
)
def test_aisc_by_risk_category(category, weld, expected):
    assert rates(weld, load_book("aisc-360", category)) == expected


def test_a_fatigue_joint_is_never_reducible():
    book = load_book("aisc-360")
    assert [item.reducible for item in plan(facts(), book)] == [False, True]
    assert [item.reducible for item in plan(facts(conditions=["fatigue"]), book)] == [False, False]


def test_the_reason_gives_the_facts_that_triggered_the_rule():
    ut = plan(facts(t="12.5"), IRAN)[1]
    assert (str(ut.reason), ut.rule.clause) == ("CJP, Thickness 12.5 ≥ 8 mm.", "15-6 (3)")


@pytest.mark.parametrize(
    ("name", "category"), [("../ir-seismic", ""), ("ir-seismic", "II"), ("aisc-360", "V")]
)
def test_an_unknown_book_or_category_is_refused(name, category):
    with pytest.raises(InputError):
        load_book(name, category)


sizes = st.sampled_from(["6", "8", "19", "38", "40"])
complete = st.builds(
    facts,
    *(st.sampled_from(list(words)) for words in (WELD_TYPES, JOINTS, CONNECTIONS)),
    sizes,
    sizes,
    st.sets(st.sampled_from(list(CONDITIONS))),
)
books = st.sampled_from([IRAN, *(load_book("aisc-360", category) for category in ("I", "II", "III"))])


@given(complete, st.sets(st.sampled_from([field.name for field in fields(WeldFacts)])), books)
def test_forgetting_a_fact_never_drops_or_lowers_a_test(weld, forgotten, book):
    known = {item.code: item for item in plan(replace(weld, **dict.fromkeys(forgotten)), book)}
    for item in plan(weld, book):
        assert known[item.code].missing or known[item.code].rate >= item.rate
        assert item.reducible or not known[item.code].reducible
