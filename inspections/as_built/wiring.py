from django.utils.translation import gettext_lazy as _

from design_checks.models import VERDICT_CHOICES
from inspections.as_built import services, views
from inspections.as_built.models import NOT_RECOMPUTED
from inspections.nonconformances.hooks import DECISION_HOOKS
from qa_project.core import history
from qa_project.core.navigation import PANELS, Panel

DECISION_HOOKS.append(services.store_with_decision)
PANELS["nonconformance"].append(Panel(10, "as_built/panel.html", views.nonconformance_panel))
PANELS["planned-part-actions"].append(Panel(10, "as_built/action.html", views.part_action))
PANELS["plan"].append(Panel(10, "as_built/plan_panel.html", views.plan_panel))
history.ACTION_LABELS |= {
    "as-built.measured": _("Measured as built"),
    "as-built.stored": _("Calculation as built stored with the decision"),
}
history.FIELD_LABELS["as_built_verdict"] = _("As built")
history.VALUE_LABELS["as_built_verdict"] = dict(VERDICT_CHOICES) | {NOT_RECOMPUTED: _("Not recomputed")}
