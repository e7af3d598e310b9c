"""A user switches two-step sign-in on and off."""

from base64 import b32encode
from textwrap import wrap
from typing import cast

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django_otp.plugins.otp_totp.models import default_key

from qa_project.accounts import two_step
from qa_project.accounts.forms import EnrolForm, OwnPasswordForm
from qa_project.core.models import User
from qa_project.core.pages import bound, form_page, show_refusal
from qa_project.kit.messages import InputError
from qa_project.kit.pdf.images import qr_code

# Kept in the session until it is confirmed, so that no other session of the account has seen it.
OFFERED_KEY = "two-step-key"


@never_cache
def switch_on(request: HttpRequest) -> HttpResponse:
    user = cast(User, request.user)
    if two_step.is_on(user):
        return redirect("account")
    key = request.session.setdefault(OFFERED_KEY, default_key())
    form = EnrolForm(request, **bound(request))
    if form.is_valid():
        code, session_key = form.cleaned_data["code"], request.session.session_key
        try:
            codes = two_step.switch_on(user, key, code, session_key=session_key)
        except InputError as error:
            show_refusal(form, error)
        else:
            del request.session[OFFERED_KEY]
            request.session.cycle_key()
            return render(request, "accounts/recovery_codes.html", {"codes": codes})
    device = two_step.unsaved_device(user, key)
    context = {
        "form": form,
        "title": _("Two-step sign-in"),
        "submit": _("Switch on"),
        "back": reverse("account"),
        "qr_code": qr_code(device.config_url),
        "app_link": device.config_url,
        "key": " ".join(wrap(b32encode(device.bin_key).decode(), 4)),
    }
    return render(request, "accounts/enrol.html", context)


@never_cache
def renew_codes(request: HttpRequest) -> HttpResponse:
    user = cast(User, request.user)
    if not two_step.is_on(user):
        return redirect("account")
    form = OwnPasswordForm(request, **bound(request))
    if form.is_valid():
        return render(request, "accounts/recovery_codes.html", {"codes": two_step.renew_recovery_codes(user)})
    context = {
        "form": form,
        "title": _("New recovery codes"),
        "intro": _("The codes that you have now will stop working."),
        "submit": _("Make new codes"),
        "back": reverse("account"),
    }
    return render(request, "core/form.html", context)


def switch_off(request: HttpRequest) -> HttpResponse:
    user = cast(User, request.user)
    return form_page(
        request,
        OwnPasswordForm(request, **bound(request)),
        lambda _data: two_step.switch_off(user, by=user),
        title=_("Two-step sign-in"),
        intro=_("Your password alone will then open the account."),
        submit=_("Switch off"),
        done=_("Two-step sign-in switched off"),
        back=reverse("account"),
    )
