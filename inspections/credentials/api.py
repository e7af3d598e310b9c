from functools import cached_property

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.credentials import forms, services
from inspections.credentials.models import Calibration, Equipment, InspectorCertificate
from inspections.credentials.standing import Standing, equipment_today
from inspections.welds.filters import IdFilter, ListFilter, TextFilter
from qa_project.core.api.base import ProjectViewSet
from qa_project.core.api.form_input import body_of
from qa_project.core.audit import snapshot


class PaperViewSet(ProjectViewSet):
    def corrected(self, form_class: type[forms.PaperForm]) -> Response:
        paper = self.get_object()
        values = self.cleaned(form_class, current=form_class.values_of(paper))
        return self.answer(services.correct(self.user, paper, **values))

    @extend_schema(request=body_of(forms.PaperRevocationForm))
    @action(detail=True, methods=["post"])
    def revoke(self, request: Request, code: str, pk: int) -> Response:
        """It covers no day from `revoked_from` on; with none given, no day at all."""
        paper = self.get_object()
        return self.answer(services.revoke(self.user, paper, **self.cleaned(forms.PaperRevocationForm)))


class InspectorCertificateSerializer(serializers.ModelSerializer[InspectorCertificate]):
    inspector = serializers.CharField(source="inspector.username")

    class Meta:
        model = InspectorCertificate
        exclude = ["project", "entered_by"]


class CertificateFilter(ListFilter):
    inspector = TextFilter(field_name="inspector__username")


class InspectorCertificates(PaperViewSet):
    queryset = InspectorCertificate.objects.select_related("inspector")
    serializer_class = InspectorCertificateSerializer
    filterset_class = CertificateFilter

    @extend_schema(request=body_of(forms.InspectorCertificateForm))
    def create(self, request: Request, code: str) -> Response:
        """`inspector` is a user name, and the caller if left out."""
        values = self.cleaned(forms.InspectorCertificateForm, current={"inspector": self.user.username})
        return self.answer(services.add_certificate(self.user, self.project, **values), 201)

    @extend_schema(request=body_of(forms.CertificateCorrectionForm))
    def partial_update(self, request: Request, code: str, pk: int) -> Response:
        return self.corrected(forms.CertificateCorrectionForm)


class CalibrationSerializer(serializers.ModelSerializer[Calibration]):
    class Meta:
        model = Calibration
        exclude = ["project", "entered_by"]


class CalibrationFilter(ListFilter):
    equipment = IdFilter(field_name="equipment_id")


class Calibrations(PaperViewSet):
    queryset = Calibration.objects.all()
    serializer_class = CalibrationSerializer
    filterset_class = CalibrationFilter

    @extend_schema(request=body_of(forms.CalibrationForm))
    def create(self, request: Request, code: str) -> Response:
        return self.answer(services.add_calibration(self.user, **self.cleaned(forms.CalibrationForm)), 201)

    @extend_schema(request=body_of(forms.CalibrationCorrectionForm))
    def partial_update(self, request: Request, code: str, pk: int) -> Response:
        return self.corrected(forms.CalibrationCorrectionForm)


class EquipmentSerializer(serializers.ModelSerializer[Equipment]):
    validity = serializers.SerializerMethodField(help_text="Of its calibration, today.")

    class Meta:
        model = Equipment
        exclude = ["project", "key"]

    @cached_property
    def standings(self) -> dict[Equipment, Standing]:
        return equipment_today(self.context["view"].project)

    def get_validity(self, equipment: Equipment) -> str:
        return self.standings[equipment].validity


class EquipmentViewSet(ProjectViewSet):
    queryset = Equipment.objects.all()
    serializer_class = EquipmentSerializer

    @extend_schema(request=body_of(forms.EquipmentForm))
    def create(self, request: Request, code: str) -> Response:
        return self.answer(
            services.add_equipment(self.user, self.project, **self.cleaned(forms.EquipmentForm)), 201
        )

    @extend_schema(request=body_of(forms.EquipmentChangeForm))
    def partial_update(self, request: Request, code: str, pk: int) -> Response:
        equipment, form_class = self.get_object(), forms.EquipmentChangeForm
        values = self.cleaned(form_class, current=snapshot(equipment, form_class.base_fields))
        return self.answer(services.change_equipment(self.user, equipment, **values))


routes = {
    "inspector-certificates": InspectorCertificates,
    "equipment": EquipmentViewSet,
    "calibrations": Calibrations,
}
