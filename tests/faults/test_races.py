"""Writers at the same instant, each on a connection of its own."""

from functools import partial
from uuid import uuid4

import pytest

from inspections.ndt.models import Inspection
from inspections.ndt.services import correct_result
from inspections.reports.models import Report
from inspections.reports.services import request_report
from inspections.requirements.services import recompute
from inspections.sampling.lots import draw_replays
from inspections.sampling.models import Lot
from inspections.welds.models import Welder
from qa_project.core.errors import Conflict
from qa_project.core.models import AuditEntry
from qa_project.core.verification import problems_of
from tests.certifying import certify
from tests.racing import race
from tests.welding import MOMENT, make_weld, make_welds, record, row

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture(autouse=True)
def the_chain_and_the_rows_hold(transactional_db, project, team):
    certify(project, team.qa)
    yield
    assert (list(problems_of(project)), recompute(project)) == ([], 0)


def counts():
    return Welder.objects.values_list("tested", "rejected").get()


def entries(action):
    return AuditEntry.objects.filter(action=action).count()


def test_results_on_one_welder_s_welds_are_all_counted(project, team):
    verdicts = ["accepted", "accepted", "rejected"] * 2
    welds = make_welds(project, team, 6)
    race(*(partial(record, team.qa, weld, "UT", v) for weld, v in zip(welds, verdicts, strict=True)))
    assert (counts(), entries("inspection.recorded")) == ((6, 2), 6)


def test_a_result_that_races_its_own_repeats_is_stored_once(project, team):
    send = partial(record, team.qa, make_weld(project, team), "UT", client_id=uuid4())
    assert race(*[send] * 4) == [Inspection.objects.get()] * 4
    assert (counts(), entries("inspection.recorded")) == ((1, 0), 1)


def test_of_corrections_at_once_one_stands(project, team):
    result = record(team.qa, make_weld(project, team), "UT")
    correct = partial(correct_result, team.qa, result, reason="Misread.", verdict="rejected")
    assert sum(isinstance(outcome, Conflict) for outcome in race(*[correct] * 3)) == 2
    assert (counts(), entries("inspection.corrected")) == ((1, 1), 1)


def test_welds_entered_at_once_fill_each_lot_exactly(project, team):
    make_weld(project, team, MOMENT)
    race(*[partial(make_weld, project, team, MOMENT)] * 8)
    lots = list(Lot.objects.order_by("number"))
    assert [(lot.number, lot.members.count(), lot.state) for lot in lots] == [
        (1, 4, "testing"),
        (2, 4, "testing"),
        (3, 1, "open"),
    ]
    assert ([draw_replays(project, lot) for lot in lots[:2]], entries("lot.drawn")) == ([True, True], 2)


def test_a_sample_accepted_as_its_neighbour_is_rejected_clears_no_other_weld(project, team):
    welds = make_welds(project, team, 4, MOMENT)
    sample, neighbour, *others = sorted(welds, key=lambda weld: row(weld, "MT").state != "due")
    race(partial(record, team.qa, sample, "MT"), partial(record, team.qa, neighbour, "MT", "rejected"))
    assert Lot.objects.get().state == "failed"
    assert [row(weld, "MT").state for weld in (sample, neighbour, *others)] == [
        "accepted",
        "rejected",
        "due",
        "due",
    ]


def test_reports_requested_amid_results_are_numbered_without_gap_or_double(project, team):
    request = partial(request_report, team.qa, project, "ndt")
    request()
    race(*[request] * 4, *(partial(record, team.qa, weld, "UT") for weld in make_welds(project, team, 2)))
    assert sorted(Report.objects.values_list("number", flat=True)) == [f"NDT-000{n}" for n in range(1, 6)]
    assert (entries("report.requested"), entries("inspection.recorded")) == (5, 2)
