from django.utils.translation import gettext_lazy as _

from inspections.ndt.models import ProposedResult, Verdict
from inspections.rules.facts import METHODS
from inspections.welds.filters import (
    DayFilter,
    IdFilter,
    ListFilter,
    TextFilter,
    choice_filter,
    stamp_filter,
    weld_search_filter,
)
from inspections.welds.models import choices


class InspectionFilter(ListFilter):
    q = weld_search_filter("weld__")
    method = choice_filter(_("Method"), choices(METHODS))
    verdict = choice_filter(_("Verdict"), Verdict.choices)
    welder = stamp_filter("weld__welders__key")
    report_number = TextFilter(label=_("Report number"), lookup_expr="iexact")
    since = DayFilter(label=_("From date"), field_name="inspected_on", lookup_expr="gte")
    until = DayFilter(label=_("To date"), field_name="inspected_on", lookup_expr="lte")
    weld = IdFilter(field_name="weld_id")


class ProposalFilter(ListFilter):
    q = weld_search_filter("weld__")
    method = choice_filter(_("Method"), choices(METHODS))
    verdict = choice_filter(_("Verdict"), Verdict.choices[:2])
    weld = IdFilter(field_name="weld_id")


class ProposalApiFilter(ProposalFilter):
    state = choice_filter(_("Status"), ProposedResult.State.choices)


class WeldIdFilter(ListFilter):
    weld = IdFilter(field_name="weld_id")
