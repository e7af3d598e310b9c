"""Whether the record that an entry names by its id is still the weld or joint that the inspector saw listed.

Marks and numbers can change meanwhile, and after a restore an id is given out a second time.
"""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import UTC, datetime

from inspections.bolting.models import BoltedJoint
from inspections.offline.conflicts import Overtaken, Seen
from inspections.welds.models import Weld
from qa_project.core.audit import entries_about
from qa_project.core.models import Project
from qa_project.kit.messages import Text
from qa_project.kit.text import match_key

Subject = Weld | BoltedJoint
LONGEST_LABEL = 130
_ADDED = ("weld.added", "joint.added")
_CHANGED = ("piece.changed", "weld.changed", "joint.changed")


@dataclass(frozen=True)
class Namesake:
    """The record that has the entry's label today, and what to send as `seen` for it."""

    subject: Subject
    seen: Seen


class Moved(Overtaken):
    """Only the inspector knows which steel it was. `now` keeps the entry on its record, which today is `label`."""

    def __init__(self, text: Text, now: Seen, label: str, namesake: Namesake | None) -> None:
        super().__init__(text, now)
        self.label, self.namesake = label, namesake


def name_digest(subject: Subject) -> str:
    return hashlib.sha256(f"{subject.piece.key} {subject.key}".encode()).hexdigest()[:12]


def just_after(downloaded_at: int) -> datetime:
    """The list's time is cut to the millisecond."""
    return datetime.fromtimestamp((downloaded_at + 1) / 1000, UTC)


def require_unmoved(subject: Subject, seen: Seen, label: str, downloaded_at: int | None) -> None:
    """An entry of 0.1.0 has no name in its `seen`, and may have no `label`. Then the trail decides."""
    if _is_unmoved(subject, seen, label, downloaded_at):
        return
    other = _labelled(subject.project, type(subject), label)
    namesake = (
        Namesake(other, Seen(seen.round, 0, name_digest(other))) if other and other != subject else None
    )
    raise Moved(_explained(subject, label), replace(seen, name=name_digest(subject)), str(subject), namesake)


def _is_unmoved(subject: Subject, seen: Seen, label: str, downloaded_at: int | None) -> bool:
    if seen.name:
        return seen.name == name_digest(subject)
    if label:
        return match_key(label) == match_key(str(subject))
    entries = entries_about([subject, subject.piece])
    if downloaded_at is not None:
        entries = entries.filter(at__gte=just_after(downloaded_at))
        if entries.filter(action__in=_ADDED).exists():
            return False
    return not any(
        match_key(entry.before[name]) != match_key(entry.after[name])
        for entry in entries.filter(action__in=_CHANGED)
        for name in entry.before.keys() & {"mark", "number"}
    )


def _explained(subject: Subject, label: str) -> Text:
    if not label:
        return Text(
            "This entry would be recorded on {now}, which may not be what your list showed. "
            "Is that the one you inspected?",
            now=str(subject),
        )
    return Text(
        "Your list showed {label}, but that record now reads {now}. Which one did you inspect?",
        label=label,
        now=str(subject),
    )


def _readings(label: str) -> Iterator[tuple[str, str]]:
    """A mark and a number may each hold a slash themselves."""
    return ((label[:place], label[place + 1 :]) for place, letter in enumerate(label) if letter == "/")


def _labelled(project: Project, model: type[Subject], label: str) -> Subject | None:
    for mark, number in _readings(label):
        named = {"piece__project": project, "piece__key": match_key(mark), "key": match_key(number)}
        if found := model.objects.filter(**named).select_related("piece").first():
            return found
    return None


def mark_in(project: Project, model: type[Subject], label: str) -> str:
    found = _labelled(project, model, label)
    return found.piece.mark if found else label.rpartition("/")[0]
