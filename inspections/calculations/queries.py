from django.db.models import QuerySet

from design_checks import queries as checks
from design_checks.models import DesignCheck, Status
from inspections.calculations.models import AttachedCheck
from inspections.changes.models import Change
from inspections.submittals.models import Submittal
from qa_project.core.models import Project, User
from qa_project.kit.messages import Text

Document = Submittal | Change


def listed() -> QuerySet[AttachedCheck]:
    related = ("design_check__latest", "design_check__project", "submittal__project", "change__project")
    return AttachedCheck.objects.select_related("project", *related).order_by("pk")


def reopened(project: Project) -> QuerySet[AttachedCheck]:
    return listed().filter(project=project, reopened__isnull=False)


def count_overturned(project: Project, _user: User) -> int:
    return DesignCheck.objects.filter(project=project, overturned__isnull=False).count()


def attached_to(document: Document) -> QuerySet[AttachedCheck]:
    return listed().filter(**{str(document._meta.model_name): document})


def objections_to(document: Document) -> list[Text]:
    attached = list(attached_to(document))
    values = checks.project_values(attached[0].project) if attached else {}
    return [text for link in attached for text in checks.objections_to_relying_on(link.design_check, values)]


def count_to_review(project: Project, user: User) -> int:
    waiting = DesignCheck.objects.filter(project=project, status=Status.IN_REVIEW)
    return waiting.exclude(latest__prepared_by=user).exclude(submitted_by=user).count()


def count_to_revise(project: Project, user: User) -> int:
    return DesignCheck.objects.filter(
        project=project, status=Status.RETURNED, latest__prepared_by=user
    ).count()
