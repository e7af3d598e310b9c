from functools import cached_property
from typing import Any

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.materials import forms, queries, services
from inspections.materials.filters import MaterialFilter
from inspections.materials.models import Material
from inspections.rulebook.queries import project_book
from inspections.rules.book import RuleBook
from inspections.rules.materials import Outcome
from qa_project.core.api.base import ProjectViewSet
from qa_project.core.api.form_input import body_of
from qa_project.core.forms import ReasonForm


class MaterialCheckSerializer(serializers.Serializer[Any]):
    title = serializers.CharField()
    outcome = serializers.CharField()
    found = serializers.CharField()
    limit = serializers.CharField()


class MaterialSerializer(serializers.ModelSerializer[Material]):
    outcome = serializers.SerializerMethodField(help_text=", ".join(Outcome))
    checks = serializers.SerializerMethodField()

    class Meta:
        model = Material
        exclude = ["project", "key", "entered_by", "pieces", "welds"]

    @cached_property
    def book(self) -> RuleBook:
        return project_book(self.context["view"].project)

    def get_outcome(self, material: Material) -> str:
        return queries.judge(material, self.book).outcome

    @extend_schema_field(MaterialCheckSerializer(many=True))
    def get_checks(self, material: Material) -> Any:
        return MaterialCheckSerializer(queries.judge(material, self.book).checks, many=True).data


class Materials(ProjectViewSet):
    """Steel heats, and lots of consumables, bolts and studs."""

    queryset = Material.objects.all()
    serializer_class = MaterialSerializer
    filterset_class = MaterialFilter

    @extend_schema(request=body_of(forms.MaterialForm))
    def create(self, request: Request, code: str) -> Response:
        return self.answer(
            services.add_material(self.user, self.project, **self.cleaned(forms.MaterialForm)), 201
        )

    @extend_schema(request=body_of(forms.MaterialCorrectionForm))
    def partial_update(self, request: Request, code: str, pk: int) -> Response:
        material = self.get_object()
        values = self.cleaned(
            forms.MaterialCorrectionForm, current=forms.MaterialDetailsForm.values_of(material)
        )
        return self.answer(services.correct_material(self.user, material, **values))

    @extend_schema(request=body_of(ReasonForm))
    @action(detail=True, methods=["post"])
    def withdraw(self, request: Request, code: str, pk: int) -> Response:
        return self.answer(
            services.withdraw_material(self.user, self.get_object(), **self.cleaned(ReasonForm))
        )

    @extend_schema(request=body_of(forms.MaterialUseForm), responses={204: None})
    @action(detail=True, methods=["post"])
    def assign(self, request: Request, code: str, pk: int) -> Response:
        """A consumable goes into `welds`, anything else into `pieces`. A repeat changes nothing."""
        services.assign(self.user, self.get_object(), **self.cleaned(forms.MaterialUseForm))
        return Response(status=204)

    @extend_schema(request=body_of(forms.MaterialRemovalForm), responses={204: None})
    @action(detail=True, methods=["post"])
    def unassign(self, request: Request, code: str, pk: int) -> Response:
        services.unassign(self.user, self.get_object(), **self.cleaned(forms.MaterialRemovalForm))
        return Response(status=204)

    @extend_schema(responses=OpenApiTypes.OBJECT)
    @action(detail=True)
    def trace(self, request: Request, code: str, pk: int) -> Response:
        """The `id` and `name` of all the `pieces`, `welds` and joints that used it."""
        return Response(
            {
                key: [
                    {"id": record.pk, "name": str(record)} for record in records.order_by("pk").iterator(2000)
                ]
                for key, (_label, records) in queries.traces_of(self.get_object()).items()
            }
        )


routes = {"materials": Materials}
