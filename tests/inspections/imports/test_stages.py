import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from inspections.imports import services, weld_log
from inspections.imports.kinds import KINDS, ImportKind, Line, Plan
from inspections.imports.models import Import
from inspections.ndt.models import Inspection
from inspections.welds.models import Weld, Welder
from inspections.welds.services import add_weld, ensure_welders
from qa_project.core.errors import Conflict, Forbidden
from qa_project.core.models import Membership
from qa_project.kit.messages import InputError, Text
from qa_project.kit.sheets import Field
from qa_project.kit.sheets.reading import Answers
from tests.spreadsheets import as_csv, as_xlsx, rows_of

FOREIGN = as_csv([["line", "seam", "welder", "weld_date", "ut"], ["L1", "1", "A1", "03/04/2025", "合格"]])
ANSWERS = {
    "columns": {"line": "piece", "seam": "weld"},
    "words": {"result": {"合格": "accepted"}},
    "choices": {"date_order": "day-first"},
}
API = "/api/v1/projects/P/imports/"


def file(content):
    return SimpleUploadedFile("log.csv", content)


def state(batch):
    return Import.objects.get(pk=batch.pk).state


def downloaded(response):
    return rows_of(b"".join(response.streaming_content))


def test_the_preview_changes_nothing(team, previewed):
    assert (previewed(team.qa, {}).counts["new"], Weld.objects.count()) == (1, 0)


def test_only_those_who_enter_welds_may_upload(team, previewed, client_as):
    for user in (team.viewer, team.engineer, team.admin):
        with pytest.raises(Forbidden):
            previewed(user, {})
        assert client_as(user).get("/p/P/imports/new/").status_code == 403


def test_only_the_uploader_goes_on(team, previewed):
    batch = previewed(team.contractor, {"ut": "OK"})
    for step in (services.commit, services.discard, lambda *both: services.answer(*both, Answers())):
        with pytest.raises(Forbidden):
            step(team.qa, batch)


def test_an_import_commits_once(team, imported):
    with pytest.raises(Conflict):
        services.commit(team.qa, imported(team.qa, {}))


def test_faulty_rows_need_a_decision(team, previewed):
    with pytest.raises(InputError, match="Faulty rows: 1"):
        services.commit(team.qa, previewed(team.qa, {}, {"weld": ""}))
    with pytest.raises(InputError, match="no row"):
        services.commit(team.qa, previewed(team.qa, {"weld": ""}), leave_out_faulty=True)


def test_a_failure_half_way_stores_nothing(team, previewed, run_jobs, monkeypatch):
    def fail(write, drafts):
        raise InputError(Text("No."))

    monkeypatch.setattr(weld_log, "propose_results", fail)
    batch = services.commit(team.qa, previewed(team.qa, {"ut": "OK"}))
    run_jobs()
    assert (state(batch), Weld.objects.count(), Inspection.objects.count()) == ("failed", 0, 0)


def test_a_stale_preview_is_not_committed(team, project, previewed, run_jobs):
    batch = services.commit(team.qa, previewed(team.qa, {}, {}))
    add_weld(team.contractor, project, piece="C1", number="1", thickness=30)
    run_jobs()
    assert (state(batch), Weld.objects.get().thickness) == ("failed", 30)
    services.answer(team.qa, batch, Answers())
    run_jobs()
    assert Import.objects.get().counts == {"new": 1, "changed": 1, "unchanged": 0, "refused": 0, "faulty": 0}


def test_the_commit_uses_the_roles_held_then(team, previewed, run_jobs):
    batch = services.commit(team.qa, previewed(team.qa, {"ut": "OK"}))
    Membership.objects.filter(user=team.qa).update(roles=["contractor"])
    run_jobs()
    assert (state(batch), Inspection.objects.count()) == ("failed", 0)


def test_a_discarded_import_stays_discarded(team, previewed, run_jobs):
    batch = services.discard(team.qa, services.answer(team.qa, previewed(team.qa, {}), Answers()))
    run_jobs()
    assert state(batch) == "discarded"


def test_the_project_remembers_a_committed_mapping(team, previewed, imported, client_as):
    previewed(team.qa, content=FOREIGN, **ANSWERS)
    assert previewed(team.qa, content=FOREIGN).state == "unmapped"
    imported(team.qa, content=FOREIGN, **ANSWERS)
    again = previewed(team.qc, content=FOREIGN)
    assert again.counts["unchanged"] == 1
    assert "合格</bdi> = <b>Accepted" in client_as(team.qc).get(again.get_absolute_url()).text


def test_the_pages_from_upload_to_commit(team, client_as, run_jobs):
    client = client_as(team.qa)
    page = client.post("/p/P/imports/new/", {"kind": "weld-log", "file": file(FOREIGN)}).url

    def choose(choices):
        run_jobs()
        form = client.get(f"{page}mapping/").context["form"]
        client.post(f"{page}mapping/", {f.name: choices.get(f.label, f.initial) or "" for f in form})

    assert "<progress" in client.get(page).text
    run_jobs()
    assert "Choose the column for" in client.get(page, follow=True).text
    choose(ANSWERS["columns"])
    choose({"合格": "accepted", "Order of day and month": "day-first"})
    run_jobs()
    assert "2025-04-03" in client.get(page).text
    client.post(f"{page}commit/")
    run_jobs()
    assert (Inspection.objects.get().verdict, Import.objects.get().answers) == (
        "accepted",
        ANSWERS | {"encoding": ""},
    )


def test_a_stale_mapping_page_answers_only_what_it_showed(team, previewed, client_as, run_jobs):
    batch = previewed(team.qa, {"ut": "A"}, {"ut": "R"})
    client, page = client_as(team.qa), f"{batch.get_absolute_url()}mapping/"
    answer = next(field.name for field in client.get(page).context["form"] if field.label == "A")
    for _twice in range(2):  # the first answer moves A below R
        client.post(page, {answer: "accepted"})
        run_jobs()
    assert Import.objects.get().answers == {
        **{"columns": {}, "words": {"result": {"A": "accepted"}}, "choices": {}, "encoding": ""}
    }


def test_pages_do_not_open_the_file(team, previewed, client_as, monkeypatch):
    batch = previewed(team.qa, {"piece": "<b>C1"}, {"weld": "", "wps": "=1+1"}, {"ut": "R"})
    monkeypatch.delattr("qa_project.core.models.Attachment.read")
    client, page = client_as(team.viewer), batch.get_absolute_url()
    assert "&lt;b&gt;C1/1" in client.get(page).text
    assert "Say which of these" in client.get(page).text
    assert [row.row for row in client.get(f"{page}?outcome=faulty").context["page"].rows] == [3]
    assert [row.row for row in client.get(f"{page}findings/?code=unknown-word").context["page"].rows] == [4]
    assert len(downloaded(client.get(f"{page}findings/download/"))) == 3
    faulty = dict(zip(*downloaded(client.get(f"{page}faulty-rows/")), strict=True))
    assert (faulty["piece"], faulty["wps"], faulty["Row"]) == ("C1", "=1+1", 3)


def test_an_unreadable_file_is_refused_on_the_form(team, client_as):
    page = client_as(team.qa).post("/p/P/imports/new/", {"kind": "weld-log", "file": file(b"%PDF-1.4")})
    assert "This is a PDF file" in page.context["form"].errors["file"][0]
    assert not Import.objects.exists()


def test_a_large_unreadable_file_is_refused_by_its_job(team, previewed, client_as):
    batch = previewed(team.qa, content=b"%PDF" + bytes(services.OPENED_AT_ONCE))
    assert "This is a <bdi" in client_as(team.qa).get(batch.get_absolute_url()).text


@pytest.mark.parametrize("language", ["en", "fa"])
def test_the_template_needs_no_mapping(language, team, client_as, previewed):
    (headings,) = downloaded(client_as(team.viewer).get(f"/p/P/imports/template/?language={language}"))
    assert headings[0].isascii() == (language == "en")
    columns = previewed(team.qa, content=as_xlsx([headings, ["C1", "1"]])).survey["columns"]
    assert tuple(column["field"] for column in columns) == weld_log.WELD_LOG.template_fields


def test_the_api_from_upload_to_commit(team, api_as, run_jobs):
    api = api_as(team.qa)
    body = {"file": file(FOREIGN + b"L1,,A1\n"), "words": json.dumps(ANSWERS["words"])}
    created = api.post(API, body, format="multipart")
    url = f"{API}{created.data['id']}/"
    assert (created.status_code, api.post(f"{url}commit/", {}, format="json").status_code) == (202, 409)
    run_jobs()
    assert api.get(url).data["found"]["missing"] == ["piece", "weld"]
    api.post(f"{url}mapping/", {"columns": ANSWERS["columns"]}, format="json")
    run_jobs()
    (finding,) = api.get(f"{url}findings/?finding=ambiguous-date").data["results"]
    assert (finding["row"], finding["column"]) == (2, "weld_date")
    assert "UT: Accepted" in api.get(f"{url}rows/?outcome=new").data["results"][0]["changes"]
    assert len(downloaded(api.get(f"{url}faulty-rows/"))) == 2
    assert api.post(f"{url}commit/", {"leave_out_faulty": True}, format="json").status_code == 202
    run_jobs()
    assert (api.get(url).data["state"], Weld.objects.count()) == ("done", 1)


@pytest.mark.parametrize(
    "body",
    [
        {"columns": {"a": "colour"}},
        {"columns": ["a"]},
        {"words": {"result": "x"}},
        {"words": {"result": {"REJ": "accepted"}}},
        {"choices": {"date_order": "year-first"}},
    ],
)
def test_a_bad_mapping_names_its_field(body, team, previewed, api_as):
    answer = api_as(team.qa).post(f"{API}{previewed(team.qa, {}).pk}/mapping/", body, format="json")
    assert (answer.status_code, list(answer.data)) == (400, list(body))


def test_another_topic_can_add_a_kind(team, imported, client_as, monkeypatch):
    def plan(reading):
        rows = reading.cells.tables.rows()
        lines = [Line(row, stamp, True) for row in rows if (stamp := reading.cells.mark(row, "stamp", 5))]
        return Plan(lines, lambda write, progress: ensure_welders(write, [line.label for line in lines]))

    fields = (Field("stamp", "Stamp", required=True),)
    monkeypatch.setitem(KINDS, "stamps", ImportKind("stamps", "Stamps", fields, plan, ("qc",), "imports"))
    batch = imported(team.qc, content=b"Stamp\nW1\ntoo long\n", kind="stamps")
    assert (Welder.objects.get().stamp, batch.counts["faulty"]) == ("W1", 1)
    assert "?kind=stamps" in client_as(team.qc).get("/p/P/imports/new/").text
    assert "?kind=stamps" not in client_as(team.qa).get("/p/P/imports/new/").text
