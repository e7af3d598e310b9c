from django_filters import BooleanFilter, FilterSet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.identity import queries, services
from inspections.identity.forms import ConfirmIdentityForm
from inspections.identity.models import IdentityQuestion
from qa_project.core.access import require_role, roles_of
from qa_project.core.api.base import ProjectViewSet, SentenceField
from qa_project.core.api.form_input import body_of
from qa_project.core.models import Role


class IdentityQuestionSerializer(serializers.ModelSerializer[IdentityQuestion]):
    piece_id = serializers.IntegerField(allow_null=True)
    fact = serializers.CharField(help_text="mark, drawing, location, storey, number or rejection")
    finding = SentenceField()
    raised_by = serializers.CharField(source="raised_by.username", allow_null=True)
    closed_by = serializers.CharField(source="closed_by.username", allow_null=True)

    class Meta:
        model = IdentityQuestion
        exclude = ["project", "piece", "mark_key", "evidence"]


class IdentityQuestionFilter(FilterSet):
    open = BooleanFilter(field_name="closed_at", lookup_expr="isnull")


class IdentityQuestions(ProjectViewSet):
    """Changes of mark, number, drawing, storey or location that hold a piece until QA confirms them."""

    queryset = queries.listed()
    serializer_class = IdentityQuestionSerializer
    filterset_class = IdentityQuestionFilter

    @extend_schema(request=body_of(ConfirmIdentityForm), responses=IdentityQuestionSerializer(many=True))
    @action(detail=False, methods=["post"], pagination_class=None, filter_backends=[])
    def confirm(self, request: Request, code: str) -> Response:
        require_role(roles_of(self.user, self.project), [Role.QA])
        return self.answer_all(services.confirm(self.user, self.project, **self.cleaned(ConfirmIdentityForm)))


routes = {"identity-questions": IdentityQuestions}
