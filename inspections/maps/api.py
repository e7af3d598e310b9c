from typing import Any

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.maps import forms, progress, queries, services
from inspections.maps.models import MapPin
from inspections.welds.models import Piece
from qa_project.core.api.base import ProjectMixin, ProjectViewSet
from qa_project.core.api.form_input import body_of


class MapPinSerializer(serializers.ModelSerializer[MapPin]):
    item = serializers.CharField()
    status = serializers.CharField(source="item.status")

    class Meta:
        model = MapPin
        exclude = ["project"]


class PinCountSerializer(serializers.Serializer[Any]):
    pins = serializers.IntegerField()


class MapPins(ProjectViewSet):
    queryset = queries.full_pins()
    serializer_class = MapPinSerializer
    filterset_class = forms.MapPinFilter

    @extend_schema(request=body_of(forms.MapPinForm))
    def create(self, request: Request, code: str) -> Response:
        """Pins a weld or a bolted joint, or moves the pin that it has on this revision."""
        return self.answer(services.place(self.user, **self.cleaned(forms.MapPinForm)), 201)

    def destroy(self, request: Request, code: str, pk: int) -> Response:
        services.remove(self.user, self.get_object())
        return Response(status=204)

    @extend_schema(request=body_of(forms.RepeatPinsForm), responses=PinCountSerializer)
    @action(detail=False, methods=["post"])
    def repeat(self, request: Request, code: str) -> Response:
        return Response({"pins": len(services.repeat(self.user, **self.cleaned(forms.RepeatPinsForm)))})

    @extend_schema(request=body_of(forms.RevisionForm), responses=PinCountSerializer)
    @action(detail=False, methods=["post"], url_path="carry-over")
    def carry_over(self, request: Request, code: str) -> Response:
        return Response({"pins": len(services.carry_over(self.user, **self.cleaned(forms.RevisionForm)))})

    @extend_schema(request=body_of(forms.MapPageForm), responses=PinCountSerializer)
    @action(detail=False, methods=["post"])
    def confirm(self, request: Request, code: str) -> Response:
        return Response({"pins": services.confirm_places(self.user, **self.cleaned(forms.MapPageForm))})


class ProgressCellSerializer(serializers.Serializer[Any]):
    storey = serializers.CharField()
    grid = serializers.CharField()
    status = serializers.CharField()
    pieces = serializers.IntegerField()
    released = serializers.IntegerField()
    statuses = serializers.DictField(child=serializers.IntegerField())


class ProgressSerializer(serializers.Serializer[Any]):
    by_line = serializers.BooleanField()
    columns = serializers.ListField(child=serializers.CharField())
    cells = ProgressCellSerializer(many=True)


class Progress(ProjectMixin):
    queryset = Piece.objects.all()
    serializer_class = ProgressSerializer

    @extend_schema(parameters=[OpenApiParameter("by", enum=["line"]), OpenApiParameter("line")])
    @action(detail=False)
    def grid(self, request: Request, code: str) -> Response:
        """In `columns` and `grid`, `-` is no grid, and `?` starts one that is not lines and numbers."""
        asked = request.query_params
        picture = progress.picture_of(
            self.project, by_line=asked.get("by") == "line", line=asked.get("line", "")
        )
        return Response(ProgressSerializer(picture).data)


routes = {"map-pins": MapPins, "progress": Progress}
