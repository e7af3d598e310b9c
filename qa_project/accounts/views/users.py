"""The installation's administrator's pages of accounts."""

from typing import cast

from django.contrib import messages
from django.db.models import Exists, OuterRef, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django_otp.plugins.otp_totp.models import TOTPDevice

from qa_project.accounts import administration, events, lockouts, mail, two_step
from qa_project.accounts.forms import OwnPasswordForm
from qa_project.core.models import User
from qa_project.core.pages import bound, paginate, show_refusal
from qa_project.kit.messages import InputError, Text
from qa_project.kit.text import clean

CHANGES = {
    "unlock": administration.unlock,
    "remove-second-step": administration.remove_second_step,
    "deactivate": administration.deactivate,
    "reactivate": administration.reactivate,
}


def user_list(request: HttpRequest) -> HttpResponse:
    administration.require_administrator(cast(User, request.user))
    sought = clean(request.GET.get("q", ""))
    accounts = (
        User.objects.filter(Q(username__icontains=sought) | Q(full_name__icontains=sought))
        .annotate(has_two_step=Exists(TOTPDevice.objects.filter(user=OuterRef("pk"))))
        .prefetch_related("memberships__project")
    )
    context = {
        "page": paginate(request, accounts, ["username"]),
        "locked": lockouts.locked_names(),
        "sought": sought,
    }
    return render(request, "accounts/users.html", context)


@never_cache
def user_page(request: HttpRequest, account_id: int) -> HttpResponse:
    administrator = cast(User, request.user)
    administration.require_administrator(administrator)
    account = get_object_or_404(User, pk=account_id)
    if account == administrator:
        return redirect("account")
    form, link = OwnPasswordForm(request, **bound(request)), ""
    if form.is_valid():
        action = request.POST.get("action", "")
        try:
            if action == "reset-link":
                link = administration.make_reset_link(administrator, account)
            elif action in CHANGES:
                CHANGES[action](administrator, account)
                messages.success(request, _("Saved."))
                return redirect("user", account.pk)
            else:
                raise InputError(Text("Choose one of the buttons."))
        except InputError as error:
            show_refusal(form, error)
    context = {
        "account": account,
        "form": form,
        "link": link,
        "locked": lockouts.locked_names(),
        "has_two_step": two_step.is_on(account),
        "is_email_confirmed": mail.is_confirmed(account),
        "memberships": account.memberships.select_related("project").order_by("project__code"),
        "events": events.latest(account),
    }
    return render(request, "accounts/user.html", context)
