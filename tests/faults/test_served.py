"""SIGKILL and a full disk in the middle of real work. The tests share one installation, in this order."""

import resource
import subprocess

import pytest
from django.db import IntegrityError, connection

from qa_project import cli
from qa_project.core.audit import chain_head
from tests.browser.server import free_port, wait_for
from tests.faults.installation import installed
from tests.faults.office import PATIENCE_SECONDS, Office, now
from tests.faults.processes import alive, kill
from tests.welding import make_welds

pytestmark = pytest.mark.database


@pytest.fixture(scope="module")
def installation(tmp_path_factory):
    with installed(tmp_path_factory.mktemp("faults")) as made:
        yield made


@pytest.fixture
def site(installation, django_db_blocker):
    with django_db_blocker.unblock(), installation.opened():
        yield installation
    installation.release_traps()


@pytest.fixture
def office(site, capsys):
    """A new project on the running installation. Whatever happens to it, its records must hold."""
    if not site.is_running:
        site.start()
    made = Office(site.url)
    yield made
    site.release_traps()
    made.close()
    capsys.readouterr()
    assert cli.main(["verify"]) == 0, capsys.readouterr().out
    cli.main(["recompute", made.project.code])
    assert f"{made.project}: 0 rows differed" in capsys.readouterr().out


def test_a_launcher_killed_in_its_first_migration_leaves_nothing_to_mend(site, request):
    trap = site.trap("migrated core")
    site.launch()
    assert trap.caught() == site.launcher.pid
    kill(site.launcher.pid)
    assert connection.introspection.table_names() == []

    office = request.getfixturevalue("office")
    office.assert_recorded_once(office.send_results(office.welds[:1]))
    with pytest.raises(IntegrityError, match="never changed"):
        connection.cursor().execute("UPDATE core_auditentry SET action = ''")
    assert list(site.data_dir.glob("before-upgrade*")) == []


def test_a_second_launcher_on_the_folder_is_refused_and_harms_nothing(site, office):
    running = site.pids("web server") + site.pids("broker")
    second = site.serve(free_port(), stderr=subprocess.PIPE)
    try:
        _output, said = second.communicate(timeout=60)
    finally:
        second.terminate()
    assert (second.returncode, "already running" in said) == (2, True)
    assert alive(running) == set(running)
    wait_for(lambda: site.health()["status"] == "ok")


@pytest.mark.parametrize(("moment", "stored"), [("before", 0), ("after", 1)])
def test_a_web_process_killed_around_the_commit_of_a_result(site, office, moment, stored):
    sent = office.send_results(office.welds[:3])
    office.assert_recorded_once(sent)
    trap = site.trap(f"{moment} inspection.recorded")
    [cut_off] = office.send_results(office.welds[3:4])
    web_process = trap.caught()
    assert (office.results().count(), cut_off.done()) == (3 + stored, False)
    sent += [cut_off, *office.send_results(office.welds[4:])]

    kill(web_process)
    office.assert_recorded_once(sent)
    assert cut_off.result()["tries"] > 1


def test_a_job_process_killed_as_it_commits_an_import(site, office):
    batch, trap = office.preview_import(), site.trap("before import.committed")
    office.commit_import(batch)
    job_process = trap.caught()
    assert (now(batch.job).state, office.imported_welds().count()) == ("running", 0)

    kill(job_process)
    office.assert_imported_once(batch)
    assert now(batch.job).attempt > 1


def test_the_worker_killed_halfway_through_a_divided_report_and_again_as_it_is_stored(site, office):
    welds = make_welds(office.project, office, 32, wps="WPS-7")
    rendering, storing = site.trap("rendering"), site.trap("before report.issued")
    report = office.request_report()
    assert rendering.caught() in site.pids("worker")
    wait_for(lambda: report.job.parts.filter(state="done").exists(), PATIENCE_SECONDS)
    cut_off = report.job.parts.get(state="running")

    kill(*site.pids("worker"))
    job_process = storing.caught()
    assert (now(cut_off).attempt > 1, now(report.job).state) == (True, "running")

    kill(job_process)
    [text] = office.assert_issued_once(report)
    assert text.count("WPS-7") == len(welds)
    assert not report.job.parts.exists()


def test_the_broker_killed_during_a_report_and_down_for_the_next(site, office):
    trap = site.trap("rendering")
    first = office.request_report()
    trap.caught()
    with site.broker_killed():
        assert (site.health()["broker"], now(first.job).state) == (False, "running")
        second = office.request_report()
        office.assert_recorded_once(office.send_results(office.welds[:2]))
        assert (now(second.job).state, now(second.job).sent_at) == ("queued", None)
        trap.release()
    office.assert_issued_once(first, second)
    wait_for(lambda: site.health()["status"] == "ok")


@pytest.mark.parametrize("with_its_services", [False, True], ids=["alone", "with all it started"])
def test_the_launcher_killed_amid_a_result_a_report_and_an_import(site, office, with_its_services):
    if not (with_its_services or site.is_embedded):
        pytest.skip("what the guards do does not depend on the database")
    batch = office.preview_import()
    rendering = site.trap("rendering")
    answering = site.trap("after inspection.recorded")
    committing = site.trap("before import.committed")
    report = office.request_report()
    sent = office.send_results(office.welds[:1])
    held = {rendering.caught(), answering.caught()}
    office.commit_import(batch)
    held.add(committing.caught())
    sent += office.send_results(office.welds[1:])  # these wait for the import's lock
    assert [now(report.job).state, now(batch.job).state] == ["running", "running"]
    assert (office.results().count(), office.imported_welds().count()) == (1, 0)

    started = site.pids()
    assert held <= set(started)
    kill(site.launcher.pid, *(started if with_its_services else ()))
    site.start()
    assert alive(started) == set()
    office.assert_recorded_once(sent)
    office.assert_issued_once(report)
    office.assert_imported_once(batch)
    assert min(sent[0].result()["tries"], now(report.job).attempt, now(batch.job).attempt) > 1


def test_a_disk_that_fills_in_the_middle_of_a_commit(site, office):
    if not site.is_embedded:
        pytest.skip("PostgreSQL's disk is not the installation's")
    sent, journal = office.send_results(office.welds[:1]), site.data_dir / "steelqa.sqlite3-wal"
    office.assert_recorded_once(sent)
    head, result = chain_head(office.project), office.result_for(office.welds[1])
    connection.cursor().execute("PRAGMA wal_checkpoint(TRUNCATE)")
    room = 20_000  # for a few of the pages that a result changes
    web = site.pids("web server")
    usual = [resource.prlimit(pid, resource.RLIMIT_FSIZE) for pid in web]
    try:
        for pid, (_soft, hard) in zip(web, usual, strict=True):
            resource.prlimit(pid, resource.RLIMIT_FSIZE, (room, hard))
        refused = office.post("inspections/", json=result)
        assert (refused.status_code, "no room" in refused.text) == (507, True)
        assert journal.stat().st_size >= room
        assert (office.results().count(), chain_head(office.project)) == (1, head)
        assert site.health()["database"]
    finally:
        for pid, limits in zip(web, usual, strict=True):
            resource.prlimit(pid, resource.RLIMIT_FSIZE, limits)
    assert office.post("inspections/", json=result).status_code == 201
    assert office.results().count() == 2
    assert connection.cursor().execute("PRAGMA integrity_check").fetchall() == [("ok",)]
