from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import FileResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from design_checks import printing, queries, services
from design_checks import serializers as shapes
from design_checks.engine.edition import CODES, edition
from design_checks.engine.registry import InvalidInput, checks
from design_checks.engine.units import SYSTEMS
from design_checks.forms import (
    CheckFilter,
    RecordForm,
    ReviewForm,
    RevisionFilter,
    SeenForm,
    SheetForm,
    ValuesForm,
)
from design_checks.models import CheckSheet, DesignValue
from qa_project.core import attachments
from qa_project.core.api.base import ProjectViewSet
from qa_project.core.api.form_input import body_of
from qa_project.core.errors import Conflict
from qa_project.core.forms import ProjectBoundForm, ReasonForm
from qa_project.kit import display
from qa_project.kit.messages import Text


class CalculationForm(ProjectBoundForm):
    inputs = forms.JSONField()


class UnsavedCalculationForm(CalculationForm):
    units = forms.ChoiceField(choices=list(SYSTEMS.items()), required=False)


class SaveForm(CalculationForm, RecordForm):
    submit = forms.BooleanField(required=False)


class Checks(ProjectViewSet):
    queryset = queries.listed_checks()
    serializer_class = shapes.DesignCheckSerializer
    filterset_class = CheckFilter

    def handle_exception(self, error: Exception) -> Response:
        if isinstance(error, InvalidInput):
            by_field: dict[str, Any] = {}
            for path, problem in error.errors:
                by_field.setdefault(f"inputs.{path}".rstrip("."), []).append(display.say(problem))
            error = ValidationError(by_field)
        return super().handle_exception(error)

    @extend_schema(request=shapes.DesignCheckBodySerializer)
    def create(self, request: Request, code: str) -> Response:
        given = self.cleaned(SaveForm)
        del given["revision"]
        return self.answer(services.create(self.user, self.project, **given), 201)

    @extend_schema(request=shapes.UnsavedCalculationSerializer, responses=OpenApiTypes.OBJECT)
    @action(detail=False, methods=["post"])
    def calculate(self, request: Request, code: str) -> Response:
        """What `steelqa check --json` prints, with the project's confirmed values. Nothing is saved."""
        given = self.cleaned(UnsavedCalculationForm)
        result = queries.calculate(given["inputs"], queries.project_values(self.project))
        return Response(shapes.summary_of(result, printing.system_named(given["units"])))

    @extend_schema(responses=shapes.CheckKindsSerializer)
    @action(detail=False)
    def kinds(self, request: Request, code: str) -> Response:
        """Every check, with an example and the JSON schema of its inputs."""
        return Response(shapes.CheckKindsSerializer({"results": checks().values(), "next": None}).data)

    @extend_schema(request=shapes.DesignCheckRevisionBodySerializer)
    @action(detail=True, methods=["post"])
    def revise(self, request: Request, code: str, pk: int) -> Response:
        return self.answer(services.revise(self.user, self.get_object(), **self.cleaned(SaveForm)))

    @extend_schema(request=body_of(SeenForm))
    @action(detail=True, methods=["post"])
    def submit(self, request: Request, code: str, pk: int) -> Response:
        return self.answer(services.submit_for_review(self.user, self.get_object(), **self.cleaned(SeenForm)))

    @extend_schema(request=body_of(ReviewForm))
    @action(detail=True, methods=["post"])
    def review(self, request: Request, code: str, pk: int) -> Response:
        record = self.get_object()
        return self.answer(services.review(self.user, record, **self.cleaned(ReviewForm, record.current)))

    @extend_schema(request=body_of(ReasonForm))
    @action(detail=True, methods=["post"])
    def withdraw(self, request: Request, code: str, pk: int) -> Response:
        return self.answer(services.withdraw(self.user, self.get_object(), **self.cleaned(ReasonForm)))


class Revisions(ProjectViewSet):
    queryset = queries.listed_revisions()
    serializer_class = shapes.CheckRevisionSerializer
    filterset_class = RevisionFilter

    @extend_schema(request=body_of(SheetForm), responses={202: shapes.CheckSheetSerializer})
    @action(detail=True, methods=["post"])
    def sheet(self, request: Request, code: str, pk: int) -> Response:
        sheet = printing.request_sheet(self.user, self.get_object(), **self.cleaned(SheetForm))
        return Response(shapes.CheckSheetSerializer(sheet, context=self.get_serializer_context()).data, 202)


class Sheets(ProjectViewSet):
    queryset = CheckSheet.objects.select_related("project", "job")
    serializer_class = shapes.CheckSheetSerializer

    @extend_schema(responses={(200, attachments.PDF): OpenApiTypes.BINARY})
    @action(detail=True)
    def download(self, request: Request, code: str, pk: int) -> FileResponse:
        if (file := self.get_object().file) is None:
            raise Conflict(Text("The file is not ready."))
        return attachments.download(file)

    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        return super().perform_content_negotiation(request, force or self.action == "download")


class Values(ProjectViewSet):
    """The engineer's decisions on figures of the editions, oldest first. The latest for a key is in force."""

    queryset = DesignValue.objects.select_related("decided_by")
    serializer_class = shapes.DesignValueSerializer

    @extend_schema(request=body_of(ValuesForm), responses={201: shapes.DesignValueSerializer(many=True)})
    def create(self, request: Request, code: str) -> Response:
        return self.answer_all(
            services.decide_values(self.user, self.project, **self.cleaned(ValuesForm)), 201
        )

    @extend_schema(responses=OpenApiTypes.OBJECT)
    @action(detail=False)
    def unconfirmed(self, request: Request, code: str) -> Response:
        """The † values that still wait for the engineer, by edition and key."""
        decided = queries.project_values(self.project)
        doubted = {name: edition(name).data.values() for name in CODES}
        return Response(
            {
                name: {d.key: d.value.si for d in data if not d.confirmed and d.key not in decided[name]}
                for name, data in doubted.items()
            }
        )


routes = {
    "design-checks": Checks,
    "design-checks/revisions": Revisions,
    "design-checks/sheets": Sheets,
    "design-checks/values": Values,
}
