from typing import Any

from rest_framework import serializers

from inspections.rules.findings import Computed
from qa_project.core.api.base import SentenceField

VERDICTS = [verdict.value for verdict in Computed]


class MeasuredFindingSerializer(serializers.Serializer[Any]):
    outcome = serializers.CharField(source="verdict", help_text=", ".join(VERDICTS))
    text = SentenceField()
    indication = serializers.IntegerField(allow_null=True)
    rating = serializers.IntegerField(allow_null=True)
    ut_class = serializers.CharField()


class ComputedVerdictSerializer(serializers.Serializer[Any]):
    outcome = serializers.CharField(source="verdict", help_text=", ".join(VERDICTS))
    clause = serializers.CharField(source="table.clause")
    table_confirmed = serializers.BooleanField(source="table.confirmed")
    findings = MeasuredFindingSerializer(many=True)
