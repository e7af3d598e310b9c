"""A weld or a joint that was entered twice leaves void results behind. Every page and report must bear with them."""

from inspections.nonconformances.models import Nonconformance
from inspections.reports import queries
from inspections.reports.registry import KINDS
from inspections.reports.services import request_report
from inspections.requirements.services import recompute
from inspections.sampling.models import Lot
from tests.false_releases.yard import day, ok, row_of
from tests.pdfs import print_blank_pages
from tests.routes.addresses import PARAMETER, PROJECT_ROUTES, address
from tests.site_api import FAULT, BoltingSite
from tests.sound_steel import ask
from tests.welding import MOMENT


def removed_twin(yard, team):
    """With all that a weld can gather: a lot, a repair, a file's result and a nonconformance."""
    twin, _kept = yard.weld(MOMENT), yard.weld(MOMENT)
    rejection = yard.test(twin, "MT", "rejected")
    found = ok(ask(team.qa, "post", "nonconformances/", title="Crack", inspection=rejection))["id"]
    yard.repair(twin)
    yard.imported(team.contractor, row_of(twin, rt="REJ", rt_date=day(3)))
    ok(ask(team.qa, "post", "proposed-results/dismiss/", proposals=yard.proposals(), reason="Twice"))
    ok(yard.move(found, "withdraw"))
    yard.correct(rejection, verdict="void")
    ok(yard.agree(twin))
    ok(
        ask(
            team.qa,
            "post",
            f"checklist-records/{twin.checklist_records.get().pk}/correct/",
            is_void=True,
            reason="Twice",
        )
    )
    ok(ask(team.qa, "post", f"welds/{twin.pk}/remove/", reason="Entered twice"))
    return twin, rejection, found


def removed_joint(project, team):
    site = BoltingSite(project, team)
    path, entries = f"bolted-joints/{site.joint}/remove", {}
    entries["bolt-tightenings"], entries["bolt-checks"] = site.tighten(), site.inspect(**FAULT)
    for route, entry in entries.items():
        site.send(team.qa, path, "post", 409, reason="Entered twice")
        site.correct(route, entry, is_void=True)
    site.send(team.qa, path, "post", 409, reason="Entered twice")
    site.agree("withdrawn-check")
    site.send(team.qa, path, reason="Entered twice")
    assert site.holds() == {}
    site.send(team.qa, f"bolted-joints/{site.joint}", "get", 404)
    site.add_joint("B1")
    return site.joint


def test_every_page_and_report_opens(yard, project, team, client_as, run_jobs, monkeypatch):
    print_blank_pages(monkeypatch)
    twin, rejection, found = removed_twin(yard, team)
    ids = {
        "weld_id": twin.pk,
        "boltedjoint_id": removed_joint(project, team),
        "piece_id": twin.piece_id,
        "inspection_id": rejection,
        "nonconformance_id": found,
        "lot_id": Lot.objects.earliest("pk").pk,
    }
    client, broken = client_as(team.qa), []
    client.raise_request_exception = False
    for route in PROJECT_ROUTES:
        is_ours = {name for _kind, name in PARAMETER.findall(route)} <= {"code", *ids}
        if is_ours and client.get(address(route, code="P", **ids)).status_code >= 500:
            broken.append(route)
    for key, kind in KINDS.items():
        if kind.subject in (None, Nonconformance) and kind.is_open_to(["qa"]):
            request_report(team.qa, project, key, subject_id=found if kind.subject else None)
    run_jobs()
    broken += [(report.kind, report.job.error) for report in queries.reports() if report.job.error]
    assert (broken, recompute(project)) == ([], 0)
