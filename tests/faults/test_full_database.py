"""SQLite's own "database or disk is full", brought about by a limit on its pages."""

from contextlib import contextmanager

import pytest
from django.core.files.base import ContentFile
from django.db import connection

from inspections.imports import services as imports
from inspections.ndt.models import Inspection
from inspections.requirements.services import recompute
from inspections.welds.models import Weld
from qa_project.core import jobs
from qa_project.core.audit import chain_head, first_break
from qa_project.kit import display
from tests.inspections.weldlog.logs import table
from tests.spreadsheets import as_csv
from tests.welding import make_weld

pytestmark = [
    pytest.mark.django_db(transaction=True),
    pytest.mark.skipif(connection.vendor != "sqlite", reason="only SQLite can be given a size"),
]


@contextmanager
def no_room():
    cursor = connection.cursor()
    cursor.execute("VACUUM")  # or free pages would be room
    [usual] = cursor.execute("PRAGMA max_page_count").fetchone()
    cursor.execute("PRAGMA max_page_count = 1")  # it stops at the present size
    try:
        yield
    finally:
        connection.cursor().execute(f"PRAGMA max_page_count = {usual}")


def test_a_page_says_so_saves_nothing_and_works_again_with_room(project, team, client_as):
    weld, browser = make_weld(project, team), client_as(team.qa)
    head = chain_head(project)
    address = f"/p/P/welds/{weld.pk}/result/"
    result = {"weld": weld.pk, "method": "VT", "verdict": "accepted", "inspected_on": project.today()}
    result["note"] = "ج" * 2000  # more than a page holds
    with no_room():
        refused = browser.post(address, result)
        assert (refused.status_code, "no room" in refused.text) == (507, True)
        assert browser.get(weld.get_absolute_url()).status_code == 200
        assert (Inspection.objects.count(), chain_head(project)) == (0, head)
    assert browser.post(address, result).status_code == 302
    assert (Inspection.objects.count(), recompute(project)) == (1, 0)


def test_an_import_fails_whole_and_is_tried_again_with_room(project, team, run_jobs):
    log = ContentFile(as_csv(table(*[{}] * 60)), "log.csv")
    batch = imports.upload(team.contractor, project, kind="weld-log", file=log)
    run_jobs()
    job = imports.commit(team.contractor, batch).job
    head = chain_head(project)
    with no_room():
        run_jobs()
        job.refresh_from_db()
        assert (job.state, "disk is full" in display.say(job.error)) == ("failed", True)
        assert (Weld.objects.count(), chain_head(project)) == (0, head)
    jobs.retry(team.contractor, job)
    run_jobs()
    assert (Weld.objects.count(), first_break(project), recompute(project)) == (60, None, 0)
