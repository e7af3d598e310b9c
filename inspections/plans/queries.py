from collections.abc import Collection

from django.db.models import PROTECT, F, ForeignObjectRel, Model, Prefetch, QuerySet

from design_checks import queries as checks
from design_checks.models import CheckRevision, DesignCheck
from inspections.checklists.models import DeclaredTask
from inspections.plans.models import PlannedConnection, PlannedPart
from inspections.plans.specification import specifies_work
from inspections.rules.book import RuleBook
from qa_project.core.errors import Conflict
from qa_project.core.models import Project, User
from qa_project.kit.batches import batches
from qa_project.kit.messages import Text

_BULKY = [f"{to}__{name}" for to in ("revision", "design_check__in_force") for name in ("stored_result", "inputs")]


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


def declared_on(piece_ids: Collection[int]) -> set[tuple[int, str]]:
    return set(DeclaredTask.objects.filter(piece_id__in=piece_ids).values_list("piece_id", "task"))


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
