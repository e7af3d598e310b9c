from typing import Any, cast

from django.core.exceptions import ValidationError
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers, viewsets
from rest_framework.request import Request
from rest_framework.response import Response

from qa_project.core import health
from qa_project.core.api.base import SentenceField
from qa_project.core.models import Job, User
from qa_project.core.oversight import queries, services
from qa_project.core.oversight.forms import JobFilterForm


class WatchedJobSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField(source="job.pk")
    project = serializers.CharField(source="job.project.code")
    kind = serializers.CharField(source="job.kind")
    state = serializers.ChoiceField(Job.State.choices, source="job.state")
    percent = serializers.IntegerField()
    attempt = serializers.IntegerField(source="job.attempt")
    last_attempt = serializers.IntegerField(source="job.last_attempt")
    parts = serializers.IntegerField(source="job.part_count")
    parts_done = serializers.IntegerField()
    part_attempts = serializers.IntegerField()
    silent_seconds = serializers.IntegerField(allow_null=True)
    reason = SentenceField(source="job.error", allow_null=True)
    requested_by = serializers.CharField(source="job.requested_by.username", allow_null=True)
    created_at = serializers.DateTimeField(source="job.created_at")
    finished_at = serializers.DateTimeField(source="job.finished_at", allow_null=True)


class JobHealthSerializer(serializers.Serializer[Any]):
    database = serializers.BooleanField()
    broker = serializers.BooleanField()
    worker = serializers.BooleanField()
    queued = serializers.IntegerField()
    running = serializers.IntegerField()
    failed = serializers.IntegerField()


class AllJobs(viewsets.GenericViewSet[Any]):
    """The jobs of every project, for the installation's administrator."""

    queryset = Job.objects.none()
    serializer_class = WatchedJobSerializer

    @property
    def user(self) -> User:
        return cast(User, self.request.user)

    def initial(self, request: Request, *args: Any, **arguments: Any) -> None:
        super().initial(request, *args, **arguments)
        queries.require_administrator(self.user)

    @extend_schema(
        operation_id="all_jobs_list",
        parameters=[
            OpenApiParameter("state", enum=Job.State.values),
            OpenApiParameter("kind", enum=list(queries.KIND_TITLES)),
            OpenApiParameter("project", description="A project's code."),
        ],
    )
    def list(self, request: Request) -> Response:
        filters = JobFilterForm(request.query_params)
        if not filters.is_valid():
            raise ValidationError(filters.errors.as_data())
        page = self.paginate_queryset(queries.all_jobs(self.user, **filters.cleaned_data)) or []
        return self.get_paginated_response(self.get_serializer(queries.watched(page), many=True).data)

    @extend_schema(operation_id="all_jobs_retrieve")
    def retrieve(self, request: Request, pk: int) -> Response:
        return self._answer(pk)

    @extend_schema(operation_id="all_jobs_retry", request=None, responses={202: WatchedJobSerializer})
    def retry(self, request: Request, pk: int) -> Response:
        services.retry(self.user, self._job(pk))
        return self._answer(pk, 202)

    @extend_schema(operation_id="all_jobs_health", responses=JobHealthSerializer)
    def health(self, request: Request) -> Response:
        return Response(JobHealthSerializer(health.parts() | queries.unfinished_counts()).data)

    def _job(self, pk: int) -> Job:
        return get_object_or_404(queries.all_jobs(self.user), pk=pk)

    def _answer(self, pk: int, status: int = 200) -> Response:
        return Response(self.get_serializer(queries.watched([self._job(pk)])[0]).data, status=status)
