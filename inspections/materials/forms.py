from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from inspections.credentials.forms import scan_field
from inspections.materials.models import COMMON_FIELDS, FIELDS_OF_KIND, Material
from inspections.rules.materials import BOLT_GRADES, STRESS_UNITS
from inspections.welds.fields import MarkField, PickedField
from inspections.welds.models import Piece, Weld
from qa_project.core.audit import snapshot
from qa_project.core.forms import UNSET, ProjectBoundForm
from qa_project.core.models import Project
from qa_project.kit.fields import LengthField, LineField, NoteField, NumberField


def _number(
    label: Any, least: float, most: float, kind: type[NumberField] = NumberField, **more: Any
) -> NumberField:
    return kind(label=label, required=False, min_value=least, max_value=most, **more)


class MaterialDetailsForm(ProjectBoundForm):
    number = MarkField(label=_("Heat or lot number"))
    grade = MarkField(label=_("Grade or class"), required=False)
    maker = LineField(label=_("Maker"), max_length=150, required=False)
    certificate_number = MarkField(label=_("Certificate number"), required=False)
    diameter = _number(_("Diameter (mm)"), 1, 200, LengthField)
    length = _number(_("Length (mm)"), 1, 5000, LengthField)
    thickness = _number(_("Thickness (mm)"), 0.5, 500, LengthField)
    stress_unit = forms.ChoiceField(
        label=_("Unit of stress"), choices=[(unit, unit) for unit in STRESS_UNITS], initial="MPa"
    )
    specified_fy = _number(
        _("Specified yield strength"),
        1,
        100_000,
        help_text=_("Of the grade. If it is empty, the tested value is held to the limits."),
    )
    fy = _number(_("Yield strength, Fy"), 1, 100_000)
    fu = _number(_("Tensile strength, Fu"), 1, 100_000)
    elongation = _number(_("Elongation on 50 mm (%)"), 0, 100)
    charpy_joules = _number(_("Charpy energy (J)"), 0, 600)
    charpy_celsius = _number(_("Charpy temperature (°C)"), -200, 100)
    warm_charpy_joules = _number(_("Second Charpy energy (J)"), 0, 600)
    warm_charpy_celsius = _number(_("Second Charpy temperature (°C)"), -200, 100)
    anchor_rods = forms.BooleanField(label=_("For anchor rods"), required=False)
    scan = scan_field()

    def narrow_to(self, kind: str) -> "MaterialDetailsForm":
        """For a page: only what that kind's certificate gives."""
        wanted = {*COMMON_FIELDS, *FIELDS_OF_KIND[kind], "scan", "reason"}
        self.fields = {name: field for name, field in self.fields.items() if name in wanted}
        for name in ("charpy_celsius", "warm_charpy_celsius"):
            if name in self.fields:
                self.fields[name].widget.attrs["inputmode"] = "text"  # phones' decimal pads have no minus
        if kind == Material.Kind.BOLTS:
            grades = [(grade, grade) for grade in BOLT_GRADES]
            self.fields["grade"] = forms.ChoiceField(label=_("Grade or class"), choices=UNSET + grades)
        return self

    @staticmethod
    def values_of(material: Material) -> dict[str, Any]:
        return snapshot(material, MaterialDetailsForm.base_fields.keys() - {"scan"})


class MaterialForm(MaterialDetailsForm):
    kind = forms.ChoiceField(label=_("Kind of material"), choices=Material.Kind.choices)


class MaterialCorrectionForm(MaterialDetailsForm):
    reason = NoteField(label=_("Reason for the correction"))


class MaterialUseForm(ProjectBoundForm):
    """Where a material went: a consumable into welds, anything else into pieces."""

    pieces = PickedField(Piece.objects.all(), required=False)
    welds = PickedField(Weld.objects.select_related("piece"), required=False)

    def clean(self) -> dict[str, Any]:
        if not self.errors and not (self.cleaned_data["pieces"] or self.cleaned_data["welds"]):
            raise forms.ValidationError(gettext("Tick at least one row."))
        return self.cleaned_data


class MaterialRemovalForm(MaterialUseForm):
    reason = NoteField(label=_("Reason"))


class MaterialChoiceForm(MaterialUseForm):
    material = forms.ModelChoiceField(
        Material.objects.order_by("kind", "key"), label=_("Heat or lot"), empty_label="—"
    )

    def __init__(self, project: Project, *args: Any, for_welds: bool, **options: Any) -> None:
        super().__init__(project, *args, **options)
        field: Any = self.fields["material"]
        kinds = [kind for kind in Material.Kind if (kind == Material.Kind.CONSUMABLE) == for_welds]
        field.queryset = field.queryset.filter(kind__in=kinds)
        field.label_from_instance = lambda item: f"{item.get_kind_display()} {item.number} {item.grade}"
