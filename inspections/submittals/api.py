from typing import Any

from django.core.exceptions import ValidationError
from django.http import HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.submittals import forms, gate, packages, queries, services, viewer
from inspections.submittals.models import (
    DocumentExemption,
    Package,
    PinnedComment,
    Revision,
    Submittal,
    SubmittalReview,
)
from inspections.submittals.review_views import stamped_download
from qa_project.core.api.base import ProjectViewSet, SentenceField
from qa_project.core.api.form_input import body_of, clean_body
from qa_project.core.attachments import download
from qa_project.core.forms import ReasonForm
from qa_project.kit.messages import InputError, Text


class SubmittalReviewSerializer(serializers.ModelSerializer[SubmittalReview]):
    decided_by = serializers.CharField(source="decided_by.username")
    objections = serializers.ListField(child=SentenceField())

    class Meta:
        model = SubmittalReview
        exclude = ["project"]


class PinnedCommentSerializer(serializers.ModelSerializer[PinnedComment]):
    author = serializers.CharField(source="author.username")

    class Meta:
        model = PinnedComment
        exclude = ["project"]


class SubmittalRevisionSerializer(serializers.ModelSerializer[Revision]):
    standing = serializers.CharField()
    file_name = serializers.CharField(source="file.name")
    sha256 = serializers.CharField(source="file.sha256")
    submitted_by = serializers.CharField(source="submitted_by.username")
    pieces = serializers.ListField(child=serializers.CharField(), source="pieces.all")
    review = SubmittalReviewSerializer(allow_null=True)
    comments = PinnedCommentSerializer(many=True)

    class Meta:
        model = Revision
        exclude = ["project"]


class SubmittalSerializer(serializers.ModelSerializer[Submittal]):
    revision = serializers.CharField(source="latest.label")
    turn = serializers.CharField(help_text="The role that must act, or blank.")
    overdue = serializers.SerializerMethodField()

    class Meta:
        model = Submittal
        fields = [
            *("id", "number", "kind", "title", "revision", "status", "turn", "due_on", "overdue"),
            *("latest", "in_force", "revisions", "is_reopened"),
        ]

    def get_overdue(self, submittal: Submittal) -> bool:
        return bool(submittal.due_on and submittal.due_on < submittal.project.today())


class CoveredPieceSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    mark = serializers.CharField()
    already_made = serializers.BooleanField(help_text="Approving this revision would flag it.")


class RequiredDocumentSerializer(serializers.Serializer[Any]):
    kind = serializers.CharField(source="required.kind")
    title = serializers.CharField(source="required.title")
    party = serializers.CharField(source="required.party")
    clause = serializers.CharField(source="required.clause")
    timing = serializers.CharField(source="required.timing")
    state = serializers.CharField()
    is_missing = serializers.BooleanField()
    approved = serializers.IntegerField()
    in_review = serializers.IntegerField()
    pieces_without = serializers.IntegerField()


class Submittals(ProjectViewSet):
    queryset = queries.listed_submittals().prefetch_related("revisions")
    serializer_class = SubmittalSerializer
    filterset_class = forms.SubmittalFilter

    @extend_schema(request={"multipart/form-data": body_of(forms.SubmittalForm)})
    def create(self, request: Request, code: str) -> Response:
        """A known number adds a revision. Decide on it at `submittal-revisions/{latest}/review/`."""
        revision = services.submit(self.user, self.project, **self.cleaned(forms.SubmittalForm))
        return self.answer(revision.submittal, 201)

    @extend_schema(request=body_of(ReasonForm))
    @action(detail=True, methods=["post"])
    def withdraw(self, request: Request, code: str, pk: int) -> Response:
        return self.answer(services.withdraw(self.user, self.get_object(), **self.cleaned(ReasonForm)))

    @extend_schema(request=body_of(forms.LetStandForm))
    @action(detail=True, methods=["post"], url_path="let-stand")
    def let_stand(self, request: Request, code: str, pk: int) -> Response:
        submittal = self.get_object()
        services.let_stand(self.user, submittal, **self.cleaned(forms.LetStandForm))
        return self.answer(submittal)

    @extend_schema(responses=RequiredDocumentSerializer(many=True))
    @action(detail=False, pagination_class=None, filterset_class=None)
    def required(self, request: Request, code: str) -> Response:
        return Response(RequiredDocumentSerializer(queries.document_statuses(self.project), many=True).data)


class Revisions(ProjectViewSet):
    queryset = queries.full_revisions().prefetch_related("pieces", "comments__author")
    serializer_class = SubmittalRevisionSerializer

    @extend_schema(request=body_of(forms.SubmittalReviewForm))
    @action(detail=True, methods=["post"])
    def review(self, request: Request, code: str, pk: int) -> Response:
        revision = self.get_object()
        services.review(self.user, revision, **self.cleaned(forms.SubmittalReviewForm))
        return self.answer(revision)

    @extend_schema(request=body_of(forms.ReviewManyForm), responses=SubmittalRevisionSerializer(many=True))
    @action(detail=False, methods=["post"], url_path="review-many", pagination_class=None)
    def review_many(self, request: Request, code: str) -> Response:
        values = self.cleaned(forms.ReviewManyForm)
        services.review_many(self.user, self.project, **values)
        return self.answer_all(values["revisions"])

    @extend_schema(request=body_of(forms.PinnedCommentForm), responses={201: PinnedCommentSerializer})
    @action(detail=True, methods=["post"])
    def comments(self, request: Request, code: str, pk: int) -> Response:
        comment = services.pin_comment(self.user, self.get_object(), **self.cleaned(forms.PinnedCommentForm))
        return Response(PinnedCommentSerializer(comment).data, status=201)

    @extend_schema(responses=CoveredPieceSerializer(many=True))
    @action(detail=True, pagination_class=None)
    def pieces(self, request: Request, code: str, pk: int) -> Response:
        revision = self.get_object()
        made = set(gate.made_to_earlier(revision))
        covered = queries.covered_pieces(revision).order_by("sort_key")
        return Response([{"id": p.pk, "mark": p.mark, "already_made": p in made} for p in covered])

    @extend_schema(responses=OpenApiTypes.BINARY)
    @action(detail=True)
    def original(self, request: Request, code: str, pk: int) -> HttpResponseBase:
        return download(self.get_object().file)

    @extend_schema(responses={(200, "application/pdf"): OpenApiTypes.BINARY})
    @action(detail=True)
    def stamped(self, request: Request, code: str, pk: int) -> HttpResponseBase:
        return stamped_download(self.get_object())

    @extend_schema(
        parameters=[
            OpenApiParameter("page", int),
            OpenApiParameter("size", enum=["normal", "large"]),
            OpenApiParameter("against", int, description="Another revision, to lay this one over."),
        ],
        responses={(200, "image/png"): OpenApiTypes.BINARY},
    )
    @action(detail=True)
    def image(self, request: Request, code: str, pk: int) -> HttpResponseBase:
        return viewer.image_response(request, self.get_object())


class PackageSerializer(serializers.ModelSerializer[Package]):
    rows = serializers.SerializerMethodField(help_text="As read from the names. Correct them and confirm.")
    left_out = serializers.ListField(child=SentenceField())

    class Meta:
        model = Package
        fields = ["id", "kind", "rows", "left_out", "uploaded_at", "closed_at"]

    @extend_schema_field(serializers.ListField(child=serializers.DictField()))
    def get_rows(self, package: Package) -> list[dict[str, Any]]:
        return [{"file": file.pk, **vars(reading)} for file, reading in packages.readings(package)]


class Packages(ProjectViewSet):
    queryset = Package.objects.prefetch_related("files")
    serializer_class = PackageSerializer

    @extend_schema(request={"multipart/form-data": body_of(forms.PackageForm)})
    def create(self, request: Request, code: str) -> Response:
        return self.answer(packages.upload(self.user, self.project, **self.cleaned(forms.PackageForm)), 201)

    @extend_schema(
        request=body_of(forms.PackageConfirmationForm), responses={201: SubmittalSerializer(many=True)}
    )
    @action(detail=True, methods=["post"], pagination_class=None)
    def confirm(self, request: Request, code: str, pk: int) -> Response:
        package, values = self.get_object(), self.cleaned(forms.PackageConfirmationForm)
        if not isinstance(values["rows"], list) or len(values["rows"]) > packages.MOST_FILES:
            raise InputError(Text("Send a list with a row for each file."), "rows")
        values["rows"] = [self._row(number, row) for number, row in enumerate(values["rows"], 1)]
        submitted = [revision.submittal for revision in packages.confirm(self.user, package, **values)]
        return Response(SubmittalSerializer(submitted, many=True).data, status=201)

    def _row(self, number: int, row: Any) -> Any:
        try:
            return clean_body(forms.PackageRowForm, self.project, body=row)
        except ValidationError as error:
            problems = error.message_dict if hasattr(error, "error_dict") else {"": error.messages}
            raise ValidationError(
                {f"rows.{number}.{name}": texts for name, texts in problems.items()}
            ) from error

    def destroy(self, request: Request, code: str, pk: int) -> Response:
        packages.discard(self.user, self.get_object())
        return Response(status=204)


class DocumentExemptionSerializer(serializers.ModelSerializer[DocumentExemption]):
    decided_by = serializers.CharField(source="decided_by.username")

    class Meta:
        model = DocumentExemption
        exclude = ["project"]


class Exemptions(ProjectViewSet):
    queryset = DocumentExemption.objects.select_related("decided_by")
    serializer_class = DocumentExemptionSerializer

    @extend_schema(request=body_of(forms.DocumentExemptionForm))
    def create(self, request: Request, code: str) -> Response:
        values = self.cleaned(forms.DocumentExemptionForm)
        return self.answer(services.exempt(self.user, self.project, **values), 201)

    def destroy(self, request: Request, code: str, pk: int) -> Response:
        services.end_exemption(self.user, self.get_object())
        return Response(status=204)


routes = {
    "submittals": Submittals,
    "submittal-revisions": Revisions,
    "submittal-packages": Packages,
    "document-exemptions": Exemptions,
}
