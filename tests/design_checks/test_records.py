import pypdfium2
import pytest

from design_checks import engine, queries, services
from design_checks.engine.check import DEFINED, CheckInput, check
from design_checks.engine.limit_states import bolts
from design_checks.engine.registry import checks
from design_checks.engine.sketch import Sketch
from design_checks.models import CheckSheet
from qa_project.core.errors import Conflict, Forbidden
from qa_project.core.models import Immutable, Notice
from qa_project.kit.messages import InputError
from tests.design_checks.browsing import typed_on
from tests.design_checks.published import LAP

CODE = "mabhas10-1401"


@pytest.fixture
def submitted(team, project):
    def submit(inputs=LAP, by=team.contractor):
        return services.create(by, project, inputs=inputs, title="Splice <S1>", submit=True)

    return submit


@pytest.fixture
def approve(team):
    def decide(record, **more):
        seen = {"revision": record.current.sequence, "decision": "approved"}
        return services.review(team.engineer, record, **seen | more)

    return decide


def objections(record):
    record = queries.listed_checks().get(pk=record.pk)
    return [
        str(text) for text in queries.objections_to_relying_on(record, queries.project_values(record.project))
    ]


def test_an_approved_revision_is_frozen_and_stays_in_force_until_the_next(team, submitted, approve):
    record = approve(submitted())
    first = record.in_force
    assert (first.code, first.method, first.engine_version) == (CODE, "LRFD", engine.ENGINE_VERSION)
    assert (objections(record), Notice.objects.filter(user=team.contractor).count()) == ([], 1)
    with pytest.raises(Immutable):
        first.save()
    record = services.revise(team.contractor, record, inputs=LAP | {"Tu": 100}, submit=True)
    assert (record.status, record.in_force, record.current.sequence) == ("in_review", first, 2)
    assert objections(record) == ["The design check DC-0001 is not approved in its latest revision."]
    approve(record)
    first = queries.listed_revisions().get(pk=first.pk)
    assert (first.standing, first.ratio) == ("superseded", pytest.approx(150 / 181.44))


def test_saving_the_same_calculation_keeps_its_approval(team, submitted, approve, client_as):
    record, browser = approve(submitted()), client_as(team.contractor)
    url = f"{record.get_absolute_url()}revise/"
    browser.post(url, typed_on(browser.get(url, {"units": "mks"})) | {"title": "Renamed", "do": "submit"})
    record.refresh_from_db()
    assert (record.title, record.status, record.revisions.count()) == ("Renamed", "approved", 1)


def test_nobody_approves_their_own_and_only_engineers_approve(team, project, submitted, approve):
    with pytest.raises(Forbidden):
        approve(submitted(by=team.engineer))
    draft = services.create(team.contractor, project, inputs=LAP)
    with pytest.raises(Conflict):
        approve(draft)
    with pytest.raises(Forbidden):
        approve(services.submit_for_review(team.engineer, draft))
    with pytest.raises(Forbidden):
        services.review(team.qa, submitted(), revision=1, decision="approved")
    with pytest.raises(Forbidden):
        submitted(by=team.qc)


def test_a_revision_that_the_user_has_not_seen_is_neither_approved_nor_overwritten(team, submitted, approve):
    record = submitted()
    services.revise(team.contractor, record, inputs=LAP | {"Tu": 170}, submit=True)
    with pytest.raises(Conflict):
        approve(record, revision=1)
    with pytest.raises(Conflict):
        services.revise(team.engineer, record, inputs=LAP, revision=1)


def test_a_failing_check_is_approved_only_with_a_reason_and_never_reads_as_passed(
    team, submitted, approve, client_as
):
    record = submitted(LAP | {"Tu": 182})
    with pytest.raises(InputError, match="override_reason"):
        approve(record, override_reason=" ")
    record = approve(record, override_reason="0.3% over")
    assert objections(record) == ["The design check DC-0001 fails."]
    for url in (record.get_absolute_url(), "/p/P/design-checks/"):
        page = client_as(team.viewer).get(url).text
        assert "Approved by exception" in page
        assert "badge ok" not in page
        assert "<S1>" not in page


def test_a_returned_check_needs_a_comment_and_can_come_back(team, submitted, approve):
    record = submitted()
    with pytest.raises(InputError, match="comment"):
        approve(record, decision="returned")
    record = approve(record, decision="returned", comment="Which drawing?")
    assert approve(services.revise(team.contractor, record, inputs=LAP, submit=True)).in_force.sequence == 2


@pytest.fixture
def with_items():
    @check("items", "Items", "guideline", example={})
    class Items(CheckInput):
        def calculate(self, c):
            c.confirm("no_k", "No K braces.", "11-1")

        def sketch(self):
            return Sketch()

    checks.cache_clear()
    yield {"check": "items"}
    del DEFINED["items"]
    checks.cache_clear()


def test_only_the_engineers_ticks_count_at_approval(with_items, submitted, approve):
    ticked = submitted(with_items | {"confirmed": ["no_k"]})
    with pytest.raises(InputError, match="incomplete"):
        approve(ticked)
    assert approve(ticked, confirmed=["no_k"]).in_force.sequence == 1
    approved = approve(submitted(with_items), confirmed=["no_k"])
    assert (approved.in_force.sequence, approved.in_force.verdict, objections(approved)) == (2, "pass", [])


def test_a_newer_engine_is_told_beside_the_frozen_result(team, submitted, approve, client_as, monkeypatch):
    record, browser = approve(submitted()), client_as(team.viewer)
    monkeypatch.setattr(engine, "ENGINE_VERSION", "99")
    assert "Outdated" not in browser.get("/p/P/design-checks/").text
    available = bolts.Calc.available
    monkeypatch.setattr(
        bolts.Calc, "available", lambda c, nominal, *rest, **more: available(c, nominal * 0.5, *rest, **more)
    )
    assert "Outdated" in browser.get("/p/P/design-checks/").text
    page = browser.get(record.get_absolute_url()).text
    assert "181.4" in page
    assert "Check fails, with a ratio of 1.65 (it was 0.83)" in objections(record)[0]


def test_confirming_a_value_outdates_nothing_and_correcting_it_does(
    team, project, submitted, approve, client_as
):
    record, browser = approve(submitted()), client_as(team.engineer)
    key, url = "bolt_Fnv.A490", f"/p/P/design-checks/values/bolt_Fnv/?edition={CODE}"
    assert key in record.current.result.summary()["unconfirmed_values"]
    assert "Check its unit" in browser.post(url, {key: "45000", "source": "Table"}).text
    browser.post(url, {key: "450", "source": "Table"})
    assert (queries.project_values(project)[CODE], objections(record)) == ({key: 450}, [])
    browser.post(url, {key: "4000 kgf/cm2", "source": "Table"})
    assert "is outdated" in objections(record)[0]
    fresh = submitted()
    assert fresh.current.result.summary()["overridden_values"] == {key: pytest.approx(392.266)}
    assert "Values set by the engineer" in browser.get(fresh.get_absolute_url()).text
    assert "392.266" in browser.get("/p/P/design-checks/values/").text
    assert submitted(LAP | {"code": "aisc360-16"}).current.overrides == {}
    browser.post(url, {"source": "A mistake"})
    assert objections(record) == []
    with pytest.raises(InputError, match="outdated"):
        approve(fresh)
    with pytest.raises(Forbidden):
        services.decide_values(team.contractor, project, code=CODE, values={key: 500}, source="Table")


def test_only_the_engineer_withdraws_an_approved_check(team, submitted, approve, monkeypatch):
    told = []
    monkeypatch.setattr(services, "IN_FORCE_LISTENERS", [lambda _write, ids: told.append(ids)])
    record = approve(submitted())
    with pytest.raises(Forbidden):
        services.withdraw(team.contractor, record, reason="Unused")
    assert services.withdraw(team.engineer, record, reason="Unused").in_force is None
    assert (told, objections(record)) == ([{record.pk}] * 2, ["The design check DC-0001 was withdrawn."])
    with pytest.raises(Conflict):
        services.revise(team.contractor, record, inputs=LAP)


def test_a_job_prints_the_sheet_and_says_that_it_is_not_approved(team, submitted, client_as, run_jobs):
    record, browser = submitted(), client_as(team.qa)
    url = browser.post(f"{record.current.get_absolute_url()}print/").url
    run_jobs()
    assert "Download the PDF" in browser.get(url).text
    text = pypdfium2.PdfDocument(CheckSheet.objects.get().file.read())[0].get_textpage().get_text_range()
    assert all(words in text for words in ("P-DC-0001 (1)", "not an approved one", "181.4"))
