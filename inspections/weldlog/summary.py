"""An audit as JSON, and as text for a person."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict
from typing import Any

from inspections.rules.owed import State
from inspections.weldlog.audit import UNREAD, Audit, AuditedWeld, WelderRecord
from qa_project.kit.messages import N_, Text
from qa_project.kit.sheets import SKIP_REASONS
from qa_project.kit.sheets.findings import FINDING_TITLES, Finding
from qa_project.kit.sheets.reading import QUESTIONS, CellReader

Say = Callable[[Text], str]
EXAMPLES = 5
STATES = {
    State.REJECTED.value: N_("Rejected"),
    UNREAD: N_("Unread"),
    State.FLAGGED.value: N_("Flagged"),
    State.UNPLANNED.value: N_("Cannot be planned"),
    State.DUE.value: N_("Due"),
    State.WAITING.value: N_("Waiting"),
}


def as_json(audit: Audit, cells: CellReader, say: Say) -> dict[str, Any]:
    return {
        "rulebook": audit.book.name,
        "welds": [_weld(weld) for weld in audit.welds],
        "welders": [
            {
                "stamp": welder.stamp,
                "tested": welder.standing.tested,
                "rejected": welder.standing.rejected,
                "eligible": welder.eligible,
            }
            for welder in audit.welders
            if welder.standing.tested
        ],
        "stamps": [{"stamp": w.stamp, "welds": w.welds, "doubtful": w.doubtful} for w in audit.welders],
        "coverage": [asdict(line) for line in audit.coverage],
        "findings": [
            {
                "row": finding.row,
                "code": finding.code,
                "message": say(finding.text),
                "column": finding.column,
                "sheet": finding.sheet,
                "faulty": finding.faulty,
            }
            for finding in cells.sorted_findings()
        ],
        "skipped": dict(cells.tables.skipped),
        "skipped_sheets": cells.tables.skipped_sheets,
        "unread_columns": _unread_columns(cells),
        "encoding": cells.tables.encoding,
    }


def _weld(weld: AuditedWeld) -> dict[str, Any]:
    logged, original = weld.logged, weld.logged.weldings[0]
    return {
        "piece": logged.piece,
        "weld": logged.weld,
        "required": weld.required,
        "sampled": weld.sampled,
        "missing": sorted({fact for item in weld.planned for fact in item.missing}),
        "outstanding": weld.outstanding,
        "thickness": float(logged.facts.thickness) if logged.facts.thickness else None,
        "length": float(logged.facts.length) if logged.facts.length else None,
        "welders": list(original.welders),
        "weld_date": original.day.isoformat() if original.day else None,
        "repairs": len(logged.repairs),
    }


def _unread_columns(cells: CellReader) -> list[str]:
    return [
        heading
        for heading, example in cells.tables.examples().items()
        if example.values and not example.column.field
    ]


def as_text(audit: Audit, cells: CellReader, say: Say) -> str:
    sections = {
        audit.book.title: _overview(audit, cells, say),
        N_("Coverage"): _coverage(audit, say),
        N_("Outstanding"): _outstanding(audit, say),
        N_("Welders"): _welders(audit, say),
        N_("Findings"): _findings(cells, say),
        N_("To settle these, run again with"): _hints(cells),
    }
    written = ((say(Text(title)), list(lines)) for title, lines in sections.items())
    return "\n\n".join("\n  ".join([title, *lines]) for title, lines in written if lines)


def _overview(audit: Audit, cells: CellReader, say: Say) -> Iterator[str]:
    tables = cells.tables
    counts = {
        N_("Welds"): len(audit.welds),
        N_("Repairs"): sum(len(weld.logged.repairs) for weld in audit.welds),
        N_("Findings"): len(cells.findings),
        N_("Faulty rows"): len({(found.sheet, found.row) for found in cells.findings if found.faulty}),
    }
    yield ", ".join(f"{say(Text(label))}: {count}" for label, count in counts.items())
    skipped = [f"{say(Text(SKIP_REASONS[reason]))} ({count})" for reason, count in tables.skipped.items()]
    lists = {
        N_("Rows skipped"): skipped,
        N_("Sheets skipped"): tables.skipped_sheets,
        N_("Columns that were not read"): _unread_columns(cells),
        N_("Encoding"): [tables.encoding] if tables.encoding.startswith("windows") else [],
    }
    yield from (f"{say(Text(label))}: {', '.join(items)}" for label, items in lists.items() if items)


def _coverage(audit: Audit, say: Say) -> Iterator[str]:
    headings = (N_("Test"), N_("Clause"), N_("Required"), N_("Achieved"), N_("Welds"), N_("Tested"))
    rows = [
        # Rounded down, so that 100% means every weld that needs the test or may need it.
        (
            c.code,
            c.clause,
            f"{c.rate}%",
            f"{100 * c.tested // (c.welds + c.unplanned)}%",
            c.welds,
            c.tested,
            c.accepted,
            c.rejected,
        )
        for c in audit.coverage
    ]
    return _table((*headings, N_("Accepted"), N_("Rejected")), rows, say)


def _outstanding(audit: Audit, say: Say) -> Iterator[str]:
    groups: dict[tuple[str, str], list[str]] = defaultdict(list)
    for weld in audit.welds:
        for code, state in weld.outstanding.items():
            groups[state, code].append(f"{weld.logged.piece}/{weld.logged.weld}")
    rows = [
        (say(Text(STATES[state])), "" if state == UNREAD else code, len(names), _some(names))
        for (state, code), names in sorted(
            groups.items(), key=lambda g: (list(STATES).index(g[0][0]), g[0][1])
        )
    ]
    return _table((N_("Status"), N_("Test"), N_("Welds"), N_("For example")), rows, say)


def _welders(audit: Audit, say: Say) -> Iterator[str]:
    def row(welder: WelderRecord) -> tuple[object, ...]:
        record = welder.standing
        if welder.doubtful:
            verdict = Text("Unknown. Welds that may hide a rejection: {count}.", count=welder.doubtful)
        elif record.pieces_short:
            verdict = Text("No. Pieces still needed: {count}.", count=record.pieces_short)
        else:
            verdict = Text(
                "Yes, with the engineer's approval." if welder.eligible else "No. Too many rejections."
            )
        rate = "-" if record.percent is None else f"{record.percent:.1f}%"
        return welder.stamp, welder.welds, record.tested, record.rejected, rate, say(verdict)

    headings = (N_("Stamp"), N_("Welds"), N_("UT pieces"), N_("Rejected"), N_("Reject rate"))
    return _table((*headings, N_("Eligible for reduction")), [row(w) for w in audit.welders], say)


def _findings(cells: CellReader, say: Say) -> Iterator[str]:
    groups: dict[str, list[Finding]] = defaultdict(list)
    for finding in cells.sorted_findings():
        groups[finding.code].append(finding)
    several_sheets = len({table.sheet for table in cells.tables.tables}) > 1
    for code, findings in groups.items():
        yield f"{say(Text(FINDING_TITLES[code]))} ({len(findings)})"
        for finding in findings[:EXAMPLES]:
            row = say(Text("row {row}", row=finding.row))
            place = filter(None, [finding.sheet if several_sheets else "", row, finding.column])
            yield f"  {', '.join(place)}: {say(finding.text)}"
        if len(findings) > EXAMPLES:
            yield "  " + say(
                Text("… and {count} more; --json lists them all.", count=len(findings) - EXAMPLES)
            )


def _hints(cells: CellReader) -> Iterator[str]:
    for question in cells.asked:
        if question not in cells.answers.choices:
            yield f"--{question.replace('_', '-')} {'|'.join(QUESTIONS[question].options)}"
    unknown = Counter({key: count for key, count in cells.own_words.items() if not cells.taught(*key)})
    for (vocabulary, word), count in unknown.most_common(3 * EXAMPLES):
        yield f'--value "{word}=…"  ({vocabulary}, ×{count})'


def _some(names: list[str]) -> str:
    return ", ".join(names[:3]) + (", …" if len(names) > 3 else "")


def _table(headings: Sequence[str], rows: Sequence[Sequence[object]], say: Say) -> Iterator[str]:
    lines = [[say(Text(heading)) for heading in headings], *([str(cell) for cell in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines if rows else ():
        yield "  ".join(cell.ljust(width) for cell, width in zip(line, widths, strict=True)).rstrip()
