"""The NDT report: a summary, and then each result with what it counts for."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from inspections.measurements.queries import Basis, basis_of
from inspections.ndt.models import Inspection
from inspections.photos.printing import PrintedPhotos
from inspections.reports.draft import Draft
from inspections.reports.kinds.coverage import Coverage
from inspections.reports.kinds.printed import Printed
from inspections.reports.kinds.tables import area_cells, area_columns, compact_table, label_of, scope_facts
from inspections.reports.kinds.welds import WELDS_AT_ONCE, Reviewed, Scope, findings_of, sentences
from inspections.rules.findings import Computed
from inspections.rules.reduction import UT
from inspections.rules.schedule import VT
from inspections.templatetags.measurements import SHOWN
from qa_project.core.access import label_text
from qa_project.kit import display
from qa_project.kit.batches import batches
from qa_project.kit.messages import Text
from qa_project.kit.pdf import Column, Row


def build(draft: Draft) -> bytes:
    scope, printed, asked = Scope(draft), Printed(), draft.parameters
    coverage, photos = Coverage(draft, printed), PrintedPhotos(draft.project)
    counts: Counter[str] = Counter()

    def rows() -> Iterator[Row]:
        for batch in batches(scope.reviewed(scope.welds()), WELDS_AT_ONCE):
            listed = [(reviewed, result) for reviewed in batch for result in _listed(reviewed, asked, counts)]
            bases = basis_of(draft.project, (result for _reviewed, result in listed))
            for reviewed in batch:
                coverage.add(reviewed)
            for reviewed, result in listed:
                printed.add_result(result)
                photos.add(result)
                yield _result_row(reviewed, result, bases[result.pk], scope)

    results = compact_table(_("Results"), _result_columns(), rows(), _results_note(asked["method"]))
    printed.keep_with(draft)
    tables = [
        coverage.coverage_table(),
        coverage.outstanding_table(),
        *([coverage.welders_table()] if asked["method"] in ("", UT) else []),
        results,
        *photos.tables(),
    ]
    facts = [
        *scope_facts(draft),
        (_("Welds"), display.digits(counts["welds"])),
        (_("Results listed"), display.digits(results.count)),
        (_("Rejections among them"), display.digits(counts["rejected"])),
    ]
    context = {"facts": facts, "warnings": _warnings(counts)}
    return draft.render(context=context, tables=tables, landscape=True)


def _listed(reviewed: Reviewed, asked: dict[str, Any], counts: Counter[str]) -> Iterator[Inspection]:
    """The weld's results that the report lists. It adds them, and what it leaves out, to `counts`."""
    counts["welds"] += 1
    counts["proposed"] += len(reviewed.record.proposals)
    for result in sorted(reviewed.record.inspections, key=lambda result: result.repair):
        if not _has_method(result, asked["method"]):
            continue
        if result.inspected_on is None and (asked["first_day"] or asked["last_day"]):
            counts["undated"] += 1
        elif _is_in_period(result, asked):
            counts[result.verdict] += 1
            yield result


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
        Column(_("Equipment"), 1.4),
        Column(_("Verdict"), 1.8, prose=True),
        Column(_("Findings and remarks"), 4.2, prose=True),
    ]


def _computed_verdict(result: Inspection, basis: Basis) -> Text | None:
    if basis.assessment is None:
        return None
    _tone, label = SHOWN[basis.assessment.verdict]
    reason, decision = result.leniency_reason, basis.decision
    return sentences(
        Text("{facts}.", facts=label_text(label)),
        *(finding.text for finding in basis.assessment.findings if finding.verdict != Computed.ACCEPTED),
        Text("Accepted against the readings: {reason}", reason=reason) if reason else None,
        Text("The engineer approved it: {reason}", reason=decision.reason)
        if decision and decision.approved
        else None,
    )


def _result_row(reviewed: Reviewed, result: Inspection, basis: Basis, scope: Scope) -> Row:
    weld, effect = result.weld, reviewed.effect_of(result)
    remarks = sentences(
        findings_of(result),
        _computed_verdict(result, basis),
        effect.remark,
        Text("Corrected: {reason}", reason=result.correction_reason) if result.supersedes_id else None,
    )
    verdict, tone = label_of(result, "verdict"), "bad" if result.is_rejection else ""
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
        scope.inspector_of(result),
        result.equipment.serial if result.equipment else "",
        verdict,
        remarks if remarks.template else "",
    ]
    return Row(cells, tone)
