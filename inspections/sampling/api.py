from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.sampling import queries, services
from inspections.sampling.forms import LotFilter, ReductionForm
from inspections.sampling.models import Lot, LotMember, RateChange
from inspections.welds import services as register
from inspections.welds.filters import WelderFilter
from inspections.welds.forms import EditWelderForm, WelderForm
from inspections.welds.models import Welder
from qa_project.core.api.base import ProjectViewSet, SentenceField
from qa_project.core.api.form_input import body_of
from qa_project.core.audit import snapshot
from qa_project.core.forms import ReasonForm


class WelderSerializer(serializers.ModelSerializer[Welder]):
    changed_ut_rate = serializers.SerializerMethodField(
        help_text="Null while the rule book's own rate holds."
    )

    class Meta:
        model = Welder
        fields = ["id", "stamp", "name", "employer", "tested", "rejected", "eligible", "changed_ut_rate"]

    def get_changed_ut_rate(self, welder: Welder) -> int | None:
        running = queries.running_change(welder)
        return running.rate if running else None


class Welders(ProjectViewSet):
    queryset = queries.listed_welders()
    serializer_class = WelderSerializer
    filterset_class = WelderFilter

    @extend_schema(request=body_of(WelderForm))
    def create(self, request: Request, code: str) -> Response:
        return self.answer(register.add_welder(self.user, self.project, **self.cleaned(WelderForm)), 201)

    @extend_schema(request=body_of(EditWelderForm))
    def partial_update(self, request: Request, code: str, pk: int) -> Response:
        welder = self.get_object()
        values = self.cleaned(EditWelderForm, current=snapshot(welder, ("name", "employer")))
        return self.answer(register.update_welder(self.user, welder, **values))

    @extend_schema(request=body_of(ReductionForm))
    @action(detail=True, methods=["post"], url_path="approve-reduction")
    def approve_reduction(self, request: Request, code: str, pk: int) -> Response:
        return self.answer(
            services.approve_reduction(self.user, self.get_object(), **self.cleaned(ReductionForm)).welder
        )

    @extend_schema(request=body_of(ReasonForm))
    @action(detail=True, methods=["post"], url_path="suspend-reduction")
    def suspend_reduction(self, request: Request, code: str, pk: int) -> Response:
        welder = self.get_object()
        services.suspend_reduction(self.user, welder, **self.cleaned(ReasonForm))
        return self.answer(welder)


class RateChangeSerializer(serializers.ModelSerializer[RateChange]):
    approved_by = serializers.CharField(source="approved_by.username", allow_null=True, default=None)
    suspension_reason = SentenceField(allow_null=True)

    class Meta:
        model = RateChange
        exclude = ["project"]


class RateChanges(ProjectViewSet):
    """Reductions with the evidence that they rested on, and AISC's increases."""

    queryset = RateChange.objects.select_related("approved_by")
    serializer_class = RateChangeSerializer


class LotMemberSerializer(serializers.ModelSerializer[LotMember]):
    class Meta:
        model = LotMember
        fields = ["id", "weld", "drawn", "outcome"]


class LotSerializer(serializers.ModelSerializer[Lot]):
    welder = serializers.CharField(source="welder.stamp")
    members = LotMemberSerializer(many=True)
    is_suspended = serializers.BooleanField()

    class Meta:
        model = Lot
        exclude = ["project"]


class Lots(ProjectViewSet):
    queryset = queries.listed_lots()
    serializer_class = LotSerializer
    filterset_class = LotFilter

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def close(self, request: Request, code: str, pk: int) -> Response:
        return self.answer(services.close_lot(self.user, self.get_object()))


routes = {"welders": Welders, "rate-changes": RateChanges, "lots": Lots}
