import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from design_checks.batches import listing
from design_checks.engine.registry import checks, run
from design_checks.models import CheckBatch, DesignCheck
from tests.spreadsheets import as_csv, as_xlsx, rows_of

HEADINGS = ["Mark", "Check", "plate.width (cm)", "plate.thickness", "plate.Fy", "plate.Fu", "bolt.grade"]
HEADINGS += ["bolt.diameter", "rows", "columns", "pitch", "gauge", "end_distance", "Load case", "Tu (tonf)"]
# Tearout gives 181.44 kN, which is 18.502 tonf.
LAP = ["bolted_lap", 15, 10, 235, 360, "A490", 22, 1, 2, 70, 70, 40]
BLANK = [""] * len(LAP)


@pytest.fixture
def checked(team, client_as, run_jobs):
    def upload(content):
        body = {"kind": "inputs", "file": SimpleUploadedFile("list", content)}
        url = client_as(team.contractor).post("/p/P/design-checks/batches/", body).url
        run_jobs()
        return client_as(team.contractor).get(url)

    return upload


@pytest.mark.parametrize("name", checks())
def test_every_template_reads_back_as_its_example(name):
    check = checks()[name]
    headings, example = rows_of(listing.template_of(check, "si"))
    (item,), notes = listing.read_listing(as_csv([headings, example]))
    read, expected = run(item.inputs), run(check.example)
    assert (item.problems, notes) == ([], [])
    assert (read.code, read.method) == (expected.code, expected.method)
    if not expected.load_cases:
        assert read.summary()["values"] == pytest.approx(expected.summary()["values"], rel=1e-4)


def test_rows_are_checked_worst_first_and_no_row_is_lost(checked, team, client_as):
    rows = [
        [" =S1", *LAP, "", 18.5],
        ["S2", *LAP, "Gravity", 10],
        ["S3", *LAP[:2], "ten", *LAP[3:], "", 10],
        ["s2", *BLANK, "Quake", 18.51],
        ["", *BLANK, "", 99],
        ["S4", *LAP, "A", 1],
        ["S4", LAP[0], 16, *BLANK[2:], "B", 1],
        ["S5", *LAP, "A", 1],
        ["S5", *BLANK, "B", "1 mm"],
    ]
    page = checked(as_xlsx([["Splices"], HEADINGS, *rows]))
    found = page.context["page"].rows
    assert [(row.mark, row.verdict, row.load_case) for row in found] == [
        ("S2", "fail", "Quake"),
        *((mark, "", "") for mark in ("S3", "", "S4", "S5")),
        ("=S1", "pass", ""),
    ]
    browser, url = client_as(team.contractor), page.context["batch"].get_absolute_url()
    exported = rows_of(b"".join(browser.get(f"{url}results/").streaming_content))
    assert exported[-1][0] == "=S1"
    said = [row[7] for row in exported[2:6]]
    assert said[0].startswith("plate.thickness: ")
    assert said[1:3] == ["This row has no mark.", "Row 9 has the same mark but another plate.width."]
    assert said[3].endswith("(row 11)")
    browser.post(f"{url}save/", {"rows": [found[0].pk, found[1].pk]})
    assert not DesignCheck.objects.exists()
    for _twice in range(2):
        browser.post(f"{url}save/", {"rows": [found[0].pk], "submit": "on"})
    record = DesignCheck.objects.get()
    assert (record.title, record.status, record.current.verdict) == ("S2", "in_review", "fail")
    form = browser.get("/p/P/design-checks/new/bolted_lap/", {"row": found[0].pk})
    assert form.context["result"].governing_case == "Quake"


def test_headings_that_differ_only_in_case_are_different_inputs():
    (item,), _notes = listing.read_listing(
        as_csv([["mark", "check", "plate.B", "plate.b"], ["P1", "x", 1, 2]])
    )
    assert item.inputs["plate"] == {"B": "1", "b": "2"}


@pytest.mark.parametrize(
    ("content", "said"),
    [(b"%PDF-1.7", "This is a PDF file"), (b"a,b\n1,2", "No column was found"), (b"mark,check\n", "no rows")],
)
def test_a_file_that_cannot_be_read_says_why(checked, content, said):
    assert said in checked(content).text.replace('<bdi dir="ltr">', "").replace("</bdi>", "")


def test_through_the_api(team, api_as, run_jobs):
    api, url = api_as(team.contractor), "/api/v1/projects/P/design-checks/"
    file = SimpleUploadedFile("list.csv", as_csv([HEADINGS, ["S1", *LAP, "", 10]]))
    batch = api.post(f"{url}batches/", {"file": file}, format="multipart")
    run_jobs()
    assert (batch.status_code, api.get(batch.data["url"]).data["state"]) == (202, "done")
    (row,) = api.get(f"{url}batch-rows/", {"batch": CheckBatch.objects.get().pk}).data["results"]
    assert row["ratio"] == pytest.approx(98.0665 / 181.44)
    assert api.post(f"{batch.data['url']}save/", {"rows": [row["id"]]}).data[0]["saved_as"]
