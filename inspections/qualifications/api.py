from functools import cached_property
from typing import Any

from django.http import FileResponse
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.qualifications import forms, queries, services
from inspections.qualifications.models import ContinuityConfirmation, Qualification
from inspections.qualifications.services import TEST_FIELDS
from inspections.qualifications.views import certificate_download
from inspections.rulebook.queries import project_book
from inspections.rules.book import RuleBook
from inspections.welds.models import Welder
from inspections.wps.api import A_PDF
from inspections.wps.forms import RevocationForm
from qa_project.core.api.base import ProjectViewSet
from qa_project.core.api.form_input import body_of
from qa_project.core.audit import snapshot
from qa_project.core.forms import ReasonForm


class QualifiedRangeSerializer(serializers.Serializer[Any]):
    groove = serializers.ListField(
        child=serializers.CharField(), help_text="Positions; VD is vertical, downhill."
    )
    fillet = serializers.ListField(child=serializers.CharField())
    thickness_min = serializers.FloatField()
    thickness_max = serializers.FloatField(allow_null=True, help_text="Null for no upper limit.")


class QualificationSerializer(serializers.ModelSerializer[Qualification]):
    welder = serializers.CharField(source="welder.stamp")
    standard = serializers.CharField()
    standing = serializers.SerializerMethodField(help_text="Today: valid, lapsing, lapsed or revoked.")
    range = serializers.SerializerMethodField(help_text="Null where the test plate is outside the table.")

    class Meta:
        model = Qualification
        fields = [
            *("id", "welder", "standard", *TEST_FIELDS, "report", "range", "standing"),
            *("kept_on", "valid_until", "expires_on", "revoked_from", "revoked_on", "revocation_reason"),
        ]

    def get_standing(self, record: Qualification) -> str:
        return record.standing_on(self.context["view"].project.today()).value

    @extend_schema_field(QualifiedRangeSerializer(allow_null=True))
    def get_range(self, record: Qualification) -> Any:
        reach = record.credential(self.context["view"].book).range
        if reach.thickness is None:
            return None
        positions = {"groove": sorted(reach.groove), "fillet": sorted(reach.fillet)}
        ends = {"thickness_min": reach.thickness.low, "thickness_max": reach.thickness.high}
        return QualifiedRangeSerializer(positions | ends).data


class WeldingOptionSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField(source="wps.pk")
    number = serializers.CharField(source="wps.number")
    revision = serializers.IntegerField(source="wps.revision")
    welders = serializers.ListField(child=serializers.CharField())


class WelderCoverageSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    welder = serializers.CharField()
    coverage = serializers.DictField(
        child=serializers.CharField(), help_text="By WPS number: all, part or none."
    )


class Qualifications(ProjectViewSet):
    queryset = Qualification.objects.select_related("welder")
    serializer_class = QualificationSerializer
    filterset_class = forms.QualificationFilter

    @cached_property
    def book(self) -> RuleBook:
        return project_book(self.project)

    @extend_schema(request=body_of(forms.NewQualificationForm))
    def create(self, request: Request, code: str) -> Response:
        values = self.cleaned(forms.NewQualificationForm)
        return self.answer(services.add_qualification(self.user, self.project, **values), 201)

    @extend_schema(request=body_of(forms.QualificationCorrectionForm))
    def partial_update(self, request: Request, code: str, pk: int) -> Response:
        record = self.get_object()
        values = self.cleaned(forms.QualificationCorrectionForm, current=snapshot(record, TEST_FIELDS))
        return self.answer(services.correct_qualification(self.user, record, **values))

    @extend_schema(request=body_of(RevocationForm))
    @action(detail=True, methods=["post"])
    def revoke(self, request: Request, code: str, pk: int) -> Response:
        return self.answer(
            services.revoke_qualification(self.user, self.get_object(), **self.cleaned(RevocationForm))
        )

    @extend_schema(responses=A_PDF)
    @action(detail=True)
    def pdf(self, request: Request, code: str, pk: int) -> FileResponse:
        return certificate_download(self.get_object())

    @extend_schema(responses=WelderCoverageSerializer(many=True), filters=False)
    @action(detail=False)
    def matrix(self, request: Request, code: str) -> Response:
        """How much of each WPS in force each welder may weld today."""
        welders = list(self.paginate_queryset(Welder.objects.filter(project=self.project)) or ())
        procedures, cells = queries.matrix(self.project, welders)
        numbers = [wps.number for wps in procedures]
        return self.get_paginated_response(
            [
                {"id": welder.pk, "welder": welder.stamp, "coverage": dict(zip(numbers, row, strict=True))}
                for welder, row in zip(welders, cells, strict=True)
            ]
        )

    @extend_schema(
        parameters=[body_of(forms.WorkForm)], responses=WeldingOptionSerializer(many=True), filters=False
    )
    @action(detail=False, url_path="who-may-weld", pagination_class=None)
    def who_may_weld(self, request: Request, code: str) -> Response:
        """The WPSs that fit this work today, each with the welders qualified for it."""
        form = forms.WorkForm(self.project, request.query_params)
        if not form.is_valid():
            raise ValidationError({name: list(map(str, errors)) for name, errors in form.errors.items()})
        options = queries.who_may_weld(self.project, self.book, form.work(), self.project.today())
        return Response(WeldingOptionSerializer(options, many=True).data)


class ContinuityConfirmationSerializer(serializers.ModelSerializer[ContinuityConfirmation]):
    welder = serializers.CharField(source="welder.stamp")
    confirmed_by = serializers.CharField(source="confirmed_by.username")

    class Meta:
        model = ContinuityConfirmation
        exclude = ["project"]


class ContinuityConfirmations(ProjectViewSet):
    queryset = ContinuityConfirmation.objects.select_related("welder", "confirmed_by")
    serializer_class = ContinuityConfirmationSerializer

    @extend_schema(request=body_of(forms.ContinuityForm))
    def create(self, request: Request, code: str) -> Response:
        return self.answer(
            services.confirm_continuity(self.user, self.project, **self.cleaned(forms.ContinuityForm)), 201
        )

    @extend_schema(request=body_of(ReasonForm))
    @action(detail=True, methods=["post"])
    def withdraw(self, request: Request, code: str, pk: int) -> Response:
        return self.answer(
            services.withdraw_confirmation(self.user, self.get_object(), **self.cleaned(ReasonForm))
        )


routes = {"qualifications": Qualifications, "continuity-confirmations": ContinuityConfirmations}
