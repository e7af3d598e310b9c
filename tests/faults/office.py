"""A project on a served installation, the work that its people send, and what must come of it."""

import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import count
from uuid import uuid4

import requests

from inspections.imports.models import Import
from inspections.ndt.models import Inspection
from inspections.reports.models import Report
from inspections.welds.models import Weld, Welder
from qa_project.core.models import Attachment, AuditEntry, Job
from qa_project.core.services import issue_token
from tests.browser.server import wait_for
from tests.certifying import certify
from tests.inspections.weldlog.logs import table
from tests.pdfs import text_of
from tests.projects import make_member, make_project
from tests.spreadsheets import as_csv
from tests.welding import MOMENT, make_welds

PATIENCE_SECONDS = 120
IMPORTED_WELDS = 30
BUSY = 503
_projects = count(1)


class Office:
    def __init__(self, url):
        self.project = make_project(f"F{next(_projects)}")
        self.contractor = make_member(self.project, f"{self.project}-contractor", "contractor")
        self.qa = make_member(self.project, f"{self.project}-qa", "qa")
        certify(self.project, self.qa)
        self.welds = make_welds(self.project, self, 8, MOMENT)
        self._phones, self._is_closed = ThreadPoolExecutor(4), False
        self._api = f"{url}/api/v1/projects/{self.project}/"
        self._headers = {"Authorization": f"Token {issue_token(self.qa, 'phone')}"}

    def close(self):
        self._is_closed = True
        self._phones.shutdown(cancel_futures=True)

    def post(self, route, **body):
        return requests.post(self._api + route, headers=self._headers, timeout=PATIENCE_SECONDS, **body)

    def result_for(self, weld):
        return {"weld": weld.pk, "method": "UT", "verdict": "accepted", "client_id": str(uuid4())}

    def send_results(self, welds):
        """In the background, each again and again until it is answered, as a phone does."""
        return [self._phones.submit(self._send, self.result_for(weld)) for weld in welds]

    def _send(self, result):
        deadline = time.monotonic() + PATIENCE_SECONDS
        for tries in count(1):
            with suppress(requests.ConnectionError, requests.exceptions.ChunkedEncodingError):
                answer = self.post("inspections/", json=result)
                if answer.status_code != BUSY:
                    assert answer.status_code == 201, answer.text
                    return answer.json() | {"tries": tries}
            if self._is_closed or time.monotonic() > deadline:
                raise TimeoutError("never answered")
            time.sleep(0.1)

    def request_report(self):
        answer = self.post("reports/", json={"kind": "weld-log"})
        assert answer.status_code == 202, answer.text
        return Report.objects.get(pk=answer.json()["id"])

    def preview_import(self):
        log = as_csv(table(*[{"piece": "B7", "vt": "OK"}] * IMPORTED_WELDS))
        answer = self.post("imports/", files={"file": ("log.csv", log)})
        assert answer.status_code == 202, answer.text
        batch = Import.objects.get(pk=answer.json()["id"])
        finished(batch.job)
        return batch

    def commit_import(self, batch):
        answer = self.post(f"imports/{batch.pk}/commit/", json={})
        assert answer.status_code == 202, answer.text
        batch.refresh_from_db()

    def results(self):
        return Inspection.objects.filter(project=self.project, method="UT")

    def imported_welds(self):
        return Weld.objects.filter(project=self.project, piece__mark="B7")

    def entries(self, action):
        return AuditEntry.objects.filter(project=self.project, action=action)

    def assert_recorded_once(self, sent):
        answers = [each.result() for each in sent]
        stored = [(pk, str(client_id)) for pk, client_id in self.results().values_list("pk", "client_id")]
        assert sorted(stored) == sorted((answer["id"], answer["client_id"]) for answer in answers)
        logged = [entry.after["method"] for entry in self.entries("inspection.recorded")]
        assert logged.count("UT") == len(sent)
        assert Welder.objects.get(project=self.project, stamp="W1").tested == len(sent)

    def assert_imported_once(self, batch):
        finished(batch.job)
        assert self.imported_welds().count() == IMPORTED_WELDS
        assert Inspection.objects.filter(weld__in=self.imported_welds()).count() == IMPORTED_WELDS
        assert self.entries("import.committed").count() == 1

    def assert_issued_once(self, *reports):
        """Returns their texts."""
        texts = []
        for number, report in enumerate(reports, 1):
            finished(report.job)
            assert report.number.endswith(f"-{number:04}")
            issued = requests.get(f"{self._api}reports/{report.pk}/download/", headers=self._headers)
            texts.append(text_of(issued.content))
            assert report.number in texts[-1]
        files = Attachment.objects.filter(project=self.project, content_type="application/pdf")
        assert Report.objects.filter(project=self.project).count() == files.count() == len(reports)
        assert sorted(self.entries("report.issued").values_list("subject_id", flat=True)) == [
            report.pk for report in reports
        ]
        return texts


def now(job):
    return Job.objects.get(pk=job.pk)


def finished(job):
    wait_for(lambda: now(job).is_over, PATIENCE_SECONDS)
    assert (now(job).state, now(job).error) == ("done", None)
