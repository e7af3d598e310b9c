"""The first page: whether the dossier is complete, and if not, what it lacks."""

from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import replace
from typing import Any

from django.db.models import Count
from django.utils.translation import gettext as _

from inspections.dossier.registry import Dossier
from inspections.ndt.models import STANDING, Inspection
from inspections.nonconformances.models import TURNS, Nonconformance
from inspections.release import queries as releases
from inspections.release.models import ReleasedPiece
from inspections.reports.models import ReportSnapshot
from inspections.reports.registry import KINDS
from inspections.requirements.models import Requirement
from inspections.rulebook.queries import unconfirmed_tables
from inspections.rules.documents import DRAWINGS
from inspections.rules.owed import CLEARED, OPEN
from inspections.submittals.queries import missing_documents
from inspections.welds.models import Piece
from qa_project.core.access import label_text
from qa_project.core.models import Role
from qa_project.kit import display
from qa_project.kit.messages import Text
from qa_project.kit.pdf import stretches

NAMED = 10


def few(names: Sequence[Any]) -> list[Any]:
    rest = [Text("and {count} more", count=display.digits(len(names) - NAMED))] if names[NAMED:] else []
    return [*names[:NAMED], *rest]


def frame(dossier: Dossier) -> stretches.Stretch:
    """All but the verdict. The gaps for that are left in the evidence."""
    draft, pieces = dossier.draft, dossier.pieces
    draft.rests_on(*draft.book.tables)
    gaps = [*_gaps_in_the_work(dossier), *_gaps_in_the_papers(dossier), *dossier.gaps]
    draft.evidence |= {
        "gaps": [gap.to_json() for gap in gaps],
        "cleared": list(pieces.filter(status=CLEARED).values_list("pk", flat=True)),
        "releases": list(
            dossier.within(ReleasedPiece.objects.filter(affected_at=None)).values_list("pk", flat=True)
        ),
    }
    figures = [
        (_("Pieces"), pieces.count()),
        (_("Released"), pieces.exclude(released_at=None).exclude(releases.affected()).count()),
        (_("Welds"), dossier.welds.count()),
        (_("Inspections"), dossier.within(Inspection.objects.filter(STANDING), "weld__piece__").count()),
        (_("Nonconformances"), dossier.within(Nonconformance.objects.all()).count()),
    ]
    # The † tables stand among the gaps, so the frame need not warn of them again.
    context = replace(draft, unconfirmed_tables=[]).frame() | {"storey": dossier.storey, "figures": figures}
    return stretches.in_one("dossier/cover.html", context)


def _gaps_in_the_work(dossier: Dossier) -> Iterator[Text]:
    pieces = dossier.pieces.order_by("sort_key")
    if not pieces.exists():
        yield Text("No piece is on record.")
    owed = (
        dossier.within(Requirement.objects.filter(state__in=OPEN)).values_list("owner").annotate(Count("pk"))
    )
    if shares := [
        Text("{role} {count}", role=label_text(Role(owner).label), count=display.digits(number))
        for owner, number in owed.order_by("owner")
    ]:
        yield Text(
            "Requirements still owed, by who must act: {shares}. The first chapter lists them.", shares=shares
        )
    if affected := list(pieces.filter(releases.affected()).values_list("mark", flat=True)):
        yield Text("Releases affected by a later finding: {marks}.", marks=few(affected))
    if unreleased := pieces.filter(released_at=None).count():
        yield Text("Pieces not released: {count}.", count=display.digits(unreleased))
    still_open = dossier.within(Nonconformance.objects.filter(state__in=TURNS)).order_by("pk")
    if numbers := list(still_open.values_list("number", flat=True)):
        yield Text("Open nonconformances: {numbers}.", numbers=few(numbers))


def _gaps_in_the_papers(dossier: Dossier) -> Iterator[Text]:
    # Other storeys' drawings do not concern a storey, and one that its own pieces lack is owed by them.
    elsewhere = DRAWINGS if dossier.storey else ()
    if missing := [
        Text(one.title) for one in missing_documents(dossier.project) if one.kind not in elsewhere
    ]:
        yield Text("Required documents that are missing or not approved: {names}.", names=few(missing))
    if dossier.without_file:
        yield Text("Records with no copy of their document: {names}.", names=few(dossier.without_file))
    if tables := [Text(table.title) for table in unconfirmed_tables(dossier.draft.book)]:
        yield Text(
            "† Values that are neither checked against the standard's own text nor confirmed by the engineer: "
            "{tables}.",
            tables=few(tables),
        )


def still_current(snapshot: ReportSnapshot) -> bool:
    """Later work leaves it current. A correction does not, nor does a finding on what it showed as settled."""
    project_id, evidence = snapshot.report.project_id, snapshot.evidence
    uncleared = Piece.objects.filter(project_id=project_id).exclude(status=CLEARED)
    affected = ReleasedPiece.objects.filter(project_id=project_id).exclude(affected_at=None)
    for printed, changed in ((evidence["cleared"], uncleared), (evidence["releases"], affected)):
        if set(printed).intersection(changed.values_list("pk", flat=True)):
            return False
    for key, own in evidence.get("kinds", {}).items():
        part = copy(snapshot)
        part.evidence = own
        if key in KINDS and (holds := KINDS[key].still_current) and not holds(part):
            return False
    return True
