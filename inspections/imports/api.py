from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse, Http404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.imports import downloads, services
from inspections.imports.forms import (
    DEFAULT_KIND,
    ImportAnswersForm,
    ImportCommitForm,
    ImportUploadForm,
    answers_in,
)
from inspections.imports.kinds import KINDS
from inspections.imports.models import Import, ImportFinding, ImportRow
from qa_project.core import jobs
from qa_project.core.api.base import ProjectViewSet, SentenceField
from qa_project.core.api.form_input import body_of
from qa_project.core.attachments import XLSX
from qa_project.kit import display

SPREADSHEET = {(200, XLSX): OpenApiTypes.BINARY}
FOUND = ("columns", "missing", "words", "questions", "sheets", "skipped", "skipped_sheets", "encoding")


class ImportSerializer(serializers.ModelSerializer[Import]):
    name = serializers.CharField(source="file.name")
    uploaded_by = serializers.CharField(source="uploaded_by.username")
    state = serializers.CharField(help_text=", ".join(Import.State.values))
    percent = serializers.SerializerMethodField()
    error = SentenceField(source="job.error", allow_null=True)
    counts = serializers.DictField(child=serializers.IntegerField())
    findings = serializers.SerializerMethodField()
    remarks = serializers.SerializerMethodField()
    found = serializers.SerializerMethodField()

    class Meta:
        model = Import
        fields = [
            *("id", "kind", "name", "file", "uploaded_by", "uploaded_at", "imported_at", "state", "job"),
            *("percent", "error", "counts", "findings", "remarks", "found", "answers", "reason"),
        ]

    def get_percent(self, batch: Import) -> int:
        return jobs.percent_done(batch.job) if batch.job else 0

    def get_findings(self, batch: Import) -> dict[str, int]:
        return batch.survey.get("findings", {})

    def get_remarks(self, batch: Import) -> list[str]:
        return [display.say(text) for text in batch.survey.get("remarks", ())]

    def get_found(self, batch: Import) -> dict[str, Any]:
        return {name: batch.survey[name] for name in FOUND if name in batch.survey}


class ImportRowSerializer(serializers.ModelSerializer[ImportRow]):
    changes = serializers.ListField(child=SentenceField())
    refusals = serializers.ListField(child=SentenceField())

    class Meta:
        model = ImportRow
        fields = ["id", "sheet", "row", "label", "outcome", "changes", "refusals"]


class ImportFindingSerializer(serializers.ModelSerializer[ImportFinding]):
    message = SentenceField()

    class Meta:
        model = ImportFinding
        fields = ["id", "sheet", "row", "column", "code", "message", "faulty"]


class Imports(ProjectViewSet):
    """Upload, poll until `previewed` or `unmapped`, send the mapping, commit, and poll until `done`."""

    queryset = Import.objects.select_related("project", "file", "uploaded_by", "job")
    serializer_class = ImportSerializer

    @extend_schema(
        request={"multipart/form-data": body_of(ImportUploadForm)}, responses={202: ImportSerializer}
    )
    def create(self, request: Request, code: str) -> Response:
        data = self.cleaned(ImportUploadForm)
        batch = services.upload(
            self.user, self.project, kind=data["kind"], file=data["file"], answers=answers_in(data)
        )
        return self.answer(batch, 202)

    @extend_schema(request=body_of(ImportAnswersForm), responses={202: ImportSerializer})
    @action(detail=True, methods=["post"])
    def mapping(self, request: Request, code: str, pk: int) -> Response:
        """Adds to the mapping and reads the file again. An empty body only refreshes the preview."""
        batch = self.get_object()
        data = self.cleaned(
            ImportAnswersForm, current={"reason": batch.reason, "encoding": batch.answers["encoding"]}
        )
        return self.answer(services.answer(self.user, batch, answers_in(data), reason=data["reason"]), 202)

    @extend_schema(request=body_of(ImportCommitForm), responses={202: ImportSerializer})
    @action(detail=True, methods=["post"])
    def commit(self, request: Request, code: str, pk: int) -> Response:
        return self.answer(
            services.commit(self.user, self.get_object(), **self.cleaned(ImportCommitForm)), 202
        )

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def discard(self, request: Request, code: str, pk: int) -> Response:
        return self.answer(services.discard(self.user, self.get_object()))

    @extend_schema(parameters=[OpenApiParameter("outcome")], responses=ImportRowSerializer(many=True))
    @action(detail=True)
    def rows(self, request: Request, code: str, pk: int) -> Response:
        return self._page(self.get_object().rows.all(), "outcome", "outcome", ImportRowSerializer)

    @extend_schema(parameters=[OpenApiParameter("finding")], responses=ImportFindingSerializer(many=True))
    @action(detail=True)
    def findings(self, request: Request, code: str, pk: int) -> Response:
        return self._page(self.get_object().findings.all(), "finding", "code", ImportFindingSerializer)

    @extend_schema(responses=SPREADSHEET)
    @action(detail=True, url_path="faulty-rows")
    def faulty_rows(self, request: Request, code: str, pk: int) -> FileResponse:
        return downloads.faulty_rows(self.get_object())

    @extend_schema(parameters=[OpenApiParameter("kind"), OpenApiParameter("language")], responses=SPREADSHEET)
    @action(detail=False)
    def template(self, request: Request, code: str) -> FileResponse:
        if kind := KINDS.get(request.query_params.get("kind", DEFAULT_KIND)):
            return downloads.template(kind, "fa" if request.query_params.get("language") == "fa" else "en")
        raise Http404

    def _page(self, records: QuerySet[Any], parameter: str, field: str, serializer: Any) -> Response:
        if wanted := self.request.query_params.get(parameter, "").replace("\x00", ""):
            records = records.filter(**{field: wanted})
        return self.get_paginated_response(serializer(self.paginate_queryset(records), many=True).data)


routes = {"imports": Imports}
