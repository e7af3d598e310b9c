from collections.abc import Collection

from django import template

from inspections.bolting.models import JOINT
from inspections.requirements.models import Requirement
from inspections.rules.checklists import BOLTING_STAGES
from inspections.rules.owed import State
from qa_project.core.access import INSPECTORS

register = template.Library()


@register.filter
def joint_inspectable_by(row: Requirement, roles: Collection[str]) -> bool:
    """Whether this is an inspection of a bolted joint that the user can record now."""
    is_inspection = row.source == JOINT and row.code in BOLTING_STAGES and row.owner in INSPECTORS
    return is_inspection and row.state == State.DUE and any(role in roles for role in INSPECTORS)
