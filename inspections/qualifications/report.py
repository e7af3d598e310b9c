"""The report on welders: what each is qualified for, when each welded, and how the welds came out."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from django.db.models import Count, Q, QuerySet
from django.utils.translation import gettext as _

from inspections.ndt.models import STANDING, Inspection, Verdict
from inspections.qualifications.continuity import CREWS
from inspections.qualifications.models import ContinuityConfirmation, Qualification
from inspections.qualifications.shown import Shown
from inspections.reports.draft import Draft
from inspections.reports.models import ReportSnapshot
from inspections.requirements.models import Requirement
from inspections.requirements.records import WeldRecord
from inspections.rules.owed import State
from inspections.rules.welders import TABLE_OF
from inspections.welds.models import Welder
from inspections.wps.gate import WELDER_CODE
from inspections.wps.queries import Revisions
from qa_project.core.models import Project
from qa_project.kit import display
from qa_project.kit.pdf import Column, Row, Table


def build(draft: Draft) -> bytes:
    project, today = draft.project, draft.project.today()
    welders = list(Welder.objects.filter(project=project))
    records = Qualification.objects.filter(project=project).select_related("welder")
    held = [
        Shown.of(record, draft.book, today) for record in records.order_by("welder__key", "tested_on", "pk")
    ]
    draft.rests_on(*(TABLE_OF[shown.record.standard] for shown in held))
    draft.evidence["held"] = [
        [s.record.pk, _as_printed(s.record), s.record.valid_until.isoformat()] for s in held
    ]
    counts = Counter(shown.standing for shown in held)
    facts = [(_("Welders"), display.digits(len(welders)))]
    facts += [(str(standing.label), display.digits(count)) for standing, count in counts.items()]
    tables = [
        _qualifications(welders, held),
        _uses(project, welders),
        _confirmations(project),
        _performance(project, welders),
    ]
    return draft.render(context={"facts": facts}, tables=tables, landscape=True)


def still_current(snapshot: ReportSnapshot) -> bool:
    """Later work leaves it current. A correction, a revocation or a shortened validity does not."""
    records = Qualification.objects.filter(project_id=snapshot.report.project_id).in_bulk()
    return all(
        _as_printed(records[pk]) == printed and records[pk].valid_until.isoformat() >= until
        for pk, printed, until in snapshot.evidence["held"]
    )


def _as_printed(record: Qualification) -> list[str]:
    names = ("process", "test", "thickness", "downhill", "tested_on", "revoked_from")
    return [str(getattr(record, name)) for name in names]


def _qualifications(welders: list[Welder], held: list[Shown]) -> Table:
    columns = [
        Column(_("Stamp")),
        Column(_("Process")),
        Column(_("Welder's test"), 2),
        Column(_("Test date"), 1.2),
        Column(_("Groove welds (CJP, PJP)"), 2.6, prose=True),
        Column(_("Fillet welds"), 2.6, prose=True),
        Column(_("Thickness (mm)"), 1.4, prose=True),
        Column(_("Last used or confirmed"), 1.4),
        Column(_("Holds until"), 1.2),
        Column(_("Status"), 1.3, prose=True),
    ]
    rows = []
    for shown in held:
        record = shown.record
        test = [record.welder.stamp, record.process, record.get_test_display(), record.tested_on]
        reach = [shown.groove, shown.fillet, shown.thickness]
        cells = [*test, *reach, record.kept_on, shown.last_day, str(shown.standing.label)]
        rows.append(Row(cells, "" if shown.tone == "ok" else shown.tone))
    qualified = {shown.record.welder_id for shown in held}
    rows += [
        Row([w.stamp, _("No qualification is on record.")], "bad") for w in welders if w.pk not in qualified
    ]
    return Table(_("Qualifications"), columns, rows)


def _uses(project: Project, welders: list[Welder]) -> Table:
    revisions = Revisions(project)
    days: dict[int, dict[str, Counter[date]]] = defaultdict(lambda: defaultdict(Counter))
    for crews in CREWS:
        dated = crews.where({"welder__project": project, f"{crews.day}__isnull": False})
        for welder_id, day, number, count in dated.values_list("welder_id", crews.day, crews.wps).annotate(
            Count("pk")
        ):
            wps = revisions.followed(number, day)
            days[welder_id][wps.process if wps else "—"][day] += count

    def rows() -> Iterator[list[Any]]:
        for welder in welders:
            for process, counts in sorted(days[welder.pk].items()):
                worked = sorted(counts)
                gap = max(
                    (later - earlier).days
                    for earlier, later in zip([worked[0], *worked], worked, strict=False)
                )
                yield [welder.stamp, process, counts.total(), len(worked), worked[0], worked[-1], gap]

    labels = (
        *(_("Stamp"), _("Process"), _("Welds and repairs"), _("Days worked")),
        *(_("First weld"), _("Latest weld"), _("Longest break (days)")),
    )
    note = _(
        "All dated work on this project. Only work for which the welder was qualified keeps a qualification."
    )
    return Table(_("Use of each process"), [Column(label) for label in labels], list(rows()), note)


def _confirmations(project: Project) -> Table:
    standing = ContinuityConfirmation.objects.filter(project=project, withdrawn_at=None)
    rows = [
        [found.welder.stamp, found.process, found.used_on, str(found.confirmed_by), found.evidence]
        for found in standing.select_related("welder", "confirmed_by").order_by("welder__key", "used_on")
    ]
    columns = [Column(label) for label in (_("Stamp"), _("Process"), _("Date of use"), _("Confirmed by"))]
    return Table(_("Confirmations of continuity"), [*columns, Column(_("Evidence"), 4, prose=True)], rows)


def _performance(project: Project, welders: list[Welder]) -> Table:
    def by_welder(records: QuerySet[Any], wanted: Q) -> Counter[int]:
        counted = records.filter(wanted, project=project).values_list("weld__welders")
        return Counter(dict(counted.annotate(Count("weld_id", distinct=True))))

    first_results = Inspection.objects.filter(STANDING, repair=0)
    rejected, gate = Q(verdict=Verdict.REJECTED), Requirement.objects.filter(code=WELDER_CODE)
    made = CREWS[0].where({"welder__project": project}).values_list("welder_id").annotate(Count("pk"))
    counters = [
        Counter(dict(made)),
        by_welder(first_results, Q(method="VT")),
        by_welder(first_results, Q(method="VT") & rejected),
        by_welder(first_results, ~Q(method="VT")),
        by_welder(first_results, ~Q(method="VT") & rejected),
        by_welder(gate, Q(state=State.FLAGGED)),
        by_welder(gate, Q(state=State.UNPLANNED)),
    ]
    rows = [
        [
            *(
                welder.stamp,
                welder.name,
                *(counter[welder.pk] for counter in counters),
                welder.tested,
                welder.rejected,
            ),
            None if welder.reject_percent is None else f"{welder.reject_percent:.1f}%",
        ]
        for welder in welders
    ]
    labels = (
        *(_("Welds"), _("Seen by VT"), _("Rejected by VT"), _("Tested by NDT"), _("Rejected by NDT")),
        *(
            _("Flagged for qualification"),
            _("Unverified"),
            _("Tested pieces"),
            _("Rejected pieces"),
            _("Reject rate"),
        ),
    )
    columns = [Column(_("Stamp")), Column(_("Name"), 2, prose=True), *(Column(label) for label in labels)]
    note = _(
        "Original welds only; a weld with two welders counts for both. "
        "The last three columns are the first UT, in pieces."
    )
    return Table(_("Performance"), columns, rows, note)


def tables_behind(project: Project, records: Sequence[WeldRecord]) -> list[str]:
    """The tables by which these welds' welders were judged, for the weld reports."""
    welder_ids = {welder_id for record in records for welder_id in record.welder_ids}
    return [TABLE_OF[held.standard] for held in Qualification.objects.filter(welder_id__in=welder_ids)]
