"""Approved design checks and their plans, for tests."""

from design_checks import services as checks
from design_checks.engine import registry
from inspections.plans import services as plans
from inspections.plans.models import PlannedPart
from inspections.welds.services import add_piece


def approve(team, record, **more):
    record.refresh_from_db()
    confirmed = [item.id for item in record.current.result.confirmations]
    return checks.review(
        team.engineer,
        record,
        revision=record.current.sequence,
        decision="approved",
        confirmed=confirmed,
        **more,
    )


def submitted(project, team, kind, **changes):
    inputs = registry.checks()[kind].example | changes
    return checks.create(team.contractor, project, inputs=inputs, submit=True)


def approved(project, team, kind, **changes):
    return approve(team, submitted(project, team, kind, **changes))


def revised(team, record, **changes):
    record.refresh_from_db()
    checks.revise(team.contractor, record, inputs=record.current.inputs | changes, submit=True)
    return approve(team, record)


def planned(project, team, kind, mark="B1", options=None, **changes):
    """The check's example, approved and applied to the first end of a new piece."""
    record, piece = approved(project, team, kind, **changes), add_piece(team.contractor, project, mark=mark)
    plans.apply(team.contractor, record, pieces=[piece], ends="start", **(options or {}))
    return record, piece


def part(piece, key, ordinal=1):
    return PlannedPart.objects.get(
        connection__piece=piece, connection__piece_end="start", key=key, ordinal=ordinal
    )
