"""Rendered sections, kept by the digest of their content. Losing them costs only time."""

import hashlib
import os
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from tempfile import NamedTemporaryFile

from django.conf import settings

from qa_project.core.audit import Write
from qa_project.core.models import Project

KEPT_DAYS = 60
CHECKSUM_BYTES = 32


class SectionStore:
    def __init__(self, project: Project) -> None:
        self.folder = Path(settings.DATA_DIR) / "cache" / "dossier" / str(project.pk)
        self.rendered = self.reused = 0

    def fetch(self, digest: str, render: Callable[[], bytes]) -> bytes:
        path = self.folder / digest
        with suppress(OSError):
            stored = path.read_bytes()
            checksum, content = stored[:CHECKSUM_BYTES], stored[CHECKSUM_BYTES:]
            if checksum == hashlib.sha256(content).digest():
                os.utime(path)
                self.reused += 1
                return content
        content = render()
        self.rendered += 1
        with suppress(OSError):
            self.folder.mkdir(parents=True, exist_ok=True)
            with NamedTemporaryFile(dir=self.folder, delete=False) as unfinished:
                unfinished.write(hashlib.sha256(content).digest() + content)
            Path(unfinished.name).replace(path)
        return content


def forget_unused(write: Write) -> None:
    for path in SectionStore(write.project).folder.glob("*"):
        with suppress(OSError):
            if time.time() - path.stat().st_mtime > KEPT_DAYS * 24 * 3600:
                path.unlink()
