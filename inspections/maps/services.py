"""Placing pins. A pin says where something is; it never changes what is owed."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from inspections.bolting.models import BoltedJoint
from inspections.maps import queries
from inspections.maps.models import Item, MapPin, field_of
from inspections.submittals.models import Revision
from inspections.submittals.queries import covered_pieces
from inspections.welds.models import Piece, Weld
from qa_project.core.audit import Write, writing
from qa_project.core.errors import Conflict
from qa_project.core.models import Role, User
from qa_project.kit.messages import InputError, Text

PLACE_PINS = (Role.CONTRACTOR, Role.QC, Role.QA, Role.ENGINEER)
MOST_PINS = 5000  # on one revision

Placing = tuple[Item, float, float]


@contextmanager
def editing(user: User, revision: Revision) -> Iterator[Write]:
    with writing(user, revision.project, *PLACE_PINS) as write:
        if not queries.is_in_force(revision):
            raise Conflict(Text("Pins go only on the approved revision of a drawing that is in force."))
        yield write
        if revision.map_pins.count() > MOST_PINS:
            raise InputError(Text("A drawing holds {most} pins at most.", most=MOST_PINS))


def place(
    user: User,
    revision: Revision,
    *,
    page: int,
    x: float,
    y: float,
    weld: Weld | None = None,
    joint: BoltedJoint | None = None,
) -> MapPin:
    """Pins a weld or a joint, or moves the pin that it has on this revision."""
    item = weld or joint
    if item is None or (weld and joint):
        raise InputError(Text("Name one weld or one bolted joint."), "weld")
    return place_many(user, revision, page, [(item, x, y)])[0]


def place_many(user: User, revision: Revision, page: int, placings: Sequence[Placing]) -> list[MapPin]:
    with editing(user, revision) as write:
        if not 1 <= page <= revision.page_count:
            raise InputError(Text("The document has no page {page}.", page=page), "page")
        covered = set(covered_pieces(revision).values_list("pk", flat=True))
        pins = []
        for item, x, y in placings:
            if item.piece_id not in covered:
                raise InputError(Text("This drawing does not cover {item}.", item=str(item)), field_of(item))
            for name, share in (("x", x), ("y", y)):
                if not 0 <= share <= 1:
                    raise InputError(Text("The place is off the page."), name)
            where = {"page": page, "x": round(float(x), 5), "y": round(float(y), 5)}
            pin, is_new = MapPin.objects.update_or_create(
                defaults=where | {"carried_from": None},
                create_defaults=where,
                project=write.project,
                revision=revision,
                **{field_of(item): item},
            )
            write.log(
                "pin.placed" if is_new else "pin.moved", item, after={"drawing": str(revision), **where}
            )
            pins.append(pin)
        return pins


def remove(user: User, pin: MapPin) -> None:
    with editing(user, pin.revision) as write:
        if MapPin.objects.filter(pk=pin.pk).delete()[0]:
            write.log("pin.removed", pin.item, before={"drawing": str(pin.revision)})


def repeat(user: User, revision: Revision, piece: Piece) -> list[MapPin]:
    """On a drawing that is typical of several pieces, pin the others' items where this piece has its own.

    Like items have the same number and, for welds, the same type. What has a pin keeps it.
    """

    def likeness(item: Item) -> tuple[str, str, str]:
        return field_of(item), item.key, item.type if isinstance(item, Weld) else ""

    with editing(user, revision) as write:
        models = {likeness(pin.item): pin for pin in queries.pins_on(revision, piece)}
        keys = {key for _field, key, _type in models}
        pins = [
            _copy(model, revision, model.carried_from_id, **{f"{field_of(item)}_id": item.pk})
            for kind in queries.unpinned(revision)
            for item in kind.filter(key__in=keys)[: MOST_PINS + 1]
            if (model := models.get(likeness(item)))
        ]
        if not pins:
            text = Text("No other piece has an unpinned weld or joint like those of {mark}.", mark=piece.mark)
            raise InputError(text, "piece")
        write.log("pins.repeated", revision.submittal, after={"piece": piece.mark, "pins": len(pins)})
        return MapPin.objects.bulk_create(pins)


def carry_over(user: User, revision: Revision) -> list[MapPin]:
    """Copy the pins of the last revision that has any. Each says where it was placed, until confirmed."""
    with editing(user, revision) as write:
        earlier = queries.last_pinned_before(revision)
        left = queries.left_behind(revision, earlier).filter(page__lte=revision.page_count) if earlier else ()
        pins = [
            _copy(
                old,
                revision,
                old.carried_from_id or old.revision_id,
                weld_id=old.weld_id,
                joint_id=old.joint_id,
            )
            for old in left
        ]
        if not pins:
            raise Conflict(Text("No earlier revision has pins that can be carried over."))
        write.log("pins.carried", revision.submittal, after={"drawing": str(earlier), "pins": len(pins)})
        return MapPin.objects.bulk_create(pins)


def confirm_places(user: User, revision: Revision, page: int) -> int:
    """Someone has looked, and this page's carried pins sit right on the new revision."""
    with editing(user, revision) as write:
        count = revision.map_pins.filter(page=page).exclude(carried_from=None).update(carried_from=None)
        if not count:
            raise Conflict(Text("No pin on this page waits to be confirmed."))
        after = {"drawing": str(revision), "page": page, "pins": count}
        write.log("pins.confirmed", revision.submittal, after=after)
        return count


def _copy(pin: MapPin, revision: Revision, carried_from_id: int | None, **item: int | None) -> MapPin:
    where = {"page": pin.page, "x": pin.x, "y": pin.y}
    return MapPin(
        project_id=revision.project_id, revision=revision, carried_from_id=carried_from_id, **where, **item
    )
