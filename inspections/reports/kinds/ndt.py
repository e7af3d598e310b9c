"""The NDT report: a summary, and then each result with what it counts for."""

from collections import Counter
from typing import Any

from django.utils.translation import gettext as _

from inspections.ndt.models import Inspection
from inspections.reports.draft import Draft
from inspections.reports.kinds.coverage import Coverage
from inspections.reports.kinds.printed import Printed
from inspections.reports.kinds.tables import area_cells, area_columns, compact_table, scope_facts
from inspections.reports.kinds.welds import Reviewed, Scope, findings_of, sentences
from inspections.rules.reduction import UT
from inspections.rules.schedule import VT
from qa_project.kit import display
from qa_project.kit.messages import Text
from qa_project.kit.pdf import Column, Row


def build(draft: Draft) -> bytes:
    scope, printed, asked = Scope(draft), Printed(), draft.parameters
    coverage, rows = Coverage(draft, printed), []
    counts: Counter[str] = Counter()
    for reviewed in scope.reviewed(scope.welds()):
        coverage.add(reviewed)
        counts["welds"] += 1
        counts["proposed"] += len(reviewed.record.proposals)
        for result in sorted(reviewed.record.inspections, key=lambda result: result.repair):
            if not _has_method(result, asked["method"]):
                continue
            if result.inspected_on is None and (asked["first_day"] or asked["last_day"]):
                counts["undated"] += 1
            elif _is_in_period(result, asked):
                counts[result.verdict] += 1
                printed.add_result(result)
                rows.append(_result_row(reviewed, result, scope))
    printed.keep_with(draft)
    tables = [
        coverage.coverage_table(),
        coverage.outstanding_table(),
        *([coverage.welders_table()] if asked["method"] in ("", UT) else []),
        compact_table(_("Results"), _result_columns(), lambda: rows, _results_note(asked["method"])),
    ]
    facts = [
        *scope_facts(draft),
        (_("Welds"), display.digits(counts["welds"])),
        (_("Results listed"), display.digits(len(rows))),
        (_("Rejections among them"), display.digits(counts["rejected"])),
    ]
    context = {"facts": facts, "warnings": _warnings(counts)}
    return draft.render(context=context, tables=tables, landscape=True)


def _has_method(result: Inspection, method: str) -> bool:
    return result.method == method if method else result.method != VT or result.is_rejection


def _is_in_period(result: Inspection, asked: dict[str, Any]) -> bool:
    day = result.inspected_on
    return day is None or (asked["first_day"] or day) <= day <= (asked["last_day"] or day)


def _results_note(method: str) -> str:
    note = _("Sizes are in mm. Superseded and voided results are left out; each weld's history keeps them.")
    return note if method else note + " " + _("Of the visual results, only rejections are listed.")


def _warnings(counts: Counter[str]) -> list[str]:
    texts = {
        "proposed": Text(
            "Imported results that await an inspector's decision are neither listed nor counted: {count}.",
            count=display.digits(counts["proposed"]),
        ),
        "undated": Text(
            "Results with no date are left out of this period: {count}.",
            count=display.digits(counts["undated"]),
        ),
    }
    return [display.say_html(text) for name, text in texts.items() if counts[name]]


def _result_columns() -> list[Column]:
    return [
        Column(_("Piece"), 1.5),
        Column(_("Weld"), 0.9),
        Column(_("Place on the piece"), 2.1),
        *area_columns(),
        Column(_("Thickness"), 1.3),
        Column(_("Welders"), 1.2),
        Column(_("Test"), 1.4),
        Column(_("Date"), 1.45),
        Column(_("Report number"), 1.4),
        Column(_("Inspector"), 1.5),
        Column(_("Verdict"), 1.8, prose=True),
        Column(_("Findings and remarks"), 4.2, prose=True),
    ]


def _result_row(reviewed: Reviewed, result: Inspection, scope: Scope) -> Row:
    weld, effect = result.weld, reviewed.effect_of(result)
    remarks = sentences(
        findings_of(result),
        effect.remark,
        Text("Corrected: {reason}", reason=result.correction_reason) if result.supersedes_id else None,
    )
    verdict, tone = result.get_verdict_display(), "bad" if result.is_rejection else ""
    if effect.is_open and not result.is_rejection:
        verdict, tone = _("Accepted; does not clear"), "warn"
    cells = [
        weld.piece.mark,
        f"{weld.number} {result.repair_label}".strip(),
        weld.place,
        *area_cells(weld.piece),
        weld.thickness,
        ", ".join(reviewed.crews.get(result.repair, ())),
        result.code if result.code.startswith(result.method) else f"{result.code} ({result.method})",
        result.inspected_on,
        result.report_number,
        scope.inspectors[result.inspector_id],
        verdict,
        remarks if remarks.template else "",
    ]
    return Row(cells, tone)
