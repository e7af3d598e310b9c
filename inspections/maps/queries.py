from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from django.db.models import Count, Exists, OuterRef, Q, QuerySet
from django.db.models.functions import Coalesce

from inspections.bolting.models import JOINT, BoltedJoint
from inspections.maps.models import Item, MapPin
from inspections.requirements.models import Requirement
from inspections.requirements.queries import most_pressing_first
from inspections.rules.documents import DRAWINGS
from inspections.rules.owed import OPEN, overall
from inspections.submittals.models import Revision, Submittal
from inspections.submittals.queries import covered_pieces, listed_submittals
from inspections.welds.models import STATUS_CHOICES, Piece, Weld
from qa_project.core.models import Project
from qa_project.kit.batches import batches

BOLTED = "⊕"
NUMBERS_IN_A_LABEL = 4


def full_pins() -> QuerySet[MapPin]:
    return MapPin.objects.select_related("project", "weld__piece", "joint__piece", "carried_from")


def of_piece(piece: Piece | int | None) -> Q:
    return Q(weld__piece=piece) | Q(joint__piece=piece) if piece else Q()


def pins_on(revision: Revision, piece: Piece | None = None) -> QuerySet[MapPin]:
    in_order = full_pins().order_by("page", Coalesce("weld__sort_key", "joint__sort_key"), "pk")
    return in_order.filter(of_piece(piece), revision=revision)


def is_in_force(revision: Revision) -> bool:
    """Read afresh, so that a service may decide on it."""
    return Submittal.objects.filter(in_force=revision, kind__in=DRAWINGS).exists()


@dataclass(frozen=True)
class Spot:
    """The pins at one place. A typical drawing shows the same weld of many pieces there."""

    pins: list[MapPin]
    label: str

    @property
    def first(self) -> MapPin:
        return self.pins[0]

    @property
    def status(self) -> str:
        return overall(pin.item.status for pin in self.pins)

    @property
    def is_carried(self) -> bool:
        return any(pin.carried_from_id for pin in self.pins)


def spots_of(pins: Sequence[MapPin]) -> list[Spot]:
    places = defaultdict(list)
    for pin in pins:
        places[pin.page, pin.x, pin.y].append(pin)
    with_marks = len({pin.item.piece_id for pin in pins}) > 1
    return [Spot(together, _label(together, with_marks)) for together in places.values()]


def _label(pins: list[MapPin], with_marks: bool) -> str:
    numbers = list(dict.fromkeys(f"{BOLTED if pin.joint_id else ''}{pin.item.number}" for pin in pins))
    named = ",".join(numbers[:NUMBERS_IN_A_LABEL]) + ("…" if len(numbers) > NUMBERS_IN_A_LABEL else "")
    marks = {pin.item.piece.mark for pin in pins}
    if len(marks) > 1:
        return f"{named} ×{len(marks)}"
    return f"{marks.pop()}/{named}" if with_marks else named


def legend(statuses: Iterable[str]) -> list[tuple[str, int]]:
    """Every status, the most pressing first, with how often it occurs. A Counter is taken as counted."""
    counts = Counter(statuses)
    return [(status, counts[status]) for status, _label in STATUS_CHOICES]


def unpinned(revision: Revision, piece: Piece | None = None) -> list[QuerySet[Weld] | QuerySet[BoltedJoint]]:
    """The welds, and the joints, of the pieces that it covers which have no pin on it."""
    pieces = covered_pieces(revision).filter(pk=piece.pk) if piece else covered_pieces(revision)
    welds = Weld.objects.filter(piece__in=pieces).exclude(map_pins__revision=revision)
    joints = BoltedJoint.objects.filter(piece__in=pieces).exclude(map_pins__revision=revision)
    return [welds.select_related("piece"), joints.select_related("piece")]


def next_to_pin(revision: Revision, piece: Piece | None, after: str, most: int) -> list[Item]:
    """In the register's order, going on from the sort key `after` and then round to what was skipped."""
    kinds = unpinned(revision, piece)
    found: list[Item] = []
    for stretch in (Q(sort_key__gt=after), Q(sort_key__lte=after)):
        items: list[Item] = [i for kind in kinds for i in kind.filter(stretch).order_by("sort_key")[:most]]
        found += sorted(items, key=lambda item: item.sort_key)
    return found[:most]


def open_rows(pins: Sequence[MapPin]) -> dict[int, list[Requirement]]:
    """By pin id, what its weld or joint still owes."""
    owed: dict[int, list[Requirement]] = {pin.pk: [] for pin in pins}
    for batch in batches(pins):
        by_weld = {pin.weld_id: pin.pk for pin in batch if pin.weld_id}
        by_joint = {pin.joint_id: pin.pk for pin in batch if pin.joint_id}
        about = Q(weld__in=list(by_weld)) | Q(source=JOINT, subject_id__in=list(by_joint))
        for row in most_pressing_first(Requirement.objects.filter(about, state__in=OPEN)):
            owed[by_weld[row.weld_id] if row.weld_id else by_joint[row.subject_id]].append(row)
    return owed


def last_pinned_before(revision: Revision) -> Revision | None:
    earlier = Revision.objects.filter(submittal=revision.submittal_id, sequence__lt=revision.sequence)
    return earlier.filter(Exists(MapPin.objects.filter(revision=OuterRef("pk")))).last()


def left_behind(revision: Revision, earlier: Revision) -> QuerySet[MapPin]:
    """The earlier revision's pins whose weld or joint this one covers, and has no pin for."""
    welds, joints = unpinned(revision)
    return MapPin.objects.filter(Q(weld__in=welds) | Q(joint__in=joints), revision=earlier)


def drawings() -> QuerySet[Submittal]:
    """Those with a revision in force. `awaits_carry_over`: only an earlier revision has pins."""
    pins = MapPin.objects.filter(revision__submittal=OuterRef("pk"))
    in_force = listed_submittals().filter(kind__in=DRAWINGS, in_force__isnull=False)
    return in_force.annotate(
        awaits_carry_over=Exists(pins) & ~Exists(pins.filter(revision=OuterRef("in_force")))
    )


def awaiting_carry_over(project: Project) -> QuerySet[Submittal]:
    return drawings().filter(Q(awaits_carry_over=True), project=project)


def status_counts(revision_ids: Iterable[int | None]) -> dict[int | None, Counter[str]]:
    pins = MapPin.objects.filter(revision__in=list(revision_ids))
    rows = pins.annotate(status=Coalesce("weld__status", "joint__status")).values_list("revision", "status")
    counts: dict[int | None, Counter[str]] = defaultdict(Counter)
    for revision_id, status, count in rows.annotate(Count("pk")):
        counts[revision_id][status] = count
    return counts
