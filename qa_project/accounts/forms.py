from typing import Any

from django import forms
from django.contrib.auth import authenticate
from django.contrib.auth.forms import AuthenticationForm, UsernameField
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from qa_project.core.forms import password_field
from qa_project.core.models import User
from qa_project.kit.fields import LineField
from qa_project.kit.text import clean


def code_field(**options: Any) -> LineField:
    attributes = {"inputmode": "numeric", "autocomplete": "one-time-code", "dir": "ltr"}
    return LineField(label=_("Code"), max_length=40, widget=forms.TextInput(attrs=attributes), **options)


def own_password_field(label: Any) -> forms.CharField:
    widget = forms.PasswordInput(attrs={"autocomplete": "current-password", "dir": "ltr"})
    return forms.CharField(label=label, strip=False, widget=widget)


def require_password(request: HttpRequest, password: str) -> str:
    """Through `authenticate`, so that a wrong one counts towards the lock-out as it does at sign-in."""
    if authenticate(request, username=request.user.get_username(), password=password) is None:
        raise forms.ValidationError(_("The password is wrong."))
    return password


class SignInForm(AuthenticationForm):
    username = UsernameField(label=_("User name"), widget=forms.TextInput(attrs={"autofocus": True}))

    def clean_username(self) -> str:
        """A name is stored with Latin digits and Persian letters, whichever keyboard typed it."""
        typed = self.cleaned_data["username"]
        return typed if User.objects.filter(username=typed).exists() else clean(typed) or typed


class CodeForm(forms.Form):
    code = code_field(help_text=_("Six digits from your authenticator app, or a recovery code."))

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.fields["code"].widget.attrs["autofocus"] = True


class ForgottenForm(forms.Form):
    name = LineField(label=_("User name or email"), max_length=254)


class NewPasswordForm(forms.Form):
    new_password1 = password_field(_("New password"), help_text=_("At least 8 characters."))
    new_password2 = password_field(_("New password again"))

    def clean_new_password2(self) -> str:
        again = self.cleaned_data["new_password2"]
        if again != self.cleaned_data.get("new_password1", again):
            raise forms.ValidationError(_("The two passwords differ."))
        return again


class ChangePasswordForm(NewPasswordForm):
    old_password = own_password_field(_("Present password"))
    old_one_is_known = forms.BooleanField(
        label=_("Somebody else may know the present password"),
        help_text=_("Revokes your API tokens, and your email must be confirmed again."),
        required=False,
        initial=True,
    )
    field_order = ["old_password"]

    def __init__(self, request: HttpRequest, **options: Any) -> None:
        super().__init__(**options)
        self.request = request

    def clean_old_password(self) -> str:
        return require_password(self.request, self.cleaned_data["old_password"])


class OwnPasswordForm(forms.Form):
    """For what somebody at an unattended screen must not be able to do."""

    password = own_password_field(_("Your password"))

    def __init__(self, request: HttpRequest, **options: Any) -> None:
        super().__init__(**options)
        self.request = request

    def clean_password(self) -> str:
        return require_password(self.request, self.cleaned_data["password"])


class EnrolForm(OwnPasswordForm):
    code = code_field(help_text=_("The six digits that the app shows."))
    field_order = ["code"]
