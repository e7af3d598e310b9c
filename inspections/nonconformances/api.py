from typing import Any

from django.shortcuts import get_object_or_404
from django.urls import reverse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.nonconformances import queries, services
from inspections.nonconformances.forms import NonconformanceForm
from inspections.nonconformances.models import Nonconformance, NonconformancePhoto, NonconformanceStep
from inspections.nonconformances.moves import MOVES, Move
from qa_project.core import attachments
from qa_project.core.access import INSPECTORS, require_role, roles_of
from qa_project.core.api.base import ProjectViewSet, SentenceField
from qa_project.core.api.form_input import body_of


class NonconformanceStepSerializer(serializers.ModelSerializer[NonconformanceStep]):
    by = serializers.CharField(source="by.username")
    kind = serializers.CharField()
    remedy = serializers.CharField()

    class Meta:
        model = NonconformanceStep
        fields = ["id", "kind", "remedy", "note", "cause", "by", "at"]


class NonconformancePhotoSerializer(serializers.ModelSerializer[NonconformancePhoto]):
    name = serializers.CharField(source="attachment.name")
    sha256 = serializers.CharField(source="attachment.sha256")
    download = serializers.SerializerMethodField()

    class Meta:
        model = NonconformancePhoto
        fields = ["id", "name", "sha256", "download"]

    def get_download(self, photo: NonconformancePhoto) -> str:
        place = [photo.attachment.project.code, photo.nonconformance_id, photo.pk]
        return self.context["request"].build_absolute_uri(reverse("api-nonconformances-photo", args=place))


class NonconformanceSerializer(serializers.ModelSerializer[Nonconformance]):
    piece = serializers.CharField(source="piece.mark")
    piece_id = serializers.IntegerField()
    state = serializers.CharField()
    remedy = serializers.CharField()
    turn = serializers.CharField(allow_null=True)
    finding = SentenceField(allow_null=True)
    inspection = serializers.IntegerField(source="rejection_id", allow_null=True)
    raised_by = serializers.CharField(source="raised_by.username")
    steps = NonconformanceStepSerializer(many=True)
    photos = NonconformancePhotoSerializer(many=True)

    class Meta:
        model = Nonconformance
        fields = [
            *("id", "number", "piece", "piece_id", "weld", "inspection", "finding", "title", "description"),
            *("clause", "state", "turn", "remedy", "client_id", "raised_by", "raised_at", "closed_at"),
            *("steps", "photos"),
        ]


class NonconformanceDetailSerializer(NonconformanceSerializer):
    """Send `version` back as `seen`, and a step is refused if anything has happened since."""

    version = serializers.SerializerMethodField()

    class Meta(NonconformanceSerializer.Meta):
        fields = [*NonconformanceSerializer.Meta.fields, "version"]

    def get_version(self, nonconformance: Nonconformance) -> str:
        return services.version_of(nonconformance)


class Nonconformances(ProjectViewSet):
    queryset = queries.in_full()
    filterset_class = queries.NonconformanceFilter

    def get_serializer_class(self) -> type[NonconformanceSerializer]:
        return NonconformanceSerializer if self.action == "list" else NonconformanceDetailSerializer

    @extend_schema(request=body_of(NonconformanceForm), responses={201: NonconformanceDetailSerializer})
    def create(self, request: Request, code: str) -> Response:
        """Give one of `inspection`, `requirement`, `weld` (ids) or `piece` (a mark)."""
        require_role(roles_of(self.user, self.project), INSPECTORS)
        values = self.cleaned(NonconformanceForm)
        return self.answer(services.raise_nonconformance(self.user, self.project, **values), 201)

    @extend_schema(responses={(200, "image/*"): bytes})
    @action(detail=True, url_path="photos/<int:nonconformancephoto_id>")
    def photo(self, request: Request, code: str, pk: int, nonconformancephoto_id: int) -> Any:
        photo = get_object_or_404(self.get_object().photos, pk=nonconformancephoto_id)
        return attachments.download(photo.attachment)


def _route_for(move: Move) -> Any:
    def take_step(self: Nonconformances, request: Request, code: str, pk: int) -> Response:
        require_role(roles_of(self.user, self.project), move.roles)
        return self.answer(move.service(self.user, self.get_object(), **self.cleaned(move.form)))

    take_step.__name__ = move.name
    return extend_schema(request=body_of(move.form), description=move.label)(
        action(detail=True, methods=["post"])(take_step)
    )


for _move in MOVES:
    setattr(Nonconformances, _move.name, _route_for(_move))

routes = {"nonconformances": Nonconformances}
