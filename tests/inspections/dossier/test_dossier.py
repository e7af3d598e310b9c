import os
import re
import zlib
from io import BytesIO
from pathlib import Path

import pikepdf
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from inspections.dossier import cover, planning, store
from inspections.dossier.registry import CHAPTERS, Chapter
from inspections.dossier.sections import Section
from inspections.release.services import release_storey
from inspections.reports import queries
from inspections.reports.services import request_report
from inspections.welds.services import update_piece
from qa_project.core import attachments, jobs
from qa_project.core.audit import chain_head, system_writing
from qa_project.core.models import Job, Project
from qa_project.kit.pdf.stretches import Pages
from qa_project.kit.storage.errors import StorageError
from tests.nonconforming import cleared_weld, photo, raise_on
from tests.pdfs import page_texts, print_blank_pages, text_of
from tests.welding import make_weld, record

pytestmark = pytest.mark.with_topics("release", "nonconformances")


@pytest.fixture(autouse=True)
def empty_store(settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path


@pytest.fixture
def issue(project, team, run_jobs):
    def issued(**parameters):
        report = request_report(team.qa, project, "dossier", parameters)
        run_jobs()
        report = queries.reports().get(pk=report.pk)
        assert report.job.error is None
        return report, queries.issued_file(report).read()

    return issued


@pytest.fixture
def only_chapters(monkeypatch):
    def keep(*titles, more=()):
        kept = [chapter for chapter in CHAPTERS if str(chapter.title) in titles]
        monkeypatch.setattr(planning, "CHAPTERS", [*kept, *more])

    return keep


def on_storey(team, weld, storey):
    update_piece(team.contractor, weld.piece, storey=storey)
    return weld


def bookmarks(pdf):
    with pikepdf.open(BytesIO(pdf)) as opened, opened.open_outline() as outline:
        items = [item for top in outline.root for item in (top, *top.children)]
        return [(item.title, pikepdf.Page(item.destination[0]).index + 1) for item in items]


def upload(content=b"BT /F 9 Tf 50 50 Td (Mill sheet) Tj ET", **stream):
    document, saved = pikepdf.new(), BytesIO()
    font = pikepdf.Dictionary(
        Type=pikepdf.Name.Font, Subtype=pikepdf.Name.Type1, BaseFont=pikepdf.Name.Courier
    )
    for _page in range(2):
        page = document.add_blank_page()
        page.Resources = pikepdf.Dictionary(Font=pikepdf.Dictionary(F=font))
        page.Contents = document.make_stream(content, **stream)
        page.AA = pikepdf.Dictionary(O=pikepdf.Dictionary(S=pikepdf.Name.JavaScript, JS="app.alert(1)"))
    document.save(saved, compress_streams=False, stream_decode_level=pikepdf.StreamDecodeLevel.none)
    return saved.getvalue()


def test_the_api_makes_one_whose_contents_and_bookmarks_lead_to_the_right_pages(
    project, team, api_as, run_jobs
):
    on_storey(team, make_weld(project, team, piece="B201"), "2")
    raise_on(team, project, piece="B201", photos=[photo()])
    api = api_as(team.qa)
    asked = api.post("/api/v1/projects/P/reports/", {"kind": "dossier"}, format="json")
    run_jobs()
    pdf = api.get(api.get(asked.json()["url"]).json()["download"]).getvalue()
    pages, marks = page_texts(pdf), bookmarks(pdf)
    for gap in ("incomplete", "QA inspector 2", "Pieces not released: 1", "NCR-0001", "Shop drawing", "†"):
        assert gap in pages[0]
    for title, page in marks[2:]:
        assert re.search(rf"{re.escape(title)} {page}\b", pages[1]), title
        assert title.split(" · ")[0] in pages[page - 1]
    assert {"Weld log", "Nonconformances"} <= {title.split(". ")[-1] for title, _page in marks}
    assert all(f"Page {number} of {len(pages)}" in text for number, text in enumerate(pages, 1))


def test_contents_of_several_pages_still_count_right(project, issue, only_chapters):
    with system_writing(project) as write:
        scan = attachments.store(write, "a.pdf", upload(), attachments.PDF)
    only_chapters(more=[Chapter(1, "Scans", lambda _dossier: [Section(f"S{n}", scan) for n in range(60)])])
    pdf = issue()[1]
    assert dict(bookmarks(pdf))["S59"] == 1 + 2 + 59 * 2 + 1
    assert "S59 122" in page_texts(pdf)[2]


def test_only_the_sections_that_changed_are_rendered_again(project, team, issue, only_chapters):
    only_chapters("Weld log")
    welds = [on_storey(team, make_weld(project, team, piece=f"C{n}"), str(n)) for n in (1, 2, 3)]
    record(team.qa, welds, "VT")
    assert issue()[0].snapshot.evidence["rendered"] == 4
    record(team.qa, welds[1], "UT", "rejected")
    report, pdf = issue()
    assert (report.snapshot.evidence["rendered"], report.snapshot.evidence["reused"]) == (1, 3)
    assert ["Rejected" in page for page in page_texts(pdf)[2:]] == [False, True, False]


def test_a_storey_can_be_complete_while_the_project_is_not(project, team, issue, only_chapters, monkeypatch):
    only_chapters("Pieces", "Releases")
    monkeypatch.setattr(cover, "missing_documents", lambda _project: [])
    monkeypatch.setattr(cover, "unconfirmed_tables", lambda _book: [])
    weld = on_storey(team, cleared_weld(project, team, piece="C101"), "1")
    on_storey(team, make_weld(project, team, piece="C201"), "2")
    release_storey(team.qa, project, storey="1")
    report, pdf = issue(storey="1")
    assert "This dossier is complete" in page_texts(pdf)[0]
    assert ("REL-0001" in text_of(pdf), "C201" in text_of(pdf)) == (True, False)
    assert queries.standing_of(report) == "current"
    record(team.qa, weld, "UT", "rejected")
    assert queries.standing_of(report) == "outdated"
    assert "affected by a later finding: C101" in page_texts(issue(storey="1")[1])[0]


def test_files_that_cannot_be_read_become_gaps_and_the_rest_is_bound(project, issue, only_chapters):
    torn = upload(zlib.compress(b"0 0 m 9 9 l S " * 999)[:20] + b"\xff" * 40, Filter=pikepdf.Name.FlateDecode)
    with system_writing(project) as write:
        files = [
            attachments.store_upload(write, one)
            for one in (
                SimpleUploadedFile("good.pdf", upload()),
                photo("red"),
                SimpleUploadedFile("torn.pdf", torn),
                SimpleUploadedFile("lost.pdf", upload()),
                SimpleUploadedFile("altered.pdf", upload()),
            )
        ]
        files.append(attachments.store(write, "cut.pdf", upload()[:60], attachments.PDF))
    Path(files[3].file.path).unlink()
    Path(files[4].file.path).write_bytes(upload(b""))
    named = [*((one.name, one) for one in files), ("Heat H7", None)]
    only_chapters(more=[Chapter(1, "Scans", lambda dossier: dossier.scans(named))])
    pdf = issue()[1]
    pages = page_texts(pdf)
    assert "could not be read: lost.pdf, altered.pdf, torn.pdf, cut.pdf." in pages[0]
    assert "no copy of their document: Heat H7" in pages[0]
    assert ["Mill sheet" in page for page in pages[2:]] == [True, True, *[False] * 5]
    with pikepdf.open(BytesIO(pdf)) as opened:
        assert not any("/AA" in page.obj for page in opened.pages)


def test_it_holds_the_moment_of_its_planning_whatever_changes_before_its_parts_run(
    project, team, only_chapters, run_jobs
):
    only_chapters("Weld log")
    weld = make_weld(project, team)
    report = request_report(team.qa, project, "dossier")
    jobs.run_job(report.job_id)
    head = chain_head(project)
    record(team.qa, weld, "UT", "rejected")
    make_weld(project, team, piece="LATE")
    Project.objects.update(name="Renamed")
    run_jobs()
    text = text_of(report.snapshot.attachment.read())
    assert (weld.piece.mark in text, "Pieces not released: 1." in text) == (True, True)
    assert not re.search("Rejected|LATE|Renamed", text)
    assert (report.snapshot.chain_sequence, report.snapshot.chain_digest) == head


def test_a_stored_section_that_is_spoilt_is_rendered_again(project, team, issue, only_chapters, tmp_path):
    only_chapters("Weld log")
    weld = make_weld(project, team)
    issue()
    for path in (tmp_path / store.SectionStore(project).folder).iterdir():
        path.write_bytes(path.read_bytes()[:-1])
    report, pdf = issue()
    assert (report.number, report.snapshot.evidence["rendered"]) == ("DOS-0002", 2)
    assert weld.piece.mark in page_texts(pdf)[2]


@pytest.mark.parametrize("sees_the_other", [True, False])
def test_two_workers_that_store_one_section_leave_one_copy(project, monkeypatch, sees_the_other):
    sections = store.SectionStore(project)
    sections.put("digest", Pages(b"first", 1))
    if not sees_the_other:
        monkeypatch.setattr(store.default_storage, "get_available_name", lambda name, max_length: name)
    sections.put("digest", Pages(b"second", 1))
    assert (sections.digests(), sections.get("digest").pdf) == ({"digest"}, b"first")


def test_storage_that_is_down_fails_the_dossier_and_blames_no_file(
    project, team, only_chapters, run_jobs, monkeypatch
):
    def unreachable(_file):
        raise StorageError("down")

    with system_writing(project) as write:
        scan = attachments.store(write, "a.pdf", upload(), attachments.PDF)
    only_chapters(more=[Chapter(1, "Scans", lambda _dossier: [Section("S", scan)])])
    monkeypatch.setattr("inspections.dossier.uploads.as_pdf", unreachable)
    request_report(team.qa, project, "dossier")
    run_jobs()
    assert list(Job.objects.values_list("state", "error")) == [("failed", StorageError.text.to_json())]


def test_only_old_sections_that_no_recent_dossier_holds_are_forgotten(
    project, team, issue, only_chapters, tmp_path, monkeypatch
):
    print_blank_pages(monkeypatch)
    only_chapters("Weld log")
    make_weld(project, team)
    held, sections = issue()[0].snapshot.evidence["sections"], store.SectionStore(project)
    (tmp_path / sections.folder / "abandoned").touch()
    for path in (tmp_path / sections.folder).iterdir():
        os.utime(path, (0, 0))
    (tmp_path / sections.folder / "in-the-making").touch()
    with system_writing(project) as write:
        store.forget_unused(write)
    assert sections.digests() == {*held, "in-the-making"}
    assert len(held) == 2
