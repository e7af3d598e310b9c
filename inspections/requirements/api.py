from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.requirements import services
from inspections.requirements.filters import RequirementFilter
from inspections.requirements.forms import DispositionForm
from inspections.requirements.models import Requirement
from qa_project.core.api.base import ProjectViewSet, SentenceField
from qa_project.core.api.form_input import body_of


class RequirementSerializer(serializers.ModelSerializer[Requirement]):
    title = serializers.CharField(source="shown_title")
    is_open = serializers.BooleanField()
    reason = SentenceField()
    note = SentenceField(allow_null=True)

    class Meta:
        model = Requirement
        exclude = ["project", "sort_key", "link", "awaits_qc", "not_by"]


class Requirements(ProjectViewSet):
    """What is owed, by whom and under which clause, and what is settled."""

    queryset = Requirement.objects.all()
    serializer_class = RequirementSerializer
    filterset_class = RequirementFilter

    @extend_schema(request=body_of(DispositionForm))
    @action(detail=True, methods=["post"])
    def dispose(self, request: Request, code: str, pk: int) -> Response:
        """The engineer lets a flag stand."""
        return self.answer(services.dispose(self.user, self.get_object(), **self.cleaned(DispositionForm)))


routes = {"requirements": Requirements}
