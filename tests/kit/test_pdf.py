import io
import json
import re

import pikepdf
import pytest

from qa_project.kit import display, pdf
from qa_project.kit.pdf import document, numbering, stretches
from qa_project.kit.pdf.fetching import BASE_URL, OwnFiles
from tests.pdfs import page_texts, text_of

COLUMNS = [pdf.Column("Heading"), pdf.Column("Remark", 3, prose=True)]
FRAME = {"title": "Title block", "signatures": [pdf.Signature("Signer")]}


def render(*tables, **options):
    return pdf.render_pdf("pdf/base.html", FRAME, tables=tables, landscape=True, **options)


def marks(prefix, count):
    return [[f"{prefix}-{number}", "word " * (60 if number % 7 == 0 else 1)] for number in range(count)]


def outline(content):
    def flat(items, level):
        for item in items:
            yield level, item.title, pikepdf.Page(item.destination[0]).index
            yield from flat(item.children, level + 1)

    with pikepdf.open(io.BytesIO(content)) as opened:
        return list(flat(opened.open_outline().root, 1))


def test_sections_give_the_same_pages_as_one_layout(monkeypatch):
    tables = [pdf.Table("First", COLUMNS, marks("A", 75)), pdf.Table("Second", COLUMNS, marks("B", 45))]
    whole = render(*tables, footer="P-7")
    monkeypatch.setattr(stretches, "CELLS_IN_A_SECTION", 2 * 40)
    steps = []
    in_sections = render(*tables, footer="P-7", progress=lambda done, total: steps.append((done, total)))

    pages = page_texts(in_sections)
    assert pages == page_texts(whole)
    assert re.findall(r"[AB]-\d+", " ".join(pages)) == [row[0] for table in tables for row in table.rows]
    for number, page in enumerate(pages, 1):
        assert f"Page {number} of {len(pages)}" in page
        assert "Heading" in page
        assert "P-7" in page
        assert ("Title block" in page, "Signer" in page) == (number == 1, number == len(pages))
    assert outline(in_sections) == outline(whole)
    assert [title for _level, title, _page in outline(whole)] == ["First", "Second"]
    assert len(steps) == 2
    assert steps == sorted(steps)


def test_stretches_laid_out_apart_print_every_row_once_and_say_where_they_go_on(monkeypatch):
    monkeypatch.setattr(stretches, "CELLS_IN_A_STRETCH", 2 * 20)
    monkeypatch.setattr(numbering, "LABELS_ON_A_SHEET", 3)
    tables = [pdf.Table("First", COLUMNS, marks("A", 45)), pdf.Table("Second", COLUMNS, marks("B", 33))]
    cut = json.loads(json.dumps(list(stretches.cut("pdf/base.html", FRAME, tables, landscape=True))))
    sent = [stretches.lay_out(stretch).to_bytes() for stretch in cut]
    bound = document.bind(map(stretches.Pages.from_bytes, sent), title="", footer="P-7")

    pages = page_texts(bound)
    assert [len(stretch["lines"]) for stretch in cut] == [20, 20, 20, 18]
    assert re.findall(r"[AB]-\d+", " ".join(pages)) == [row[0] for table in tables for row in table.rows]
    for number, page in enumerate(pages, 1):
        assert re.findall(r"Page \d+ of \d+", page) == [f"Page {number} of {len(pages)}"]
        assert ("Heading" in page, "P-7" in page) == (True, True)
        assert ("Title block" in page, "Signer" in page) == (number == 1, number == len(pages))
    assert " ".join(pages).count("Continued on the next page.") == 3
    assert [(title, title in pages[page]) for _level, title, page in outline(bound)] == [
        ("First", True),
        ("Second", True),
    ]


def test_a_row_taller_than_a_page_is_printed_once(monkeypatch):
    monkeypatch.setattr(stretches, "CELLS_IN_A_SECTION", 2 * 2)
    rows = [["A-0", "short"], ["A-1", "lengthy " * 1500], ["A-2", "short"]]
    text = text_of(render(pdf.Table("", COLUMNS, rows)))
    assert re.findall(r"A-\d", text) == ["A-0", "A-1", "A-2"]
    assert text.count("lengthy") == 1500


def test_cells_stay_text_and_an_empty_table_says_so():
    text = text_of(render(pdf.Table("", COLUMNS, [["<b>B1</b>", "a & b"]]), pdf.Table("Other", COLUMNS, [])))
    assert "<b>B1</b> a & b" in text
    assert "Other Heading Remark None." in text


def test_sizes_keep_their_order_in_persian():
    with display.reading_in("fa"):
        text = text_of(render(pdf.Table("", COLUMNS[:1], [["300×200×12"], ["-5 mm"]])))
    assert "300×200×12" in text
    assert "-5 mm" in text
    assert "Page" not in text


def test_merging_nests_bookmarks_numbers_every_page_and_drops_actions():
    upload = pikepdf.new()
    page = upload.add_blank_page(page_size=(842, 1191))
    page.Rotate = 90
    page.AA = pikepdf.Dictionary(O=pikepdf.Dictionary(S=pikepdf.Name.Named, N=pikepdf.Name.Print))
    upload.save(saved := io.BytesIO())
    ours = render(numbered=False)
    parts = [pdf.Part("Cover", ours), pdf.Part("Drawings", ours), pdf.Part("D-1", saved.getvalue(), level=2)]

    merged = pdf.merge(parts)

    assert outline(merged) == [(1, "Cover", 0), (1, "Drawings", 1), (2, "D-1", 2)]
    assert [re.findall(r"Page \d of \d", text) for text in page_texts(merged)] == [
        [f"Page {number} of 3"] for number in (1, 2, 3)
    ]
    with pikepdf.open(io.BytesIO(merged)) as opened:
        assert "/AA" not in opened.pages[2]


def test_only_our_own_files_are_fetched(tmp_path):
    (private := tmp_path / "private.txt").write_text("private")
    assert b"@font-face" in OwnFiles().fetch(f"{BASE_URL}static/steelqa/pdf.css").read()
    assert OwnFiles().fetch(pdf.data_url(b"image", "image/png")).read() == b"image"
    for address in (
        private.as_uri(),
        f"{BASE_URL}static/{private}",
        f"{BASE_URL}static/%2e%2e/settings.py",
        f"{BASE_URL}healthz",
        pdf.data_url(b"p {}", "text/css"),
    ):
        with pytest.raises(ValueError, match="Not one of the application's files"):
            OwnFiles().fetch(address)
