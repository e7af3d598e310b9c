from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.release import forms, queries, services
from inspections.release.gate import readiness_of
from inspections.release.models import Release, ReleasedPiece, WaivedBlocker, Waiver
from inspections.welds.models import Piece
from qa_project.core.access import require_role, roles_of
from qa_project.core.api.base import ProjectViewSet, SentenceField
from qa_project.core.api.form_input import body_of
from qa_project.core.forms import ReasonForm
from qa_project.core.models import Role


class OwedItemSerializer(serializers.Serializer[Any]):
    subject = serializers.CharField()
    code = serializers.CharField()
    title = SentenceField()
    state = serializers.CharField()
    owner = serializers.CharField()
    clause = serializers.CharField()
    reason = SentenceField()
    note = SentenceField(allow_null=True)


class BlockerSerializer(serializers.Serializer[Any]):
    fingerprint = serializers.CharField()
    requirement = serializers.IntegerField(source="row.pk", allow_null=True)
    item = OwedItemSerializer(source="as_json")
    waiver = serializers.IntegerField(source="waived.waiver_id", allow_null=True)


class ReadinessSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField(source="piece.pk")
    mark = serializers.CharField(source="piece.mark")
    standing = serializers.CharField(help_text="held, ready, released or affected")
    may_be_released = serializers.BooleanField()
    release = serializers.IntegerField(source="line.release_id", allow_null=True)
    blockers = BlockerSerializer(many=True)


class PieceReadiness(ProjectViewSet):
    """For each piece, by its id: may it be released, and if not, who must do what?"""

    queryset = Piece.objects.all()
    serializer_class = ReadinessSerializer
    filterset_class = queries.ReadinessFilter

    def get_serializer(self, *given: Any, **options: Any) -> Any:
        if given:
            given = (readiness_of(given[0]) if options.get("many") else readiness_of([given[0]])[0],)
        return super().get_serializer(*given, **options)


class WaivedBlockerSerializer(serializers.ModelSerializer[WaivedBlocker]):
    item = OwedItemSerializer(source="stood")

    class Meta:
        model = WaivedBlocker
        fields = ["id", "waiver", "item", "lapsed_at"]


class WaiverSerializer(serializers.ModelSerializer[Waiver]):
    piece_id = serializers.IntegerField()
    granted_by = serializers.CharField(source="granted_by.username")
    is_in_force = serializers.BooleanField()
    blockers = WaivedBlockerSerializer(many=True)

    class Meta:
        model = Waiver
        exclude = ["project", "piece"]


class Waivers(ProjectViewSet):
    queryset = queries.waivers()
    serializer_class = WaiverSerializer

    @extend_schema(request=body_of(forms.WaiverForm), responses={201: WaiverSerializer})
    def create(self, request: Request, code: str) -> Response:
        """`blockers` are fingerprints from the piece's readiness."""
        require_role(roles_of(self.user, self.project), [Role.ENGINEER])
        values = self.cleaned(forms.WaiverForm)
        return self.answer(services.waive(self.user, values.pop("piece_id"), **values), 201)

    @extend_schema(request=body_of(ReasonForm))
    @action(detail=True, methods=["post"])
    def withdraw(self, request: Request, code: str, pk: int) -> Response:
        return self.answer(services.withdraw_waiver(self.user, self.get_object(), **self.cleaned(ReasonForm)))


class ReleasedPieceSerializer(serializers.ModelSerializer[ReleasedPiece]):
    piece_id = serializers.IntegerField()
    waived = WaivedBlockerSerializer(many=True)
    findings = OwedItemSerializer(many=True)

    class Meta:
        model = ReleasedPiece
        fields = ["id", "piece_id", "mark", "waived", "is_latest", "affected_at", "findings"]


class ReleaseSerializer(serializers.ModelSerializer[Release]):
    scope = serializers.CharField(help_text="piece, shipment or storey")
    released_by = serializers.CharField(source="released_by.username")
    is_affected = serializers.BooleanField()
    pieces = ReleasedPieceSerializer(source="lines", many=True)

    class Meta:
        model = Release
        exclude = ["project"]


class Releases(ProjectViewSet):
    queryset = queries.releases_in_full()
    serializer_class = ReleaseSerializer

    @extend_schema(request=body_of(forms.ReleaseForm), responses={201: ReleaseSerializer})
    def create(self, request: Request, code: str) -> Response:
        """Give `storey`, or `pieces` (ids) or `marks`. Several pieces are a shipment, and need a `name`."""
        require_role(roles_of(self.user, self.project), [Role.QA])
        return self.answer(
            forms.release_as_asked(self.user, self.project, **self.cleaned(forms.ReleaseForm)), 201
        )


routes = {"readiness": PieceReadiness, "releases": Releases, "waivers": Waivers}
