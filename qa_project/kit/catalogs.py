"""The Persian catalogues: one .po file per topic, compiled together on first use."""

import hashlib
import os
from functools import cache
from pathlib import Path

import polib

from qa_project.kit.messages import Translate

SOURCE_DIR = Path(__file__).resolve().parent.parent / "locale" / "fa"


def source_files() -> list[Path]:
    return sorted(SOURCE_DIR.glob("*.po"))


@cache
def merged() -> polib.POFile:
    catalog = polib.POFile()
    catalog.metadata = {
        "Content-Type": "text/plain; charset=UTF-8",
        "Plural-Forms": "nplurals=2; plural=(n > 1);",
    }
    for path in source_files():
        catalog.extend(polib.pofile(str(path), encoding="utf-8").translated_entries())
    return catalog


def compiled_into(cache_dir: Path) -> Path:
    """A locale folder for Django, so that neither a checkout nor a wheel needs gettext's tools."""
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in source_files())).hexdigest()
    locale_dir = cache_dir / f"locale-{digest[:12]}"
    target = locale_dir / "fa" / "LC_MESSAGES" / "django.mo"
    if not target.exists():
        target.parent.mkdir(parents=True, exist_ok=True)
        partial = target.with_suffix(f".{os.getpid()}")
        merged().save_as_mofile(str(partial))
        partial.replace(target)
    return locale_dir


def translator(language: str) -> Translate:
    """Translation for the commands that run without Django."""
    if language != "fa":
        return str
    persian = {entry.msgid: entry.msgstr for entry in merged() if not entry.msgctxt}
    return lambda english: persian.get(english, english)
