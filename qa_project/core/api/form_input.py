"""API bodies are checked by the same forms as the pages, and described to OpenAPI from them."""

from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from rest_framework import serializers

from qa_project.kit import fields

_LISTS = (forms.MultipleChoiceField, forms.ModelMultipleChoiceField)


def clean_body(
    form_class: Callable[..., forms.Form], *form_arguments: Any, body: Any, current: Any = None
) -> Any:
    """The form's cleaned data for this body. `current` supplies what a PATCH leaves out."""
    if not isinstance(body, Mapping):
        raise ValidationError(gettext("Send an object of named fields."))
    form = form_class(*form_arguments, data={})
    data = {name: field.initial for name, field in form.fields.items() if field.initial is not None}
    data |= current or {}
    refused = {}
    for name in body:
        field = form.fields.get(name)
        is_form_list = hasattr(body, "getlist") and field is not None and takes_list(field)
        data[name] = value = getattr(body, "getlist")(name) if is_form_list else body[name]  # noqa: B009
        if field is None:
            refused[name] = gettext("There is no such field.")
        elif not _has_shape_for(field, value):
            refused[name] = gettext("This field does not take a value of this kind.")
    if refused:
        raise ValidationError(refused)
    form = form_class(*form_arguments, data=data, files=data)
    if not form.is_valid():
        raise ValidationError({name: list(errors) for name, errors in form.errors.items()})
    return form.cleaned_data


def takes_list(field: forms.Field) -> bool:
    """A field of our own says so with `takes_list = True`."""
    return isinstance(field, _LISTS) or getattr(field, "takes_list", False)


def _has_shape_for(field: forms.Field, value: Any) -> bool:
    if isinstance(field, forms.JSONField):
        return True
    if isinstance(value, list):
        return takes_list(field) and not any(isinstance(item, list | dict) for item in value)
    if isinstance(field, forms.BooleanField):
        return value is None or str(value).lower() in ("true", "false", "on", "")
    if isinstance(field, forms.DateTimeField):
        return isinstance(value, str | None)
    return not isinstance(value, dict | bool)


@cache
def body_of(form_class: type[forms.Form]) -> type[serializers.Serializer[Any]]:
    """A serializer that only describes the form, for `extend_schema(request=…)`."""
    described = {name: _describe(field) for name, field in form_class.base_fields.items()}
    return type(
        f"{form_class.__name__.removesuffix('Form')}InputSerializer", (serializers.Serializer,), described
    )


def _describe(field: forms.Field) -> "serializers.Field[Any, Any, Any, Any]":
    options: dict[str, Any] = {
        "required": field.required and field.initial is None,
        "label": field.label,
        "help_text": field.help_text or None,
    }
    if isinstance(field, forms.ModelMultipleChoiceField):
        return serializers.ListField(child=serializers.IntegerField(), **options)
    if isinstance(field, forms.ModelChoiceField | forms.IntegerField | fields.WholeNumberField):
        return serializers.IntegerField(**options)
    # A field whose choices depend on the project is described as plain text.
    if choices := [value for value, _label in getattr(field, "choices", ()) if value != ""]:
        many = isinstance(field, forms.MultipleChoiceField)
        return (serializers.MultipleChoiceField if many else serializers.ChoiceField)(
            choices=choices, **options
        )
    if takes_list(field):
        child = serializers.FileField() if isinstance(field, forms.FileField) else serializers.CharField()
        return serializers.ListField(child=child, **options)
    simple: list[tuple[type, type[serializers.Field[Any, Any, Any, Any]]]] = [
        (fields.NumberField, serializers.FloatField),
        (forms.DateTimeField, serializers.DateTimeField),
        (fields.DayField, serializers.DateField),
        (forms.BooleanField, serializers.BooleanField),
        (forms.FileField, serializers.FileField),
        (forms.UUIDField, serializers.UUIDField),
        (forms.JSONField, serializers.JSONField),
    ]
    return next((kind for ours, kind in simple if isinstance(field, ours)), serializers.CharField)(**options)
