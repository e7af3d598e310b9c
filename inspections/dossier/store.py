"""Rendered sections, kept beside the attachments by the digest of their content. Losing them costs only time."""

import hashlib
from contextlib import suppress
from datetime import timedelta

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.utils import timezone

from inspections.reports.models import ReportSnapshot
from qa_project.core.audit import Write
from qa_project.core.models import Project
from qa_project.kit.pdf.stretches import Pages
from qa_project.kit.storage.errors import StorageError

KEPT = timedelta(days=60)
CHECKSUM_BYTES = 32


class SectionStore:
    def __init__(self, project: Project) -> None:
        self.folder = f"cache/dossier/{project.pk}"

    def digests(self) -> set[str]:
        with suppress(FileNotFoundError):
            return set(default_storage.listdir(self.folder)[1])
        return set()

    def get(self, digest: str) -> Pages | None:
        """A spoilt one, as a worker that was killed can leave, is removed."""
        with suppress(FileNotFoundError):
            with default_storage.open(self._name(digest)) as file:
                checksum, content = file.read(CHECKSUM_BYTES), file.read()
            if checksum == hashlib.sha256(content).digest():
                return Pages.from_bytes(content)
            self.forget(digest)
        return None

    def put(self, digest: str, pages: Pages) -> None:
        """Another dossier may be storing the same at this moment. Either copy will do."""
        name, content = self._name(digest), pages.to_bytes()
        try:
            saved = default_storage.save(name, ContentFile(hashlib.sha256(content).digest() + content))
        except StorageError:
            if not default_storage.exists(name):
                raise
        else:
            if saved != name:
                default_storage.delete(saved)

    def forget(self, digest: str) -> None:
        default_storage.delete(self._name(digest))

    def is_older_than(self, digest: str, age: timedelta) -> bool:
        with suppress(FileNotFoundError):
            return default_storage.get_modified_time(self._name(digest)) < timezone.now() - age
        return False

    def _name(self, digest: str) -> str:
        return f"{self.folder}/{digest}"


def forget_unused(write: Write) -> None:
    """Keeps what a recent dossier holds, and for a day what one that is unfinished or failed has made."""
    store = SectionStore(write.project)
    recent = ReportSnapshot.objects.filter(
        report__project=write.project, report__kind="dossier", taken_at__gt=timezone.now() - KEPT
    )
    held = {digest for own in recent.values_list("evidence__sections", flat=True) for digest in own or ()}
    # The reminders of the same daily scan matter more than this, which can wait until tomorrow.
    with suppress(StorageError):
        for digest in store.digests() - held:
            if store.is_older_than(digest, timedelta(days=1)):
                store.forget(digest)
