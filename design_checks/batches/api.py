from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from design_checks.batches import services
from design_checks.batches.forms import AssignmentForm, BatchForm, FrameColumnsForm, RowFilter, SaveRowsForm
from design_checks.models import BatchRow, CheckBatch
from design_checks.serializers import JobSerializer
from qa_project.core.api.base import ProjectViewSet, SentenceField
from qa_project.core.api.form_input import body_of


class CheckBatchSerializer(JobSerializer):
    route = "design-checks/batches"
    file = serializers.CharField(source="file.name")
    notes = serializers.ListField(child=SentenceField())

    class Meta:
        model = CheckBatch
        fields = [
            "id",
            "url",
            "kind",
            "file",
            "state",
            "reason",
            "notes",
            "contents",
            "assignment",
            "reading",
        ]


class BatchRowSerializer(serializers.ModelSerializer[BatchRow]):
    place = SentenceField()
    governing = SentenceField(allow_null=True)
    problems = serializers.ListField(child=SentenceField())

    class Meta:
        model = BatchRow
        exclude = ["project"]


class Batches(ProjectViewSet):
    queryset = CheckBatch.objects.select_related("project", "file", "job")
    serializer_class = CheckBatchSerializer

    @extend_schema(request={"multipart/form-data": body_of(BatchForm)}, responses={202: CheckBatchSerializer})
    def create(self, request: Request, code: str) -> Response:
        return self.answer(services.upload(self.user, self.project, **self.cleaned(BatchForm)), 202)

    @extend_schema(request=body_of(AssignmentForm), responses={202: CheckBatchSerializer})
    @action(detail=True, methods=["post"])
    def assign(self, request: Request, code: str, pk: int) -> Response:
        batch = self.get_object()
        return self.answer(services.assign(self.user, batch, **self.cleaned(AssignmentForm, batch)), 202)

    @extend_schema(request=body_of(FrameColumnsForm), responses={202: CheckBatchSerializer})
    @action(detail=True, methods=["post"])
    def columns(self, request: Request, code: str, pk: int) -> Response:
        """Read a table of frame forces again. The units serve only the columns that have none."""
        batch = self.get_object()
        return self.answer(
            services.read_again(self.user, batch, **self.cleaned(FrameColumnsForm, batch)), 202
        )

    @extend_schema(request=body_of(SaveRowsForm), responses=BatchRowSerializer(many=True))
    @action(detail=True, methods=["post"], pagination_class=None)
    def save(self, request: Request, code: str, pk: int) -> Response:
        """Keep rows as records. Each row's `saved_as` is the id of its design check."""
        batch = self.get_object()
        saved = services.save_rows(self.user, batch, **self.cleaned(SaveRowsForm))
        return Response(BatchRowSerializer(batch.rows.filter(saved_as__in=saved), many=True).data)


class Rows(ProjectViewSet):
    """A batch's rows come worst first. An empty `verdict` means that the row was not checked."""

    queryset = BatchRow.objects.all()
    serializer_class = BatchRowSerializer
    filterset_class = RowFilter


routes = {"design-checks/batches": Batches, "design-checks/batch-rows": Rows}
