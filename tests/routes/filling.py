"""Makes up a body that a route's own forms take, so that a refusal cannot be for a missing field."""

from uuid import uuid4

from django import forms
from django.utils import timezone

from qa_project.core.api.form_input import takes_list
from qa_project.kit.fields import DayField, NumberField
from tests.documents import pdf_file
from tests.photographs import upload


def filled(send, body):
    """`body` and what `send(body)` then asks for, and the outcome of sending all that."""
    while True:
        outcome = send(body)
        missing = {
            field.html_name: sample(field)
            for form in outcome.forms
            for field in form
            if form.has_error(field.name, "required") and field.html_name not in body
        }
        if not missing:
            return body, outcome
        body = body | missing


def sample(bound_field, anew=False):
    """What the page offers, or with `anew` a value of our own choice."""
    field = bound_field.field
    if bound_field.initial and not anew and not isinstance(field, forms.FileField):
        return field.prepare_value(bound_field.initial)
    value = _one_value(field, bound_field.name)
    return [value] if takes_list(field) else value


def _one_value(field, name):
    if isinstance(field, forms.ModelChoiceField):
        return field.queryset.order_by("pk").values_list("pk", flat=True).first()
    if isinstance(field, forms.ChoiceField):
        return next((str(value) for value, _label in field.choices if value), "")
    if isinstance(field, forms.FileField):
        return upload() if "photo" in name else pdf_file()
    if isinstance(field, NumberField):
        least, most = (validator.limit_value for validator in field.validators[-2:])
        return str(min(max(least, 1), most))
    by_kind = {
        DayField: timezone.localdate().isoformat(),
        forms.BooleanField: "on",
        forms.UUIDField: str(uuid4()),
        forms.EmailField: "someone@example.com",
    }
    return next((value for kind, value in by_kind.items() if isinstance(field, kind)), "X1")
