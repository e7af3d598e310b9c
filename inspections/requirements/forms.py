from django import forms

from qa_project.core.forms import ReasonForm


class DispositionForm(ReasonForm):
    seen = forms.CharField(required=False, max_length=64, widget=forms.HiddenInput)
