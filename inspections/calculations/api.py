import django_filters
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from design_checks.forms import IdFilter
from inspections.calculations import queries, services
from inspections.calculations.forms import AttachCheckForm, ReaffirmForm
from inspections.calculations.models import AttachedCheck
from qa_project.core.api.base import ProjectViewSet, SentenceField
from qa_project.core.api.form_input import body_of
from qa_project.core.forms import ReasonForm


class AttachedCheckSerializer(serializers.ModelSerializer[AttachedCheck]):
    attached_by = serializers.CharField(source="attached_by.username")
    reopened = SentenceField(allow_null=True, help_text="Why the document's approval is in question.")

    class Meta:
        model = AttachedCheck
        exclude = ["project", "accepted"]


class AttachedCheckFilter(django_filters.FilterSet):
    design_check = IdFilter()
    submittal = IdFilter()
    change = IdFilter()


class AttachedChecks(ProjectViewSet):
    queryset = queries.listed().select_related("attached_by")
    serializer_class = AttachedCheckSerializer
    filterset_class = AttachedCheckFilter

    @extend_schema(request=body_of(AttachCheckForm))
    def create(self, request: Request, code: str) -> Response:
        return self.answer(services.attach(self.user, self.project, **self.cleaned(AttachCheckForm)), 201)

    @extend_schema(request=body_of(ReasonForm), responses={204: None})
    @action(detail=True, methods=["post"])
    def detach(self, request: Request, code: str, pk: int) -> Response:
        services.detach(self.user, self.get_object(), **self.cleaned(ReasonForm))
        return Response(status=204)

    @extend_schema(request=body_of(ReaffirmForm))
    @action(detail=True, methods=["post"])
    def reaffirm(self, request: Request, code: str, pk: int) -> Response:
        """A reopened document's approval stands. `revision` is the check's, as you saw it."""
        link = self.get_object()
        services.reaffirm(self.user, link, **self.cleaned(ReaffirmForm))
        return self.answer(link)


routes = {"design-checks/attached": AttachedChecks}
