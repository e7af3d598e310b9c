"""Signing in. Between the two steps the session is still a stranger's, so it reaches what a stranger does."""

from datetime import timedelta

from django.contrib import messages
from django.contrib.auth import login, logout
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.views import LoginView
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from qa_project.accounts import two_step
from qa_project.accounts.forms import CodeForm, SignInForm
from qa_project.core import services
from qa_project.core.forms import FirstAdministratorForm
from qa_project.core.models import User
from qa_project.core.pages import bound, form_page, show_refusal
from qa_project.kit import clock, display
from qa_project.kit.messages import InputError, Text

BACKEND = "django.contrib.auth.backends.ModelBackend"
HALFWAY = "gave-password"
TIME_FOR_THE_CODE = timedelta(minutes=10)


class PasswordStep(LoginView):
    template_name = "core/login.html"
    form_class = SignInForm

    def form_valid(self, form: AuthenticationForm) -> HttpResponse:
        user = form.get_user()
        if not two_step.is_on(user):
            return super().form_valid(form)
        logout(self.request)  # whoever was signed in, and the session's key with them
        self.request.session[HALFWAY] = {
            "user": user.pk,
            "password": user.get_session_auth_hash(),
            "until": (clock.now() + TIME_FOR_THE_CODE).timestamp(),
            "next": self.get_success_url(),
        }
        return redirect("login-code")


@login_not_required
def sign_in(request: HttpRequest) -> HttpResponseBase:
    if not User.objects.exists():
        return redirect("first-start")
    return PasswordStep.as_view()(request)


@login_not_required
@never_cache
def code_step(request: HttpRequest) -> HttpResponse:
    user = _halfway_user(request)
    if user is None:
        if request.session.pop(HALFWAY, None):
            messages.warning(request, _("That took too long. Sign in again."))
        return redirect("login")
    form = CodeForm(**bound(request))
    if form.is_valid():
        try:
            was_recovery_code = two_step.verify(user, form.cleaned_data["code"])
        except InputError as error:
            show_refusal(form, error)
        else:
            wanted = request.session.pop(HALFWAY)["next"]
            login(request, user, backend=BACKEND)
            if was_recovery_code:
                left = Text("Recovery codes left: {count}.", count=user.recovery_codes.count())
                messages.warning(request, display.say(left))
            return redirect(wanted)
    return render(request, "accounts/code.html", {"form": form})


def _halfway_user(request: HttpRequest) -> User | None:
    halfway = request.session.get(HALFWAY)
    if not halfway or halfway["until"] < clock.now().timestamp():
        return None
    user = User.objects.filter(pk=halfway["user"], is_active=True).first()
    return user if user and user.get_session_auth_hash() == halfway["password"] else None


@login_not_required
def first_start(request: HttpRequest) -> HttpResponse:
    if User.objects.exists():
        return redirect("login")
    return form_page(
        request,
        FirstAdministratorForm(**bound(request)),
        lambda data: login(request, services.create_first_administrator(**data), backend=BACKEND),
        title=_("Create the administrator"),
        intro=_("This account creates projects and adds their members."),
        back=reverse("project-new"),
        no_cancel=True,
    )
