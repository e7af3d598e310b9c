from django.utils.translation import gettext_lazy as _

from inspections.rulebook.forms import rate_field
from inspections.sampling.models import LOT_STATES
from inspections.welds.filters import ListFilter, TextFilter, choice_filter, stamp_filter
from qa_project.core.forms import ProjectBoundForm
from qa_project.kit.fields import NoteField


class ReductionForm(ProjectBoundForm):
    rate = rate_field(help_text=_("The share of this welder's new welds that gets UT."))
    note = NoteField(label=_("Note"), required=False)


class LotFilter(ListFilter):
    state = choice_filter(_("Status"), LOT_STATES)
    welder = stamp_filter("welder__key")
    code = TextFilter(label=_("Test"), lookup_expr="iexact")
