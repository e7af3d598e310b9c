"""A failure that a correction took back holds the work until a second person agrees that it was an error."""

from collections.abc import Collection

from inspections.requirements.doubts import second_opinion
from inspections.requirements.models import Disposition, Requirement
from inspections.rules.owed import Owed, State
from qa_project.core.models import Project
from qa_project.kit.messages import Text

# A code that begins so is one finding on many subjects, as a lot's is. One decision settles it for all.
SHARED = "shared-"


def taken_back(code: str, finding: Text, reason: str, corrected_by_id: int | None) -> Owed:
    why = Text("{finding} It was withdrawn as entered in error: {reason}", finding=finding, reason=reason)
    return second_opinion(code, why, corrected_by_id)


def pieces_sharing(flag: Requirement) -> list[int]:
    if not flag.code.startswith(SHARED):
        return []
    same = Requirement.objects.filter(project=flag.project_id, state=State.FLAGGED, code=flag.code)
    return list(same.values_list("piece_id", flat=True))


class Agreements:
    """The engineer's decisions on shared findings. Asks the database only when there is such a finding."""

    def __init__(self, project: Project, source: str) -> None:
        self._project, self._source = project, source
        self._decided_on: dict[str, set[tuple[str, int]]] = {}

    def left_of(self, rows: Collection[Owed], subject_id: int) -> list[Owed]:
        """Without those that were settled on another subject."""
        return [row for row in rows if not self._is_settled_elsewhere(row.code, subject_id)]

    def _is_settled_elsewhere(self, code: str, subject_id: int) -> bool:
        if not code.startswith(SHARED):
            return False
        if code not in self._decided_on:
            decided = Disposition.objects.filter(project=self._project, code=code)
            self._decided_on[code] = set(decided.values_list("source", "subject_id"))
        return bool(self._decided_on[code]) and (self._source, subject_id) not in self._decided_on[code]
