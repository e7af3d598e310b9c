from django.contrib.auth.views import LogoutView
from django.urls import path

from qa_project.accounts.views import enrolling, own, resetting, signing_in, users

urlpatterns = [
    path("first-start/", signing_in.first_start, name="first-start"),
    path("login/", signing_in.sign_in, name="login"),
    path("login/code/", signing_in.code_step, name="login-code"),
    path("logout/", LogoutView.as_view(), name="logout"),
    path("reset/", resetting.forgotten, name="reset"),
    path("reset/password/", resetting.choose_password, name="reset-password"),
    path("language/", own.switch_language, name="language"),
    path("account/", own.account, name="account"),
    path("account/password/", own.change_password, name="password"),
    path("account/email/", own.ask_to_confirm_email, name="email"),
    path("account/email/confirm/", own.confirm_email, name="email-confirm"),
    path("account/two-step/", enrolling.switch_on, name="two-step"),
    path("account/two-step/codes/", enrolling.renew_codes, name="two-step-codes"),
    path("account/two-step/off/", enrolling.switch_off, name="two-step-off"),
    path("account/tokens/", own.tokens, name="tokens"),
    path("account/tokens/<int:token_id>/revoke/", own.revoke_token, name="token-revoke"),
    path("users/", users.user_list, name="users"),
    path("users/<int:account_id>/", users.user_page, name="user"),
]
