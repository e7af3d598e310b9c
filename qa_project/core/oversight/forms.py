from django import forms
from django.utils.translation import gettext_lazy as _

from qa_project.core.forms import ANY
from qa_project.core.models import Job, Project
from qa_project.core.oversight.queries import KIND_TITLES


class JobFilterForm(forms.Form):
    state = forms.ChoiceField(label=_("Status"), required=False, choices=[*ANY, *Job.State.choices])
    kind = forms.ChoiceField(label=_("Kind of job"), required=False, choices=[*ANY, *KIND_TITLES.items()])
    project = forms.ChoiceField(
        label=_("Project"),
        required=False,
        choices=lambda: [*ANY, *Project.objects.order_by("code").values_list("code", "code")],
    )
