"""The page viewer, for any topic that shows a revision: `{% include "submittals/viewer.html" %}`."""

from dataclasses import dataclass

from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.urls import reverse

from inspections.submittals import pages
from inspections.submittals.models import Revision
from qa_project.kit.messages import InputError


@dataclass(frozen=True)
class Pin:
    x: float
    y: float
    label: str
    url: str
    title: str = ""
    tone: str = ""  # ok, warn, bad or info


@dataclass(frozen=True)
class Viewer:
    """The template's `viewer`. With `form_id`, a tap on the page fills that form's `x` and `y`."""

    revision: Revision
    page: int
    query: QueryDict
    pins: list[Pin]
    against: Revision | None = None
    form_id: str = ""

    @property
    def page_count(self) -> int:
        return max(self.revision.page_count, self.against.page_count if self.against else 0)

    @property
    def image_url(self) -> str:
        address = reverse("submittal-page", args=[self.revision.project.code, self.revision.pk])
        return f"{address}?page={self.page}" + (f"&against={self.against.pk}" if self.against else "")

    @property
    def page_links(self) -> list[tuple[int, str]]:
        query = self.query.copy()
        query.pop("page", None)
        rest = f"&{query.urlencode()}" if query else ""
        return [(page, f"?page={page}{rest}") for page in range(1, self.page_count + 1)]


def asked_number(request: HttpRequest, name: str, default: int = 0) -> int:
    typed = request.GET.get(name, "")
    return int(typed) if typed.isdecimal() and len(typed) < 18 else default


def asked_page(request: HttpRequest, page_count: int) -> int:
    return min(max(asked_number(request, "page", 1), 1), page_count)


def compared_with(request: HttpRequest, revision: Revision) -> Revision | None:
    """The other revision of the same document that `?against=` names."""
    if not request.GET.get("against"):
        return None
    if other := revision.submittal.revisions.filter(pk=asked_number(request, "against")).first():
        return other
    raise Http404


def image_response(request: HttpRequest, revision: Revision) -> HttpResponse:
    """`?page=` as a PNG, of `?size=` normal or large, laid over the revision `?against=`."""
    page, size = asked_number(request, "page", 1), request.GET.get("size", "normal")
    if size not in pages.SIZES:
        raise Http404
    try:
        if other := compared_with(request, revision):
            old, new = sorted((other, revision), key=lambda each: each.sequence)
            image = pages.overlay_image(old.file, new.file, page, size)
        else:
            image = pages.page_image(revision.file, page, size)
    except InputError as error:
        raise Http404 from error
    return HttpResponse(image, "image/png", headers={"Cache-Control": "private, max-age=86400"})
