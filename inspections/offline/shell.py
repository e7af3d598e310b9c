"""The offline page and the files behind it. None holds a user's or a project's data, so all may be cached."""

import hashlib
import json
from functools import cache

from django.conf import settings
from django.template.loader import render_to_string
from django.templatetags.static import static
from django.urls import reverse
from django.utils.translation import gettext

from inspections.ndt.forms import SITTING_EQUIPMENT, SittingForm
from inspections.offline.forms import blank_findings_form
from inspections.photos.services import MOST_PHOTOS
from inspections.rules.checklists import TASK_TITLES
from qa_project.installation import PACKAGE_DIR
from qa_project.kit import display

STATIC_DIR = PACKAGE_DIR / "static" / "steelqa"
WORKER = STATIC_DIR / "offline" / "worker.js"
SHARED_FILES = (
    "frame.css",
    "components.css",
    "measurements.css",
    "photos.css",
    "page.js",
    "icon.svg",
    "fonts/Vazirmatn-Variable.woff2",
)


def page(language: str) -> str:
    with display.reading_in(language):
        context = {
            "language": language,
            "form": blank_findings_form(),
            "tasks": [(code, gettext(title)) for code, title in TASK_TITLES.items()],
            "equipment_labels": [
                (method, SittingForm.base_fields[name].label) for method, name in SITTING_EQUIPMENT.items()
            ],
            "most_photos": MOST_PHOTOS,
            "upload_limit": settings.MAX_UPLOAD_BYTES,
        }
        return render_to_string("offline/shell.html", context)


@cache
def service_worker() -> str:
    """Its text changes with any file that it caches, which is what makes a browser fetch them anew."""
    paths = [*(STATIC_DIR / name for name in SHARED_FILES), *sorted(WORKER.parent.iterdir())]
    languages = [language for language, _name in settings.LANGUAGES]
    contents = [*(path.read_bytes() for path in paths), *(page(language).encode() for language in languages)]
    release = {
        "version": hashlib.sha256(b"".join(contents)).hexdigest()[:16],
        "page": reverse("offline"),
        "health": reverse("health"),
        "languages": languages,
        "files": [static(path.relative_to(STATIC_DIR.parent).as_posix()) for path in paths if path != WORKER],
    }
    return f"const RELEASE = {json.dumps(release)};\n{WORKER.read_text(encoding='utf-8')}"
