import json
import subprocess
import sys

import pytest

from qa_project.cli import main
from tests.inspections.weldlog.logs import table
from tests.spreadsheets import as_csv, as_ods, as_xls, as_xlsx

# type, joint, connection, thickness, base thickness, conditions; then required beside VT, and sampled.
PLANS = [
    ("CJP", "butt", "splice", 7.5, 20, "", [], []),
    ("CJP", "butt", "splice", 8, 20, "", ["UT"], []),
    ("CJP", "tee", "beam-to-column", 6, 20, "", [], ["MT"]),
    ("CJP", "tee", "beam-to-column", 20, 20, "", ["UT"], ["MT"]),
    ("PJP", "tee", "beam-to-column", 20, 20, "", [], []),
    ("fillet", "tee", "beam-to-column", 20, 20, "", [], []),
    ("CJP", "tee", "beam-to-column", 19, 40, "through-thickness", ["UT", "UT-base"], ["MT"]),
    ("CJP", "tee", "beam-to-column", 19, 38, "through-thickness", ["UT"], ["MT"]),
    ("CJP", "tee", "beam-to-column", 18, 40, "through-thickness", ["UT"], ["MT"]),
    ("CJP", "tee", "beam-to-column", 25, 40, "", ["UT"], ["MT"]),
    ("fillet", "tee", "stiffener", 20, 20, "k-area", ["MT-k-area"], []),
    ("CJP", "butt", "splice", 38, 20, "thermal-cut", ["UT"], []),
    ("CJP", "butt", "splice", 40, 20, "thermal-cut", ["MT-cut", "UT"], []),
    ("CJP", "butt", "splice", 20, 20, "rbs-repair", ["MT-rbs", "UT"], []),
    ("CJP", "tee", "beam-to-column", 20, 20, "tab-removed", ["MT-tab", "UT"], ["MT"]),
    ("CJP", "tee", "continuity-plate", 20, 20, "tab-removed k-area", ["MT-k-area", "UT"], []),
]
FACTS = ("type", "joint", "connection", "thickness", "base_thickness", "conditions")
PERSIAN = {
    **{"piece": "كد قطعه", "weld": "شماره جوش", "type": "نوع جوش", "thickness": "ضخامت", "ut": "نتیجه UT"},
    **{"CJP": "نفوذي كامل", "PJP": "نفوذی نسبی", "fillet": "گوشه", "beam-to-column": "تیر به ستون"},
    **{7.5: "۷/۵", "300": "۳۰۰", "2025-03-20": "۱۴۰۳/۱۲/۳۰", "OK": "قبول", "REJ": "غیر قابل قبول"},
}


def ut_record(stamp, count, rejected=0):
    return [{"welder": stamp, "ut": "REJ" if index < rejected else "OK"} for index in range(count)]


WHOLE_LOG = table(
    *({"piece": "007", "welder": "Z9", **dict(zip(FACTS, plan, strict=False))} for plan in PLANS),
    *ut_record("A1", 40, 1),
    *ut_record("A2", 40, 2),
    *ut_record("A3", 39),
    {"welder": "A4", "thickness": 25, "length": 3100, "ut": "REJ", "ut_rejected_pieces": 1},  # 11 pieces
    {"welder": "A4", "thickness": 30, "length": 4500, "ut": "OK"},  # 30
    {"welder": "A4/A5", "length": 1000, "ut": "OK"},  # 1 each
    {"welder": "A5", "length": 1001, "ut": "REJ"},  # 4, all rejected
)
IN_PERSIAN = [["گزارش جوش"], [], *([PERSIAN.get(cell, cell) for cell in row] for row in WHOLE_LOG)]


@pytest.fixture
def run(tmp_path, capsys):
    def audit(content, *options):
        (path := tmp_path / "log").write_bytes(content if isinstance(content, bytes) else as_csv(content))
        status = main(["audit", str(path), *options])
        printed = capsys.readouterr()
        return status, printed.out + printed.err

    return audit


@pytest.fixture
def audited(run):
    return lambda content, *options: json.loads(run(content, "--json", *options)[1])


@pytest.mark.parametrize(
    "save",
    [
        *(lambda save=save: save(WHOLE_LOG) for save in (as_csv, as_xlsx, as_xls, as_ods)),
        lambda: as_csv(IN_PERSIAN, ";", "utf-8-sig"),
        lambda: as_csv(IN_PERSIAN, "\t", "utf-16"),
    ],
)
def test_a_whole_log_in_each_form(save, audited):
    answer = audited(save())
    assert [(w["piece"], w["required"], w["sampled"]) for w in answer["welds"][:16]] == [
        ("007", [*required, "VT"], sampled) for *_facts, required, sampled in PLANS
    ]
    assert [tuple(welder.values()) for welder in answer["welders"]] == [
        *[("A1", 40, 1, True), ("A2", 40, 2, False), ("A3", 39, 0, False)],
        *[("A4", 42, 1, True), ("A5", 5, 4, False)],
    ]
    assert (len(answer["welds"]), answer["findings"]) == (139, [])


def test_the_other_rule_book(audited):
    log = table(*ut_record("A2", 40, 2))
    assert audited(log, "--rulebook", "aisc-360")["welders"][0]["eligible"]
    weld = audited(log, "--rulebook", "aisc-360", "--risk-category", "II")["welds"][0]
    assert (weld["required"], weld["sampled"]) == (["VT"], ["UT"])


def test_a_retest_changes_no_rate_and_a_repair_is_no_weld(audited):
    answer = audited(table({"vt": "OK", "ut": "REJ"}, {"weld": "1R1", "ut": "OK"}))
    assert answer["welders"] == [{"stamp": "A1", "tested": 1, "rejected": 1, "eligible": False}]
    assert [weld["outstanding"] for weld in answer["welds"]] == [{"VT": "due"}]


def test_the_last_forty_pieces_go_by_date(audited):
    late = [row | {"ut_date": "2025-04-02"} for row in ut_record("A1", 2, 2)]
    assert not audited(table(*late, *ut_record("A1", 80)))["welders"][0]["eligible"]
    assert audited(table(*ut_record("A1", 82, 2)))["welders"][0]["eligible"]


@pytest.mark.parametrize("row", [{"ut": "R"}, {"ut": "REJ", "thickness": ""}, {"weld": "1R1"}])
def test_a_possible_rejection_withholds_eligibility(row, audited):
    assert not audited(table(*ut_record("A1", 40), row))["welders"][0]["eligible"]


def test_an_unknown_fact_is_named(audited):
    answer = audited(table({"thickness": "", "vt": "OK", "ut": "OK"}))
    assert (answer["welds"][0]["missing"], answer["welds"][0]["outstanding"]) == (
        ["thickness"],
        {"UT": "unplanned"},
    )
    assert [(f["row"], f["column"], f["code"]) for f in answer["findings"]] == [
        (2, "thickness", "cannot-be-planned")
    ]


def test_one_result_answers_one_test(audited):
    log = table({"conditions": "rbs-repair tab-removed", "vt": "OK", "ut": "OK", "mt": "OK"})
    assert audited(log)["welds"][0]["outstanding"] == {"MT-tab": "due"}


def test_a_count_beyond_the_weld_rejects_all_of_it(audited):
    answer = audited(table({"length": 1200, "ut": "REJ", "ut_rejected_pieces": 5}))
    assert (answer["welders"][0]["rejected"], answer["findings"][0]["code"]) == (4, "bad-number")


def test_prenumbered_rows_are_not_welds(audited):
    rows = [["Weld #", "Drawing", "X-ray %"], [1, "S-1", 5], *([number, "", 5] for number in range(2, 3000))]
    answer = audited(rows)
    assert ([weld["piece"] for weld in answer["welds"]], answer["skipped"]) == (
        ["S-1"],
        {"prenumbered": 2998},
    )


def test_each_question_has_its_option(run, audited):
    log = [["line", "seam", "weld_date", "thickness", "rt"], ["L1", "1", "03/04/2025", "3/8", "R"]]
    mapped = ("--map", "line=piece", "--map", "seam=weld")
    printed = run(log, *mapped)[1]
    assert all(hint in printed for hint in ("--date-order", "--fractions", '--value "R='))
    answers = ("--date-order", "day-first", "--fractions", "inch", "--value", "R=rejected")
    (weld,) = audited(log, *mapped, *answers)["welds"]
    assert (weld["weld_date"], weld["thickness"], weld["outstanding"]["RT"]) == (
        "2025-04-03",
        9.525,
        "rejected",
    )


def test_the_summary(run):
    log = table({"ut": "OK"}, {"ut": "REJ"}, {"ut": "OK", "ut_date": "2025-03-19"})
    lines = [" ".join(line.split()) for line in run(log)[1].splitlines()]
    assert any(line.endswith("100% 66% 3 2 1 1") for line in lines)
    assert {"Rejected UT 1 C1/2", "Tests dated before their weld (1)"} < set(lines)
    assert "A1 3 2 1 50.0% No. Pieces still needed: 38." in lines
    assert "1403/12/29" in run(log, "--language", "fa")[1]


def test_exit_status(run):
    odd = table({"ut": "R"})
    assert [run(odd)[0], run(odd, "--strict")[0], run(table({}), "--strict")[0]] == [0, 1, 0]


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        (b"a,b\n1,2\n", [], "--map"),
        (b"piece,weld\n", [], "no rows"),
        (b"%PDF-1.4", ["--language", "fa"], "قالب"),
        (table({}), ["--map", "Line=grid"], "No column is headed Line"),
        (table({}), ["--map", "piece"], "two parts"),
        (table({}), ["--map", "piece=colour"], "colour is none of these"),
        (table({}), ["--value", "x=fine"], "fine is none of these"),
        (table({}), ["--value", "REJ=accepted"], "REJ always means rejected"),
        (table({}), ["--rulebook", "nope"], "no rule book"),
    ],
)
def test_unusable_input(content, options, cause, run):
    status, printed = run(content, *options)
    assert status == 2
    assert cause in printed


def test_it_runs_without_django(tmp_path):
    (path := tmp_path / "log.csv").write_bytes(as_csv(table({})))
    script = "import sys; from qa_project.cli import main; sys.exit(main() or 'django' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script, "audit", path], capture_output=True).returncode == 0
