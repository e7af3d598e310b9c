import io
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pypdfium2
import pytest
from django.core.files.base import ContentFile
from PIL import Image

from inspections.submittals import pages, queries, services
from inspections.submittals.stamp import stamped_copy
from qa_project.core.errors import Conflict
from tests.documents import approved, decide, pdf_file, submit
from tests.pdfs import page_texts

BLACK, WHITE = (0, 0, 0), (255, 255, 255)


def picture(png):
    return Image.open(io.BytesIO(png))


def first_page(pdf):
    with pypdfium2.PdfDocument(pdf) as document:
        return document[0].render().to_pil().convert("RGB")


@pytest.mark.parametrize(("size", "pixels"), [((400, 200), (1600, 800)), ((14400, 7200), (1600, 800))])
def test_the_pixels_are_bounded_whatever_the_paper(project, team, size, pixels):
    assert picture(pages.page_image(submit(project, team, file=pdf_file(size=size)).file)).size == pixels


def test_a_page_is_drawn_once_and_threads_may_ask_together(project, team):
    file = submit(project, team, file=pdf_file(pages=4, content="0 0 9 9 re f")).file
    with ThreadPoolExecutor(4) as pool:
        drawn = set(pool.map(lambda page: pages.page_image(file, page), [1, 2, 3, 4]))
    Path(file.file.path).unlink()
    assert drawn == {pages.page_image(file, 3)}


def test_the_overlay_is_red_where_removed_and_blue_where_added(project, team):
    old = submit(project, team, file=pdf_file(content="0 0 100 200 re 100 0 100 200 re f"))
    new = submit(project, team, revision="B", file=pdf_file(content="100 0 200 200 re f", pages=2))
    laid = picture(pages.overlay_image(old.file, new.file))
    assert [laid.getpixel((x, 400)) for x in (200, 600, 1000, 1400)] == [
        (255, 0, 0),
        (130,) * 3,
        (0, 0, 255),
        WHITE,
    ]
    assert picture(pages.overlay_image(old.file, new.file, 2)).getpixel((600, 400)) == (0, 0, 255)


# The crop box is 600 by 400, with a black square in its bottom left corner. /Rotate turns clockwise.
@pytest.mark.parametrize(
    ("turn", "shown", "square"),
    [
        (0, (600, 400), (20, 380)),
        (90, (400, 600), (20, 20)),
        (180, (600, 400), (580, 20)),
        (270, (400, 600), (380, 580)),
    ],
)
def test_the_stamp_lies_under_a_turned_and_cropped_page(project, team, turn, shown, square):
    boxes = {"CropBox": [100, 50, 700, 450], "TrimBox": [200, 200, 300, 300]}
    file = pdf_file(content="100 50 40 40 re f", size=(800, 600), Rotate=turn, **boxes)
    revision = approved(project, team, file=file)
    stamped = stamped_copy(revision)
    page = first_page(stamped)
    assert page.width == shown[0]
    assert page.getpixel(square) == BLACK
    drawing = page.crop((0, 0, *shown)).convert("L")
    assert sum(drawing.histogram()[:128]) == pytest.approx(40 * 40, abs=90)
    assert revision.file.sha256 in page_texts(stamped)[0]
    file.seek(0)
    assert revision.file.read() == file.read()


def test_the_notes_go_with_the_copy_and_a_superseded_one_says_so(project, team):
    revision = submit(project, team, file=pdf_file(pages=2, content=""))
    services.pin_comment(team.engineer, revision, page=1, x=0.25, y=0.5, text="Use <b>20</b> mm.")
    stamped = stamped_copy(decide(team, revision, "approved_as_noted"))
    first, second, notes = page_texts(stamped)
    assert "Approved as noted" in first
    assert "Approved as noted" in second
    assert "Use <b>20</b> mm." in notes
    assert first_page(stamped).getpixel((96, 100))[1] < 100
    approved(project, team, revision="B")
    assert "Superseded" in page_texts(stamped_copy(queries.full_revisions().get(pk=revision.pk)))[0]


def test_only_the_approved_bytes_are_stamped(project, team):
    revision = submit(project, team)
    with pytest.raises(Conflict, match="Only an approved"):
        stamped_copy(revision)
    revision = decide(team, revision)
    Path(revision.file.file.path).write_bytes(pdf_file(content="").read())
    with pytest.raises(Conflict, match="no longer the file"):
        stamped_copy(revision)


def test_a_photograph_is_shown_upright_and_can_be_stamped(project, team):
    saved, exif = io.BytesIO(), Image.Exif()
    exif[0x0112] = 6
    Image.new("RGB", (300, 200), "grey").save(saved, "JPEG", exif=exif)
    revision = approved(project, team, file=ContentFile(saved.getvalue(), "scan.jpg"))
    assert picture(pages.page_image(revision.file)).size == (200, 300)
    assert "SD-1" in page_texts(stamped_copy(revision))[0]
