"""The API calls with which the parties weld, test and repair, in a shop whose papers are in order."""

from datetime import timedelta

from django.core.files.uploadedfile import SimpleUploadedFile
from rest_framework.test import APIClient

from inspections.materials.services import assign
from inspections.welds import services as register
from inspections.welds.models import Piece
from tests.checking import fit_up
from tests.procedures import weld_to_wps
from tests.sound_steel import API, Shop, ask
from tests.welding import SPLICE, WELDED


def day(number):
    """So many days after the welding."""
    return (WELDED + timedelta(number)).isoformat()


def ok(answer):
    assert answer.status_code < 300, answer.content.decode()
    return answer.json() if answer.content else None


class Yard(Shop):
    def __init__(self, project, team, run_jobs):
        super().__init__(project, team)
        self.run_jobs = run_jobs

    def weld(self, facts=SPLICE, mark="C1", **values):
        """Fitted up and welded, and not yet inspected."""
        if not self.project_has(mark):
            piece = register.add_piece(
                self.team.contractor, self.project, mark=mark, drawing="SD-1", location="shop"
            )
            assign(self.team.contractor, self.heat, pieces=[piece])
        weld = weld_to_wps(self.project, self.team, facts, piece=mark, **values)
        fit_up(self.team.qa, weld)
        return weld

    def project_has(self, mark):
        return Piece.objects.filter(project=self.project, mark=mark).exists()

    def send(self, weld, method, verdict="accepted", on=1, by=None, **values):
        values |= {"defect": "crack"} if verdict == "rejected" else {}
        body = {"weld": weld.pk, "method": method, "verdict": verdict, "inspected_on": day(on)} | values
        return ask(by or self.team.qa, "post", "inspections/", **body)

    def test(self, *given, **values):
        return ok(self.send(*given, **values))["id"]

    def passed(self, weld, *methods, on=1):
        return [self.test(weld, method, on=on) for method in methods or ("VT", "UT")]

    def repair(self, weld, on=2, **values):
        welded = {} if values.get("kind") == "ground" else {"welders": ["W1"], "wps": "WPS-1"}
        body = {"weld": weld.pk, "repaired_on": day(on)} | welded | values
        return ok(ask(self.team.contractor, "post", "repairs/", **body))["id"]

    def correct(self, result, by=None, **values):
        return ok(ask(by or self.team.qa, "post", f"inspections/{result}/correct/", reason="Slip", **values))[
            "id"
        ]

    def change(self, weld, by=None, **values):
        return ask(by or self.team.qa, "patch", f"welds/{weld.pk}/", reason="Misread", **values)

    def rows(self, weld):
        return {
            row["code"]: row for row in ok(ask(self.team.viewer, "get", f"welds/{weld.pk}/"))["requirements"]
        }

    def open(self, weld):
        return {code: row["state"] for code, row in self.rows(weld).items() if row["is_open"]}

    def tests_open(self, weld):
        return {
            code: row["state"] for code, row in self.rows(weld).items() if row["is_open"] and row["method"]
        }

    def agree(self, weld, by=None):
        [flag] = [row for row in self.rows(weld).values() if row["title"].startswith("Agreement")]
        return ask(by or self.team.engineer, "post", f"requirements/{flag['id']}/dispose/", reason="Seen")

    def remedy(self, remedy, **about):
        """A nonconformance, up to the contractor's report that the work is done."""
        found = ok(ask(self.team.qa, "post", "nonconformances/", title="Wrong plate", **about))["id"]
        ok(self.move(found, "propose", self.team.contractor, remedy=remedy))
        ok(self.move(found, "decide", self.team.engineer, remedy=remedy))
        if remedy != "use_as_is":
            ok(self.move(found, "done", self.team.contractor))
        return found

    def move(self, nonconformance, name, by=None, **values):
        return ask(
            by or self.team.qa, "post", f"nonconformances/{nonconformance}/{name}/", note="Seen", **values
        )

    def imported(self, by, *rows):
        """Each row's outcome. A row is a dict of cells."""
        names = list(dict.fromkeys(name for row in rows for name in row))
        lines = [names, *([str(row.get(name, "")) for name in names] for row in rows)]
        file = SimpleUploadedFile("log.csv", "\n".join(map(",".join, lines)).encode())
        api = APIClient()
        api.force_authenticate(by)
        batch = ok(api.post(f"{API}imports/", {"kind": "weld-log", "file": file}, format="multipart"))["id"]
        self.run_jobs()
        outcomes = [row["outcome"] for row in ok(ask(by, "get", f"imports/{batch}/rows/"))["results"]]
        ask(by, "post", f"imports/{batch}/commit/", leave_out_faulty=True)
        self.run_jobs()
        return outcomes

    def proposals(self):
        return [one["id"] for one in ok(ask(self.team.qa, "get", "proposed-results/"))["results"]]

    def record_of(self, stamp="W1"):
        [welder] = [w for w in ok(ask(self.team.viewer, "get", "welders/"))["results"] if w["stamp"] == stamp]
        return welder["rejected"], welder["tested"]


def row_of(weld, suffix="", **cells):
    return {"piece": weld.piece.mark, "weld": f"{weld.number}{suffix}"} | cells
