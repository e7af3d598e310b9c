from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.plans import queries, services
from inspections.plans.filters import PlanFilter
from inspections.plans.forms import ONLY_FOR_APPLYING, ApplyCheckForm
from inspections.plans.models import PlannedConnection, PlannedPart
from qa_project.core.api.base import ProjectViewSet, SentenceField
from qa_project.core.api.form_input import body_of
from qa_project.core.forms import ReasonForm


class PlannedPartSerializer(serializers.ModelSerializer[PlannedPart]):
    kind = serializers.CharField()
    title = SentenceField()

    class Meta:
        model = PlannedPart
        fields = ["id", "kind", "key", "ordinal", "title", "specified", "built_to", "weld", "joint"]


class PlannedConnectionSerializer(serializers.ModelSerializer[PlannedConnection]):
    piece_mark = serializers.CharField(source="piece.mark")
    revision = serializers.IntegerField(source="revision.sequence")
    applied_by = serializers.CharField(source="applied_by.username")
    staleness = SentenceField(allow_null=True)
    parts = PlannedPartSerializer(many=True)

    class Meta:
        model = PlannedConnection
        exclude = ["project"]


class PlanStepSerializer(serializers.Serializer[Any]):
    outcome = serializers.CharField(help_text="added, changed, removed, flagged or same")
    number = serializers.CharField()
    title = SentenceField()
    detail = SentenceField(allow_null=True)


class PlanEndSerializer(serializers.Serializer[Any]):
    piece = serializers.IntegerField(source="piece.pk")
    piece_mark = serializers.CharField(source="piece.mark")
    piece_end = serializers.CharField(source="end")
    warnings = serializers.ListField(child=SentenceField())
    steps = PlanStepSerializer(many=True)


class PlanPreviewSerializer(serializers.Serializer[Any]):
    revision = serializers.IntegerField(source="revision.sequence")
    seen = serializers.CharField(source="digest")
    counts = serializers.DictField(child=serializers.IntegerField())
    ends = PlanEndSerializer(many=True)


class Plans(ProjectViewSet):
    queryset = queries.with_parts()
    serializer_class = PlannedConnectionSerializer
    filterset_class = PlanFilter

    @extend_schema(request=body_of(ApplyCheckForm), responses=PlanPreviewSerializer)
    @action(detail=False, methods=["post"])
    def preview(self, request: Request, code: str) -> Response:
        """What `apply` would do with the same body. It writes nothing."""
        data = self.cleaned(ApplyCheckForm)
        where = {name: value for name, value in data.items() if name not in ONLY_FOR_APPLYING}
        return Response(PlanPreviewSerializer(services.preview(where.pop("design_check"), **where)).data)

    @extend_schema(request=body_of(ApplyCheckForm), responses=PlanPreviewSerializer)
    @action(detail=False, methods=["post"])
    def apply(self, request: Request, code: str) -> Response:
        """With the preview's `seen`, it is refused if anything has changed since."""
        data = self.cleaned(ApplyCheckForm)
        return Response(
            PlanPreviewSerializer(services.apply(self.user, data.pop("design_check"), **data)).data
        )

    @extend_schema(request=body_of(ReasonForm), responses={204: None})
    @action(detail=True, methods=["post"])
    def remove(self, request: Request, code: str, pk: int) -> Response:
        services.remove(self.user, self.get_object(), **self.cleaned(ReasonForm))
        return Response(status=204)


routes = {"plans": Plans}
