"""Checklists and bolted joints."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from django.db.models import Q
from django.utils.translation import gettext as _

from inspections.bolting.models import BoltedJoint, JointCheck, LotVerification, Tightening
from inspections.checklists.models import IN_FORCE, ChecklistRecord
from inspections.dossier.chapters.work import by_area
from inspections.dossier.registry import Dossier, register_sheet
from inspections.dossier.sections import Section
from inspections.rules.checklists import STAGE_TITLES, TASK_TITLES
from inspections.rules.owed import State
from qa_project.kit import display
from qa_project.kit.pdf import Column, Row, Table


def checklists(dossier: Dossier) -> Iterator[Section]:
    """Counts by stage, and each record that found something not in order. Daily rounds concern every storey."""
    records = ChecklistRecord.objects.filter(IN_FORCE, project=dossier.project)
    if dossier.storey:
        records = records.filter(Q(piece=None) | Q(piece__storey=dossier.storey))
    counts = Counter(
        (stage, capacity) for stage, capacity in records.values_list("stage", "capacity").iterator()
    )
    if not counts:
        return
    faults = list(
        records.exclude(failed=[]).select_related("piece", "weld__piece", "inspector").order_by("day", "pk")
    )
    failing = Counter(record.stage for record in faults)
    stages = [
        [_(title), *map(display.digits, (counts[stage, "qc"], counts[stage, "qa"], failing[stage]))]
        for stage, title in STAGE_TITLES.items()
        if counts[stage, "qc"] or counts[stage, "qa"]
    ]
    heads = [
        Column(label) for label in (_("Records by QC"), _("Records by QA"), _("With a task not in order"))
    ]
    columns = [Column(_("Date")), Column(_("Item")), Column(_("Stage"), 1.5, True), Column(_("Inspector"))]
    columns += [Column(_("Tasks not in order"), 3, True), Column(_("Note"), 2.5, True)]
    rows = [
        [
            *(one.day, one.weld or one.piece, one.get_stage_display(), one.inspector),
            *(" · ".join(_(TASK_TITLES[code]) for code in one.failed), one.note),
        ]
        for one in faults
    ]
    yield register_sheet(
        _("Summary and findings"),
        Table(_("Records by stage"), [Column(_("Stage"), 2, True), *heads], stages),
        Table(_("Tasks not in order"), columns, rows, _("Listed even where since put right.")),
    )


def bolting(dossier: Dossier) -> Iterator[Section]:
    joints = list(
        dossier.within(BoltedJoint.objects.select_related("piece", "lot")).order_by("sort_key", "pk")
    )
    if not joints:
        return
    tightenings = dossier.within(Tightening.objects.filter(IN_FORCE), "joint__piece__").order_by("number")
    tightened = dict(tightenings.values_list("joint_id", "day"))
    checks: dict[int, list[str]] = defaultdict(list)
    for check in dossier.within(JointCheck.objects.filter(IN_FORCE), "joint__piece__").order_by("day", "pk"):
        sign = "✕" if check.failed else "✓"
        checks[check.joint_id].append(f"{check.get_stage_display()} ({check.capacity.upper()}) {sign}")
    columns = [
        *(Column(_("Piece")), Column(_("Joint number")), Column(_("Place on the piece"), 2, True)),
        *(Column(_("Bolts"), 1.8), Column(_("Bolt lot"), 1.2), Column(_("Tightening method"), 1.6, True)),
        *(Column(_("Last tightened"), 1.2), Column(_("Results"), 4, True), Column(_("Status"), 1.4, True)),
    ]
    rows = [
        Row(
            [
                *(joint.piece.mark, joint.number, joint.place, joint.designation, joint.lot),
                *(joint.get_method_display(), tightened.get(joint.pk), _(", ").join(checks[joint.pk])),
                joint.get_status_display(),
            ],
            "bad" if joint.status in (State.REJECTED, State.FLAGGED) else "",
        )
        for joint in joints
    ]
    yield register_sheet(_("Pre-installation verification"), _verifications(dossier))
    yield from by_area(dossier, Table("", columns, rows))


def _verifications(dossier: Dossier) -> Table:
    found = LotVerification.objects.filter(IN_FORCE, project=dossier.project).order_by("day", "pk")
    columns = [Column(_("Date")), Column(_("Bolt lot")), Column(_("Tightening method"), 1.6, True)]
    columns += [Column(label, 1.4) for label in (_("Tensions reached (kN)"), _("Bolt tension calibrator"))]
    rows = [
        [
            one.day,
            one.lot,
            one.get_method_display(),
            ", ".join(map(str, one.tensions)),
            one.calibrator,
            one.inspector,
        ]
        for one in found.select_related("lot", "calibrator", "inspector")
    ]
    return Table("", [*columns, Column(_("Inspector"))], rows)
