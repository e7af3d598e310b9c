from typing import Any, cast

from django.db.models import QuerySet
from django.http import FileResponse
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from qa_project.core import attachments, audit, jobs, notices, services
from qa_project.core.api.base import ProjectMixin, ProjectViewSet, SentenceField
from qa_project.core.api.form_input import body_of, clean_body
from qa_project.core.forms import MemberForm, NewProjectForm, ProjectDetailsForm, RolesForm
from qa_project.core.models import Attachment, AuditEntry, Job, Membership, Notice, Project, User


class ProjectSerializer(serializers.ModelSerializer[Project]):
    class Meta:
        model = Project
        fields = ["id", "code", *services.PROJECT_DETAILS, "rulebook", "rulebook_version"]


class Projects(mixins.ListModelMixin, mixins.RetrieveModelMixin, viewsets.GenericViewSet[Project]):
    queryset = Project.objects.none()
    serializer_class = ProjectSerializer
    lookup_field = "code"

    def get_queryset(self) -> QuerySet[Project]:
        return Project.objects.visible_to(cast(User, self.request.user))

    @extend_schema(request=body_of(NewProjectForm))
    def create(self, request: Request) -> Response:
        project = services.create_project(
            cast(User, request.user), **clean_body(NewProjectForm, body=request.data)
        )
        return Response(ProjectSerializer(project).data, status=201)

    @extend_schema(request=body_of(ProjectDetailsForm))
    def partial_update(self, request: Request, code: str) -> Response:
        project = self.get_object()
        current = audit.snapshot(project, services.PROJECT_DETAILS)
        details = clean_body(ProjectDetailsForm, body=request.data, current=current)
        return Response(
            ProjectSerializer(services.update_project(cast(User, request.user), project, **details)).data
        )


class MemberSerializer(serializers.ModelSerializer[Membership]):
    username = serializers.CharField(source="user.username")
    full_name = serializers.CharField(source="user.full_name")
    roles = serializers.ListField(child=serializers.CharField())
    suspended_roles = serializers.ListField(
        child=serializers.CharField(),
        help_text="Those of `roles` that a tie to the contractor keeps from use.",
    )

    class Meta:
        model = Membership
        fields = ["id", "username", "full_name", "roles", "suspended_roles"]


class Members(ProjectViewSet):
    queryset = Membership.objects.select_related("user")
    serializer_class = MemberSerializer

    @extend_schema(request=body_of(MemberForm))
    def create(self, request: Request, code: str) -> Response:
        return self.answer(services.add_member(self.user, self.project, **self.cleaned(MemberForm)), 201)

    @extend_schema(request=body_of(RolesForm))
    def partial_update(self, request: Request, code: str, pk: int) -> Response:
        return self.answer(services.set_roles(self.user, self.get_object(), self.cleaned(RolesForm)["roles"]))

    def destroy(self, request: Request, code: str, pk: int) -> Response:
        services.remove_member(self.user, self.get_object())
        return Response(status=204)


class AuditEntrySerializer(serializers.ModelSerializer[AuditEntry]):
    class Meta:
        model = AuditEntry
        exclude = ["project"]


class AuditEntries(ProjectViewSet):
    queryset = AuditEntry.objects.all()
    serializer_class = AuditEntrySerializer
    filterset_fields = ["subject_type", "subject_id", "action"]


class JobSerializer(serializers.ModelSerializer[Job]):
    reason = SentenceField(source="error", allow_null=True)
    percent = serializers.SerializerMethodField()

    class Meta:
        model = Job
        fields = ["id", "kind", "state", "percent", "reason", "attempt", "created_at", "finished_at"]

    def get_percent(self, job: Job) -> int:
        return jobs.percent_done(job)


class Jobs(ProjectViewSet):
    queryset = Job.objects.filter(parent=None)
    serializer_class = JobSerializer

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def retry(self, request: Request, code: str, pk: int) -> Response:
        return self.answer(jobs.retry(self.user, self.get_object()), 202)


class NoticeSerializer(serializers.ModelSerializer[Notice]):
    text = SentenceField()

    class Meta:
        model = Notice
        fields = ["id", "text", "url", "created_at", "read_at"]


class Notices(mixins.ListModelMixin, ProjectMixin):
    queryset = Notice.objects.all()
    serializer_class = NoticeSerializer

    def get_queryset(self) -> QuerySet[Any]:
        return super().get_queryset().filter(user=self.request.user.pk)

    @extend_schema(request=None, responses={204: None})
    @action(detail=False, methods=["post"])
    def read(self, request: Request, code: str) -> Response:
        notices.mark_read(self.user, self.project)
        return Response(status=204)


class AttachmentSerializer(serializers.ModelSerializer[Attachment]):
    class Meta:
        model = Attachment
        fields = ["id", "name", "content_type", "size", "sha256", "stored_at"]


class Files(ProjectViewSet):
    queryset = Attachment.objects.all()
    serializer_class = AttachmentSerializer

    @extend_schema(responses={(200, "application/octet-stream"): OpenApiTypes.BINARY})
    @action(detail=True)
    def download(self, request: Request, code: str, pk: int) -> FileResponse:
        return attachments.download(self.get_object())


site_urlpatterns = [
    path("projects/", Projects.as_view({"get": "list", "post": "create"}), name="api-projects"),
    path(
        "projects/<slug:code>/",
        Projects.as_view({"get": "retrieve", "patch": "partial_update"}),
        name="api-project",
    ),
]
routes = {"members": Members, "audit-entries": AuditEntries, "jobs": Jobs, "notices": Notices, "files": Files}
