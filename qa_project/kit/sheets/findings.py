"""What is odd about a row, and where."""

from dataclasses import dataclass

from qa_project.kit.messages import N_, Text

# Each reader adds the codes of its own findings.
FINDING_TITLES = {
    "missing-key": N_("Rows that name no record"),
    "too-long": N_("Text that is too long"),
    "duplicate": N_("Duplicate rows"),
    "bad-date": N_("Dates that cannot be read"),
    "ambiguous-date": N_("Dates with two readings"),
    "future-date": N_("Dates in the future"),
    "bad-number": N_("Numbers that cannot be read"),
    "ambiguous-number": N_("Numbers with two readings"),
    "unknown-word": N_("Words that are not known"),
    "changed-by-excel": N_("Cells that a spreadsheet may have changed"),
    "second-column": N_("Columns that were not read"),
}


@dataclass(frozen=True, slots=True)
class Finding:
    """A `faulty` row cannot be used at all. Otherwise the row is kept, and only this value is unknown."""

    sheet: str
    row: int
    column: str
    code: str
    text: Text
    faulty: bool = False

    def placed(self) -> Text:
        return Text("{fact}: {values}", fact=self.column, values=self.text) if self.column else self.text
