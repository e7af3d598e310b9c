from collections.abc import Collection
from itertools import product

from django.db.models import PROTECT, F, ForeignObjectRel, Model, Prefetch, QuerySet

from design_checks import queries as checks
from design_checks.models import CheckRevision, DesignCheck
from inspections.checklists.models import DeclaredTask
from inspections.plans.models import TASK_OF, PlannedConnection, PlannedPart
from inspections.plans.specification import ANCHOR, specifies_work
from inspections.rulebook.queries import project_book
from inspections.rules.book import RuleBook
from inspections.rules.checklists import Stage, tasks_of
from qa_project.core.errors import Conflict
from qa_project.core.models import Project, User
from qa_project.kit.batches import batches
from qa_project.kit.messages import Text

_BULKY = [
    f"{to}__{name}" for to in ("revision", "design_check__in_force") for name in ("stored_result", "inputs")
]


def listed() -> QuerySet[PlannedConnection]:
    related = ("project", "piece", "revision", "design_check__in_force", "applied_by")
    return PlannedConnection.objects.select_related(*related).defer(*_BULKY)


def with_parts() -> QuerySet[PlannedConnection]:
    return listed().prefetch_related(Prefetch("parts", PlannedPart.objects.select_related("weld", "joint")))


def superseded(connections: QuerySet[PlannedConnection]) -> QuerySet[PlannedConnection]:
    """Those that applying the check again would bring up to date."""
    in_force = connections.filter(design_check__in_force__isnull=False)
    return in_force.exclude(revision=F("design_check__in_force"))


def count_superseded(project: Project, _user: User) -> int:
    return superseded(PlannedConnection.objects.filter(project=project, piece__released_at=None)).count()


def tasks_lacking(project: Project) -> set[str]:
    """The inspections of cuts and zones that this project's rule book does not have."""
    return set(TASK_OF.values()) - {task.code for task in tasks_of(project_book(project), Stage.OTHER)}


def declared_on(project: Project, piece_ids: Collection[int]) -> set[tuple[int, str]]:
    """As (piece id, task). One that the rule book lacks cannot be withdrawn, so it is in for every piece."""
    declared = DeclaredTask.objects.filter(piece_id__in=piece_ids).values_list("piece_id", "task")
    return {*declared, *product(piece_ids, tasks_lacking(project))}


def left_out(revision: CheckRevision) -> list[Text]:
    """What the revision specifies, and no requirement will ask anyone to inspect."""
    result, lacking = revision.result, tasks_lacking(revision.project)
    unasked = [item for kind, task in TASK_OF.items() if task in lacking for item in getattr(result, kind)]
    return [item.title for item in (*(one for one in result.bolt_groups if one.joint == ANCHOR), *unasked)]


def applicable_revision(record: DesignCheck) -> CheckRevision:
    """The revision in force as it is stored now. Raises Conflict unless it passes, today as well."""
    in_force = DesignCheck.objects.filter(pk=record.pk).values("in_force")
    revision = checks.listed_revisions().filter(pk__in=in_force).first()
    if revision is None:
        raise Conflict(Text("{number} has no approved revision in force.", number=record.number))
    if faults := checks.faults_of(revision, checks.project_values(revision.project)):
        raise Conflict(Text("It cannot be applied. {why}", why=faults[0]))
    if not specifies_work(revision.result):
        raise Conflict(Text("This check specifies no weld, bolted joint or zone to inspect."))
    return revision


def in_evidence(model: type[Model], ids: Collection[int]) -> set[int]:
    """Those to which a result, a checklist or any other protected record refers."""
    found: set[int] = set()
    for relation in model._meta.get_fields(include_hidden=True):
        if isinstance(relation, ForeignObjectRel) and relation.on_delete is PROTECT:
            column, referring = relation.field.attname, relation.field.model._default_manager
            for batch in batches(ids):
                found.update(referring.filter(**{f"{column}__in": batch}).values_list(column, flat=True))
    return found


def toughness_asked(book: RuleBook, demand_critical: bool) -> Text | None:
    """Of the filler, as the rule book holds a weld's WPS to it. None where the book asks nothing."""
    table = book.tables.get("wps-toughness")
    if table is None:
        return None
    rows = [table.values[row] for row in ("every_weld", "demand_critical")[: 1 + demand_critical]]
    asked = [f"{row['energy']}\xa0J @ {row['temperature']}\xa0°C" for row in rows]
    return Text("{value}", value=asked)
