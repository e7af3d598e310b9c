"""What `steelqa verify` looks for."""

from collections.abc import Callable, Iterable, Iterator

from qa_project.core import attachments, audit
from qa_project.core.models import Attachment, AuditEntry, Project
from qa_project.kit.messages import Text

# Topics add checks that hold their own records against the audit chain.
CHECKS: list[Callable[[Project], Iterable[Text]]] = []


def problems_of(project: Project) -> Iterator[Text]:
    if broken := audit.first_break(project):
        yield Text("Audit entry {number} was altered or removed.", number=broken)
    yield from _altered_files(project)
    for check in CHECKS:
        yield from check(project)


def _altered_files(project: Project) -> Iterator[Text]:
    """The hash in the chain decides, since a forger could change a file's own row along with it."""
    entries = AuditEntry.objects.filter(project=project, action="file.stored")
    chained = {entry.subject_id: entry for entry in entries.only("subject_id", "subject_label", "after")}
    for stored in Attachment.objects.filter(project=project).iterator():
        entry = chained.pop(stored.pk, None)
        if not attachments.is_intact(stored) or (entry and entry.after["sha256"] != stored.sha256):
            yield Text(
                "The file {name} ({path}) was altered or removed.", name=stored.name, path=stored.file.name
            )
    for entry in chained.values():
        yield Text("The file {name} ({path}) was altered or removed.", name=entry.subject_label, path="—")
