from typing import Any

from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.rulebook import forms, queries, services
from inspections.rulebook.models import ProjectRules
from inspections.rules.book import NdtRule, RuleBook, Table
from inspections.rules.tables import cells_of
from qa_project.core.api.base import ProjectMixin
from qa_project.core.api.form_input import body_of
from qa_project.core.forms import ReasonForm
from qa_project.kit import display


class RuleSerializer(serializers.Serializer[NdtRule]):
    id = serializers.CharField(source="code")
    code = serializers.CharField()
    title = serializers.CharField()
    clause = serializers.CharField()
    methods = serializers.ListField(child=serializers.CharField())
    rate = serializers.IntegerField()
    reducible = serializers.BooleanField()
    is_projects_own = serializers.BooleanField()
    applies_when = serializers.SerializerMethodField()

    def get_applies_when(self, rule: NdtRule) -> list[str]:
        return [display.say(criterion.stated()) for criterion in rule.criteria]


class RuleTableSerializer(serializers.Serializer[Table]):
    key = serializers.CharField()
    title = serializers.CharField()
    clause = serializers.CharField()
    confirmed = serializers.BooleanField()
    cells = serializers.SerializerMethodField()

    def get_cells(self, table: Table) -> dict[str, Any]:
        return cells_of(table.values)


class RuleBookSerializer(serializers.Serializer[RuleBook]):
    name = serializers.CharField()
    version = serializers.CharField()
    risk_category = serializers.CharField()
    rules = RuleSerializer(source="ndt", many=True)
    tables = serializers.SerializerMethodField()
    left_to_qc = serializers.ListField(child=serializers.CharField())
    reduction = serializers.SerializerMethodField()

    @extend_schema_field(RuleTableSerializer(many=True))
    def get_tables(self, book: RuleBook) -> Any:
        return [RuleTableSerializer(table).data for table in book.tables.values()]

    def get_reduction(self, book: RuleBook) -> dict[str, float]:
        return queries.reduction_settings(book)


class Rules(ProjectMixin):
    """The project's rule book. Every change answers the whole book."""

    queryset = ProjectRules.objects.all()
    serializer_class = RuleBookSerializer
    pagination_class = None

    def book(self) -> Response:
        return Response(RuleBookSerializer(queries.project_book(self.project)).data)

    @action(detail=False)
    def current(self, request: Request, code: str) -> Response:
        return self.book()

    @extend_schema(request=body_of(forms.RiskCategoryForm))
    @action(detail=False, methods=["post"], url_path="risk-category")
    def risk_category(self, request: Request, code: str) -> Response:
        data = self.cleaned(forms.RiskCategoryForm, queries.project_book(self.project))
        services.set_risk_category(self.user, self.project, **data)
        return self.book()

    @extend_schema(request=body_of(forms.ReductionRuleForm))
    @action(detail=False, methods=["post"])
    def reduction(self, request: Request, code: str) -> Response:
        current = queries.reduction_settings(queries.project_book(self.project))
        services.tighten_reduction(
            self.user, self.project, **self.cleaned(forms.ReductionRuleForm, current=current)
        )
        return self.book()

    @extend_schema(request=body_of(forms.ConsentForm))
    @action(detail=False, methods=["post"])
    def consent(self, request: Request, code: str) -> Response:
        services.leave_to_qc(self.user, self.project, **self.cleaned(forms.ConsentForm))
        return self.book()

    @extend_schema(request=body_of(forms.OwnRuleForm))
    @action(detail=False, methods=["post"])
    def add(self, request: Request, code: str) -> Response:
        services.add_rule(self.user, self.project, **self.cleaned(forms.OwnRuleForm))
        return self.book()

    @extend_schema(request=body_of(forms.TightenRuleForm))
    @action(detail=False, methods=["post"], url_path="ndt/<slug:rule_code>/tighten")
    def tighten(self, request: Request, code: str, rule_code: str) -> Response:
        """Also takes `reducible`, and a lower limit under the name of its fact, such as `thickness`."""
        data = self.cleaned(forms.TightenRuleForm, *queries.rule_pair(self.project, rule_code))
        services.tighten_rule(self.user, self.project, rule_code, **data)
        return self.book()

    @extend_schema(request=body_of(ReasonForm))
    @action(detail=False, methods=["post"], url_path="ndt/<slug:rule_code>/remove")
    def remove(self, request: Request, code: str, rule_code: str) -> Response:
        services.remove_rule(self.user, self.project, rule_code, **self.cleaned(ReasonForm))
        return self.book()

    @extend_schema(request=body_of(forms.CorrectedCellsForm))
    @action(detail=False, methods=["post"], url_path="tables/<str:table_key>/confirm")
    def confirm(self, request: Request, code: str, table_key: str) -> Response:
        services.confirm_table(self.user, self.project, table_key, **self.cleaned(forms.CorrectedCellsForm))
        return self.book()


routes = {"rulebook": Rules}
