from typing import Any

from django.http import FileResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, inline_serializer
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.rulebook.queries import project_book
from inspections.wps import forms, queries, services
from inspections.wps.checks import PQR_FIELDS, WPS_FIELDS
from inspections.wps.models import Pqr, Wps
from inspections.wps.views import sheet_download
from qa_project.core import attachments
from qa_project.core.api.base import ProjectViewSet, SentenceField
from qa_project.core.api.form_input import body_of
from qa_project.core.audit import snapshot
from qa_project.core.forms import ReasonForm
from qa_project.kit.messages import Text

A_PDF = {(200, attachments.PDF): OpenApiTypes.BINARY}


class WpsSerializer(serializers.ModelSerializer[Wps]):
    submitted_by = serializers.CharField(source="submitted_by.username", allow_null=True, default=None)
    decided_by = serializers.CharField(source="decided_by.username", allow_null=True, default=None)

    class Meta:
        model = Wps
        fields = [
            *("id", "number", "revision", "status", *WPS_FIELDS, "pqrs", "submitted_by", "submitted_at"),
            *(
                "decided_by",
                "decided_at",
                "decision_note",
                "approved_on",
                "revoked_from",
                "revocation_reason",
            ),
        ]


class WpsCheckSerializer(serializers.Serializer[Any]):
    title = SentenceField()
    holds = serializers.BooleanField()
    finding = SentenceField()
    clause = serializers.CharField()
    confirmed = serializers.BooleanField(
        help_text="False while its table is not checked against the standard."
    )


class Procedures(ProjectViewSet):
    """Each record is one revision of a WPS."""

    queryset = Wps.objects.select_related("submitted_by", "decided_by").prefetch_related("pqrs")
    serializer_class = WpsSerializer
    filterset_class = forms.WpsFilter

    @extend_schema(request=body_of(forms.NewWpsForm))
    def create(self, request: Request, code: str) -> Response:
        return self.answer(services.add_wps(self.user, self.project, **self.cleaned(forms.NewWpsForm)), 201)

    @extend_schema(request=body_of(forms.WpsForm))
    def partial_update(self, request: Request, code: str, pk: int) -> Response:
        wps = self.get_object()
        values = self.cleaned(forms.WpsForm, current=forms.current_values(wps))
        return self.answer(services.update_wps(self.user, wps, **values))

    @extend_schema(request=None, responses={201: WpsSerializer})
    @action(detail=True, methods=["post"])
    def revise(self, request: Request, code: str, pk: int) -> Response:
        return self.answer(services.revise_wps(self.user, self.get_object()), 201)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def submit(self, request: Request, code: str, pk: int) -> Response:
        return self.answer(services.submit_wps(self.user, self.get_object()))

    @extend_schema(request=body_of(forms.WpsApprovalForm))
    @action(detail=True, methods=["post"])
    def approve(self, request: Request, code: str, pk: int) -> Response:
        return self.answer(
            services.approve_wps(self.user, self.get_object(), **self.cleaned(forms.WpsApprovalForm))
        )

    @extend_schema(request=body_of(ReasonForm))
    @action(detail=True, methods=["post"], url_path="return")
    def return_for_changes(self, request: Request, code: str, pk: int) -> Response:
        return self.answer(services.return_wps(self.user, self.get_object(), **self.cleaned(ReasonForm)))

    @extend_schema(request=body_of(forms.RevocationForm))
    @action(detail=True, methods=["post"])
    def revoke(self, request: Request, code: str, pk: int) -> Response:
        return self.answer(
            services.revoke_wps(self.user, self.get_object(), **self.cleaned(forms.RevocationForm))
        )

    @extend_schema(responses=WpsCheckSerializer(many=True), filters=False)
    @action(detail=True, pagination_class=None)
    def checks(self, request: Request, code: str, pk: int) -> Response:
        """The revision against its PQRs, the least preheat and the filler toughness."""
        book = project_book(self.project)
        points = [
            {"title": Text(point.title), "holds": point.holds, "finding": point.finding}
            | {name: getattr(book.tables[point.table], name) for name in ("clause", "confirmed")}
            for point in queries.review_of(self.get_object(), book)
        ]
        return Response(WpsCheckSerializer(points, many=True).data)

    @extend_schema(responses=A_PDF)
    @action(detail=True)
    def pdf(self, request: Request, code: str, pk: int) -> FileResponse:
        return sheet_download(self.get_object())

    @extend_schema(
        request=body_of(forms.UnverifiedWeldsForm),
        responses=inline_serializer("SettledWelds", {"settled": serializers.IntegerField()}),
    )
    @action(detail=False, methods=["post"], url_path="settle-unverified")
    def settle_unverified(self, request: Request, code: str) -> Response:
        """The engineer lets old welds stand without the facts that they lack."""
        values = self.cleaned(forms.UnverifiedWeldsForm)
        return Response({"settled": services.settle_unverified(self.user, self.project, **values)})


class PqrSerializer(serializers.ModelSerializer[Pqr]):
    class Meta:
        model = Pqr
        fields = ["id", "number", *PQR_FIELDS, "report"]


class Pqrs(ProjectViewSet):
    queryset = Pqr.objects.all()
    serializer_class = PqrSerializer

    @extend_schema(request=body_of(forms.NewPqrForm))
    def create(self, request: Request, code: str) -> Response:
        return self.answer(services.add_pqr(self.user, self.project, **self.cleaned(forms.NewPqrForm)), 201)

    @extend_schema(request=body_of(forms.PqrForm))
    def partial_update(self, request: Request, code: str, pk: int) -> Response:
        pqr = self.get_object()
        values = self.cleaned(forms.PqrForm, current=snapshot(pqr, PQR_FIELDS))
        return self.answer(services.update_pqr(self.user, pqr, **values))


routes = {"wps": Procedures, "pqrs": Pqrs}
