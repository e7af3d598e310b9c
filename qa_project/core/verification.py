"""What `steelqa verify` looks for."""

from collections.abc import Callable, Iterable, Iterator

from django.db.models.fields.json import KT

from qa_project.core import attachments, audit
from qa_project.core.models import Attachment, AuditEntry, Project
from qa_project.core.sealing import checking
from qa_project.kit.messages import Text
from qa_project.kit.pairing import paired

# Topics add checks that hold their own records against the audit chain.
CHECKS: list[Callable[[Project], Iterable[Text]]] = []


def problems_of(project: Project) -> Iterator[Text]:
    if broken := audit.first_break(project):
        yield Text("Audit entry {number} was altered or removed.", number=broken)
    if (unvouched := checking.first_unvouched(project)) not in (None, broken):
        yield Text("The seals of audit entry {number} were altered or removed.", number=unvouched)
    yield from checking.altered_records(project)
    yield from _renamed_accounts(project, broken)
    yield from _altered_files(project)
    for check in CHECKS:
        yield from check(project)


def has_head(project: Project, sequence: int, digest: str) -> bool:
    """`digest` may be cut short. That the entry follows from those before it is for `problems_of` to say."""
    entry = AuditEntry.objects.filter(project=project, sequence=sequence).first()
    return entry is not None and entry.digest.startswith(digest)


def _renamed_accounts(project: Project, broken: int | None) -> Iterator[Text]:
    """No page renames an account, and a record names whoever made it by its account."""
    entries = AuditEntry.objects.filter(project=project, actor__isnull=False).exclude(sequence=broken or 0)
    for then, now in entries.values_list("actor_name", "actor__username").distinct().order_by("actor_name"):
        if then != now:
            yield Text("The account that acted as {then} is named {now}.", then=then, now=now)


def _altered_files(project: Project) -> Iterator[Text]:
    """The hash in the chain decides, since a forger could change a file's own row along with it."""
    entries = AuditEntry.objects.filter(project=project, action="file.stored").order_by("subject_id")
    records = Attachment.objects.filter(project=project).order_by("pk")
    for _id, chained, stored in paired(
        entries.values_list("subject_id", "subject_label", KT("after__sha256")).iterator(),
        records.values_list("pk", "name", "sha256", "file").iterator(),
    ):
        path = stored[0][3] if stored else None
        hashes = {row[2] for row in chained + stored}
        if not (chained and path and hashes == {attachments.stored_sha256(path)}):
            name = (stored or chained)[0][1]
            yield Text("The file {name} ({path}) was altered or removed.", name=name, path=path or "—")
