"""The requirement rows that the WPS and welder gates leave open."""

from django.db.models import Q, QuerySet

from inspections.requirements.models import WELD, Requirement
from inspections.rules.owed import State
from inspections.wps.gate import WELDER_CODE, WPS_CODE
from qa_project.core.models import Project

OF_THE_GATES = (
    Q(code__in=[WPS_CODE, WELDER_CODE])
    | Q(code__startswith=f"{WPS_CODE}-R")
    | Q(code__startswith=f"{WELDER_CODE}-R")
) & Q(source=WELD, method="")
UNVERIFIED = OF_THE_GATES & Q(state=State.UNPLANNED)


def open_gate_rows(project: Project) -> QuerySet[Requirement]:
    return Requirement.objects.filter(
        OF_THE_GATES, project=project, state__in=[State.FLAGGED, State.UNPLANNED]
    )


def unverified_rows(project: Project) -> QuerySet[Requirement]:
    return Requirement.objects.filter(UNVERIFIED, project=project)
