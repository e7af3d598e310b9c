"""A forgotten password."""

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from qa_project.accounts import links, mail, passwords
from qa_project.accounts.forms import ForgottenForm, NewPasswordForm
from qa_project.accounts.models import Link
from qa_project.core.addresses import client_address
from qa_project.core.pages import bound, form_page


@login_not_required
def forgotten(request: HttpRequest) -> HttpResponse:
    if not mail.is_set_up():
        return render(request, "accounts/ask_administrator.html")
    return form_page(
        request,
        ForgottenForm(**bound(request)),
        lambda data: mail.ask_for_reset(data["name"], client_address(request)),
        title=_("Forgot your password?"),
        intro=_(
            "We mail a link to the email that you confirmed. If you confirmed none, ask the administrator."
        ),
        submit=_("Send the link"),
        done=_("If that account has a confirmed email, a link is on its way. It works for an hour."),
        back=reverse("login"),
    )


@login_not_required
@never_cache
def choose_password(request: HttpRequest) -> HttpResponse:
    key = request.GET.get("key", "")
    user = links.owner(key, Link.Purpose.RESET)
    if user is None:
        return render(request, "core/error.html", {"reason": links.SPENT}, status=410)
    return form_page(
        request,
        NewPasswordForm(**bound(request)),
        lambda data: passwords.reset(key, data["new_password1"]),
        title=_("Choose a new password"),
        subject=user.username,
        intro=_("This signs the account out everywhere and revokes its API tokens."),
        done=_("The password is changed. Sign in with it."),
        back=reverse("login"),
    )
