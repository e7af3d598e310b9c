"""Bolting, checklists and materials as a site enters them through the API."""

from datetime import timedelta

from rest_framework.test import APIClient

from inspections.requirements.models import Requirement
from inspections.rules.owed import OPEN
from qa_project.kit.messages import Text
from tests.certifying import calibrated, certify

M24 = {"grade": "A325", "diameter": 24, "length": 90}
FAULT = {"failed": ["joint-verdict"], "note": "Two nuts loose"}


class Site:
    def __init__(self, project, team):
        self.project, self.team = project, team
        certify(project, team.qa)

    def day(self, ago=0):
        return self.project.today() - timedelta(days=ago)

    def send(self, user, path, method="post", status=None, /, **body):
        api = APIClient()
        api.force_authenticate(user)
        answer = getattr(api, method)(f"/api/v1/projects/{self.project.code}/{path}/", body, format="json")
        assert answer.status_code == status if status else answer.status_code < 300, answer.data
        return answer.data

    def held(self, **where):
        """{code: state} of the open rows, with a withdrawn rejection's code cut to its kind."""
        rows = Requirement.objects.filter(project=self.project, state__in=OPEN, **where)
        return {row.code.rstrip("0123456789").removesuffix("-"): row.state for row in rows}

    def row(self, code, **where):
        return Requirement.objects.filter(project=self.project, code__startswith=code, **where).earliest("pk")

    def said(self, code, **where):
        row = self.row(code, **where)
        return str(Text.from_json(row.note or row.reason))

    def agree(self, code, user=None, status=None, **where):
        path = f"requirements/{self.row(code, **where).pk}/dispose"
        self.send(user or self.team.engineer, path, "post", status, reason="I have seen the paper.")

    def correct(self, route, entry, user=None, **values):
        return self.send(user or self.team.qa, f"{route}/{entry['id']}/correct", reason="Mistyped.", **values)

    def remedy(self, remedy, **about):
        """Raises a nonconformance and decides it. Returns what reports its work as done."""
        path = f"nonconformances/{self.send(self.team.qa, 'nonconformances', title='Wrong', **about)['id']}"
        self.send(self.team.contractor, f"{path}/propose", remedy=remedy, note="We propose it.")
        self.send(self.team.engineer, f"{path}/decide", remedy=remedy, note="Agreed.")
        return lambda: self.send(self.team.contractor, f"{path}/done", note="Done.")


class BoltingSite(Site):
    def __init__(self, project, team):
        super().__init__(project, team)
        self.calibrator = calibrated(project, team.qa, "tension-calibrator", "TC").pk
        self.lot = self.add_lot("L1")
        self.joint = self.add_joint("B1")

    def add_lot(self, number, **values):
        return self.send(self.team.contractor, "materials", kind="bolts", number=number, **M24 | values)["id"]

    def add_joint(self, piece, **values):
        values = M24 | {"bolts": 8, "method": "turn-of-nut", "lot": self.lot} | values
        return self.send(self.team.contractor, "bolted-joints", piece=piece, number="J1", **values)["id"]

    def edit(self, **values):
        self.send(self.team.qa, f"bolted-joints/{self.joint}", "patch", reason="Seen on site.", **values)

    def verify(self, tensions=(220, 225, 230), ago=9, **values):
        values = {"lot": self.lot, "method": "turn-of-nut", "calibrator": self.calibrator} | values
        return self.send(self.team.qa, "bolt-verifications", tensions=tensions, day=self.day(ago), **values)

    def tighten(self, ago=5, **values):
        values = {"joints": [self.joint], "day": self.day(ago)} | values
        return self.send(self.team.contractor, "bolt-tightenings", **values)[0]

    def inspect(self, ago=0, user=None, **values):
        values = {"joint": self.joint, "stage": "after-bolting", "day": self.day(ago)} | values
        if "failed" not in values:
            values.setdefault("passed", ["joint-verdict"])
        return self.send(user or self.team.qa, "bolt-checks", **values)

    def finish(self):
        self.verify()
        self.tighten()
        accepted = self.inspect(ago=4)
        assert self.holds() == {}
        return accepted

    def holds(self, joint=None):
        return self.held(source="bolted-joint", subject_id=joint or self.joint)
