from collections.abc import Collection, Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext

from inspections.credentials.models import KIND_FOR_METHOD, Equipment
from inspections.credentials.queries import Calibrated
from qa_project.core.forms import ProjectBoundForm

_METHOD_OF = {kind.value: method for method, kind in KIND_FOR_METHOD.items()}


class EquipmentSelect(forms.Select):
    methods: Mapping[Any, str] = {}

    def create_option(self, name: str, value: Any, *args: Any, **options: Any) -> dict[str, Any]:
        option = super().create_option(name, value, *args, **options)
        if value in self.methods:
            option["attrs"]["data-method"] = self.methods[value]
        return option


class EquipmentField(forms.ModelChoiceField):
    """Takes any equipment of the project, since work that happened is always recordable."""

    widget = EquipmentSelect

    def __init__(self, **options: Any) -> None:
        super().__init__(Equipment.objects.all(), required=False, **options)


def offer_equipment(
    form: ProjectBoundForm,
    kinds_by_field: Mapping[str, Collection[str]],
    preselect: Collection[str] | None = None,
    keep: int | None = None,
) -> None:
    """Offer what is in use, and `keep`. A field with nothing to offer is hidden.

    The only one of a kind in `preselect` (by default, the field's kinds) is chosen. That is done in the
    form's `initial` and not the field's, so that the API never names equipment that its caller did not.
    """
    calibrated, today = Calibrated(form.project), form.project.today()
    for name, kinds in kinds_by_field.items():
        field: Any = form.fields[name]
        offered = [
            item
            for item in calibrated.equipment.values()
            if (item.kind in kinds and not item.retired) or item.pk == keep
        ]
        if not offered:
            form.initial[name] = None
            field.widget, field.template_name = field.hidden_widget(), "credentials/hidden_field.html"
            continue
        assert isinstance(field.widget, EquipmentSelect)
        field.widget.methods = {item.pk: _METHOD_OF.get(item.kind, "") for item in offered}
        lapsed = f" ({gettext('not calibrated')})"
        field.widget.choices = [
            ("", gettext("equipment not recorded")),
            *(
                (item.pk, item.serial + (lapsed if calibrated.objection(item.pk, today) else ""))
                for item in offered
            ),
        ]
        fitting = [item for item in offered if item.kind in (kinds if preselect is None else preselect)]
        if str(form.initial.get(name)) not in {str(item.pk) for item in offered}:
            form.initial[name] = fitting[0].pk if len(fitting) == 1 else None
