from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from inspections.plans import queries
from inspections.plans.models import PlannedConnection
from inspections.welds.filters import IdFilter, ListFilter, TextFilter, choice_filter, search_filter


class PlanFilter(ListFilter):
    q = search_filter("piece__key")
    storey = TextFilter(label=_("Storey"), field_name="piece__storey")
    revision = choice_filter(_("Revision"), [("superseded", _("Superseded"))], method="behind")
    design_check = IdFilter()
    piece = IdFilter()

    def behind(self, plans: QuerySet[PlannedConnection], *_given: str) -> QuerySet[PlannedConnection]:
        return queries.superseded(plans)
