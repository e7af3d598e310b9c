"""What every API route of a project is built from."""

from collections.abc import Iterable
from typing import Any, cast

from django import forms
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema_field
from rest_framework import mixins, serializers, viewsets
from rest_framework.request import Request
from rest_framework.response import Response

from qa_project.core.api.form_input import clean_body
from qa_project.core.models import Project, User
from qa_project.kit import display


class ProjectMixin(viewsets.GenericViewSet[Any]):
    """Narrows `queryset` to the project in the address, and answers 404 to outsiders."""

    lookup_value_converter = "int"
    project: Project

    @property
    def user(self) -> User:
        return cast(User, self.request.user)

    def initial(self, request: Request, *args: Any, **arguments: Any) -> None:
        super().initial(request, *args, **arguments)
        self.project = get_object_or_404(Project.objects.visible_to(self.user), code=arguments["code"])
        timezone.activate(self.project.time_zone)  # the language middleware restores it

    def get_queryset(self) -> QuerySet[Any]:
        records = super().get_queryset()
        return records.filter(project=self.project) if hasattr(self, "project") else records.none()

    def cleaned(self, form_class: type[forms.Form], *form_arguments: Any, current: Any = None) -> Any:
        """The request's body, checked by a page's form."""
        return clean_body(form_class, self.project, *form_arguments, body=self.request.data, current=current)

    def answer(self, record: Any, status: int = 200) -> Response:
        """The record as it is stored now."""
        return Response(self.get_serializer(self.get_queryset().get(pk=record.pk)).data, status=status)

    def answer_all(self, records: Iterable[Any], status: int = 200) -> Response:
        stored = self.get_queryset().filter(pk__in=[record.pk for record in records]).order_by("pk")
        return Response(self.get_serializer(stored, many=True).data, status=status)


class ProjectViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, ProjectMixin):
    """Lists and retrieves. Subclasses add writes that call the services."""


@extend_schema_field(OpenApiTypes.STR)
class SentenceField(serializers.Field[Any, Any, str, Any]):
    """A Text, in the language of the request."""

    def __init__(self, **options: Any) -> None:
        super().__init__(read_only=True, **options)

    def to_representation(self, value: Any) -> str:
        return display.say(value)
