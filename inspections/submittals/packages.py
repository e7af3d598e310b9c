"""Several files, or ZIP archives of them, submitted at once."""

import io
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from django.core.files import File
from django.core.files.base import ContentFile
from django.urls import reverse

from inspections.rules.documents import KINDS, party_of
from inspections.submittals.models import Package, Revision
from inspections.submittals.names import Reading, read_name
from inspections.submittals.services import Submission, add_revision, due_date
from qa_project.core.attachments import read_upload, shown_name, store_upload
from qa_project.core.audit import writing
from qa_project.core.errors import Conflict
from qa_project.core.models import Attachment, Project, Role, User
from qa_project.core.notices import notify
from qa_project.kit import clock
from qa_project.kit.messages import InputError, Text
from qa_project.kit.text import match_key, natural_key

MOST_FILES = 200
MOST_UNPACKED_MB = 200
# Only these can be unpacked a bounded amount at a time.
_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
_ENCRYPTED = 1
_LITTER = ("thumbs.db", "desktop.ini", ".ds_store")


def upload(user: User, project: Project, *, kind: str, files: Sequence["File[bytes]"]) -> Package:
    """Store the usable files. Nothing is submitted until `confirm`."""
    if kind not in KINDS:
        raise InputError(Text("Choose a kind of document."), "kind")
    with writing(user, project, party_of(kind)) as write:
        stored, left_out = [], []
        for file in list(_unpacked(files)):
            try:
                stored.append(store_upload(write, file))
            except InputError as error:
                left_out.append(error.text)
        if not stored:
            raise InputError(Text("No file can be used. {reasons}", reasons=left_out[:5]), "files")
        package = Package.objects.create(
            project=project, kind=kind, left_out=[text.to_json() for text in left_out], uploaded_by=user
        )
        package.files.set(stored)
    return package


def readings(package: Package) -> list[tuple[Attachment, Reading]]:
    files = sorted(package.files.all(), key=lambda file: (natural_key(file.name), file.pk))
    return [(file, read_name(file.name)) for file in files]


def confirm(
    user: User,
    package: Package,
    *,
    rows: Sequence[dict[str, Any]],
    note: str = "",
    due_on: date | None = None,
) -> list[Revision]:
    """Submit all of `rows` or none. Each has `file` (an id), `number`, `revision`, and may have more."""
    with writing(user, package.project, party_of(package.kind)) as write:
        _close(package)
        if not rows:
            raise InputError(Text("Tick at least one row."))
        due_on = due_date(write, due_on)
        files, numbers, revisions = package.files.in_bulk(), set(), []
        for row in rows:
            file = files.pop(row["file"], None)
            if file is None:
                raise InputError(Text("File {id} is not in the package, or is given twice.", id=row["file"]))
            try:
                if match_key(row["number"]) in numbers:
                    raise InputError(Text("Two files have the number {number}.", number=row["number"]))
                numbers.add(match_key(row["number"]))
                values: dict[str, Any] = row | {
                    "file": file,
                    "kind": package.kind,
                    "note": note,
                    "due_on": due_on,
                }
                revisions.append(add_revision(write, Submission(**values)))
            except InputError as error:
                raise type(error)(Text("{field}: {problem}", field=file.name, problem=error.text)) from error
        text = Text("Documents submitted for your review: {count}.", count=len(revisions))
        url = f"{reverse('submittals', args=[write.project.code])}?turn={Role.ENGINEER}"
        notify(write, text, url, roles=[Role.ENGINEER])
    return revisions


def discard(user: User, package: Package) -> None:
    with writing(user, package.project, party_of(package.kind)):
        _close(package)


def _close(package: Package) -> None:
    if not Package.objects.filter(pk=package.pk, closed_at=None).update(closed_at=clock.now()):
        raise Conflict(Text("This package was already submitted or discarded."))


class _Allowance:
    def __init__(self) -> None:
        self.files, self.size = MOST_FILES, MOST_UNPACKED_MB * 2**20

    def spend(self, sizes: Sequence[int]) -> None:
        self.files -= len(sizes)
        self.size -= sum(sizes)
        if self.files < 0 or self.size < 0:
            text = Text(
                "A package holds at most {count} files and {limit} MB, unpacked.",
                count=MOST_FILES,
                limit=MOST_UNPACKED_MB,
            )
            raise InputError(text, "files")


def _unpacked(uploads: Sequence["File[bytes]"]) -> Iterator["File[bytes]"]:
    allowance = _Allowance()
    for file in uploads:
        file.seek(0)
        if file.read(2) == b"PK":
            yield from _members(shown_name(file.name), read_upload(file, "files"), allowance)
        else:
            allowance.spend([file.size])
            yield file


def _members(name: str, content: bytes, allowance: _Allowance) -> Iterator["File[bytes]"]:
    """A member's path is never used, and no more of it is unpacked than the size that it declares."""
    unreadable = InputError(Text("{name} is a damaged, encrypted or unusual ZIP file.", name=name), "files")
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = [member for member in archive.infolist() if not _is_litter(member.filename)]
            allowance.spend([member.file_size for member in members])
            for member in members:
                if member.flag_bits & _ENCRYPTED or member.compress_type not in _METHODS:
                    raise unreadable
                with archive.open(member) as opened:
                    yield ContentFile(opened.read(member.file_size + 1), shown_name(member.filename))
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError) as error:
        raise unreadable from error


def _is_litter(path: str) -> bool:
    return path.endswith(("/", "\\")) or path.startswith("__MACOSX/") or shown_name(path).lower() in _LITTER
