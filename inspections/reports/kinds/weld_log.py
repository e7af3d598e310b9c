"""Every weld on one line: its facts, its results and where it stands."""

from collections import Counter
from collections.abc import Iterator

from django.utils.translation import gettext as _

from inspections.reports.draft import Draft
from inspections.reports.kinds.printed import Printed
from inspections.reports.kinds.tables import area_cells, area_columns, compact_table, label_of, scope_facts
from inspections.reports.kinds.welds import Reviewed, Scope
from inspections.rules.owed import CLEARED, State
from inspections.welds.models import STATUS_CHOICES
from qa_project.kit import display
from qa_project.kit.pdf import Column, Row

TONES = {State.REJECTED.value: "bad", State.FLAGGED.value: "warn"}


def build(draft: Draft) -> bytes:
    scope, printed = Scope(draft), Printed()
    rows = (_row(reviewed, printed) for reviewed in scope.reviewed(scope.welds()))
    note = _(
        "Lengths are in mm. ✓ accepted; (✓) accepted, but clears no requirement; ✕ rejected. "
        "R1 and R2 are repairs. Corrected results appear as corrected. * marks a weld on no drawing."
    )
    table = compact_table(_("Welds"), _columns(), rows, note)
    printed.keep_with(draft)
    counts = Counter(scope.welds().values_list("status", flat=True))
    facts = [
        *scope_facts(draft),
        (_("Welds"), display.digits(counts.total())),
        *((label, display.digits(counts[status])) for status, label in STATUS_CHOICES if counts[status]),
    ]
    return draft.render(context={"facts": facts}, tables=[table], landscape=True)


def _columns() -> list[Column]:
    return [
        Column(_("Piece"), 1.5),
        Column(_("Weld"), 0.8),
        Column(_("Place on the piece"), 2.2),
        *area_columns(),
        Column(_("Drawing"), 1.3),
        Column(_("Weld type"), 1.2),
        Column(_("Joint type"), 1),
        Column(_("Thickness"), 1.3),
        Column(_("Length"), 1),
        Column("WPS", 1.3),
        Column(_("Welders"), 1.15),
        Column(_("Date welded"), 1.5),
        Column(_("Results"), 3.2),
        Column(_("Status"), 1.7),
    ]


def _row(reviewed: Reviewed, printed: Printed) -> Row:
    weld = reviewed.record.weld
    printed.add_weld(weld)
    printed.results.update(result.pk for result in reviewed.record.inspections)
    if weld.status == CLEARED:
        printed.cleared_welds.add(weld.pk)
    cells = [
        weld.piece.mark,
        weld.number + ("*" if weld.off_drawing else ""),
        weld.place,
        *area_cells(weld.piece),
        weld.piece.drawing,
        label_of(weld, "type"),
        label_of(weld, "joint"),
        weld.thickness,
        weld.length,
        weld.wps,
        ", ".join(reviewed.crews[0]),
        weld.weld_date,
        ", ".join(_story(reviewed)),
        label_of(weld, "status"),
    ]
    return Row(cells, TONES.get(weld.status, ""))


def _story(reviewed: Reviewed) -> Iterator[str]:
    for repair in range(len(reviewed.record.repairs) + 1):
        if repair:
            yield " ".join([f"R{repair}", *reviewed.crews.get(repair, ())])
        for result in reviewed.record.inspections:
            if result.repair == repair:
                sign = "✕" if result.is_rejection else "✓" if reviewed.effect_of(result).clears else "(✓)"
                yield f"{result.code}\N{NO-BREAK SPACE}{sign}"
