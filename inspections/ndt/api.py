from collections.abc import Mapping
from functools import cached_property
from typing import Any

from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.measurements.assessing import assess
from inspections.measurements.forms import ComputationForm
from inspections.measurements.queries import compute
from inspections.measurements.serializers import ComputedVerdictSerializer
from inspections.ndt import forms, proposals, queries, repairs, services
from inspections.ndt.filters import InspectionFilter, ProposalApiFilter, WeldIdFilter
from inspections.ndt.models import Inspection, InspectionRequest, ProposedResult, Repair
from inspections.rulebook.queries import project_book
from inspections.rules.book import RuleBook
from qa_project.core.api.base import ProjectViewSet
from qa_project.core.api.form_input import body_of
from qa_project.core.forms import ReasonForm
from qa_project.kit.messages import InputError, Text


class InspectionSerializer(serializers.ModelSerializer[Inspection]):
    inspector = serializers.CharField(source="inspector.username")
    superseded_by = serializers.IntegerField(source="superseded_by.pk", allow_null=True, default=None)
    computed = serializers.SerializerMethodField(help_text="Null where nothing was measured.")

    class Meta:
        model = Inspection
        exclude = ["project", "entered_by"]

    @cached_property
    def book(self) -> RuleBook:
        return project_book(self.context["view"].project)

    @extend_schema_field(ComputedVerdictSerializer(allow_null=True))
    def get_computed(self, inspection: Inspection) -> Any:
        assessment = assess(inspection, inspection.weld.facts, self.book)
        return assessment and ComputedVerdictSerializer(assessment).data


class Inspections(ProjectViewSet):
    """Results are never edited or deleted; `correct` supersedes one."""

    queryset = queries.listed_inspections()
    serializer_class = InspectionSerializer
    filterset_class = InspectionFilter

    @extend_schema(request=body_of(forms.ResultForm))
    def create(self, request: Request, code: str) -> Response:
        """A repeat with the same `client_id` answers the first result."""
        return self.answer(services.record_result(self.user, **self.cleaned(forms.ResultForm)), 201)

    @extend_schema(request=body_of(forms.AcceptanceForm), responses={201: InspectionSerializer(many=True)})
    @action(detail=False, methods=["post"], pagination_class=None, filterset_class=None)
    def accept(self, request: Request, code: str) -> Response:
        """Accept several requirements together, all or nothing."""
        drafts = forms.acceptances(**self.cleaned(forms.AcceptanceForm))
        return self.answer_all(services.record_results(self.user, self.project, drafts), 201)

    @extend_schema(request=body_of(ComputationForm), responses=ComputedVerdictSerializer)
    @action(detail=False, methods=["post"])
    def compute(self, request: Request, code: str) -> Response:
        """The verdict that these readings would get. Nothing is recorded."""
        assessment = compute(**self.cleaned(ComputationForm))
        if assessment is None:
            raise InputError(Text("Give at least one reading."))
        return Response(ComputedVerdictSerializer(assessment).data)

    @extend_schema(request=body_of(forms.CorrectionForm))
    @action(detail=True, methods=["post"])
    def correct(self, request: Request, code: str, pk: int) -> Response:
        original = self.get_object()
        values = self.cleaned(forms.CorrectionForm, current=forms.CorrectionForm.values_of(original))
        return self.answer(services.correct_result(self.user, original, **values), 201)


class RepairSerializer(serializers.ModelSerializer[Repair]):
    welders: "serializers.SlugRelatedField[Repair]" = serializers.SlugRelatedField(
        "stamp", many=True, read_only=True
    )

    class Meta:
        model = Repair
        exclude = ["project", "entered_by"]


class Repairs(ProjectViewSet):
    queryset = Repair.objects.prefetch_related("welders")
    serializer_class = RepairSerializer
    filterset_class = WeldIdFilter

    @extend_schema(request=body_of(forms.RepairForm))
    def create(self, request: Request, code: str) -> Response:
        return self.answer(repairs.record_repair(self.user, **self.cleaned(forms.RepairForm)), 201)

    @extend_schema(request=body_of(forms.RepairCorrectionForm))
    @action(detail=True, methods=["post"])
    def correct(self, request: Request, code: str, pk: int) -> Response:
        """Send the values that change, and a reason."""
        repair = self.get_object()
        current = repairs.values_of(repair)
        if isinstance(request.data, Mapping) and request.data.get("kind") == Repair.Kind.GROUND:
            current["welders"] = []
        values = self.cleaned(forms.RepairCorrectionForm, current=current)
        return self.answer(repairs.correct_repair(self.user, repair, **values))

    @extend_schema(request=body_of(ReasonForm), responses={204: None})
    @action(detail=True, methods=["post"])
    def withdraw(self, request: Request, code: str, pk: int) -> Response:
        """For a repair that never happened."""
        repairs.withdraw_repair(self.user, self.get_object(), **self.cleaned(ReasonForm))
        return Response(status=204)


class InspectionRequestSerializer(serializers.ModelSerializer[InspectionRequest]):
    class Meta:
        model = InspectionRequest
        exclude = ["project", "requested_by"]


class InspectionRequests(ProjectViewSet):
    queryset = InspectionRequest.objects.all()
    serializer_class = InspectionRequestSerializer
    filterset_class = WeldIdFilter

    @extend_schema(
        request=body_of(forms.RequestForm), responses={201: InspectionRequestSerializer(many=True)}
    )
    def create(self, request: Request, code: str) -> Response:
        return self.answer_all(
            services.request_inspection(self.user, self.project, **self.cleaned(forms.RequestForm)), 201
        )


class ProposedResultSerializer(serializers.ModelSerializer[ProposedResult]):
    class Meta:
        model = ProposedResult
        exclude = ["project", "proposed_by", "decided_by"]


class ProposedResults(ProjectViewSet):
    queryset = ProposedResult.objects.all()
    serializer_class = ProposedResultSerializer
    filterset_class = ProposalApiFilter

    @extend_schema(request=body_of(forms.AdoptionForm), responses={204: None})
    @action(detail=False, methods=["post"])
    def adopt(self, request: Request, code: str) -> Response:
        proposals.adopt(self.user, self.project, **self.cleaned(forms.AdoptionForm))
        return Response(status=204)

    @extend_schema(request=body_of(forms.DismissalForm), responses={204: None})
    @action(detail=False, methods=["post"])
    def dismiss(self, request: Request, code: str) -> Response:
        proposals.dismiss(self.user, self.project, **self.cleaned(forms.DismissalForm))
        return Response(status=204)


routes = {
    "inspections": Inspections,
    "repairs": Repairs,
    "inspection-requests": InspectionRequests,
    "proposed-results": ProposedResults,
}
