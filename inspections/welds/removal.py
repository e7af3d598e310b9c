"""Takes a weld that was entered by mistake out of the register."""

from django.db import models
from django.db.models import ProtectedError, Q

from inspections.checklists.models import IN_FORCE
from inspections.nonconformances.models import TURNS
from inspections.requirements.records import load_record
from inspections.rules.owed import State
from inspections.welds.models import REMOVED, Weld
from qa_project.core.errors import Conflict
from qa_project.kit import clock
from qa_project.kit.messages import Text


def take_out(weld: Weld) -> None:
    """One that has no past is deleted. One with void results is hidden, and they stay on record."""
    _refuse_if_anything_stands(weld)
    weld.lot_places.filter(lot__closed_at=None).delete()
    weld.repairs.all().delete()
    try:
        Weld.objects.filter(pk=weld.pk).delete()
    except ProtectedError:
        _hide(weld)


def _refuse_if_anything_stands(weld: Weld) -> None:
    record = load_record(weld)
    if (
        record.inspections
        or record.proposals
        or weld.checklist_records.filter(IN_FORCE).exists()
        or weld.readings.filter(IN_FORCE).exists()
    ):
        raise Conflict(Text("This weld has results, so it stays on record. Void or dismiss them first."))
    undecided = Q(state=State.REJECTED) | Q(state=State.FLAGGED, not_by__isnull=False)
    if record.disputed or weld.requirements.filter(undecided).exists():
        raise Conflict(Text("The engineer has not yet agreed that its rejection was entered in error."))
    if found := weld.nonconformances.filter(state__in=TURNS).first():
        raise Conflict(Text("{number} is still open for this weld.", number=found.number))
    if not record.voids and any(place.drawn for place in record.places):
        raise Conflict(Text("This weld was drawn from a closed lot, so it stays on record."))


def _hide(weld: Weld) -> None:
    weld.welders.clear()
    Weld.objects.filter(pk=weld.pk).update(removed_at=clock.now(), key=let_go(weld), search_text="")


def let_go(record: models.Model) -> str:
    """Does to the other records what deleting it would. Answers a key that frees its number."""
    for relation in record._meta.get_fields(include_hidden=True):
        if isinstance(relation, models.ManyToOneRel):
            rows = relation.related_model._base_manager.filter(**{relation.field.name: record})
            if relation.on_delete is models.CASCADE:
                rows.delete()
            elif relation.on_delete is models.SET_NULL:
                rows.update(**{relation.field.name: None})
    return f"{REMOVED}{record.pk}"
