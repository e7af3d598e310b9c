"""Signing in, the first start, and a user's own settings."""

from typing import Any, cast

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login, update_session_auth_hash
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import PasswordChangeForm
from django.contrib.auth.views import LoginView
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from qa_project.core import services
from qa_project.core.forms import AccountForm, FirstAdministratorForm, TokenForm
from qa_project.core.models import ApiToken, User
from qa_project.core.pages import act, bound, form_page, next_url

YEAR = 365 * 24 * 3600


@login_not_required
def sign_in(request: HttpRequest) -> HttpResponseBase:
    if not User.objects.exists():
        return redirect("first-start")
    return LoginView.as_view(template_name="core/login.html")(request)


@login_not_required
def first_start(request: HttpRequest) -> HttpResponse:
    if User.objects.exists():
        return redirect("login")

    def save(data: dict[str, Any]) -> None:
        user = services.create_first_administrator(**data)
        login(request, user, backend="django.contrib.auth.backends.ModelBackend")

    return form_page(
        request,
        FirstAdministratorForm(**bound(request)),
        save,
        title=_("Create the administrator"),
        intro=_("This account creates projects and adds their members."),
        back=reverse("project-new"),
        no_cancel=True,
    )


@login_not_required
@require_POST
def switch_language(request: HttpRequest) -> HttpResponse:
    response = redirect(next_url(request, "/"))
    if (language := request.POST.get("language", "")) in dict(settings.LANGUAGES):
        User.objects.filter(pk=request.user.pk or 0).update(language=language)
        response.set_cookie(settings.LANGUAGE_COOKIE_NAME, language, max_age=YEAR, samesite="Lax")
    return response


def account(request: HttpRequest) -> HttpResponse:
    user = cast(User, request.user)
    initial = {name: getattr(user, name) for name in AccountForm.base_fields}
    response = form_page(
        request,
        AccountForm(initial=initial, **bound(request)),
        lambda data: User.objects.filter(pk=user.pk).update(**data),
        title=_("Your account"),
        back=reverse("projects"),
        template="core/account.html",
    )
    if request.method == "POST":
        response.delete_cookie(settings.LANGUAGE_COOKIE_NAME)
    return response


def change_password(request: HttpRequest) -> HttpResponse:
    form = PasswordChangeForm(cast(User, request.user), **bound(request))
    return form_page(
        request,
        form,
        lambda _data: update_session_auth_hash(request, form.save()),
        title=_("Change password"),
        back=reverse("account"),
    )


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
