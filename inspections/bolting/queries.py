from collections.abc import Collection, Iterable
from datetime import date

from django.db.models import Count, QuerySet

from inspections.bolting.models import BoltedJoint, JointCheck, LotVerification, Tightening
from inspections.checklists.models import IN_FORCE
from inspections.submittals.hooks import Work
from qa_project.core.models import Project


def listed_joints() -> QuerySet[BoltedJoint]:
    return BoltedJoint.objects.select_related("piece", "lot")


def listed_verifications() -> QuerySet[LotVerification]:
    return LotVerification.objects.select_related(
        "lot", "calibrator", "wrench", "inspector", "entered_by", "superseded_by", "supersedes__lot"
    )


def listed_tightenings() -> QuerySet[Tightening]:
    return Tightening.objects.select_related("joint__piece", "lot", "wrench", "entered_by", "superseded_by")


def listed_checks() -> QuerySet[JointCheck]:
    return JointCheck.objects.select_related("joint__piece", "inspector", "entered_by", "superseded_by")


def bolting_days(project: Project) -> Iterable[tuple[date, int]]:
    tightenings = Tightening.objects.filter(IN_FORCE, project=project)
    return tightenings.order_by().values_list("day").annotate(Count("joint_id", distinct=True))


def tightening_dates(project: Project, piece_ids: Collection[int]) -> list[Work]:
    tightenings = Tightening.objects.filter(IN_FORCE, joint__piece_id__in=piece_ids).order_by()
    return [Work(*found) for found in tightenings.values_list("joint__piece_id", "day").distinct()]
