"""The NDT report's summary: coverage against what is required, what is outstanding, and the welders."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from inspections.reports.draft import Draft
from inspections.reports.kinds.printed import Printed
from inspections.reports.kinds.welds import Reviewed, sentences
from inspections.requirements.models import Requirement
from inspections.rules.book import NdtRule
from inspections.rules.owed import OPEN, State
from inspections.sampling.models import RateChange
from inspections.welds.models import STATE_LABELS, Welder
from qa_project.core.models import Role
from qa_project.core.templatetags.steelqa import percent
from qa_project.kit import display
from qa_project.kit.batches import batches
from qa_project.kit.messages import Text
from qa_project.kit.pdf import Column, Row, Table

WELDS_NAMED = 10


class Coverage:
    """Counts the stored requirement rows, weld by weld."""

    def __init__(self, draft: Draft, printed: Printed) -> None:
        self.draft, self.printed = draft, printed
        self.method = draft.parameters["method"]
        self.states: dict[str, Counter[str]] = defaultdict(Counter)
        self.tested: Counter[str] = Counter()
        # By state, test, title, clause and owner.
        self.open: dict[tuple[str, ...], list[str]] = defaultdict(list)
        self.welder_ids: set[int] = set()

    def add(self, reviewed: Reviewed) -> None:
        weld = reviewed.record.weld
        self.welder_ids.update(reviewed.record.welder_ids)
        rejected, label = {result.code for result in reviewed.record.rejections}, str(weld)
        for row in filter(self._is_wanted, reviewed.rows.values()):
            if row.is_open:
                self.open[row.state, row.code if row.method else "", row.title, row.clause, row.owner].append(
                    label
                )
            else:
                self.printed.settled[row.code].add(weld.pk)
            if row.method:
                self.states[row.code][row.state] += 1
                is_tested = row.state == State.ACCEPTED or row.code in rejected
                self.tested[row.code] += is_tested and row.state != State.UNPLANNED

    def coverage_table(self) -> Table:
        columns = [
            Column(_("Test"), 1.1),
            Column(_("Requirement"), 4.2, prose=True),
            Column(_("Clause")),
            Column(_("Required rate"), 1.5, prose=True),
            Column(_("Welds")),
            Column(pgettext("welds", "Tested")),
            Column(_("Achieved rate"), prose=True),
            *(
                Column(STATE_LABELS[state], 1.1)
                for state in (State.ACCEPTED, State.PASSED_OVER, State.DISPOSED)
            ),
            Column(_("Outstanding"), 1.3),
            Column(STATE_LABELS[State.UNPLANNED], 1.3),
        ]
        rows = [self._coverage_row(rule) for rule in self.draft.book.ndt if self.states[rule.code]]
        note = _(
            "On the date of issue, whatever the dates of the results listed. Tested means accepted or rejected. "
            "A weld that cannot be planned lacks a fact: it may need the test, so the achieved rate counts it "
            "as untested."
        )
        return Table(_("Coverage"), columns, rows, note)

    def outstanding_table(self) -> Table:
        columns = [
            Column(_("Status"), 1.3),
            Column(_("Test"), 0.9),
            Column(_("Requirement"), 3.4, prose=True),
            Column(_("Clause"), 0.8),
            Column(_("Who must act"), 1.4),
            Column(_("Count"), 0.6),
            Column(_("Welds"), 6),
        ]
        note = _("Every rejected weld is named, and the first few of the rest. The weld log lists them all.")
        return Table(_("Outstanding"), columns, list(self._outstanding_rows()), note)

    def welders_table(self) -> Table:
        changes = defaultdict(list)
        for change in RateChange.objects.filter(project=self.draft.project).select_related("approved_by"):
            changes[change.welder_id].append(_rate_change(change))
        rows = [
            [
                welder.stamp,
                display.digits(welder.tested),
                display.digits(welder.rejected),
                percent(welder.reject_percent),
                sentences(*changes[welder.pk]) if changes[welder.pk] else Text("No reduction."),
            ]
            for welder in Welder.objects.filter(project=self.draft.project)
            if welder.pk in self.welder_ids and (welder.tested or changes[welder.pk])
        ]
        columns = [
            Column(_("Welder")),
            Column(_("Tested pieces")),
            Column(_("Rejected pieces")),
            Column(_("Reject rate"), prose=True),
            Column(_("UT rate"), 6, prose=True),
        ]
        note = Text(
            "Over the whole project. Only the first UT of a CJP weld counts, in weld pieces ({clause}).",
            clause=self.draft.book.reduction.clause,
        )
        return Table(_("Welders"), columns, rows, display.say_html(note), _("No welder has such a test yet."))

    def _is_wanted(self, row: Requirement) -> bool:
        """A row with no method, such as a flag, holds the weld whatever the method."""
        rule = self.draft.book.rule(row.code)
        return not self.method or not row.method or self.method in (rule.methods if rule else [row.method])

    def _coverage_row(self, rule: NdtRule) -> Row:
        code, states = rule.code, self.states[rule.code]
        unplanned = states[State.UNPLANNED]
        welds = states.total() - unplanned
        required = percent(rule.rate)
        if rule.reducible and rule.rate == 100:
            required = _("%(rate)s, reducible") % {"rate": required}
        # Rounded down, so that one untested weld in thousands never reads as 100%.
        achieved = percent(1000 * self.tested[code] // states.total() / 10)
        settled = [states[state] for state in (State.ACCEPTED, State.PASSED_OVER, State.DISPOSED)]
        return Row(
            [
                *(code, _(rule.title), rule.clause, required),
                *(display.digits(welds), display.digits(self.tested[code]), achieved),
                *map(display.digits, [*settled, welds - sum(settled), unplanned]),
            ]
        )

    def _outstanding_rows(self) -> Iterator[Row]:
        for key in sorted(self.open, key=lambda key: (OPEN.index(State(key[0])), key)):
            (state, code, title, clause, owner), welds = key, self.open[key]
            about = [STATE_LABELS[state], code, _(title), clause, Role(owner).label if owner else ""]
            if state == State.REJECTED:
                for named in batches(welds, 4 * WELDS_NAMED):
                    yield Row([*about, display.digits(len(named)), ", ".join(named)], "bad")
            else:
                more = " …" if len(welds) > WELDS_NAMED else ""
                yield Row([*about, display.digits(len(welds)), ", ".join(welds[:WELDS_NAMED]) + more])


def _rate_change(change: RateChange) -> Text:
    since = {"rate": f"{change.rate}%", "day": change.starts_on}
    if change.kind == RateChange.Kind.INCREASE:
        start = Text("Raised to {rate} from {day}.", **since)
    else:
        start = Text(
            "Reduced to {rate} from {day}, approved by {name}.", name=str(change.approved_by), **since
        )
    if change.suspended_at:
        return sentences(start, Text("Suspended on {day}.", day=change.suspended_at))
    return sentences(start, Text("Ended on {day}.", day=change.ended_at) if change.ended_at else None)
