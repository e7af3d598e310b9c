from typing import Any

from django import forms
from django.db import models
from django.utils.translation import gettext_lazy as _

from inspections.welds.fields import MarkField
from inspections.welds.filters import ListFilter, choice_filter, search_filter
from inspections.welds.models import choices
from inspections.wps.checks import LISTS, PQR_FIELDS, WPS_FIELDS, limits_of
from inspections.wps.models import PROCESS_CHOICES, Pqr, Wps
from inspections.wps.sheet import SECTIONS
from qa_project.core.audit import snapshot
from qa_project.core.forms import UNSET, ProjectBoundForm, ReasonForm
from qa_project.kit.fields import DayField, LengthField, LineField, NoteField, NumberField, WholeNumberField

_LENGTHS = ("thickness", "root_", "filler_diameter")
_HELP = {
    "thickness_max": _("Leave empty for no upper limit."),
    "toughness_warm": _("Needed for demand-critical welds."),
}


def field_for(model: type[models.Model], name: str) -> forms.Field:
    """The model's field, read as people type it: either set of digits, either calendar, with or without a unit."""
    stored: Any = model._meta.get_field(name)
    options: dict[str, Any] = {"label": stored.verbose_name, "help_text": _HELP.get(name, "")}
    if isinstance(stored, models.BooleanField):
        return forms.BooleanField(required=False, **options)
    options["required"] = not stored.blank
    if name in LISTS:
        return forms.MultipleChoiceField(
            choices=choices(LISTS[name]), widget=forms.CheckboxSelectMultiple, **options
        )
    if stored.choices:
        if stored.has_default():
            return forms.ChoiceField(choices=stored.choices, initial=stored.get_default(), **options)
        return forms.ChoiceField(choices=UNSET + stored.choices, **options)
    if limits := limits_of(name):
        is_whole = isinstance(stored, models.IntegerField)
        kind = WholeNumberField if is_whole else LengthField if name.startswith(_LENGTHS) else NumberField
        field = kind(min_value=limits[0], max_value=limits[1], **options)
        if limits[0] < 0:  # a phone's number pad has no minus
            field.widget.attrs["inputmode"] = "text"
        return field
    if isinstance(stored, models.DateField):
        return DayField(**options)
    return LineField(max_length=stored.max_length, **options) if stored.max_length else NoteField(**options)


def form_of(model: type[models.Model], names: tuple[str, ...]) -> Any:
    return type("FieldsForm", (ProjectBoundForm,), {name: field_for(model, name) for name in names})


def report_field() -> forms.FileField:
    return forms.FileField(label=_("Test report"), required=False, help_text=_("A PDF or a photo."))


class WpsForm(form_of(Wps, WPS_FIELDS)):  # type: ignore[misc]
    pqrs = forms.ModelMultipleChoiceField(
        Pqr.objects.order_by("key"),
        label=_("Supporting PQRs"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )

    def sections(self) -> list[tuple[Any, list[forms.BoundField]]]:
        return [(title, [self[name] for name in names if name in self.fields]) for title, names in SECTIONS]


class NewWpsForm(WpsForm):
    number = MarkField(label=_("WPS number"))
    revision = WholeNumberField(label=_("Revision"), min_value=0, max_value=999, required=False, initial=0)


class WpsApprovalForm(ProjectBoundForm):
    approved_on = DayField(
        label=_("In force from"),
        required=False,
        help_text=_(
            "Today if left empty. An earlier day records an approval on paper, or corrects an earlier revision."
        ),
    )
    note = NoteField(
        label=_("Note"), required=False, help_text=_("Needed for an earlier day, or if a check fails.")
    )


class RevocationForm(ReasonForm):
    revoked_from = DayField(
        label=_("Void from"),
        required=False,
        help_text=_("Welds from this day on are flagged. Left empty, all that relied on it are."),
    )
    field_order = ["revoked_from"]


class PqrForm(form_of(Pqr, PQR_FIELDS)):  # type: ignore[misc]
    file = report_field()


class NewPqrForm(PqrForm):
    number = MarkField(label=_("PQR number"))
    field_order = ["number"]


class UnverifiedWeldsForm(ReasonForm):
    welded_until = DayField(label=_("Welded on or before"))
    piece = MarkField(label=_("Piece mark"), required=False, help_text=_("Leave empty for every piece."))
    undated = forms.BooleanField(label=_("Also welds that have no date"), required=False)
    field_order = ["welded_until", "piece", "undated"]


class WpsFilter(ListFilter):
    q = search_filter("key")
    status = choice_filter(_("Status"), Wps.Status.choices)
    process = choice_filter(_("Process"), PROCESS_CHOICES)


def current_values(wps: Wps) -> dict[str, Any]:
    return snapshot(wps, WPS_FIELDS) | {"pqrs": [pqr.pk for pqr in wps.pqrs.all()]}
