import django_filters
from django.http import FileResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.photos import services
from inspections.photos.forms import ResultPhotosForm
from inspections.photos.models import ResultPhoto
from inspections.welds.filters import IdFilter
from qa_project.core import attachments
from qa_project.core.api.base import ProjectViewSet
from qa_project.core.api.form_input import body_of


class ResultPhotoSerializer(serializers.ModelSerializer[ResultPhoto]):
    name = serializers.CharField(source="attachment.name")
    size = serializers.IntegerField(source="attachment.size")
    sha256 = serializers.CharField(source="attachment.sha256")
    added_by = serializers.CharField(source="attachment.stored_by.username")
    added_at = serializers.DateTimeField(source="attachment.stored_at")

    class Meta:
        model = ResultPhoto
        exclude = ["project", "attachment"]


class ResultPhotoFilter(django_filters.FilterSet):
    inspection = IdFilter(field_name="inspection_id")
    joint_check = IdFilter(field_name="joint_check_id")
    weld = IdFilter(field_name="inspection__weld_id")
    joint = IdFilter(field_name="joint_check__joint_id")


class ResultPhotos(ProjectViewSet):
    """Photos of results. They are never changed or deleted."""

    queryset = ResultPhoto.objects.select_related("attachment__stored_by")
    serializer_class = ResultPhotoSerializer
    filterset_class = ResultPhotoFilter

    @extend_schema(
        request={"multipart/form-data": body_of(ResultPhotosForm)},
        responses={201: ResultPhotoSerializer(many=True)},
    )
    def create(self, request: Request, code: str) -> Response:
        """Name `inspection` or `joint_check`. A file that the result already has is not added again."""
        return self.answer_all(services.add_photos(self.user, **self.cleaned(ResultPhotosForm)), 201)

    @extend_schema(responses={(200, "image/jpeg"): OpenApiTypes.BINARY})
    @action(detail=True)
    def download(self, request: Request, code: str, pk: int) -> FileResponse:
        return attachments.download(self.get_object().attachment)


routes = {"photos": ResultPhotos}
