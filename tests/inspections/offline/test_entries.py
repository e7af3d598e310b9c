import json
import re
from datetime import UTC, datetime, timedelta
from uuid import uuid4

import pytest
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

from inspections.bolting.models import JointCheck
from inspections.ndt.models import Inspection
from inspections.offline import shell, worklist
from inspections.photos.models import ResultPhoto
from inspections.requirements.services import recompute
from inspections.welds.models import Piece
from qa_project.core import audit
from qa_project.kit import clock
from tests.certifying import calibrated
from tests.checking import make_joint, make_lot, tighten, verify
from tests.photographs import upload
from tests.projects import make_member
from tests.welding import make_weld, record, repair, row

API = "/api/v1/projects/P/offline/"
REJECTED = {"verdict": "rejected", "defect": "crack"}


class Phone:
    def __init__(self, api, user, project):
        self.api, self.user, self.project = api, user, project

    def rows(self, **area):
        return self.api.get(f"{API}work/", area).json()["rows"]

    def entry(self, method="UT", **values):
        """For the first row of that method."""
        listed, day = self.rows(method=method)[0], self.project.today().isoformat()
        own = {"client_id": str(uuid4()), "verdict": "accepted", "inspected_on": day, "day": day}
        around = {"kind": listed["kind"], "made_by": self.user.username, "seen": listed["seen"]}
        return around | {"values": json.dumps(listed["values"] | own | values)}

    def send(self, entry, **more):
        return self.api.post(f"{API}entries/", entry | more, format="multipart")


@pytest.fixture
def phone(project, team, api_as):
    yield Phone(api_as(team.qa), team.qa, project)
    assert (recompute(project), audit.first_break(project)) == (0, None)


@pytest.fixture
def weld(project, team):
    return make_weld(project, team)


@pytest.fixture
def colleague(project):
    return make_member(project, "colleague", "qa")


def test_the_list_holds_the_callers_due_work_in_the_area(project, team, phone, weld, api_as, monkeypatch):
    upper = make_weld(project, team, piece="C2")
    make_weld(project, team, piece="C3", welders=[], weld_date=None)
    Piece.objects.filter(mark="C2").update(storey="2")
    record(team.qa, weld, "VT")

    def listed(rows):
        return {(one["label"], one["values"]["code"]) for one in rows}

    assert listed(phone.rows()) == {(str(weld), "UT"), (str(upper), "UT"), (str(upper), "VT")}
    [only] = phone.rows(storey="2", method="UT")
    assert (only["label"], "طبقه" in only["where"]["fa"], "Storey" in only["where"]["en"]) == (
        str(upper),
        True,
        True,
    )
    assert listed(Phone(api_as(team.qc), team.qc, project).rows()) == {(str(upper), "VT")}
    assert api_as(team.contractor).get(f"{API}work/").status_code == 403
    monkeypatch.setattr(worklist, "MOST_ROWS", 3)
    assert len(phone.rows()) == 3
    monkeypatch.setattr(worklist, "MOST_ROWS", 2)
    assert "More than 2" in phone.api.get(f"{API}work/").data["detail"]
    Piece.objects.filter(mark="C2").update(storey="")


def test_a_repeat_records_nothing_but_its_new_photos(project, team, phone, weld):
    ut_set = calibrated(project, team.qa)
    typed = {"indications-0-start": "۱۲۰", "indications-0-length": "25", "report_number": "R7"}
    entry = phone.entry(**REJECTED, **typed, equipment=str(ut_set.pk))
    first = phone.send(entry).data
    repair(team, weld)  # newer work does not turn a repeat into a conflict
    answers = [phone.send(entry, photos=[upload(shade=shade)]).data for shade in (0, 0, 99)]
    assert {(answer["id"], answer["photos_kept"]) for answer in answers} == {(first["id"], 1)}
    result = Inspection.objects.get()
    assert (result.equipment, result.report_number, result.photos.count()) == (ut_set, "R7", 2)
    assert result.indications == [{"start": 120, "length": 25, "depth": None, "rejectable": True}]


def test_a_false_photo_does_not_hold_up_its_result(phone, weld):
    answer = phone.send(phone.entry(**REJECTED), photos=[upload(b"text", "bad.jpg"), upload()]).data
    assert (answer["photos_kept"], row(weld, "UT").state) == (1, "rejected")
    assert answer["photo_refusals"] == ["bad.jpg is not a whole JPEG, PNG or WebP image."]


def test_an_upload_that_is_cut_anywhere_stores_no_part(phone, weld):
    body = encode_multipart(BOUNDARY, phone.entry() | {"photos": upload()})
    for length in range(0, len(body) - 50, 97):
        answer = phone.api.generic("POST", f"{API}entries/", body[:length], MULTIPART_CONTENT)
        assert answer.status_code == 400 or answer.data["photos_kept"] == 0
    assert not ResultPhoto.objects.exists()
    phone.api.generic("POST", f"{API}entries/", body, MULTIPART_CONTENT)
    assert (Inspection.objects.count(), ResultPhoto.objects.count()) == (1, 1)


def test_an_entry_is_never_sent_as_another_user(project, phone, weld, colleague, api_as):
    answer = Phone(api_as(colleague), colleague, project).send(phone.entry())
    assert (answer.status_code, Inspection.objects.count()) == (403, 0)
    assert "P-qa made this entry" in answer.data["detail"]


def test_an_acceptance_does_not_pass_for_a_repair_that_the_phone_never_saw(team, phone, weld, colleague):
    entry = phone.entry("VT")
    record(colleague, weld, "UT", **REJECTED)
    repair(team, weld)
    answer = phone.send(entry)
    assert (answer.status_code, "Repair R1" in answer.data["detail"]) == (409, True)
    assert phone.send(entry, seen=answer.data["seen"]).status_code == 201
    assert row(weld, "VT").state == "due"


def test_an_acceptance_yields_to_a_newer_rejection_even_when_insisted_on(phone, weld, colleague):
    entry = phone.entry()
    record(colleague, weld, "UT", **REJECTED)
    answer = phone.send(entry)
    assert (
        answer.data["detail"] == "After your download, colleague recorded a result for this test: Rejected."
    )
    assert phone.send(entry, seen=answer.data["seen"]).status_code == 409
    assert row(weld, "UT").state == "rejected"


def test_a_rejection_is_recorded_over_a_newer_acceptance(phone, weld, colleague):
    rejection, acceptance = phone.entry(**REJECTED), phone.entry()
    record(colleague, weld, "UT")
    assert phone.send(acceptance).status_code == 409
    assert (phone.send(rejection).status_code, row(weld, "UT").state) == (201, "rejected")


def test_the_acceptance_of_qc_is_no_conflict_for_qa(team, phone, weld):
    entry = phone.entry("VT")
    record(team.qc, weld, "VT")
    assert phone.send(entry).status_code == 201


@pytest.mark.parametrize(
    ("values", "field"),
    [
        ({"client_id": ""}, "client_id"),
        ({"repair": ""}, "repair"),
        ({"verdict": "rejected"}, "defect"),
        ({"inspected_on": "2099-01-01"}, "inspected_on"),
        ({"note": 5}, "values"),
        ({"weld": "0"}, "weld"),
        (REJECTED | {"indications-0-start": "301"}, "indications"),
    ],
)
def test_a_refusal_names_its_field(phone, weld, values, field):
    answer = phone.send(phone.entry(**values))
    assert (answer.status_code, list(answer.data), Inspection.objects.count()) == (400, [field], 0)


NOON = datetime(2026, 5, 10, 8, 30, tzinfo=UTC)  # in Tehran
HOUR = timedelta(hours=1)


@pytest.mark.parametrize(
    ("made", "sent", "days"),
    [
        (-24, 0, None),  # made yesterday, by a true clock
        (-3, -2, None),  # two hours slow, but the day is the same
        (-49, -48, ["2026-05-10", "2026-05-08"]),
        (23, 24, ["2026-05-10"]),  # tomorrow is no answer
        (-216, 0, ["2026-05-09", "2026-05-01"]),  # before the download; the clock was set right since
    ],
)
def test_a_wrong_clock_is_asked_about_where_it_changes_the_day(phone, weld, made, sent, days):
    moments = {"made_at": made, "sent_at": sent, "downloaded_at": -26}
    with clock.pretending(NOON):
        answer = phone.send(
            phone.entry(),
            **{name: int((NOON + hours * HOUR).timestamp() * 1000) for name, hours in moments.items()},
        )
    assert (answer.json().get("days"), Inspection.objects.count()) == (days, 0 if days else 1)


@pytest.mark.with_topics("bolting")
def test_a_bolted_joint(project, team, phone):
    lot = make_lot(project, team)
    verify(team.qc, lot)
    joint = make_joint(project, team, lot)
    tighten(team, joint)
    [listed] = phone.rows(method="bolts")
    marks = [{f"task-{task}": mark for task in listed["tasks"]} for mark in ("passed", "failed")]
    acceptance, rejection = phone.entry("bolts", **marks[0]), phone.entry("bolts", **marks[1], note="loose")
    assert {phone.send(rejection, photos=[upload()]).status_code for _ in range(2)} == {201}
    assert JointCheck.objects.get().photos.count() == 1
    assert "Rejected" in phone.send(acceptance).data["detail"]
    tighten(team, joint, project.today())
    assert "tightening of joint" in phone.send(acceptance).data["detail"]
    assert phone.send(phone.entry("bolts", **marks[0])).status_code == 201


@pytest.mark.parametrize("language", ["en", "fa"])
def test_the_cached_page_is_the_same_for_everyone_and_all_its_files_are_cached(team, client_as, language):
    pages = {client_as(user).get(f"/offline/?language={language}").text for user in (team.qa, team.viewer)}
    assert pages == {shell.page(language)}
    for address in re.findall(r'"(/static/[^"]+)"', pages.pop()):
        assert f'"{address}"' in shell.service_worker()


def test_the_scripts_ask_only_for_words_that_the_page_has():
    scripts = " ".join(path.read_text(encoding="utf-8") for path in shell.WORKER.parent.glob("*.js"))
    asked = set(re.findall(r'\bsay\("([\w-]+)"', scripts))
    assert len(asked) > 15
    assert asked <= set(re.findall(r'data-word="([\w-]+)"', shell.page("en")))


def test_the_manifest_and_its_icons_need_no_login(client, db):
    icons = client.get("/manifest.webmanifest").json()["icons"]
    assert [client.get(icon["src"])["Content-Type"] for icon in icons] == ["image/png"] * 2
    assert client.get("/sw.js")["Content-Type"].startswith("text/javascript")
