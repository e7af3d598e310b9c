"""Writes docs/design-coverage.md from the clause tables: `python -m tests.design_checks.engine.coverage_page`."""

from pathlib import Path

from design_checks.engine.check import FAMILIES
from design_checks.engine.coverage import coverage
from design_checks.engine.registry import checks

PAGE = Path(__file__).parents[3] / "docs" / "design-coverage.md"
INTRODUCTION = """\
# What each design check was compared with

Each check has a table of its standard's clauses, in a `coverage*.toml` beside its module. A clause is evaluated, left
for the engineer to confirm, or out of the check's scope. The last column names the clauses that are evaluated or
confirmed but were not seen in the standard's own text; they carry † on the sheet. The text that was read is that of
AISC 360-22, Mabhas 10 (1401) and the seismic guideline. AISC 341 and 358, and Mabhas 10 (1392), were not at hand. No
engineer has reviewed these tables.

`python -m tests.design_checks.engine.coverage_page` writes this page, and a test keeps it true.
"""


def line(check):
    table = coverage(check.name)
    unseen = [row.clause for row in table.clauses if row.basis != "text" and row.treatment != "out_of_scope"]
    cells = (
        f"{check.title}, `{check.name}`",
        table.compared_with,
        "; ".join(dict.fromkeys(unseen)) or "None",
    )
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |\n"


def page():
    parts = [INTRODUCTION]
    for family, title in FAMILIES.items():
        parts.append(f"\n## {title}\n\n| Check | Compared with | Not seen in the text |\n|---|---|---|\n")
        parts += [line(check) for check in checks().values() if check.family == family]
    return "".join(parts)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
