from django import forms
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.measurements import services
from inspections.measurements.forms import VerdictDecisionForm
from inspections.measurements.models import VerdictDecision
from inspections.ndt.models import Inspection
from qa_project.core.api.base import ProjectViewSet
from qa_project.core.api.form_input import body_of


class NewVerdictDecisionForm(VerdictDecisionForm):
    inspection = forms.ModelChoiceField(Inspection.objects.all())


class VerdictDecisionSerializer(serializers.ModelSerializer[VerdictDecision]):
    decided_by = serializers.CharField(source="decided_by.username")

    class Meta:
        model = VerdictDecision
        exclude = ["project"]


class VerdictDecisions(ProjectViewSet):
    """The engineer's decisions on acceptances that the readings reject."""

    queryset = VerdictDecision.objects.select_related("decided_by")
    serializer_class = VerdictDecisionSerializer

    @extend_schema(request=body_of(NewVerdictDecisionForm))
    def create(self, request: Request, code: str) -> Response:
        return self.answer(services.decide(self.user, **self.cleaned(NewVerdictDecisionForm)), 201)


routes = {"verdict-decisions": VerdictDecisions}
