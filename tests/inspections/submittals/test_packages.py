import io
import zipfile

import pytest
from django.core.files.base import ContentFile

from inspections.submittals import packages
from inspections.submittals.models import Package, Revision
from inspections.submittals.names import Reading, read_name
from qa_project.core.errors import Conflict
from qa_project.kit.messages import InputError, Text
from tests.documents import pdf_file, submit

SHEET = pdf_file().read()


def zip_file(members, method=zipfile.ZIP_DEFLATED):
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return ContentFile(saved.getvalue(), "set.zip")


def upload(project, team, *files):
    return packages.upload(team.contractor, project, kind="shop-drawing", files=files)


@pytest.mark.parametrize(
    ("name", "reading"),
    [
        ("SD-101_RevB.pdf", ("SD-101", "B")),
        ("SD-101 Rev. 2 Column details.PDF", ("SD-101", "2", "Column details")),
        ("SD-101 - Columns - rev c.pdf", ("SD-101", "C", "Columns")),
        ("P12-ST-DW-004-R03.pdf", ("P12-ST-DW-004", "03")),
        ("E.4 (C1).pdf", ("E.4", "C1")),
        ("SD-101_A.png", ("SD-101", "A")),
        ("SD-۱۰۱ ویرایش ۲.pdf", ("SD-101", "2")),
        ("SD-101-2.pdf", ("SD-101-2",)),
        ("SD_101.pdf", ("SD_101",)),
        ("SD-R1.pdf", ("SD-R1",)),
        ("SD-7 - Reverse side.pdf", ("SD-7", "", "Reverse side")),
    ],
)
def test_number_and_revision_from_a_name(name, reading):
    assert read_name(name) == Reading(*reading)


def test_a_zip_and_loose_files_are_staged_and_bad_ones_named(project, team):
    members = {
        "a/SD-10_RevA.pdf": SHEET,
        "../SD-2_RevB.pdf": SHEET,
        "SD-3.dwg": b"AC1032",
        "a/Thumbs.db": b"x",
    }
    package = upload(project, team, zip_file(members), pdf_file("SD-1_RevA.pdf"))
    assert [file.name for file, _ in packages.readings(package)] == [
        "SD-1_RevA.pdf",
        "SD-2_RevB.pdf",
        "SD-10_RevA.pdf",
    ]
    assert [Text.from_json(reason).params["name"] for reason in package.left_out] == ["SD-3.dwg"]
    assert not Revision.objects.exists()


def test_the_count_and_the_unpacked_size_are_capped(project, team, monkeypatch):
    monkeypatch.setattr(packages, "MOST_FILES", 2)
    monkeypatch.setattr(packages, "MOST_UNPACKED_MB", 1)
    two = {"a.pdf": SHEET, "b.pdf": bytes(2**20 - len(SHEET))}
    assert upload(project, team, zip_file(two)).files.count() == 1
    for files in (
        [zip_file({"a.pdf": SHEET, "b.pdf": SHEET}), pdf_file()],
        [zip_file({"a.pdf": bytes(2**20 + 1)})],
    ):
        with pytest.raises(InputError, match="at most 2 files and 1 MB"):
            upload(project, team, *files)


def test_an_unreadable_zip_is_named(project, team):
    whole = zip_file({"a.pdf": SHEET}).read()
    for content in (
        whole[:80],
        whole[:50] + bytes(20) + whole[70:],
        zip_file({"a.pdf": SHEET}, zipfile.ZIP_BZIP2).read(),
    ):
        with pytest.raises(InputError, match=r"set\.zip is a damaged"):
            upload(project, team, ContentFile(content, "set.zip"))


def test_confirming_submits_all_or_none_and_only_once(project, team):
    submit(project, team, "SD-2")
    package = upload(project, team, pdf_file("SD-1_RevA.pdf"), pdf_file("SD-2_RevA.pdf"))
    rows = [{"file": file.pk, **vars(reading)} for file, reading in packages.readings(package)]
    with pytest.raises(Conflict, match=r"SD-2_RevA\.pdf: SD-2 already has"):
        packages.confirm(team.contractor, package, rows=rows)
    with pytest.raises(InputError, match="Two files"):
        packages.confirm(team.contractor, package, rows=[rows[0], rows[1] | {"number": "sd-1"}])
    assert Revision.objects.count() == 1
    rows[1]["revision"] = "B"
    assert list(map(str, packages.confirm(team.contractor, package, rows=rows))) == ["SD-1 (A)", "SD-2 (B)"]
    with pytest.raises(Conflict, match="already submitted"):
        packages.confirm(team.contractor, package, rows=rows)


def test_the_page_asks_for_a_revision_that_the_name_lacks(project, team, client_as):
    client = client_as(team.contractor)
    files = [pdf_file("SD-1.pdf"), pdf_file("cover.pdf")]
    url = client.post("/p/P/submittals/packages/new/", {"kind": "shop-drawing", "files": files}).url
    pk = Package.objects.get().files.get(name="SD-1.pdf").pk
    body = {f"{pk}-take": "on", f"{pk}-file": pk, f"{pk}-number": "SD-1"}
    assert "Correct the marked rows" in client.post(url, body).text
    client.post(url, body | {f"{pk}-revision": "0"})
    assert str(Revision.objects.get()) == "SD-1 (0)"


def test_a_package_through_the_api(project, team, api_as):
    api, url = api_as(team.contractor), "/api/v1/projects/P/submittal-packages/"
    body = {"kind": "erection-drawing", "files": [pdf_file("ED-1.pdf"), zip_file({"ED-2_RevB.pdf": SHEET})]}
    package = api.post(url, body, format="multipart").json()
    confirm, rows = f"{url}{package['id']}/confirm/", package["rows"]
    assert "rows.1.revision" in api.post(confirm, {"rows": rows}, format="json").json()
    rows[0] |= {"revision": "A", "storeys": ["1"]}
    answer = api.post(confirm, {"rows": rows}, format="json").json()
    assert [(each["number"], each["revision"]) for each in answer] == [("ED-1", "A"), ("ED-2", "B")]
