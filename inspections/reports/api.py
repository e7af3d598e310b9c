from typing import Any

from django.http import FileResponse
from django.urls import reverse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_field, inline_serializer
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.reports import queries, services
from inspections.reports.forms import ReportRequestForm
from inspections.reports.models import Report
from inspections.reports.registry import ReportKind, kind_named, kinds_in_order
from qa_project.core import attachments, jobs
from qa_project.core.access import WORKING_ROLES, require_role, roles_of
from qa_project.core.api.base import ProjectViewSet, SentenceField
from qa_project.core.api.form_input import body_of, clean_body
from qa_project.core.forms import ReasonForm
from qa_project.core.models import Job


class ReportSerializer(serializers.ModelSerializer[Report]):
    url = serializers.SerializerMethodField()
    state = serializers.ChoiceField(Job.State.choices, source="job.state")
    percent = serializers.SerializerMethodField()
    reason = SentenceField(source="job.error", allow_null=True)
    download = serializers.SerializerMethodField()
    verification = serializers.SerializerMethodField()
    subject = serializers.IntegerField(source="subject_id", allow_null=True)
    requested_by = serializers.CharField(source="requested_by.username", allow_null=True)
    issued_at = serializers.DateTimeField(source="snapshot.taken_at", allow_null=True)
    pages = serializers.IntegerField(source="snapshot.pages", allow_null=True)
    sha256 = serializers.CharField(source="snapshot.attachment.sha256", allow_null=True)
    signed = serializers.BooleanField(source="snapshot.is_signed", allow_null=True)

    class Meta:
        model = Report
        fields = [
            *("id", "url", "kind", "number", "parameters", "subject", "language", "replaces"),
            *("state", "percent", "reason", "download", "verification"),
            *("requested_by", "requested_at", "issued_at", "pages", "sha256", "signed"),
        ]

    def get_url(self, report: Report) -> str:
        return self._address("api-reports-detail", report)

    def get_percent(self, report: Report) -> int:
        return jobs.percent_done(report.job)

    def get_download(self, report: Report) -> str | None:
        return self._address("api-reports-download", report) if queries.snapshot_of(report) else None

    def get_verification(self, report: Report) -> str | None:
        return report.verification_url if queries.snapshot_of(report) else None

    def _address(self, name: str, report: Report) -> str:
        return self.context["request"].build_absolute_uri(
            reverse(name, args=[report.project.code, report.pk])
        )


class ReportDetailSerializer(ReportSerializer):
    """Adds `standing`, which compares the report with today's records and so is too slow for lists."""

    standing = serializers.SerializerMethodField()

    class Meta(ReportSerializer.Meta):
        fields = [*ReportSerializer.Meta.fields, "standing"]

    @extend_schema_field(serializers.ChoiceField(queries.Standing.choices, allow_null=True))
    def get_standing(self, report: Report) -> str | None:
        return queries.standing_of(report)


class ReportKindSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    title = serializers.CharField()
    roles = serializers.ListField(child=serializers.CharField())
    parameters = serializers.SerializerMethodField()
    subject = serializers.SerializerMethodField()

    def get_parameters(self, kind: ReportKind) -> list[str]:
        return list(kind.form.base_fields)

    def get_subject(self, kind: ReportKind) -> str | None:
        return kind.subject._meta.model_name if kind.subject else None


class Reports(ProjectViewSet):
    queryset = queries.reports()
    filterset_fields = ["kind", "number"]

    def get_serializer_class(self) -> type[ReportSerializer]:
        return ReportSerializer if self.action == "list" else ReportDetailSerializer

    @extend_schema(request=body_of(ReportRequestForm), responses={202: ReportDetailSerializer})
    def create(self, request: Request, code: str) -> Response:
        require_role(roles_of(self.user, self.project), WORKING_ROLES)
        asked = self.cleaned(ReportRequestForm)
        form = kind_named(asked["kind"]).form
        report = services.request_report(
            self.user,
            self.project,
            asked["kind"],
            clean_body(form, self.project, body=asked["parameters"] or {}),
            subject_id=asked["subject"],
            language=asked["language"],
        )
        return self.answer(report, 202)

    @extend_schema(
        responses=inline_serializer(
            "ReportKinds",
            {"results": ReportKindSerializer(many=True), "next": serializers.CharField(allow_null=True)},
        )
    )
    @action(detail=False)
    def kinds(self, request: Request, code: str) -> Response:
        return Response({"results": ReportKindSerializer(kinds_in_order(), many=True).data, "next": None})

    @extend_schema(responses={(200, attachments.PDF): OpenApiTypes.BINARY})
    @action(detail=True)
    def download(self, request: Request, code: str, pk: int) -> FileResponse:
        return attachments.download(queries.issued_file(self.get_object()))

    @extend_schema(request=None, responses={202: ReportDetailSerializer})
    @action(detail=True, methods=["post"])
    def retry(self, request: Request, code: str, pk: int) -> Response:
        report = self.get_object()
        jobs.retry(self.user, report.job)
        return self.answer(report, 202)

    @extend_schema(request=None, responses={202: ReportDetailSerializer})
    @action(detail=True, methods=["post"])
    def revise(self, request: Request, code: str, pk: int) -> Response:
        return self.answer(services.revise_report(self.user, self.get_object()), 202)

    @extend_schema(request=body_of(ReasonForm))
    @action(detail=True, methods=["post"])
    def withdraw(self, request: Request, code: str, pk: int) -> Response:
        report = self.get_object()
        return self.answer(services.withdraw_report(self.user, report, self.cleaned(ReasonForm)["reason"]))

    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        # A client that asks for application/pdf must get the download, not 406.
        return super().perform_content_negotiation(request, force or self.action == "download")


routes = {"reports": Reports}
