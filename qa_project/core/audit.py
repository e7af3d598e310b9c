"""The frame of every write: role check, project lock, transaction and hash-chained audit entries."""

import hashlib
import json
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, fields
from datetime import UTC, date, datetime
from decimal import Decimal
from itertools import chain
from operator import attrgetter
from typing import Any

from django.db import connection, models, transaction

from qa_project.core.access import require_role, roles_of
from qa_project.core.models import AuditEntry, Counter, Project, User
from qa_project.core.sealing import seals, touches
from qa_project.kit import clock, patience
from qa_project.kit.bulk import insert_rows
from qa_project.kit.messages import Text, show_plainly

FLUSH_AT = 5000
_canonical = json.JSONEncoder(sort_keys=True, separators=(",", ":")).encode


@dataclass(slots=True)
class NewEntry:
    """An AuditEntry before it is stored. An import makes one for every row, so it is no model."""

    project_id: int
    at: datetime
    actor_id: int | None
    actor_name: str
    action: str
    subject_type: str
    subject_id: int
    subject_label: str
    before: Any
    after: Any
    sequence: int = 0
    seal: str = ""
    digest: str = ""


@dataclass
class Write:
    """One transaction on one project. `user` is None where the program acts by itself."""

    project: Project
    user: User | None
    roles: frozenset[str]
    # Told (done, total) by a follow-up that takes long.
    progress: Callable[[int, int], None] = lambda _done, _total: None
    _pending: list[NewEntry] = field(default_factory=list)
    _follow_ups: "dict[FollowUp, set[int]]" = field(default_factory=dict)
    _last_follow_ups: "dict[FollowUp, set[int]]" = field(default_factory=dict)

    @property
    def actor(self) -> User:
        """The user, for a record that must name one."""
        if self.user is None:
            raise LookupError("The program itself is writing")
        return self.user

    def later(self, follow_up: "FollowUp", ids: Iterable[int], *, last: bool = False) -> None:
        """Call `follow_up(write, ids)` once before this write commits, with all the ids given for it.

        With `last`, it waits until no ordinary one is left.
        """
        if wanted := set(ids):
            (self._last_follow_ups if last else self._follow_ups).setdefault(follow_up, set()).update(wanted)

    def settle(self) -> None:
        """Run the follow-ups now, for a service that goes on to read what they keep current."""
        while waiting := self._follow_ups or self._last_follow_ups:
            follow_up = next(iter(waiting))
            follow_up(self, waiting.pop(follow_up))

    def log(
        self,
        action: str,
        subject: models.Model,
        *,
        before: dict[str, Any] | None = None,
        after: dict[str, Any] | None = None,
    ) -> None:
        """`subject` is the record on whose page the entry belongs."""
        if len(self._pending) >= FLUSH_AT:  # before, so that an entry is left to carry the seal
            self.flush()
        self._pending.append(
            NewEntry(
                project_id=self.project.pk,
                at=clock.now(),
                actor_id=self.user.pk if self.user else None,
                actor_name=self.user.username if self.user else "",
                action=action,
                subject_type=subject._meta.label_lower,
                subject_id=subject.pk,
                subject_label=str(subject)[:200],
                before=_plain(before or {}),
                after=_plain(after or {}),
            )
        )

    def change(self, action: str, record: models.Model, values: dict[str, Any], **notes: Any) -> list[str]:
        """Save and log those of `values` that differ, and return their names."""
        changed = [name for name, value in values.items() if getattr(record, name) != value]
        if changed:
            before = snapshot(record, changed)
            for name in changed:
                setattr(record, name, values[name])
            record.save(update_fields=changed)
            self.log(action, record, before=before, after=snapshot(record, changed) | notes)
        return changed

    def next_number(self, series: str) -> int:
        """1, 2, 3… with no gap or double: the lock orders writers, and a rollback returns the number."""
        counter, _created = Counter.objects.get_or_create(project=self.project, series=series)
        counter.last += 1
        counter.save(update_fields=["last"])
        return counter.last

    def seal(self, parts: Iterable[seals.Part]) -> None:
        """Store the pending entries, the last of which vouches for these parts."""
        remaining = iter(parts)
        if first := next(remaining, None):
            if not self._pending:
                self.log("records.sealed", self.project)
            self.flush(chain([first], remaining))
        else:
            self.flush()

    def flush(self, parts: Iterable[seals.Part] = ()) -> None:
        if not self._pending:
            return
        sequence, digest = chain_head(self.project)
        self._pending[-1].seal = seals.store(self.project.pk, sequence + len(self._pending), parts)
        for entry in self._pending:
            sequence += 1
            entry.sequence = sequence
            entry.digest = digest = entry_digest(entry, digest)
        names = [column.name for column in fields(NewEntry)]
        insert_rows(AuditEntry, names, map(attrgetter(*names), self._pending))
        self._pending = []


FollowUp = Callable[[Write, set[int]], None]


@contextmanager
def writing(user: User, project: Project, *allowed: str) -> Iterator[Write]:
    """Open a write for a user who holds one of the `allowed` roles.

    Writes to one project run one at a time, so read what you decide on inside the block.
    """
    with _locked(project):
        roles = roles_of(user, project)
        require_role(roles, allowed)
        with _sealed(Write(project, user, roles)) as write:
            yield write


@contextmanager
def system_writing(project: Project) -> Iterator[Write]:
    """A write by the program itself, such as a job's result or a daily scan."""
    with _locked(project), _sealed(Write(project, None, frozenset())) as write:
        yield write


@contextmanager
def _sealed(write: Write) -> Iterator[Write]:
    with touches.watching(write.project.pk) as touched:
        yield write
        write.settle()
        write.seal(seals.changes_of(touched) if touched else ())


@contextmanager
def _locked(project: Project) -> Iterator[None]:
    with transaction.atomic():
        # On SQLite the IMMEDIATE transaction is the lock.
        if connection.features.has_select_for_update:
            if seconds := patience.seconds():
                with connection.cursor() as cursor:
                    cursor.execute("SELECT set_config('lock_timeout', %s, true)", [f"{seconds * 1000:.0f}"])
            Project.objects.select_for_update(no_key=True).values("pk").get(pk=project.pk)
        yield


def snapshot(record: models.Model, names: Iterable[str]) -> dict[str, Any]:
    return {name: getattr(record, name) for name in names}


def filled(record: models.Model, names: Iterable[str]) -> dict[str, Any]:
    return {name: value for name in names if (value := getattr(record, name)) or value not in (None, "", [])}


def _plain(value: Any) -> Any:
    """Only what every database returns unchanged from a JSON column, or the hash would not replay."""
    if isinstance(value, str):
        return str(value)
    if isinstance(value, dict):
        return {str(key): item if type(item) is str else _plain(item) for key, item in value.items()}
    if value is None or isinstance(value, int):
        return value
    if isinstance(value, Text):
        return _plain(value.to_json())
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, set | frozenset):
        return sorted(map(_plain, value))
    if isinstance(value, date):
        return value.isoformat()
    return show_plainly(value) if isinstance(value, Decimal | float) else str(value)


def entry_digest(entry: AuditEntry | NewEntry, previous: str) -> str:
    content = [
        previous,
        entry.project_id,
        entry.sequence,
        entry.at.astimezone(UTC).isoformat(timespec="microseconds"),
        entry.actor_id,
        entry.actor_name,
        entry.action,
        entry.subject_type,
        entry.subject_id,
        entry.subject_label,
        entry.before,
        entry.after,
        *([entry.seal] if entry.seal else []),
    ]
    return hashlib.sha256(_canonical(content).encode()).hexdigest()


def chain_head(project: Project) -> tuple[int, str]:
    entries = AuditEntry.objects.filter(project=project).order_by("-sequence")
    return entries.values_list("sequence", "digest").first() or (0, "")


def first_break(project: Project) -> int | None:
    """The number of the first entry that was altered or removed, or None if the chain is whole."""
    digest = ""
    entries = AuditEntry.objects.filter(project=project).order_by("sequence")
    for expected, entry in enumerate(entries.iterator(chunk_size=2000), 1):
        digest = entry_digest(entry, digest)
        if entry.sequence != expected or entry.digest != digest:
            return expected
    return None


def entries_about(records: Collection[models.Model]) -> models.QuerySet[AuditEntry]:
    about = models.Q(pk__in=[])
    for record in records:
        about |= models.Q(subject_type=record._meta.label_lower, subject_id=record.pk)
    return AuditEntry.objects.filter(about).order_by("-sequence")
