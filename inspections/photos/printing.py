"""The photos of a report's results, bounded so that the PDF stays small."""

from collections.abc import Mapping
from dataclasses import dataclass

from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from inspections.ndt.models import Inspection
from inspections.photos.models import ResultPhoto
from inspections.photos.queries import caption_of
from qa_project.core import attachments
from qa_project.core.models import Project
from qa_project.kit import display, pdf
from qa_project.kit.images import upright_jpeg

MOST_PRINTED, IN_A_ROW, PRINTED_PIXELS = 48, 4, 640


@dataclass(frozen=True)
class _Picture:
    photo_id: int
    rank: tuple[bool, int]
    subject: str
    caption: str


class PrintedPhotos:
    """Rejections come first, and each result's first photo before any second one."""

    def __init__(self, project: Project) -> None:
        corrections = Inspection.objects.filter(project=project, supersedes__isnull=False)
        successors: Mapping[int, int] = dict(corrections.values_list("supersedes_id", "pk"))
        self._by_result: dict[int, list[int]] = {}
        self._pictures: list[_Picture] = []
        photos = ResultPhoto.objects.filter(project=project, inspection__isnull=False)
        for photo_id, result_id in photos.values_list("pk", "inspection_id"):
            while result_id in successors:  # a correction keeps the photos of what it corrects
                result_id = successors[result_id]
            self._by_result.setdefault(result_id, []).append(photo_id)

    def add(self, result: Inspection) -> None:
        self._pictures += [
            _Picture(photo_id, (not result.is_rejection, place), str(result.weld), caption_of(result))
            for place, photo_id in enumerate(self._by_result.get(result.pk, ()))
        ]

    def tables(self) -> list[pdf.Table]:
        if not self._pictures:
            return []
        chosen = sorted(self._pictures, key=lambda picture: picture.rank)[:MOST_PRINTED]
        stored = ResultPhoto.objects.select_related("attachment").in_bulk([one.photo_id for one in chosen])
        cells = [_cell(one, stored[one.photo_id]) for one in self._pictures if one.photo_id in stored]
        cells += [""] * (-len(cells) % IN_A_ROW)
        note = ""
        if left_out := len(self._pictures) - len(chosen):
            note = _("Rejections have priority. Photos left out, which are on their welds' pages: %(count)s.")
            note %= {"count": display.digits(left_out)}
        rows = [cells[start : start + IN_A_ROW] for start in range(0, len(cells), IN_A_ROW)]
        return [pdf.Table(_("Photos"), [pdf.Column("", prose=True)] * IN_A_ROW, rows, note)]


def _cell(picture: _Picture, photo: ResultPhoto) -> str:
    source = ""
    if attachments.is_intact(photo.attachment):
        source = pdf.data_url(upright_jpeg(photo.attachment.read(), PRINTED_PIXELS), "image/jpeg")
    return render_to_string("photos/pdf_cell.html", {"picture": picture, "source": source})
