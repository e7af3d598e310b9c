from typing import Any

from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.overview import queries
from inspections.overview.waiting import waiting_for
from inspections.requirements.models import Requirement
from qa_project.core.access import roles_of
from qa_project.core.api.base import ProjectMixin


class DashboardSerializer(serializers.Serializer[Any]):
    welds = serializers.IntegerField()
    statuses = serializers.DictField(child=serializers.IntegerField())
    coverage = serializers.ListField(child=serializers.DictField())
    outstanding = serializers.ListField(child=serializers.DictField())
    welders = serializers.ListField(child=serializers.DictField())
    storeys = serializers.ListField(child=serializers.DictField())
    waiting = serializers.ListField(child=serializers.DictField())


class Overview(ProjectMixin):
    queryset = Requirement.objects.all()
    serializer_class = DashboardSerializer

    @action(detail=False)
    def dashboard(self, request: Request, code: str) -> Response:
        figures = queries.dashboard(self.project)
        figures |= {
            "coverage": [vars(row) | {"required": row.required} for row in figures["coverage"]],
            "welders": [
                {"id": w.pk, "stamp": w.stamp, "tested": w.tested, "rejected": w.rejected}
                for w in figures["welders"]
            ],
            "storeys": [vars(row) for row in figures["storeys"]],
            "waiting": waiting_for(self.user, self.project, roles_of(self.user, self.project)),
        }
        return Response(DashboardSerializer(figures).data)


routes = {"overview": Overview}
