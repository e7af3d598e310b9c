from functools import cached_property
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext
from drf_spectacular.extensions import OpenApiSerializerFieldExtension
from rest_framework import serializers

from design_checks import queries
from design_checks.engine.check import Check
from design_checks.engine.registry import checks
from design_checks.engine.result import Result
from design_checks.engine.units import SYSTEMS, System
from design_checks.models import CheckReview, CheckRevision, CheckSheet, DesignCheck, DesignValue
from qa_project.core.api.base import SentenceField
from qa_project.kit import display


def summary_of(result: Result, units: System = "si") -> dict[str, Any]:
    return result.summary(gettext, units)


class InputsField(serializers.JSONField):
    """The input of any check."""


class InputsSchema(OpenApiSerializerFieldExtension):
    target_class = InputsField

    def get_name(self) -> str:
        return "DesignInputs"

    def map_serializer_field(self, auto_schema: Any, direction: Any) -> dict[str, Any]:
        return {"oneOf": [check.json_schema() for check in checks().values()]}


class CalculationSerializer(serializers.Serializer[Any]):
    inputs = InputsField()


class UnsavedCalculationSerializer(CalculationSerializer):
    units = serializers.ChoiceField(list(SYSTEMS), required=False, help_text="Of the result; si by default.")


class DesignCheckBodySerializer(CalculationSerializer):
    title = serializers.CharField(required=False)
    note = serializers.CharField(required=False)
    submit = serializers.BooleanField(required=False, help_text="Submit it for review at once.")


class DesignCheckRevisionBodySerializer(DesignCheckBodySerializer):
    revision = serializers.IntegerField(required=False, help_text="The one that you started from.")


class CheckKindSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    title = serializers.SerializerMethodField()
    family = serializers.CharField()
    methods = serializers.DictField(child=serializers.ListField(child=serializers.CharField()))
    example = serializers.JSONField()
    schema = serializers.JSONField(source="json_schema")

    def get_title(self, check: Check) -> str:
        return gettext(check.title)


class CheckKindsSerializer(serializers.Serializer[Any]):
    results = CheckKindSerializer(many=True)
    next = serializers.CharField(allow_null=True)


class CheckReviewSerializer(serializers.ModelSerializer[CheckReview]):
    decided_by = serializers.CharField(source="decided_by.username")
    objections = serializers.ListField(child=SentenceField())

    class Meta:
        model = CheckReview
        exclude = ["project", "revision"]


class CheckRevisionSerializer(serializers.ModelSerializer[CheckRevision]):
    prepared_by = serializers.CharField(source="prepared_by.username")
    standing = serializers.CharField()
    review = CheckReviewSerializer(allow_null=True)
    result = serializers.SerializerMethodField()
    outdated = serializers.SerializerMethodField(help_text="How today's result differs, or null.")

    class Meta:
        model = CheckRevision
        exclude = ["project", "stored_result"]

    @cached_property
    def _values(self) -> queries.Values:
        return queries.project_values(self.context["view"].project)

    def get_result(self, revision: CheckRevision) -> dict[str, Any]:
        return summary_of(revision.result)

    def get_outdated(self, revision: CheckRevision) -> str | None:
        if self.context["view"].action == "list" and not queries.outdated_among([revision], self._values):
            return None
        drift = queries.drift_of(revision, self._values)
        return display.say(drift.text) if drift else None


class DesignCheckSerializer(serializers.ModelSerializer[DesignCheck]):
    verdict = serializers.CharField(source="current.verdict", help_text="An approval never changes it.")
    revision = serializers.IntegerField(source="current.sequence")
    latest = CheckRevisionSerializer(source="current")
    overturned = SentenceField(
        allow_null=True, help_text="Set while the approved revision gives another verdict."
    )

    class Meta:
        model = DesignCheck
        fields = [
            *("id", "number", "title", "kind", "status", "verdict", "revision", "in_force", "latest"),
            "overturned",
        ]


class JobSerializer(serializers.ModelSerializer[Any]):
    """Of a record that a job completes. `route` names its own address."""

    route: str
    url = serializers.SerializerMethodField()
    state = serializers.CharField(source="job.state")
    reason = SentenceField(source="job.error", allow_null=True)

    def get_url(self, record: Any) -> str:
        address = reverse(f"api-{self.route}-detail", args=[record.project.code, record.pk])
        return self.context["request"].build_absolute_uri(address)


class CheckSheetSerializer(JobSerializer):
    route = "design-checks/sheets"
    download = serializers.SerializerMethodField()

    class Meta:
        model = CheckSheet
        fields = ["id", "url", "revision", "language", "units", "state", "reason", "download"]

    def get_download(self, sheet: CheckSheet) -> str | None:
        return f"{self.get_url(sheet)}download/" if sheet.file_id else None


class DesignValueSerializer(serializers.ModelSerializer[DesignValue]):
    decided_by = serializers.CharField(source="decided_by.username")

    class Meta:
        model = DesignValue
        exclude = ["project"]
