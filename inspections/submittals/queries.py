from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass

from django.db.models import Q, QuerySet

from inspections.requirements.models import Requirement
from inspections.rulebook.queries import project_book
from inspections.rules.documents import AGENCY_KINDS, DRAWINGS, KINDS, RequiredDocument, required_documents
from inspections.submittals import hooks
from inspections.submittals.models import SENT_BACK, DocumentExemption, Revision, Standing, Submittal
from inspections.tallies.queries import total
from inspections.welds.models import Piece
from qa_project.core.models import Project, Role
from qa_project.kit.batches import batches
from qa_project.kit.messages import Text
from qa_project.kit.text import match_key

SOURCE = "drawing"  # of the requirement rows


def listed_submittals() -> QuerySet[Submittal]:
    return Submittal.objects.select_related("project", "latest", "in_force")


def full_revisions() -> QuerySet[Revision]:
    return Revision.objects.select_related(
        "project", "submittal", "file", "submitted_by", "review__decided_by"
    )


def turn_of(role: str) -> Q:
    if role == Role.ENGINEER:
        return Q(status=Standing.IN_REVIEW)
    of_agency = Q(kind__in=list(AGENCY_KINDS))
    return Q(status__in=SENT_BACK) & (of_agency if role == Role.QA else ~of_agency)


def overdue(project: Project) -> QuerySet[Submittal]:
    return listed_submittals().filter(project=project, due_on__lt=project.today())


def objections_to(revision: Revision) -> list[Text]:
    return [objection for find in hooks.OBJECTIONS for objection in find(revision)]


def covered_pieces(revision: Revision) -> QuerySet[Piece]:
    """Those whose drawing is its number, those that it names, and those of its storeys."""
    pieces = Piece.objects.filter(project=revision.project_id)

    def spelt_like(field: str, keys: Collection[str]) -> Q:
        spellings = pieces.values_list(field, flat=True).distinct() if keys else ()
        return Q(**{f"{field}__in": [text for text in spellings if match_key(text) in keys]})

    return pieces.filter(
        Q(pk__in=revision.pieces.values("pk"))
        | spelt_like("drawing", {revision.submittal.key})
        | spelt_like("storey", set(map(match_key, revision.storeys)))
    )


def revisions_by_piece(
    project: Project, pieces: Iterable[Piece], kinds: Collection[str] = DRAWINGS
) -> dict[int, list[Revision]]:
    """By piece id, every revision that covers it, oldest first. Two queries for a batch of pieces."""
    covering = {}
    for batch in batches(pieces):
        links = Revision.pieces.through.objects.filter(piece_id__in=[piece.pk for piece in batch])
        named = defaultdict(list)
        for revision_id, piece_id in links.values_list("revision_id", "piece_id"):
            named[revision_id].append(piece_id)
        candidates = full_revisions().filter(
            Q(submittal__key__in={match_key(piece.drawing) for piece in batch})
            | Q(pk__in=links.values("revision_id"))
            | ~Q(storeys=[]),
            project=project,
            submittal__kind__in=kinds,
        )
        index: dict[tuple[str, object], list[Revision]] = defaultdict(list)
        for revision in candidates:
            index["drawing", revision.submittal.key].append(revision)
            for storey in revision.storeys:
                index["storey", match_key(storey)].append(revision)
            for piece_id in named[revision.pk]:
                index["piece", piece_id].append(revision)
        for piece in batch:
            found = {
                *index["drawing", match_key(piece.drawing)],
                *index["storey", match_key(piece.storey)],
                *index["piece", piece.pk],
            }
            covering[piece.pk] = sorted(found, key=lambda r: (r.submittal.sort_key, r.pk))
    return covering


def approved_revisions(
    project: Project, pieces: Iterable[Piece] | None = None, kinds: Collection[str] = DRAWINGS
) -> list[Revision]:
    """The revisions in force, by number: the project's, or those that cover any of these pieces."""
    if pieces is None:
        in_force = Submittal.objects.filter(project=project, kind__in=kinds).values("in_force")
        return list(full_revisions().filter(pk__in=in_force).order_by("submittal__sort_key", "pk"))
    found = {r for revisions in revisions_by_piece(project, pieces, kinds).values() for r in revisions}
    return sorted(
        (r for r in found if r.pk == r.submittal.in_force_id), key=lambda r: (r.submittal.sort_key, r.pk)
    )


def approved_documents(project: Project) -> list[Revision]:
    """The revisions in force of everything but drawings."""
    return approved_revisions(project, kinds=[kind for kind in KINDS if kind not in DRAWINGS])


def gate_rows(submittal: Submittal) -> QuerySet[Requirement]:
    """What each piece owes or has settled on account of this drawing."""
    code = f"{submittal.kind}:{submittal.pk}"
    return Requirement.objects.filter(project=submittal.project_id, source=SOURCE, code=code)


@dataclass(frozen=True)
class DocumentStatus:
    required: RequiredDocument
    approved: int
    in_review: int
    sent_back: int
    pieces_without: int  # for drawings
    exemption: DocumentExemption | None
    register: hooks.Register | None
    is_in_register: bool

    @property
    def state(self) -> str:
        """`provided`, `exempt`, `incomplete`, `in_review` or `missing`."""
        if self.approved or self.is_in_register:
            return "incomplete" if self.pieces_without else "provided"
        if self.exemption and not self.pieces_without:
            return "exempt"
        return "in_review" if self.in_review else "missing"

    @property
    def is_missing(self) -> bool:
        return self.state not in ("provided", "exempt")


def document_statuses(project: Project) -> list[DocumentStatus]:
    """Each document that the rule book requires, and how it stands."""
    submittals = list(Submittal.objects.filter(project=project).values_list("kind", "status", "in_force"))
    approved = Counter(kind for kind, _status, in_force in submittals if in_force)
    statuses = Counter((kind, status) for kind, status, _in_force in submittals)
    exemptions = {e.kind: e for e in DocumentExemption.objects.filter(project=project)}
    return [
        DocumentStatus(
            required,
            approved=approved[kind],
            in_review=statuses[kind, Standing.IN_REVIEW],
            sent_back=sum(statuses[kind, status] for status in SENT_BACK),
            pieces_without=total(project, kind) if kind in DRAWINGS else 0,
            exemption=exemptions.get(kind),
            register=hooks.REGISTERS.get(kind),
            is_in_register=kind in hooks.REGISTERS and hooks.REGISTERS[kind].is_complete(project),
        )
        for required in required_documents(project_book(project))
        for kind in [required.kind]
    ]


def missing_documents(project: Project) -> list[RequiredDocument]:
    return [status.required for status in document_statuses(project) if status.is_missing]
