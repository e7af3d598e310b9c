"""Each issued report prints the head of the audit chain, which a chain that was hashed anew no longer has."""

from collections.abc import Iterator

from django.db.models import Exists, OuterRef

from inspections.reports.models import ReportSnapshot
from qa_project.core.models import AuditEntry, Project
from qa_project.kit.messages import Text


def lost_heads(project: Project) -> Iterator[Text]:
    printed = AuditEntry.objects.filter(
        project=project, sequence=OuterRef("chain_sequence"), digest=OuterRef("chain_digest")
    )
    lost = ReportSnapshot.objects.filter(~Exists(printed), report__project=project).order_by("pk")
    for number, sequence in lost.values_list("report__number", "chain_sequence"):
        yield Text(
            "Report {report} was issued at audit entry {number}, and the chain no longer has that head.",
            report=number,
            number=sequence,
        )
