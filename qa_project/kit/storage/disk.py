import os
from contextlib import suppress
from pathlib import Path
from typing import Any

from django.core.files import File
from django.core.files.storage import FileSystemStorage

from qa_project.kit.storage.errors import disk_failures


class DiskStorage(FileSystemStorage):
    """When `save` returns, the file outlives a power cut. When it fails, no part of the file is left."""

    def _save(self, name: str, content: "File[Any]") -> str:
        path = Path(self.path(name))
        with disk_failures():
            _make_folder(path.parent)
            file = path.open("xb")
            try:
                with file:
                    file.writelines(content.chunks())
                    file.flush()
                    os.fsync(file.fileno())
                sync_folder(path.parent)
            except BaseException:
                path.unlink()
                raise
        return name

    def _open(self, name: str, mode: str = "rb") -> "File[Any]":
        with disk_failures(), suppress(FileNotFoundError):
            return File(Path(self.path(name)).open(mode))
        raise FileNotFoundError(name)

    def delete(self, name: str) -> None:
        with disk_failures():
            super().delete(name)

    def listdir(self, path: str) -> tuple[list[str], list[str]]:
        with disk_failures(), suppress(FileNotFoundError):
            return super().listdir(path)
        return [], []  # as in a bucket


def sync_folder(folder: Path) -> None:
    """A new name is durable only once its folder is."""
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def _make_folder(folder: Path) -> None:
    if not folder.is_dir():
        _make_folder(folder.parent)
        folder.mkdir(exist_ok=True)
        sync_folder(folder.parent)
