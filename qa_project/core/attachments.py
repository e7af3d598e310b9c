"""Stored files: checked by content, kept under generated names, and never served as active content."""

import hashlib
import io
from collections.abc import Collection
from pathlib import PureWindowsPath
from typing import IO

import pikepdf
from django.conf import settings
from django.core.files import File
from django.core.files.storage import default_storage
from django.http import FileResponse
from PIL import Image

from qa_project.core import unconfirmed_files
from qa_project.core.audit import Write
from qa_project.core.models import Attachment, generated_name
from qa_project.kit.images import MOST_PIXELS, image_type
from qa_project.kit.messages import InputError, Text
from qa_project.kit.storage.errors import StorageError, disk_failures
from qa_project.kit.text import clean

PDF = "application/pdf"
IMAGES = ("image/jpeg", "image/png", "image/webp")
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
OTHER = "application/octet-stream"


class FileLost(StorageError):
    text = Text("This file is missing from the server's storage. Ask the administrator to restore it.")


def read_upload(upload: "File[bytes]", field: str = "file") -> bytes:
    name = shown_name(upload.name)
    if upload.size > settings.MAX_UPLOAD_BYTES:
        limit = settings.MAX_UPLOAD_BYTES // 2**20
        raise InputError(Text("{name} is larger than {limit} MB.", name=name, limit=limit), field)
    upload.seek(0)
    if content := upload.read():
        return content
    raise InputError(Text("{name} is empty.", name=name), field)


def store_upload(
    write: Write, upload: "File[bytes]", accepted: Collection[str] = (PDF, *IMAGES), field: str = "file"
) -> Attachment:
    """Store a user's file if its content is one of `accepted`; OTHER there admits anything."""
    name = shown_name(upload.name)
    content = read_upload(upload, field)
    content_type = _content_type(content, name, field)
    if content_type not in accepted and OTHER not in accepted:
        formats = [kind.split("/")[1].upper() for kind in accepted]
        raise InputError(Text("{name} is none of these: {formats}.", name=name, formats=formats), field)
    return store(write, name, content, content_type)


def store(write: Write, name: str, content: bytes, content_type: str) -> Attachment:
    attachment = Attachment(
        project=write.project,
        name=name,
        content_type=content_type,
        size=len(content),
        sha256=hashlib.sha256(content).hexdigest(),
        stored_by=write.user,
    )
    attachment.file = stored_name = generated_name(attachment, name)
    unconfirmed_files.save(write, stored_name, content)
    attachment.save()
    write.log("file.stored", attachment, after={"sha256": attachment.sha256})
    return attachment


def is_intact(attachment: Attachment) -> bool:
    """Raises StorageError where it cannot tell, so that an outage never reads as a lost file."""
    return stored_sha256(attachment.file.name or "") == attachment.sha256


def stored_sha256(stored_name: str) -> str | None:
    try:
        stored = default_storage.open(stored_name)
    except FileNotFoundError:
        return None
    with stored, disk_failures():
        return hashlib.file_digest(stored, "sha256").hexdigest()


def shown_name(name: str | None) -> str:
    return clean(PureWindowsPath(name or "").name)[-200:] or "file"


def download(attachment: Attachment) -> FileResponse:
    try:
        stored = default_storage.open(attachment.file.name or "")
    except FileNotFoundError as error:
        raise FileLost(f"{attachment.file.name} is missing") from error
    return _response(stored, attachment.name, attachment.content_type)


def bytes_download(content: bytes, name: str, content_type: str) -> FileResponse:
    return _response(io.BytesIO(content), name, content_type)


def _response(content: IO[bytes], name: str, content_type: str) -> FileResponse:
    response = FileResponse(
        content,
        as_attachment=content_type not in IMAGES,
        filename=name,
        content_type=content_type,
    )
    response["Content-Security-Policy"] = "default-src 'none'; sandbox"
    response["Cache-Control"] = "private"
    return response


def _content_type(content: bytes, name: str, field: str) -> str:
    if b"%PDF-" in content[:1024]:
        _check_pdf(content, name, field)
        return PDF
    try:
        return image_type(content)
    except Image.UnidentifiedImageError:
        return OTHER
    except Image.DecompressionBombError as error:
        text = Text("{name} has more than {limit} megapixels.", name=name, limit=MOST_PIXELS // 10**6)
        raise InputError(text, field) from error
    except (OSError, SyntaxError, ValueError) as error:
        raise InputError(Text("{name} is a damaged image.", name=name), field) from error


def _check_pdf(content: bytes, name: str, field: str) -> None:
    encrypted = InputError(Text("{name} is an encrypted PDF. Save it without a password.", name=name), field)
    damaged = InputError(Text("{name} is a damaged PDF.", name=name), field)
    try:
        with pikepdf.open(io.BytesIO(content)) as pdf:
            if pdf.is_encrypted:
                raise encrypted
            if not pdf.pages or b"%%EOF" not in content[-4096:]:
                raise damaged
    except pikepdf.PasswordError as error:
        raise encrypted from error
    except pikepdf.PdfError as error:
        raise damaged from error
