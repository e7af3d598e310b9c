from datetime import date

import pytest

from inspections.qualifications.models import Qualification
from inspections.welds.models import Welder
from tests.procedures import approved_wps, weld_to_wps
from tests.spreadsheets import as_csv
from tests.welding import row

pytestmark = pytest.mark.with_topics("wps", "qualifications")
HEADER = ["Welder No", "Company", "Welding process", "Position", "Thickness (cm)", "Date", "Result"]
PASSED = ["W1", "Shop A", "111", "3G & 4G", "2.5", "1403/10/26", "ACC"]


def listed(*rows):
    return {"kind": "welders", "content": as_csv([HEADER, *rows])}


def test_a_list_adds_welders_and_tests_once_and_clears_their_welds(project, team, imported):
    approved_wps(project, team)
    weld = weld_to_wps(project, team)
    assert row(weld, "welder").state == "flagged"
    for _twice in range(2):
        imported(team.contractor, **listed(PASSED, ["W2", "Shop B", "", "", "", "", ""]))
    assert list(Welder.objects.values_list("stamp", "employer")) == [("W1", "Shop A"), ("W2", "Shop B")]
    assert list(Qualification.objects.values_list("process", "test", "thickness", "tested_on")) == [
        ("SMAW", "3G+4G", 25, date(2025, 1, 15))
    ]
    assert row(weld, "welder").state == "accepted"


def test_a_failed_unreadable_or_future_test_qualifies_nobody(team, imported):
    faults = [(6, "REJ"), (6, ""), (5, "2999-01-01"), (4, ""), (3, "6G")]
    rows = [[f"W{n}", *PASSED[1:at], value, *PASSED[at + 1 :]] for n, (at, value) in enumerate(faults)]
    batch = imported(team.contractor, **listed(*rows))
    assert (Welder.objects.count(), Qualification.objects.count()) == (5, 0)
    assert batch.findings.filter(code="refused").count() == 5


def test_a_list_does_not_correct_a_recorded_test(team, imported):
    imported(team.contractor, **listed(PASSED))
    batch = imported(team.contractor, **listed([*PASSED[:4], "1.2", *PASSED[5:]]))
    assert Qualification.objects.get().thickness == 25
    assert batch.findings.get().code == "refused"
