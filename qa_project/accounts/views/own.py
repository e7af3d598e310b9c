"""A user's own settings."""

from typing import Any, cast

from django import forms
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from qa_project.accounts import events, links, mail, passwords, two_step
from qa_project.accounts.forms import ChangePasswordForm, OwnPasswordForm
from qa_project.accounts.models import Link
from qa_project.core import services, signers
from qa_project.core.forms import AccountForm, TokenForm
from qa_project.core.models import ApiToken, User
from qa_project.core.pages import act, bound, form_page, next_url

YEAR = 365 * 24 * 3600


@login_not_required
@require_POST
def switch_language(request: HttpRequest) -> HttpResponse:
    response = redirect(next_url(request, "/"))
    if (language := request.POST.get("language", "")) in dict(settings.LANGUAGES):
        User.objects.filter(pk=request.user.pk or 0).update(language=language)
        response.set_cookie(settings.LANGUAGE_COOKIE_NAME, language, max_age=YEAR, samesite="Lax")
    return response


def _save_account(user: User, full_name: str, **preferences: str) -> None:
    signers.rename(user, full_name)
    User.objects.filter(pk=user.pk).update(**preferences)


def account(request: HttpRequest) -> HttpResponse:
    user = cast(User, request.user)
    initial = {name: getattr(user, name) for name in AccountForm.base_fields}
    response = form_page(
        request,
        AccountForm(initial=initial, **bound(request)),
        lambda data: _save_account(user, **data),
        title=_("Your account"),
        back=reverse("account"),
        no_cancel=True,
        template="core/account.html",
        has_mail=mail.is_set_up(),
        is_email_confirmed=mail.is_confirmed(user),
        has_two_step=two_step.is_on(user),
        events=events.latest(user),
    )
    if request.method == "POST":
        response.delete_cookie(settings.LANGUAGE_COOKIE_NAME)
    return response


def change_password(request: HttpRequest) -> HttpResponse:
    user = cast(User, request.user)

    def save(data: dict[str, Any]) -> None:
        passwords.change(user, data["new_password1"], old_one_is_known=data["old_one_is_known"])
        update_session_auth_hash(request, user)

    form = ChangePasswordForm(request, **bound(request))
    return form_page(request, form, save, title=_("Change password"), back=reverse("account"))


def ask_to_confirm_email(request: HttpRequest) -> HttpResponse:
    user = cast(User, request.user)
    return form_page(
        request,
        OwnPasswordForm(request, **bound(request)),
        lambda _data: mail.ask_to_confirm(user),
        title=_("Confirm your email"),
        subject=user.email,
        intro=_("Whoever reads this mailbox can then choose a new password for you."),
        submit=_("Send the link"),
        done=_("Open the link in the email within an hour."),
        back=reverse("account"),
    )


@never_cache
def confirm_email(request: HttpRequest) -> HttpResponse:
    """It takes a button, since mail scanners open every link."""
    user, key = cast(User, request.user), request.GET.get("key", "")
    if links.owner(key, Link.Purpose.CONFIRM_EMAIL) != user:
        return render(request, "core/error.html", {"reason": links.SPENT}, status=410)
    return form_page(
        request,
        forms.Form(**bound(request)),
        lambda _data: mail.confirm(user, key),
        title=_("Confirm your email"),
        subject=user.email,
        submit=_("Confirm the email"),
        done=_("Email confirmed"),
        back=reverse("account"),
    )


@never_cache
def tokens(request: HttpRequest) -> HttpResponse:
    user = cast(User, request.user)
    form, token = TokenForm(**bound(request)), ""
    if form.is_valid():
        form, token = TokenForm(), services.issue_token(user, form.cleaned_data["name"])
        messages.success(request, _("Copy the token now. It is not shown again."))
    return render(
        request, "core/tokens.html", {"form": form, "token": token, "tokens": user.api_tokens.all()}
    )


def revoke_token(request: HttpRequest, token_id: int) -> HttpResponse:
    token = ApiToken.objects.filter(user=cast(User, request.user), pk=token_id)
    return act(request, token.delete, back=reverse("tokens"), done=_("The token is revoked."))
