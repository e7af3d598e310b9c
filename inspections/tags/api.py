from django.http import FileResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request

from inspections.tags.forms import tags_download
from inspections.tags.sheets import PIECES, WELDERS, TagKind
from inspections.welds.models import Piece
from qa_project.core.api.base import ProjectMixin


def _parameters(kind: TagKind) -> list[OpenApiParameter]:
    return [
        *map(OpenApiParameter, kind.filters.base_filters),
        OpenApiParameter("ids", int, many=True),
        OpenApiParameter("part", int, description=f"From 1. A part holds {kind.in_a_part} tags."),
        OpenApiParameter("skip", int, description="Places already used on the first sheet."),
    ]


class Tags(ProjectMixin):
    queryset = Piece.objects.all()

    @extend_schema(parameters=_parameters(PIECES), responses={(200, "application/pdf"): OpenApiTypes.BINARY})
    @action(detail=False)
    def pieces(self, request: Request, code: str) -> FileResponse:
        """A4 sheets of piece labels."""
        return tags_download(PIECES, self.project, request.query_params)

    @extend_schema(parameters=_parameters(WELDERS), responses={(200, "application/pdf"): OpenApiTypes.BINARY})
    @action(detail=False)
    def welders(self, request: Request, code: str) -> FileResponse:
        """A4 sheets of welder cards."""
        return tags_download(WELDERS, self.project, request.query_params)


routes = {"tags": Tags}
