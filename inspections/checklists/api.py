from collections.abc import Callable
from typing import Any

from drf_spectacular.utils import extend_schema, inline_serializer
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.checklists import forms, queries, relaxation, services, sheets, unrecorded
from inspections.checklists.filters import PieceIdFilter, RecordFilter
from inspections.checklists.models import ChecklistRecord, DeclaredTask, FitUpRelaxation, WeldingReading
from inspections.checklists.pages import current_values
from inspections.checklists.readings import judge_readings
from inspections.ndt.filters import WeldIdFilter
from inspections.rulebook.queries import project_book
from inspections.rules import checklists as rules
from qa_project.core.api.base import ProjectViewSet, SentenceField
from qa_project.core.api.form_input import body_of
from qa_project.core.errors import Conflict
from qa_project.core.forms import ReasonForm
from qa_project.kit.messages import Text

UNPAGED: dict[str, Any] = {"detail": False, "pagination_class": None, "filterset_class": None}


class EntrySerializer(serializers.ModelSerializer[Any]):
    entered_by = serializers.CharField(source="entered_by.username")
    superseded_by = serializers.IntegerField(source="superseded_by.pk", allow_null=True, default=None)


class InspectedSerializer(EntrySerializer):
    inspector = serializers.CharField(source="inspector.username")


class EntryViewSet(ProjectViewSet):
    """Entries are never edited or deleted; `correct` supersedes or voids one."""

    def corrected(self, form_class: Any, correct: Callable[..., Any]) -> Response:
        original = self.get_object()
        values = self.cleaned(form_class, current=current_values(form_class, original))
        return self.answer(correct(self.user, original, **values), 201)


class ChecklistRecordSerializer(InspectedSerializer):
    verdict = serializers.CharField()

    class Meta:
        model = ChecklistRecord
        exclude = ["project"]


class ChecklistTaskSerializer(serializers.Serializer[rules.Task]):
    code = serializers.CharField()
    stage = serializers.CharField()
    title = serializers.SerializerMethodField()
    qc = serializers.CharField()
    qa = serializers.CharField()

    def get_title(self, task: rules.Task) -> str:
        return SentenceField().to_representation(Text(task.title))


class WorkDaySerializer(serializers.Serializer[queries.WorkDay]):
    day = serializers.DateField()
    welds = serializers.IntegerField()
    joints = serializers.IntegerField()
    rounds = serializers.SerializerMethodField()
    missing = serializers.ListField(child=serializers.CharField())

    def get_rounds(self, day: queries.WorkDay) -> list[int]:
        return [record.pk for record in day.rounds]


def _ids() -> serializers.ListField:
    return serializers.ListField(child=serializers.IntegerField())


class ChecklistRecords(EntryViewSet):
    queryset = queries.listed_records().select_related("entered_by")
    serializer_class = ChecklistRecordSerializer
    filterset_class = RecordFilter

    @extend_schema(request=body_of(forms.ChecklistRecordForm))
    def create(self, request: Request, code: str) -> Response:
        """One stage of a `weld`, the other inspections of a `piece`, or with neither a daily round."""
        values = self.cleaned(forms.ChecklistRecordForm)
        return self.answer(services.record_check(self.user, self.project, **values), 201)

    @extend_schema(request=body_of(forms.ChecklistCorrectionForm))
    @action(detail=True, methods=["post"])
    def correct(self, request: Request, code: str, pk: int) -> Response:
        return self.corrected(forms.ChecklistCorrectionForm, services.correct_check)

    @extend_schema(
        request=body_of(forms.BeforeWeldingForm), responses={201: ChecklistRecordSerializer(many=True)}
    )
    @action(methods=["post"], url_path="before-welding", **UNPAGED)
    def before_welding(self, request: Request, code: str) -> Response:
        """Every task is in order on these welds, but for the exceptions."""
        values = self.cleaned(forms.BeforeWeldingForm)
        return self.answer_all(sheets.finish_before_welding(self.user, self.project, **values), 201)

    @extend_schema(
        request=body_of(forms.AfterWeldingForm),
        responses={
            201: inline_serializer("AfterWelding", {"inspections": _ids(), "checklist_records": _ids()})
        },
    )
    @action(methods=["post"], url_path="after-welding", **UNPAGED)
    def after_welding(self, request: Request, code: str) -> Response:
        """Records each weld's VT result, and its other inspections where it owes any."""
        results, checks = sheets.finish_after_welding(
            self.user, self.project, **self.cleaned(forms.AfterWeldingForm)
        )
        made = {"inspections": [result.pk for result in results], "checklist_records": [c.pk for c in checks]}
        return Response(made, status=201)

    @extend_schema(request=body_of(forms.ReadyForm), responses={204: None})
    @action(methods=["post"], **UNPAGED)
    def ready(self, request: Request, code: str) -> Response:
        """The contractor presents fit-ups, or says that what was rejected is mended."""
        services.call_inspector(self.user, **self.cleaned(forms.ReadyForm))
        return Response(status=204)

    @extend_schema(
        request=body_of(forms.UnrecordedDecisionForm),
        responses=inline_serializer("UnrecordedDecision", {"disposed": serializers.IntegerField()}),
    )
    @action(methods=["post"], url_path="dispose-unrecorded", **UNPAGED)
    def dispose_unrecorded(self, request: Request, code: str) -> Response:
        """The engineer lets welds stand that have no before-welding record."""
        values = self.cleaned(forms.UnrecordedDecisionForm)
        return Response({"disposed": unrecorded.dispose_unrecorded(self.user, self.project, **values)})

    @extend_schema(responses=ChecklistTaskSerializer(many=True))
    @action(methods=["get"], **UNPAGED)
    def tasks(self, request: Request, code: str) -> Response:
        book = project_book(self.project)
        tasks: Any = [task for stage in rules.Stage for task in rules.tasks_of(book, stage)]
        return Response(ChecklistTaskSerializer(tasks, many=True).data)

    @extend_schema(responses=WorkDaySerializer(many=True))
    @action(methods=["get"], **UNPAGED)
    def days(self, request: Request, code: str) -> Response:
        """Each day of work, its rounds, and the roles that made none."""
        days: Any = queries.work_days(self.project, project_book(self.project))
        return Response(WorkDaySerializer(days, many=True).data)


class WeldingReadingSerializer(InspectedSerializer):
    heat_input = serializers.FloatField(allow_null=True)

    class Meta:
        model = WeldingReading
        exclude = ["project"]


class ComparedReadingSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    value = serializers.FloatField()
    limit = serializers.CharField()
    within = serializers.BooleanField(allow_null=True)


class WeldingReadings(EntryViewSet):
    queryset = WeldingReading.objects.select_related(
        "weld__piece", "inspector", "entered_by", "superseded_by"
    )
    serializer_class = WeldingReadingSerializer
    filterset_class = WeldIdFilter

    @extend_schema(request=body_of(forms.ReadingForm))
    def create(self, request: Request, code: str) -> Response:
        return self.answer(services.record_reading(self.user, **self.cleaned(forms.ReadingForm)), 201)

    @extend_schema(request=body_of(forms.ReadingCorrectionForm))
    @action(detail=True, methods=["post"])
    def correct(self, request: Request, code: str, pk: int) -> Response:
        return self.corrected(forms.ReadingCorrectionForm, services.correct_reading)

    @extend_schema(responses=ComparedReadingSerializer(many=True))
    @action(detail=True, pagination_class=None, filterset_class=None)
    def comparison(self, request: Request, code: str, pk: int) -> Response:
        """Each value against the WPS in force on the reading's day."""
        [judged] = judge_readings(self.project, project_book(self.project), [self.get_object()])
        return Response(ComparedReadingSerializer(judged.compared, many=True).data)


class DeclaredTaskSerializer(serializers.ModelSerializer[DeclaredTask]):
    class Meta:
        model = DeclaredTask
        exclude = ["project"]


class DeclaredTasks(ProjectViewSet):
    queryset = DeclaredTask.objects.all()
    serializer_class = DeclaredTaskSerializer
    filterset_class = PieceIdFilter

    @extend_schema(request=body_of(forms.DeclarationForm), responses={201: DeclaredTaskSerializer(many=True)})
    def create(self, request: Request, code: str) -> Response:
        return self.answer_all(
            services.declare(self.user, self.project, **self.cleaned(forms.DeclarationForm)), 201
        )

    @extend_schema(request=body_of(ReasonForm), responses={204: None})
    @action(detail=True, methods=["post"])
    def withdraw(self, request: Request, code: str, pk: int) -> Response:
        services.withdraw_task(self.user, self.get_object(), **self.cleaned(ReasonForm))
        return Response(status=204)


class FitUpRelaxationSerializer(serializers.ModelSerializer[FitUpRelaxation]):
    end_reason = SentenceField(allow_null=True)

    class Meta:
        model = FitUpRelaxation
        exclude = ["project", "granted_by", "after_record"]


class FitUpRelaxations(ProjectViewSet):
    queryset = FitUpRelaxation.objects.all()
    serializer_class = FitUpRelaxationSerializer

    @extend_schema(request=body_of(forms.RelaxationForm))
    def create(self, request: Request, code: str) -> Response:
        return self.answer(relaxation.relax(self.user, **self.cleaned(forms.RelaxationForm)), 201)

    @extend_schema(request=body_of(ReasonForm))
    @action(detail=True, methods=["post"])
    def end(self, request: Request, code: str, pk: int) -> Response:
        granted = self.get_object()
        if granted.ended_on:
            raise Conflict(Text("This relaxation has already ended."))
        return self.answer(relaxation.restore(self.user, granted.welder, **self.cleaned(ReasonForm)))


routes = {
    "checklist-records": ChecklistRecords,
    "welding-readings": WeldingReadings,
    "declared-tasks": DeclaredTasks,
    "fit-up-relaxations": FitUpRelaxations,
}
