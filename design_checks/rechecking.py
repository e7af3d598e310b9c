"""Approved checks are calculated again when the engine or the project's values change."""

import logging
from typing import Any

from django.db.models import QuerySet

from design_checks import engine, queries
from design_checks.engine.registry import InvalidInput
from design_checks.models import CheckRevision, DesignCheck
from design_checks.wording import VERDICTS, problems_text, ratio_text
from qa_project.core.audit import FollowUp, Write, system_writing
from qa_project.core.models import Project, Role
from qa_project.core.notices import notify
from qa_project.core.upgrading import due_migrations
from qa_project.kit.messages import Text

REFUSED = "refused"
# Told the ids of the checks that were overturned, or no longer are.
OVERTURN_LISTENERS: list[FollowUp] = []
logger = logging.getLogger(__name__)


def verdict_today(revision: CheckRevision, values: queries.Values) -> tuple[str, Text]:
    """A verdict or REFUSED, and the same in words."""
    number = revision.design_check.number
    try:
        result = queries.calculate(revision.inputs, values)
    except InvalidInput as invalid:
        problems = problems_text(invalid.errors)
    except Exception:  # One stored input must neither stop an upgrade nor stay approved unseen.
        logger.exception("The design check %s could not be calculated", number)
        problems = Text("The calculation stopped with an error.")
    else:
        return result.verdict, Text(
            "The approved design check {number} gives another verdict today: {verdict}, with a ratio of {ratio}.",
            number=number,
            verdict=Text(VERDICTS[result.verdict]),
            ratio=ratio_text(result.governing.ratio if result.governing else None),
        )
    return REFUSED, Text(
        "The inputs of the approved design check {number} are refused today. {problems}",
        number=number,
        problems=problems,
    )


def _approved() -> QuerySet[DesignCheck]:
    return DesignCheck.objects.filter(in_force__isnull=False)


def _under_another_engine() -> QuerySet[DesignCheck]:
    return _approved().exclude(rechecked_with=engine.ENGINE_VERSION)


def recheck_projects(**_signal: Any) -> None:
    """At every start, and one query unless the engine's version is new."""
    if due_migrations():  # a restore stops at the backup's own migrations first
        return
    for project in Project.objects.filter(pk__in=_under_another_engine().values("project")).order_by("pk"):
        with system_writing(project) as write:
            recheck_for_engine(write)


def recheck_for_engine(write: Write) -> None:
    _recheck(write, _under_another_engine())


def recheck_for_values(write: Write, code: str) -> None:
    _recheck(write, _approved().filter(in_force__code=code))


def _recheck(write: Write, records: QuerySet[DesignCheck]) -> None:
    values = queries.project_values(write.project)
    ours = records.filter(project=write.project).select_related("project", "in_force")
    for record in list(ours.defer("in_force__stored_result").order_by("pk")):
        revision = record.in_force
        assert revision
        revision.design_check = record
        verdict, text = verdict_today(revision, values)
        is_changed = verdict != (record.approved_verdict or revision.verdict)
        record.rechecked_with = engine.ENGINE_VERSION
        record.save(update_fields=["rechecked_with"])
        # One that was approved by exception and passes today is good news, and holds nothing.
        is_news = set_overturned(write, record, text if is_changed and verdict != "pass" else None)
        if is_changed and (is_news or verdict == "pass"):
            key = "" if is_news else f"design-check-passes:{revision.pk}"
            notify(
                write,
                text,
                record.get_absolute_url(),
                roles=[Role.ENGINEER],
                users=[revision.prepared_by],
                key=key,
            )


def set_overturned(write: Write, record: DesignCheck, text: Text | None) -> bool:
    """Whether that is a change."""
    action = "design-check.overturned" if text else "design-check.restored"
    if not write.change(action, record, {"overturned": text.to_json() if text else None}):
        return False
    for listener in OVERTURN_LISTENERS:
        write.later(listener, [record.pk])
    return True
