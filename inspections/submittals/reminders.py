"""Overdue documents, from the daily scan."""

from collections import defaultdict
from datetime import date

from django.urls import reverse

from inspections.submittals import pages, queries
from qa_project.core.audit import Write
from qa_project.core.notices import notify
from qa_project.kit.messages import Text

NAMED = 10


def week_overdue(write: Write, due_on: date) -> str:
    """Changes on the first day overdue and then weekly. A notice's key holds it, so each is sent once."""
    return f"{due_on}:{((write.project.today() - due_on).days - 1) // 7}"


def remind(write: Write) -> None:
    """One notice for all that a role owed on one day, since a package falls due together."""
    late = defaultdict(list)
    for submittal in queries.overdue(write.project).order_by("sort_key"):
        late[submittal.turn, submittal.due_on or date.min].append(submittal.number)
    for (role, due_on), numbers in late.items():
        named = numbers[:NAMED] + ["…"] * (len(numbers) > NAMED)
        notify(
            write,
            Text("Overdue since {day}, and it is your turn: {numbers}", day=due_on, numbers=named),
            f"{reverse('submittals', args=[write.project.code])}?turn={role}&due=overdue",
            roles=[role],
            key=f"submittals-overdue:{role}:{week_overdue(write, due_on)}",
        )


def prune_pictures(write: Write) -> None:
    pages.prune_cache()
