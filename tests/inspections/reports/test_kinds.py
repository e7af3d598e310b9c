import html
import re
from datetime import date
from decimal import Decimal

import pytest

from inspections.ndt import services as ndt
from inspections.reports import hooks, queries
from inspections.requirements.services import excuse_rejection
from inspections.rulebook.services import confirm_table
from inspections.sampling.services import approve_reduction, suspend_reduction
from inspections.welds import services as register
from qa_project.core.audit import writing
from qa_project.core.models import Role
from qa_project.kit.pdf import stretches
from tests.pdfs import print_blank_pages, text_of

SATURDAY, SUNDAY, MONDAY = date(2025, 3, 8), date(2025, 3, 9), date(2025, 3, 10)
CJP = {
    "type": "CJP",
    "joint": "butt",
    "connection": "splice",
    "thickness": Decimal(20),
    "length": Decimal(300),
}
CRACK = {
    "defect": "crack",
    "criterion": "Class A",
    "indications": [{"start": 120, "length": 25, "depth": 8, "rejectable": True}],
}


class Site:
    def __init__(self, project, team):
        self.project, self.team = project, team
        register.add_piece(team.qa, project, mark="B1", location="shop")
        register.add_piece(team.qa, project, mark="C1", location="field", grid="D/4", storey="3")

    def weld(self, label, **facts):
        piece, number = label.split("/")
        values = CJP | {"welders": ["S7"], "weld_date": date(2025, 3, 1), "place": "top flange"} | facts
        return register.add_weld(self.team.qa, self.project, piece=piece, number=number, **values)

    def test(self, weld, method="UT", verdict="accepted", on=SUNDAY, by=None, **values):
        return ndt.record_result(
            by or self.team.qa, weld, method=method, verdict=verdict, inspected_on=on, **values
        )

    def repair(self, weld):
        ndt.record_repair(self.team.contractor, weld, welders=["S9"], repaired_on=MONDAY)


@pytest.fixture
def site(project, team):
    return Site(project, team)


@pytest.fixture
def read(issue, monkeypatch):
    """A report's text, taken from its HTML: each table row is a line, with | between the cells."""
    print_blank_pages(monkeypatch)
    seen, blank = [], stretches.render_section
    monkeypatch.setattr(stretches, "render_section", lambda *given: seen.append(given[0]) or blank(*given))

    def text(kind, language="en", **parameters):
        report = issue(kind, parameters, language=language)
        assert report.job.error is None
        source = (
            re.sub(r"[ \n]+", " ", seen[-1])
            .replace("</td>", " | ")
            .replace("</tr>", "\n")
            .replace("</p>", " ")
        )
        return html.unescape(re.sub(r"<[^>]*>", "", source))

    return text


def line_with(text, start):
    (line,) = [line for line in text.splitlines() if line.strip().startswith(start)]
    return line


@pytest.mark.parametrize("kind", ["ndt", "weld-log", "inspection"])
def test_the_kind_alone_is_enough_even_in_an_empty_project(team, api_as, run_jobs, kind):
    api = api_as(team.contractor)
    answer = api.post("/api/v1/projects/P/reports/", {"kind": kind})
    run_jobs()
    content = api.get(api.get(answer.data["url"]).data["download"]).getvalue()
    assert answer.data["number"] in text_of(content)


def test_the_persian_pdf_holds_the_marks(site, issue):
    site.test(site.weld("C1/WEST"), verdict="rejected", report_number="778899", **CRACK)
    text = text_of(issue("ndt", language="fa").snapshot.attachment.read())
    for mark in ("NDT-0001", "WEST", "778899"):
        assert mark in text


def test_a_rejection_gives_piece_place_grid_storey_defect_and_criterion(site, read):
    site.test(site.weld("C1/1"), verdict="rejected", **CRACK)
    site.test(site.weld("B1/2"), verdict="rejected")
    text = read("ndt")
    assert "C1 | 1 | top flange | Field | D/4 | 3 | 20 | S7 | UT | 2025-03-09 |" in text
    assert (
        "Crack. Rejectable indication: at 120, length 25, depth 8. Criterion: Class A. Not repaired yet."
        in text
    )
    assert "The defect's place is not recorded. The criterion is not recorded." in line_with(text, "B1 | 2")
    assert "| 2 | B1/2, C1/1 |" in line_with(text, "Rejected | UT | UT of CJP")


def test_coverage_counts_tested_accepted_outstanding_and_unplanned_apart(site, read):
    site.test(site.weld("B1/1"))
    site.test(site.weld("B1/2"), verdict="rejected")
    site.weld("B1/3")
    site.test(site.weld("B1/4", thickness=None))
    site.weld("B1/5", type="fillet")
    text = read("ndt")
    # Three are known to need UT and one may; two of the four were tested, and one was accepted.
    assert "100%, reducible | 3 | 2 | 50% | 1 | 0 | 0 | 2 | 1 |" in line_with(text, "UT |")
    assert "S7 | 2 | 1 | 50% | No reduction." in text
    assert "Accepted; does not clear | Cannot be planned. Not recorded: Thickness." in line_with(
        text, "B1 | 4"
    )


def test_an_acceptance_that_clears_nothing_says_so(site, team, read):
    site.test(site.weld("B1/1"), "VT", by=team.qc)
    overtaken = site.weld("B1/2")
    site.test(overtaken, "VT")
    site.test(overtaken, verdict="rejected")
    site.test(site.weld("B1/3"), "RT")
    visual = read("ndt", method="VT")
    assert "Accepted; does not clear | Accepted by QC." in line_with(visual, "B1 | 1")
    assert "Accepted; does not clear | Waiting. Due again after repair R1." in line_with(visual, "B1 | 2")
    assert "so it clears nothing." in line_with(read("ndt"), "B1 | 3")
    log = read("weld-log")
    assert "VT\xa0(✓) | Due" in line_with(log, "B1 | 1")
    assert "VT\xa0(✓), UT\xa0✕ | Rejected" in line_with(log, "B1 | 2")


def test_a_test_that_no_rule_asks_for_has_no_coverage_but_its_rejection_is_outstanding(site, read):
    site.test(site.weld("B1/1"), "RT", "rejected")
    text = read("ndt")
    assert [line for line in text.splitlines() if line.strip().startswith("RT |")] == []
    assert "| 1 | B1/1 |" in line_with(text, "Rejected | RT |")


def test_a_superseded_result_gives_way_to_its_correction(site, team, read):
    first = site.test(site.weld("B1/1"), report_number="OLD-1")
    ndt.correct_result(team.qa, first, reason="Wrong weld", verdict="rejected", report_number="NEW-1")
    text = read("ndt")
    assert "OLD-1" not in text
    assert re.search("NEW-1.*Rejected.*Corrected: Wrong weld", line_with(text, "B1 | 1"))


@pytest.mark.parametrize(
    ("filters", "listed"),
    [
        ({}, ["shop", "undated", "field", "magnetic"]),
        ({"method": "MT"}, ["magnetic"]),
        ({"method": "VT"}, ["visual"]),
        ({"storey": "3"}, ["field", "magnetic"]),
        ({"location": "shop"}, ["shop", "undated"]),
        ({"first_day": SUNDAY, "last_day": SUNDAY}, ["field"]),
        ({"last_day": SATURDAY}, ["shop"]),
    ],
)
def test_filters(site, read, filters, listed):
    field = site.weld("C1/1")
    site.test(site.weld("B1/1"), on=SATURDAY, report_number="#shop")
    site.test(site.weld("B1/2"), on=None, report_number="#undated")
    site.test(field, report_number="#field")
    site.test(field, "MT", on=MONDAY, report_number="#magnetic")
    site.test(field, "VT", report_number="#visual")
    text = read("ndt", **filters)
    assert re.findall(r"#(\w+)", text) == listed
    assert ("left out of this period: 1." in text) == ("last_day" in filters)


@pytest.mark.parametrize(
    ("kind", "parameters", "field"),
    [
        ("ndt", {"first_day": "2025-03-09", "last_day": "2025-03-08"}, "last_day"),
        ("weld-log", {"storey": "99"}, "storey"),
        ("inspection", {"day": "2120-01-01"}, "day"),
    ],
)
def test_bad_parameters_name_their_field(site, team, api_as, kind, parameters, field):
    answer = api_as(team.qa).post("/api/v1/projects/P/reports/", {"kind": kind, "parameters": parameters})
    assert (answer.status_code, list(answer.data)) == (400, [field])


def test_welders_reductions_are_printed_with_their_suspension(site, team, read):
    weld = site.weld("B1/1", length=Decimal(12_000))  # 40 pieces of 300
    site.test(weld)
    welder = weld.welders.get()
    approve_reduction(team.engineer, welder, rate=25)
    assert re.search(
        r"40 \| 0 \| 0% \| Reduced to 25% from .*P-engineer\. \|", line_with(read("ndt"), "S7 |")
    )
    suspend_reduction(team.engineer, welder, reason="New process")
    assert "Suspended on" in line_with(read("ndt"), "S7 |")


def test_the_weld_log_tells_a_repairs_story_and_names_the_columns_left_out(site, read):
    weld = site.weld("B1/1")
    site.test(weld, verdict="rejected")
    site.repair(weld)
    site.test(weld, "VT", on=MONDAY)
    site.test(weld, on=MONDAY)
    text = read("weld-log")
    assert "UT\xa0✕, R1 S9, VT\xa0✓, UT\xa0✓ | Cleared" in text
    assert "left out: Grid, Storey, Drawing, WPS." in text


def test_a_day_lists_every_rejection_whatever_became_of_it(project, site, team, read):
    repaired, excused, mistaken = (site.weld(f"C1/{number}") for number in (1, 2, 3))
    site.test(repaired, verdict="rejected", **CRACK)
    site.repair(repaired)
    site.test(repaired, on=MONDAY)
    rejection = site.test(excused, verdict="rejected")
    with writing(team.engineer, project, Role.ENGINEER) as write:
        excuse_rejection(write, rejection, reason="Low stress")
    ndt.correct_result(team.qa, site.test(mistaken, verdict="rejected"), reason="Other weld", verdict="void")
    site.test(site.weld("B1/1"), "VT")
    site.test(site.weld("B1/2"), "VT", by=team.qc)

    text = read("inspection", day=SUNDAY)

    assert re.search(
        r"C1 \| top flange \| Field \| D/4 \| 3 \| Weld 1: UT \| Crack.*Repaired as R1, and accepted", text
    )
    assert re.search("Weld 2: UT.*use it as is", text)
    assert re.search("Weld 3: UT.*taken back: Other weld", text)
    assert "VT: 2 | P-qa, P-qc | 1 | 1 | 0 |" in line_with(text, "B1 |")
    assert "Weld 1: UT" not in read("inspection", day=MONDAY)


def test_a_week_starts_on_saturday_in_persian_and_on_monday_in_english(site, read):
    for number, day in enumerate([date(2025, 3, 7), SATURDAY, MONDAY, date(2025, 3, 14), date(2025, 3, 15)]):
        site.test(site.weld(f"B1/{number}"), verdict="rejected", on=day, criterion=f"#{day.day}")
    assert re.findall(r"#(\d+)", read("inspection", "fa", period="week", day=MONDAY)) == ["8", "10", "14"]
    assert re.findall(r"#(\d+)", read("inspection", "en", period="week", day=MONDAY)) == ["10", "14", "15"]


def test_other_topics_add_lines_within_the_area(site, read, monkeypatch):
    shop, field = site.weld("B1/1").piece, site.weld("C1/1").piece

    def lines(project, first, last):
        yield hooks.Inspected(field, "Bolting", "An inspector", True)
        yield hooks.Nonconforming(first, field, "Joint J1", "Loose", "Tightened", False)
        yield hooks.Nonconforming(first, shop, "Joint J2", "Loose", "Open", True)

    monkeypatch.setattr(hooks, "DAY_LINES", [lines])
    text = read("inspection", day=SUNDAY, storey="3")
    assert "D/4 | 3 | Bolting: 1 | An inspector | 1 | 0 | 0" in text
    assert "Joint J1 | Loose | Tightened" in text
    assert "Joint J2" not in text


@pytest.mark.parametrize(
    ("event", "outdated"),
    [
        ("later work", []),
        ("blank filled", []),
        ("result corrected", ["ndt", "weld-log", "inspection"]),
        ("fact corrected", ["ndt", "weld-log", "inspection"]),
        ("piece renamed", ["ndt", "weld-log", "inspection"]),
        ("later rejection", ["ndt", "weld-log"]),
    ],
)
def test_what_makes_a_report_no_longer_current(project, site, team, read, event, outdated):
    weld = site.weld("B1/1")
    site.test(weld, "VT")
    result = site.test(weld)
    read("ndt"), read("weld-log"), read("inspection", day=SUNDAY)
    {
        "later work": lambda: site.test(site.weld("B1/2"), verdict="rejected", on=MONDAY),
        "blank filled": lambda: register.update_piece(team.qa, weld.piece, drawing="D-1"),
        "result corrected": lambda: ndt.correct_result(team.qa, result, reason="Typo", report_number="7"),
        "fact corrected": lambda: register.update_weld(team.qa, weld, reason="Typo", place="web"),
        "piece renamed": lambda: register.update_piece(team.qa, weld.piece, mark="B9"),
        "later rejection": lambda: site.test(weld, "MT", "rejected", on=MONDAY),
    }[event]()
    reports = queries.issued_reports(project).order_by("pk")
    assert [report.kind for report in reports if queries.standing_of(report) != "current"] == outdated


@pytest.mark.parametrize("kind", ["ndt", "weld-log", "inspection"])
def test_a_report_warns_of_an_unconfirmed_table_until_the_engineer_confirms_it(
    project, site, team, read, monkeypatch, kind
):
    site.test(site.weld("B1/1"), on=project.today())
    monkeypatch.setattr(hooks, "TABLES_BEHIND", [lambda project, records: ["pqr-range"]])
    assert "† This document rests on" in read(kind)
    confirm_table(team.engineer, project, "pqr-range", source="The standard")
    assert "†" not in read(kind)


def test_only_a_result_judged_from_readings_rests_on_the_acceptance_tables(project, site, read):
    site.test(site.weld("B1/1"), verdict="rejected", **CRACK)
    assert "†" not in read("ndt")
    rated = {"gain": 50, "reference_gain": 50, "sound_path": 50, "angle": 70}
    site.test(site.weld("B1/2"), verdict="rejected", indications=[CRACK["indications"][0] | rated])
    assert "†" in read("ndt")
    assert queries.issued_reports(project).latest("pk").snapshot.unconfirmed_tables == ["ut_classes"]
