from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import product

from django.db.models import Exists, OuterRef, Q, QuerySet

from inspections.qualifications.models import WARNING_DAYS, Qualification, Standing
from inspections.rulebook.queries import project_book
from inspections.rules.book import RuleBook
from inspections.rules.welders import Credential, Task, qualifying
from inspections.rules.wps import Work, exact
from inspections.welds.models import Welder
from inspections.wps.models import Wps
from inspections.wps.queries import Revisions, fitting
from qa_project.core.models import Project


def credentials_of(book: RuleBook, welder_ids: Collection[int]) -> dict[int, list[Credential]]:
    """By welder id, the oldest test first."""
    held: dict[int, list[Credential]] = defaultdict(list)
    for qualification in Qualification.objects.filter(welder_id__in=welder_ids):
        held[qualification.welder_id].append(qualification.credential(book))
    return held


def with_standing(standing: str, today: date) -> Q:
    soon, standing_still = today + timedelta(WARNING_DAYS), Q(revoked_from=None)
    return {
        Standing.VALID.value: standing_still & Q(valid_until__gt=soon),
        Standing.LAPSING.value: standing_still & Q(valid_until__range=(today, soon)),
        Standing.LAPSED.value: standing_still & Q(valid_until__lt=today),
        Standing.REVOKED.value: ~standing_still,
    }[standing]


def not_renewed(project: Project) -> QuerySet[Qualification]:
    """Without those that the same test, on a plate at least as thick, outlasts."""
    same = {name: OuterRef(name) for name in ("welder", "process", "test", "downhill")}
    renewals = Qualification.objects.filter(
        **same,
        revoked_from=None,
        thickness__gte=OuterRef("thickness"),
        valid_until__gt=OuterRef("valid_until"),
    )
    return Qualification.objects.filter(~Exists(renewals), project=project, revoked_from=None)


def lapsing(project: Project) -> QuerySet[Qualification]:
    return not_renewed(project).filter(with_standing(Standing.LAPSING, project.today()))


def coverage(credentials: Sequence[Credential], wps: Wps, day: date) -> str:
    """Whether a welder may weld "all" that a WPS covers, "part" of it, or "none"."""
    living = [held for held in credentials if held.process == wps.process and held.holds_on(day)]
    span = wps.procedure.thickness
    ranges = [span, *filter(None, (held.range.thickness for held in living))]
    ends = sorted({exact(end) for reach in ranges for end in (reach.low, reach.high) if end is not None})
    # A range can start or stop only at one of these, so they and a point after each stand for every thickness.
    after = [(low + high) / 2 for low, high in zip(ends, [*ends[1:], 2 * ends[-1]], strict=True)]
    thicknesses = [size for size in (*ends, *after) if size in span]
    answers = {
        qualifying(living, Task(wps.process, Work(kind, "", position, size), wps.downhill), day) is not None
        for kind, position, size in product(wps.weld_types, wps.positions, thicknesses)
    }
    return "part" if len(answers) == 2 else "all" if True in answers else "none"


@dataclass(frozen=True)
class Option:
    """A WPS that fits some work, and who may weld that work to it."""

    wps: Wps
    welders: list[Welder]


def who_may_weld(project: Project, book: RuleBook, work: Work, day: date) -> list[Option]:
    living = Qualification.objects.filter(project=project, valid_until__gte=day).select_related("welder")
    held: dict[Welder, list[Credential]] = defaultdict(list)
    for qualification in living.order_by("welder__key"):
        held[qualification.welder].append(qualification.credential(book))
    return [
        Option(wps, [w for w in held if qualifying(held[w], Task(wps.process, work, wps.downhill), day)])
        for wps in fitting(Revisions(project), book, work, day)
    ]


def matrix(project: Project, welders: Sequence[Welder]) -> tuple[list[Wps], list[list[str]]]:
    """The WPSs in force today, and each welder's `coverage` of each."""
    today = project.today()
    procedures = Revisions(project).all_in_force(today)
    held = credentials_of(project_book(project), [welder.pk for welder in welders])
    return procedures, [[coverage(held[welder.pk], wps, today) for wps in procedures] for welder in welders]
