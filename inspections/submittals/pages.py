"""Pictures of a stored document's pages, drawn on the server so that any phone can show them."""

import io
import os
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from uuid import uuid4

import pypdfium2
from django.conf import settings
from PIL import Image, ImageChops, ImageOps

from qa_project.core.attachments import PDF
from qa_project.core.models import Attachment
from qa_project.kit.messages import InputError, Text

# Pixels along a page's longer side, whatever its paper size.
SIZES = {"normal": 1600, "large": 4400}
CACHED_DAYS = 30
A4_LONG_INCHES = 11.69
# PDFium is not thread-safe, even across documents.
PDFIUM = threading.Lock()


def as_pdf(attachment: Attachment) -> bytes:
    """The file itself, or a photograph of a document as one upright page."""
    if attachment.content_type == PDF:
        return attachment.read()
    picture, saved = _photograph(attachment, SIZES["large"]), io.BytesIO()
    picture.save(saved, "PDF", resolution=max(picture.size) / A4_LONG_INCHES, quality=90)
    return saved.getvalue()


def count_pages(attachment: Attachment) -> int:
    if attachment.content_type != PDF:
        return 1
    with _opened(attachment) as document:
        return len(document)


def page_image(attachment: Attachment, page: int = 1, size: str = "normal") -> bytes:
    """A PNG of a page, counted from 1, turned and cropped as a PDF viewer shows it."""
    return _cached(f"{attachment.sha256}-{page}-{SIZES[size]}", lambda: _render(attachment, page, size))


def overlay_image(old: Attachment, new: Attachment, page: int = 1, size: str = "normal") -> bytes:
    """What only `old` has is red, what only `new` has is blue, and what both have is grey."""

    def draw() -> Image.Image:
        having = [file for file in (old, new) if page <= count_pages(file)] or [new]
        drawn = {file: _render(file, page, size).convert("L") for file in having}
        extent = (max(p.width for p in drawn.values()), max(p.height for p in drawn.values()))
        before, after = Image.new("L", extent, 255), Image.new("L", extent, 255)
        for sheet, file in ((before, old), (after, new)):
            if file in drawn:
                sheet.paste(drawn[file])
        shared = ImageChops.lighter(before, after).point(lambda level: 130 + level * 125 // 255)
        added, removed = ImageChops.subtract(before, after), ImageChops.subtract(after, before)
        taken = (added, ImageChops.add(added, removed), removed)
        return Image.merge("RGB", [ImageChops.subtract(shared, ink) for ink in taken])

    return _cached(f"{old.sha256}-{new.sha256}-{page}-{SIZES[size]}", draw)


def prune_cache() -> None:
    oldest = time.time() - CACHED_DAYS * 86400
    for path in _cache_dir().iterdir():
        with suppress(FileNotFoundError):
            if path.stat().st_mtime < oldest:
                path.unlink()


@contextmanager
def _opened(attachment: Attachment) -> Iterator[pypdfium2.PdfDocument]:
    content = attachment.read()
    with PDFIUM:
        try:
            document = pypdfium2.PdfDocument(content)
            try:
                yield document
            finally:
                document.close()
        except pypdfium2.PdfiumError as error:
            raise InputError(Text("{name} is a damaged PDF.", name=attachment.name), "file") from error


def _render(attachment: Attachment, number: int, size: str) -> Image.Image:
    no_such_page = InputError(Text("The document has no page {page}.", page=number), "page")
    if attachment.content_type != PDF:
        if number != 1:
            raise no_such_page
        return _photograph(attachment, SIZES[size])
    with _opened(attachment) as document:
        if not 1 <= number <= len(document):
            raise no_such_page
        page = document[number - 1]
        # The renderer rounds up, so aim just short of the bound.
        bitmap = page.render(scale=(SIZES[size] - 0.01) / max(*page.get_size(), 1))
        try:
            picture: Image.Image = bitmap.to_pil().convert("RGB")
            return picture
        finally:
            bitmap.close()  # here, or the collector would call PDFium outside the lock


def _photograph(attachment: Attachment, longest: int) -> Image.Image:
    with Image.open(io.BytesIO(attachment.read())) as opened:
        opened.thumbnail((longest, longest))
        picture = ImageOps.exif_transpose(opened).convert("RGBA")
    return Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture).convert("RGB")


def _cache_dir() -> Path:
    folder = Path(settings.DATA_DIR) / "cache" / "pages"
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def _cached(name: str, draw: Callable[[], Image.Image]) -> bytes:
    path = _cache_dir() / f"{name}.png"
    with suppress(FileNotFoundError):
        os.utime(path)
        return path.read_bytes()
    saved = io.BytesIO()
    draw().save(saved, "PNG", compress_level=3)
    unfinished = path.with_name(uuid4().hex)
    try:
        unfinished.write_bytes(saved.getvalue())
        unfinished.replace(path)
    except OSError:  # drawings stay readable on a full disk
        unfinished.unlink(missing_ok=True)
    return saved.getvalue()
