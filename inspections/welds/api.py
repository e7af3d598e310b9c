from typing import Any

from django.http import FileResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.requirements.api import RequirementSerializer
from inspections.welds import api_rows, forms, queries, services
from inspections.welds.checks import PIECE_FIELDS, WELD_FIELDS
from inspections.welds.export import register_workbook
from inspections.welds.filters import PieceFilter, WeldFilter
from inspections.welds.models import Piece, Weld
from qa_project.core import attachments
from qa_project.core.api.base import ProjectViewSet
from qa_project.core.api.form_input import body_of
from qa_project.core.audit import snapshot
from qa_project.core.forms import ReasonForm


class PieceSerializer(serializers.ModelSerializer[Piece]):
    class Meta:
        model = Piece
        fields = ["id", "mark", *PIECE_FIELDS, "status", "released_at"]


class Pieces(ProjectViewSet):
    queryset = Piece.objects.all()
    serializer_class = PieceSerializer
    filterset_class = PieceFilter

    @extend_schema(request=body_of(forms.PieceForm))
    def create(self, request: Request, code: str) -> Response:
        return self.answer(services.add_piece(self.user, self.project, **self.cleaned(forms.PieceForm)), 201)

    @extend_schema(request=body_of(forms.EditPieceForm))
    def partial_update(self, request: Request, code: str, pk: int) -> Response:
        piece = self.get_object()
        values = self.cleaned(forms.EditPieceForm, current=snapshot(piece, ("mark", *PIECE_FIELDS)))
        return self.answer(services.update_piece(self.user, piece, **values))


class WeldSerializer(serializers.ModelSerializer[Weld]):
    piece = serializers.CharField(source="piece.mark")
    piece_id = serializers.IntegerField()
    welders: "serializers.SlugRelatedField[Weld]" = serializers.SlugRelatedField(
        "stamp", many=True, read_only=True
    )
    requirements = RequirementSerializer(many=True)

    class Meta:
        model = Weld
        fields = ["id", "piece", "piece_id", "number", *WELD_FIELDS, "welders", "status", "requirements"]


class Welds(ProjectViewSet):
    queryset = queries.listed_welds()
    serializer_class = WeldSerializer
    filterset_class = WeldFilter

    def list(self, request: Request, *args: Any, **arguments: Any) -> Response:
        page = self.paginate_queryset(api_rows.weld_values(self.filter_queryset(self.get_queryset())))
        return self.get_paginated_response(api_rows.in_full(page or []))

    @extend_schema(request=body_of(forms.NewWeldForm))
    def create(self, request: Request, code: str) -> Response:
        return self.answer(services.add_weld(self.user, self.project, **self.cleaned(forms.NewWeldForm)), 201)

    @extend_schema(request=body_of(forms.EditWeldForm))
    def partial_update(self, request: Request, code: str, pk: int) -> Response:
        weld = self.get_object()
        values = self.cleaned(forms.EditWeldForm, current=forms.current_values(weld))
        # Only what was sent, so that unread conditions stay unread.
        sent = {name: values[name] for name in request.data}
        if sent.get("conditions") == []:  # an answer, unlike the blank of a new weld
            sent.setdefault("no_conditions", True)
        return self.answer(services.update_weld(self.user, weld, **sent))

    @extend_schema(request=body_of(forms.WeldingForm), responses={204: None})
    @action(detail=False, methods=["post"])
    def welding(self, request: Request, code: str) -> Response:
        """Enter who welded several welds, and when."""
        services.log_welding(self.user, self.project, **self.cleaned(forms.WeldingForm))
        return Response(status=204)

    @extend_schema(request=body_of(ReasonForm), responses={204: None})
    @action(detail=True, methods=["post"])
    def remove(self, request: Request, code: str, pk: int) -> Response:
        services.remove_weld(self.user, self.get_object(), **self.cleaned(ReasonForm))
        return Response(status=204)

    @extend_schema(responses={(200, attachments.XLSX): OpenApiTypes.BINARY}, filters=True)
    @action(detail=False)
    def export(self, request: Request, code: str) -> FileResponse:
        welds = self.filter_queryset(Weld.objects.filter(project=self.project))
        return attachments.bytes_download(register_workbook(welds), f"{code}-welds.xlsx", attachments.XLSX)


routes = {"pieces": Pieces, "welds": Welds}
