from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.changes import queries, services
from inspections.changes.forms import ChangeDecisionForm, ChangeFilter, ChangeForm
from inspections.changes.models import Change, ChangeDecision
from qa_project.core.api.base import ProjectViewSet, SentenceField
from qa_project.core.api.form_input import body_of
from qa_project.core.forms import ReasonForm


class ChangeDecisionSerializer(serializers.ModelSerializer[ChangeDecision]):
    recorded_by = serializers.CharField(source="recorded_by.username")
    letter_sha256 = serializers.CharField(source="letter.sha256")
    objections = serializers.ListField(child=SentenceField())

    class Meta:
        model = ChangeDecision
        exclude = ["project", "change"]


class ChangeSerializer(serializers.ModelSerializer[Change]):
    proposed_by = serializers.CharField(source="proposed_by.username")
    pieces = serializers.ListField(child=serializers.CharField(), source="pieces.all")
    decision = ChangeDecisionSerializer(allow_null=True)

    class Meta:
        model = Change
        exclude = ["project"]


class Changes(ProjectViewSet):
    queryset = queries.listed_changes()
    serializer_class = ChangeSerializer
    filterset_class = ChangeFilter

    @extend_schema(request=body_of(ChangeForm))
    def create(self, request: Request, code: str) -> Response:
        return self.answer(services.propose(self.user, self.project, **self.cleaned(ChangeForm)), 201)

    @extend_schema(request={"multipart/form-data": body_of(ChangeDecisionForm)})
    @action(detail=True, methods=["post"])
    def decide(self, request: Request, code: str, pk: int) -> Response:
        change = self.get_object()
        return self.answer(services.record_decision(self.user, change, **self.cleaned(ChangeDecisionForm)))

    @extend_schema(request=body_of(ReasonForm))
    @action(detail=True, methods=["post"])
    def withdraw(self, request: Request, code: str, pk: int) -> Response:
        change = self.get_object()
        services.withdraw(self.user, change, **self.cleaned(ReasonForm))
        return self.answer(change)


routes = {"changes": Changes}
