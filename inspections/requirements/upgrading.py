"""After an upgrade, a stored project is judged by today's rules, and people are told what that reopened."""

from django.urls import reverse

from inspections.requirements.refresh import refresh_project
from inspections.rulebook.queries import project_book
from inspections.rules.owed import CLEARED
from inspections.tallies.counting import forget
from inspections.welds.models import Piece
from qa_project.core.audit import Write
from qa_project.core.models import Role
from qa_project.core.notices import notify
from qa_project.kit.messages import Text

MARKS_NAMED = 20


def judge_again(write: Write) -> None:
    project = write.project
    pieces = Piece.objects.filter(project=project).order_by("sort_key")
    were_cleared = set(pieces.filter(status=CLEARED).values_list("pk", flat=True))
    write.change("project.changed", project, {"rulebook_version": project_book(project).version})
    forget(project)
    refresh_project(write)
    write.settle()
    held = pieces.exclude(status=CLEARED).values_list("pk", "mark")
    reopened = [mark for pk, mark in held.iterator() if pk in were_cleared]
    if not reopened:
        return
    write.log("project.judged-again", project, after={"reopened": reopened})
    text = Text(
        "The upgrade judged the project again by stricter rules. Cleared pieces that owe something again: "
        "{count} ({marks}).",
        count=len(reopened),
        marks=reopened[:MARKS_NAMED] + (["…"] if len(reopened) > MARKS_NAMED else []),
    )
    notify(write, text, f"{reverse('work', args=[project.code])}?state=open", roles=[Role.QA, Role.ENGINEER])
