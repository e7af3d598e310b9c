from functools import cached_property
from typing import Any

from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.bolting import forms, queries, register, services
from inspections.bolting.filters import JointFilter, JointIdFilter, VerificationFilter
from inspections.bolting.models import BoltedJoint, JointCheck, LotVerification, Tightening
from inspections.bolting.records import Verifier
from inspections.checklists.api import UNPAGED, EntrySerializer, EntryViewSet, InspectedSerializer
from inspections.rulebook.queries import project_book
from inspections.rules.bolting import target
from inspections.rules.book import RuleBook
from qa_project.core.api.base import ProjectViewSet, SentenceField
from qa_project.core.api.form_input import body_of
from qa_project.core.audit import snapshot
from qa_project.core.forms import ReasonForm


class BoltTurnSerializer(serializers.Serializer[Any]):
    nominal = serializers.FloatField()
    least = serializers.FloatField()
    most = serializers.FloatField()


class BoltTargetSerializer(serializers.Serializer[Any]):
    """Tensions are in kN, and turns in degrees from snug tight."""

    pretension = serializers.FloatField(allow_null=True)
    test_tension = serializers.FloatField(allow_null=True)
    turn = BoltTurnSerializer(allow_null=True)
    outside = SentenceField(allow_null=True)


class BoltedJointSerializer(serializers.ModelSerializer[BoltedJoint]):
    piece = serializers.CharField(source="piece.mark")
    piece_id = serializers.IntegerField()
    target = serializers.SerializerMethodField()

    class Meta:
        model = BoltedJoint
        exclude = ["project", "key", "sort_key"]

    @cached_property
    def book(self) -> RuleBook:
        return project_book(self.context["view"].project)

    @extend_schema_field(BoltTargetSerializer)
    def get_target(self, joint: BoltedJoint) -> Any:
        return BoltTargetSerializer(target(self.book, joint.facts)).data


class BoltedJoints(ProjectViewSet):
    queryset = queries.listed_joints()
    serializer_class = BoltedJointSerializer
    filterset_class = JointFilter

    @extend_schema(request=body_of(forms.NewJointForm))
    def create(self, request: Request, code: str) -> Response:
        return self.answer(
            register.add_joint(self.user, self.project, **self.cleaned(forms.NewJointForm)), 201
        )

    @extend_schema(request=body_of(forms.JointChangeForm))
    def partial_update(self, request: Request, code: str, pk: int) -> Response:
        joint = self.get_object()
        values = self.cleaned(
            forms.JointChangeForm, current=snapshot(joint, forms.JointFactsForm.base_fields)
        )
        return self.answer(register.update_joint(self.user, joint, **values))

    @extend_schema(request=body_of(ReasonForm), responses={204: None})
    @action(detail=True, methods=["post"])
    def remove(self, request: Request, code: str, pk: int) -> Response:
        register.remove_joint(self.user, self.get_object(), **self.cleaned(ReasonForm))
        return Response(status=204)


class VerifiedSerializer(serializers.Serializer[Any]):
    """It verifies the lot only where both `shortfall` and `objection` are null."""

    least = serializers.FloatField(allow_null=True)
    shortfall = SentenceField(allow_null=True)
    objection = SentenceField(allow_null=True)


class LotVerificationSerializer(InspectedSerializer):
    outcome = serializers.SerializerMethodField()

    class Meta:
        model = LotVerification
        exclude = ["project"]

    @cached_property
    def verifier(self) -> Verifier:
        project = self.context["view"].project
        return Verifier(project, project_book(project))

    @extend_schema_field(VerifiedSerializer)
    def get_outcome(self, verification: LotVerification) -> Any:
        return VerifiedSerializer(self.verifier.judge(verification)).data


class LotVerifications(EntryViewSet):
    queryset = queries.listed_verifications()
    serializer_class = LotVerificationSerializer
    filterset_class = VerificationFilter

    @extend_schema(request=body_of(forms.LotVerificationForm))
    def create(self, request: Request, code: str) -> Response:
        values = self.cleaned(forms.LotVerificationForm)
        return self.answer(services.verify_lot(self.user, self.project, **values), 201)

    @extend_schema(request=body_of(forms.VerificationCorrectionForm))
    @action(detail=True, methods=["post"])
    def correct(self, request: Request, code: str, pk: int) -> Response:
        return self.corrected(forms.VerificationCorrectionForm, services.correct_verification)


class TighteningSerializer(EntrySerializer):
    class Meta:
        model = Tightening
        exclude = ["project"]


class Tightenings(EntryViewSet):
    queryset = queries.listed_tightenings()
    serializer_class = TighteningSerializer
    filterset_class = JointIdFilter

    @extend_schema(request=body_of(forms.TighteningForm), responses={201: TighteningSerializer(many=True)})
    def create(self, request: Request, code: str) -> Response:
        values = self.cleaned(forms.TighteningForm)
        return self.answer_all(services.record_tightening(self.user, self.project, **values), 201)

    @extend_schema(request=body_of(forms.TighteningCorrectionForm))
    @action(detail=True, methods=["post"])
    def correct(self, request: Request, code: str, pk: int) -> Response:
        return self.corrected(forms.TighteningCorrectionForm, services.correct_tightening)


class JointCheckSerializer(InspectedSerializer):
    verdict = serializers.CharField()

    class Meta:
        model = JointCheck
        exclude = ["project"]


class JointChecks(EntryViewSet):
    queryset = queries.listed_checks()
    serializer_class = JointCheckSerializer
    filterset_class = JointIdFilter

    @extend_schema(request=body_of(forms.JointCheckForm))
    def create(self, request: Request, code: str) -> Response:
        return self.answer(services.record_joint_check(self.user, **self.cleaned(forms.JointCheckForm)), 201)

    @extend_schema(
        request=body_of(forms.JointAcceptanceForm), responses={201: JointCheckSerializer(many=True)}
    )
    @action(methods=["post"], **UNPAGED)
    def accept(self, request: Request, code: str) -> Response:
        """Every task of the stage is in order on these joints. All or nothing."""
        values = self.cleaned(forms.JointAcceptanceForm)
        return self.answer_all(services.accept_joints(self.user, self.project, **values), 201)

    @extend_schema(request=body_of(forms.JointCheckCorrectionForm))
    @action(detail=True, methods=["post"])
    def correct(self, request: Request, code: str, pk: int) -> Response:
        return self.corrected(forms.JointCheckCorrectionForm, services.correct_joint_check)


routes = {
    "bolted-joints": BoltedJoints,
    "bolt-verifications": LotVerifications,
    "bolt-tightenings": Tightenings,
    "bolt-checks": JointChecks,
}
