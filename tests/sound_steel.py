"""A project in which pieces owe nothing to any topic, and the API calls that tests of their release share."""

from datetime import date

from rest_framework.test import APIClient

from inspections.materials.services import add_material, assign
from inspections.reports import queries as reports
from inspections.welds import services as register
from tests.certifying import calibrated, certify
from tests.checking import fit_up
from tests.documents import approved
from tests.procedures import approved_wps, qualify, weld_to_wps
from tests.welding import record

API = "/api/v1/projects/P/"
HEAT = {"grade": "St37", "thickness": 20, "fy": 260, "fu": 400, "elongation": 26, "specified_fy": 235}


def ask(user, method, path, /, **body):
    api = APIClient()
    api.force_authenticate(user)
    return getattr(api, method)(API + path, body or None, format="json")


class Shop:
    """Drawings SD-1 and SD-2 are approved, W1 is qualified, and QA is certified."""

    def __init__(self, project, team):
        self.project, self.team = project, team
        certify(project, team.qa)
        self.ut_set = calibrated(project, team.qa)
        approved_wps(project, team)
        qualify(project, team)
        for number in ("SD-1", "SD-2"):
            approved(project, team, number, day=date(2025, 1, 10))
        self.heat = add_material(team.contractor, project, kind="heat", number="H1", **HEAT)

    def welded(self, mark, **values):
        """The one weld of a new piece, with all its papers and no inspection."""
        values = {"drawing": "SD-1", "location": "shop", "storey": "1"} | values
        piece = register.add_piece(self.team.contractor, self.project, mark=mark, **values)
        assign(self.team.contractor, self.heat, pieces=[piece])
        return weld_to_wps(self.project, self.team, piece=mark)

    def inspect(self, weld, verdict="accepted"):
        fit_up(self.team.qa, weld)
        record(self.team.qa, weld, "VT")
        return record(self.team.qa, weld, "UT", verdict, equipment=self.ut_set)

    def inspected(self, mark, verdict="accepted", **values):
        weld = self.welded(mark, **values)
        self.inspect(weld, verdict)
        return weld

    def edit(self, weld, by=None, **values):
        answer = ask(by or self.team.contractor, "patch", f"pieces/{weld.piece_id}/", **values)
        assert answer.status_code == 200, answer.data

    def readiness(self, weld):
        return ask(self.team.viewer, "get", f"readiness/{weld.piece_id}/").json()

    def standing(self, weld):
        return self.readiness(weld)["standing"]

    def owed(self, weld):
        return sorted(one["item"]["code"].split(":")[0] for one in self.readiness(weld)["blockers"])

    def release(self, **scope):
        return ask(self.team.qa, "post", "releases/", **scope)

    def released(self, mark, **values):
        weld = self.inspected(mark, **values)
        answer = self.release(marks=mark)
        assert answer.status_code == 201, answer.data
        return weld

    def questions(self):
        return ask(self.team.viewer, "get", "identity-questions/?open=true").json()["results"]

    def confirm(self, by=None, questions=None):
        ids = [one["id"] for one in questions or self.questions()]
        return ask(
            by or self.team.qa,
            "post",
            "identity-questions/confirm/",
            questions=ids,
            reason="Read the stamps.",
        )


def is_current(client, release_id):
    """What the QR code of its note says."""
    note = reports.reports().get(kind="release-note", subject_id=release_id)
    return (
        "Genuine and current" in client.get(f"/verify/{note.token}/", headers={"accept-language": "en"}).text
    )
