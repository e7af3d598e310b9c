from typing import Any
from zoneinfo import available_timezones

from django import forms
from django.conf import settings
from django.db.models import QuerySet
from django.forms.renderers import TemplatesSetting
from django.utils.translation import gettext_lazy as _

from qa_project.core.attachments import IMAGES
from qa_project.core.models import Calendar, Project, Role
from qa_project.core.services import RULEBOOKS
from qa_project.kit.fields import LineField, NoteField

ANY = [("", _("All"))]
UNSET = [("", "—")]


class Renderer(TemplatesSetting):
    form_template_name = "parts/form_fields.html"
    field_template_name = "parts/field.html"


class ProjectBoundForm(forms.Form):
    """A form for a page and for its API route. Choices of records are narrowed to the project."""

    def __init__(self, project: Project, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.project = project
        for field in self.fields.values():
            if isinstance(field, forms.ModelChoiceField) and isinstance(field.queryset, QuerySet):
                field.queryset = field.queryset.filter(project=project)


class ReasonForm(ProjectBoundForm):
    reason = NoteField(label=_("Reason"))


def password_field(label: Any, **options: Any) -> forms.CharField:
    widget = forms.PasswordInput(attrs={"autocomplete": "new-password", "dir": "ltr"})
    return forms.CharField(label=label, strip=False, max_length=200, widget=widget, **options)


class FirstAdministratorForm(forms.Form):
    username = LineField(label=_("User name"), max_length=150)
    full_name = LineField(label=_("Full name"), max_length=150, required=False)
    password = password_field(_("Password"), help_text=_("At least 8 characters."))


class ProjectDetailsForm(forms.Form):
    name = LineField(label=_("Project name"))
    language = forms.ChoiceField(label=_("Language"), choices=settings.LANGUAGES, initial="fa")
    time_zone = forms.ChoiceField(
        label=_("Time zone"),
        choices=lambda: [(zone, zone) for zone in sorted(available_timezones())],
        initial="Asia/Tehran",
    )
    client = LineField(label=_("Client"), required=False)
    contractor = LineField(label=_("Contractor"), required=False)
    agency = LineField(label=_("Inspection agency"), required=False)


class NewProjectForm(ProjectDetailsForm):
    code = forms.SlugField(
        label=_("Project code"),
        max_length=24,
        help_text=_("Latin letters, digits and hyphens. It starts every report number and cannot change."),
        widget=forms.TextInput(attrs={"dir": "ltr"}),
    )
    rulebook = forms.ChoiceField(
        label=_("Rule book"),
        choices=lambda: [(name, title) for name, (title, _version) in RULEBOOKS.items()],
        initial="ir-seismic",
    )
    field_order = ["code", "name", "rulebook"]


class RolesForm(ProjectBoundForm):
    roles = forms.MultipleChoiceField(
        label=_("Roles"),
        choices=Role,
        widget=forms.CheckboxSelectMultiple,
        help_text=_(
            "Whoever holds the contractor's role inspects as QC, and cannot act as QA or as the engineer."
        ),
    )


class MemberForm(RolesForm):
    username = LineField(label=_("User name"), max_length=150)
    password = password_field(
        _("First password"), required=False, help_text=_("Only for a person who has no account yet.")
    )
    full_name = LineField(label=_("Full name"), max_length=150, required=False)
    email = forms.EmailField(label=_("Email"), required=False, max_length=254)
    field_order = ["username", "password", "full_name", "email"]


class AccountForm(forms.Form):
    full_name = LineField(label=_("Full name"), max_length=150, required=False)
    email = forms.EmailField(label=_("Email"), required=False, max_length=254)
    language = forms.ChoiceField(
        label=_("Language"), required=False, choices=[("", _("As the project")), *settings.LANGUAGES]
    )
    calendar = forms.ChoiceField(
        label=_("Calendar"), required=False, choices=[("", _("As the language")), *Calendar.choices]
    )


class TokenForm(forms.Form):
    name = LineField(label=_("What the token is for"), max_length=80)


class PhotosInput(forms.FileInput):
    allow_multiple_selected = True

    def use_required_attribute(self, initial: Any) -> bool:
        return False


class PhotosField(forms.FileField):
    takes_list = True

    def __init__(self, *, required: bool = False) -> None:
        widget = PhotosInput(attrs={"accept": ",".join(IMAGES)})
        super().__init__(label=_("Photos"), required=required, widget=widget)

    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        uploads = [upload for upload in (data if isinstance(data, list) else [data]) if upload]
        clean_one = super().clean
        return [photo for photo in map(clean_one, uploads or [None]) if photo]
