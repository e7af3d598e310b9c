from typing import Any

import django_filters
from django.http import Http404
from django.utils.translation import gettext
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.as_built import queries, services
from inspections.as_built.forms import AsBuiltForm
from inspections.as_built.models import AsBuiltCalculation, AsBuiltMeasurement
from inspections.welds.filters import IdFilter
from qa_project.core.api.base import ProjectViewSet, SentenceField
from qa_project.core.api.form_input import body_of


class AsBuiltMeasurementSerializer(serializers.ModelSerializer[AsBuiltMeasurement]):
    measured_by = serializers.CharField(source="measured_by.username")

    class Meta:
        model = AsBuiltMeasurement
        exclude = ["project"]


class AsBuiltCalculationSerializer(serializers.ModelSerializer[AsBuiltCalculation]):
    decision = serializers.IntegerField(source="decision_id", allow_null=True)
    design_check = serializers.IntegerField(source="revision.design_check_id")
    revision = serializers.IntegerField(source="revision.sequence")
    verdict = serializers.CharField(help_text="pass, fail, incomplete or not_recomputed")
    problems = serializers.ListField(child=SentenceField())
    assumptions = serializers.ListField(child=SentenceField())
    designed = serializers.SerializerMethodField()
    built = serializers.SerializerMethodField()

    class Meta:
        model = AsBuiltCalculation
        exclude = ["project", "stored_result"]

    def get_designed(self, calculation: AsBuiltCalculation) -> dict[str, Any]:
        return calculation.revision.result.summary(gettext)

    def get_built(self, calculation: AsBuiltCalculation) -> dict[str, Any] | None:
        return calculation.result.summary(gettext) if calculation.result else None


class AsBuiltFilter(django_filters.FilterSet):
    nonconformance = IdFilter()
    part = IdFilter()
    plan = IdFilter(field_name="part__connection")


class AsBuiltMeasurements(ProjectViewSet):
    queryset = queries.listed()
    serializer_class = AsBuiltMeasurementSerializer
    filterset_class = AsBuiltFilter

    @extend_schema(request=body_of(AsBuiltForm), responses={201: AsBuiltMeasurementSerializer(many=True)})
    def create(self, request: Request, code: str) -> Response:
        return self.answer_all(services.measure(self.user, **self.cleaned(AsBuiltForm)), 201)

    @extend_schema(responses=AsBuiltCalculationSerializer)
    @action(detail=True)
    def calculation(self, request: Request, code: str, pk: int) -> Response:
        """Of this measurement's nonconformance. `decision` is null until "use as is" has stored it."""
        calculation = queries.calculation_of(self.get_object().nonconformance)
        if calculation is None:
            raise Http404
        return Response(AsBuiltCalculationSerializer(calculation).data)


routes = {"as-built": AsBuiltMeasurements}
