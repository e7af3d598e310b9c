"""The bolting report, and what bolting adds to the daily or weekly one."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import date
from typing import Any

from django.utils.translation import gettext as _

from inspections.bolting import queries
from inspections.bolting.models import JOINT, BoltedJoint, JointCheck, LotVerification, Tightening
from inspections.bolting.owed import VERIFICATION_ROW, objection_to_acceptance
from inspections.bolting.records import JointRecord, Verified, Verifier, load_joints
from inspections.bolting.verification import standing_of_tests
from inspections.checklists.models import IN_FORCE
from inspections.checklists.report import effect_of, faults_of, is_current, keep, taken_back, verdict_cells
from inspections.dossier.registry import Dossier, register_sheet
from inspections.dossier.sections import Section
from inspections.reports.draft import Draft
from inspections.reports.hooks import Inspected, Nonconforming
from inspections.reports.kinds.tables import area_cells, area_columns, scope_facts
from inspections.reports.kinds.welds import Scope, sentences, standing_text
from inspections.reports.models import ReportSnapshot
from inspections.requirements.models import Requirement
from inspections.rulebook.queries import project_book
from inspections.rules.checklists import STAGE_TITLES, TABLE_OF, TASK_TITLES, VERIFICATION, Stage
from inspections.rules.owed import CLEARED, State
from qa_project.core.models import AuditEntry, Project
from qa_project.kit import display
from qa_project.kit.batches import batches
from qa_project.kit.messages import Text, show_plainly
from qa_project.kit.pdf import Column, Row, Table


def _rows_of(joint_ids: list[int]) -> dict[int, dict[str, Requirement]]:
    rows: dict[int, dict[str, Requirement]] = defaultdict(dict)
    for ids in batches(joint_ids):
        for row in Requirement.objects.filter(source=JOINT, subject_id__in=ids).order_by("pk"):
            rows[row.subject_id][row.code] = row
    return rows


def build(draft: Draft) -> bytes:
    area = {f"piece__{name}": value for name, value in Scope(draft).area.items()}
    joints = list(queries.listed_joints().filter(project=draft.project, **area).order_by("sort_key", "pk"))
    records = [record for some in batches(joints) for record in load_joints(draft.book, some).values()]
    rows, verifier = _rows_of([joint.pk for joint in joints]), Verifier(draft.project, draft.book)
    tests = verifier.of_lots(lot for record in records for lot in record.lots)
    verifications = [test for key in sorted(tests) for test in tests[key]]
    draft.rests_on(
        TABLE_OF[Stage.AFTER_BOLTING], *(key for record in records for key in record.target.tables)
    )
    checks = [(record, check) for record in records for check in record.checks]
    keep(
        draft,
        [check for _record, check in checks]
        + [tightening for record in records for tightening in record.tightenings]
        + [test.verification for test in verifications],
        [row for own in rows.values() for row in own.values()],
    )
    draft.evidence["joints"] = [joint.pk for joint in joints]
    statuses = Counter(joint.status for joint in joints)
    facts = [
        *scope_facts(draft),
        (_("Bolted joints"), display.digits(len(joints))),
        (_("Cleared"), display.digits(statuses[CLEARED])),
        (_("Rejected"), display.digits(statuses[State.REJECTED])),
        (_("Still open"), display.digits(len(joints) - statuses[CLEARED])),
    ]
    tables = [
        _joint_table(records, rows),
        _verification_table(verifications, verifier),
        _check_table(checks, rows, verifier),
    ]
    return draft.render(context={"facts": facts}, tables=tables, landscape=True)


def dossier_chapter(dossier: Dossier) -> Iterator[Section]:
    if dossier.within(BoltedJoint.objects.all()).exists():
        tables = dossier.tables_of("bolting", storey=dossier.storey)
        yield register_sheet(_("Bolting report"), *tables, landscape=True)


def still_current(snapshot: ReportSnapshot) -> bool:
    changes = AuditEntry.objects.filter(
        project_id=snapshot.report.project_id, sequence__gt=snapshot.chain_sequence, action="joint.changed"
    )
    printed = set(snapshot.evidence["joints"])
    # Filling in a blank corrects nothing that was printed.
    is_changed = any(
        pk in printed and any(old.values()) for pk, old in changes.values_list("subject_id", "before")
    )
    return not is_changed and is_current(snapshot, (JointCheck, Tightening, LotVerification))


def _joint_table(records: list[JointRecord], rows: dict[int, dict[str, Requirement]]) -> Table:
    columns = [
        Column(_("Bolted joint"), 1.6),
        Column(_("Place on the piece"), 1.8),
        *area_columns(),
        Column(_("Bolts"), 2.2),
        Column(_("Bolt lot"), 1.3),
        Column(_("Tightening method"), 1.7, prose=True),
        Column(_("Pretension (kN)"), 1.4),
        Column(_("Turn (°)"), 1.2),
        Column(_("Tightened on"), 1.5),
        Column(_("Status"), 4.2, prose=True),
    ]
    lines = []
    for record in records:
        joint, target = record.joint, record.target
        told = [row for row in rows[joint.pk].values() if row.state != State.ACCEPTED]
        cells = [
            str(joint),
            joint.place,
            *area_cells(joint.piece),
            joint.designation,
            ", ".join(lot.number for lot in record.lots),
            joint.get_method_display(),
            target.pretension,
            target.turn and f"{show_plainly(target.turn.least)}–{show_plainly(target.turn.most)}",
            record.latest and record.latest.day,
            sentences(*map(_owing, told)) if told else joint.get_status_display(),
        ]
        is_bad = joint.status in (State.REJECTED, State.FLAGGED)
        lines.append(Row(cells, "bad" if is_bad else "" if joint.status == CLEARED else "warn"))
    return Table(_("Bolted joints"), columns, lines)


def _owing(row: Requirement) -> Text:
    is_unexplained = (
        row.state in (State.FLAGGED, State.DISPOSED)
        and row.code != VERIFICATION_ROW
        and row.code not in STAGE_TITLES
    )
    reason = Text.from_json(row.reason) if is_unexplained else None
    return sentences(Text("{fact}: {values}", fact=Text(row.title), values=standing_text(row)), reason)


def _verification_table(tests: list[Verified], verifier: Verifier) -> Table:
    columns = [
        Column(_("Bolt lot"), 1.3),
        Column(_("Date"), 1.3),
        Column(_("Tightening method"), 1.8, prose=True),
        Column(_("Equipment"), 2),
        Column(_("Least tension (kN)"), 1.4),
        Column(_("Tensions reached (kN)"), 2.2),
        Column(_("Inspector"), 1.6),
        Column(_("Verdict"), 1.6, prose=True),
        Column(_("Findings and remarks"), 4, prose=True),
    ]
    lines = []
    for test in tests:
        one = test.verification
        used = [verifier.calibrated.equipment[pk].serial for pk in (one.calibrator_id, one.wrench_id) if pk]
        verdict, tone = verdict_cells(bool(test.shortfall), not test.objection)
        cells: list[Any] = [
            one.lot.number,
            one.day,
            one.get_method_display(),
            ", ".join([*used, *([f"{one.torque} N·m"] if one.torque else [])]),
            test.least,
            ", ".join(map(show_plainly, one.tensions)),
            f"{one.inspector} ({one.capacity.upper()})",
            verdict if test.least else _("Outside the table"),
            sentences(test.remark, Text("Note: {note}", note=one.note) if one.note else None),
        ]
        lines.append(Row(cells, tone))
    return Table(_("Pre-installation verification"), columns, lines)


def _check_table(
    checks: list[tuple[JointRecord, JointCheck]], rows: dict[int, dict[str, Requirement]], verifier: Verifier
) -> Table:
    columns = [
        Column(_("Bolted joint"), 1.6),
        Column(_("Stage"), 1.8, prose=True),
        Column(_("Tightening"), 1.1),
        Column(_("Date"), 1.3),
        Column(_("Turn measured (°)"), 1.4),
        Column(_("Inspector"), 1.8),
        Column(_("Verdict"), 1.8, prose=True),
        Column(_("Findings and remarks"), 6, prose=True),
    ]
    lines = []
    for record, check in checks:
        is_last = check.stage == Stage.AFTER_BOLTING and check.tightening == record.tightening_number
        objection = (
            objection_to_acceptance(verifier, record, check) if is_last else verifier.objection_to(check)
        )
        counts, remark = effect_of(check, rows[check.joint_id].get(check.stage), objection)
        verdict, tone = verdict_cells(bool(check.failed), counts)
        cells = [
            str(record.joint),
            check.get_stage_display(),
            check.tightening or "",
            check.day,
            check.turn,
            f"{check.inspector} ({check.capacity.upper()})",
            verdict,
            sentences(faults_of(check), remark),
        ]
        lines.append(Row(cells, tone))
    return Table(
        _("Inspections"), columns, lines, _("A rejection stays on record after the joint is tightened again.")
    )


def day_lines(project: Project, first: date, last: date) -> Iterator[Inspected | Nonconforming]:
    verifier, period = (
        Verifier(project, project_book(project)),
        {"project": project, "day__range": (first, last)},
    )
    checks = list(queries.listed_checks().filter(**period).order_by("pk"))
    tightened = {one.joint: one.day for one in queries.listed_tightenings().filter(IN_FORCE, **period)}
    rows = _rows_of([*(check.joint_id for check in checks), *(joint.pk for joint in tightened)])
    for check in checks:
        joint, row = check.joint, rows[check.joint_id].get(check.stage)
        counts, remark = effect_of(check, row, verifier.objection_to(check))
        what = Text(STAGE_TITLES[check.stage])
        if check.is_in_force:
            yield Inspected(
                joint.piece, what, str(check.inspector), False if check.failed else counts or None
            )
        if check.failed and (standing := remark if check.is_in_force else taken_back(check)):
            is_open = check.is_in_force and bool(row and row.is_open)
            yield Nonconforming(
                check.day, joint.piece, _item(joint, what), faults_of(check), standing, is_open, joint.place
            )
    for joint, day in tightened.items():
        for row in rows[joint.pk].values():
            if row.state in (State.FLAGGED, State.DISPOSED):
                item, finding = _item(joint, Text(row.title)), Text.from_json(row.reason)
                yield Nonconforming(
                    day, joint.piece, item, finding, standing_text(row), row.is_open, joint.place
                )
    yield from _verification_lines(verifier, list(queries.listed_verifications().filter(IN_FORCE, **period)))


def _verification_lines(
    verifier: Verifier, found: list[LotVerification]
) -> Iterator[Inspected | Nonconforming]:
    tests = verifier.of_lots(one.lot for one in found)
    for one in found:
        test, of_lot = verifier.judge(one), tests[one.lot_id, one.method]
        what = Text("{fact}: {values}", fact=Text(TASK_TITLES[VERIFICATION]), values=one.lot.number)
        yield Inspected(
            None, what, str(one.inspector), False if test.shortfall else None if test.objection else True
        )
        if test.shortfall:
            is_open, latest = standing_of_tests(verifier, of_lot).state != State.ACCEPTED, of_lot[-1]
            standing = Text("Passed a later test on {day}.", day=latest.verification.day)
            if is_open:
                unexplained = Text("A later test counts only if its note says what was changed.")
                standing = Text("No later test has passed.") if latest.remark else unexplained
            yield Nonconforming(one.day, None, what, test.shortfall, standing, is_open)


def _item(joint: BoltedJoint, what: Text) -> Text:
    return Text("Bolted joint {joint}: {test}", joint=joint.number, test=what)
