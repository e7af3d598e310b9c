from django.utils.translation import gettext
from rest_framework import authentication, exceptions

from qa_project.core.models import ApiToken, User
from qa_project.core.services import token_digest


class TokenAuthentication(authentication.TokenAuthentication):
    """`Authorization: Token …`, checked against stored hashes."""

    def authenticate_credentials(self, key: str) -> tuple[User, ApiToken]:
        token = ApiToken.objects.select_related("user").filter(digest=token_digest(key)).first()
        if token is None or not token.user.is_active:
            raise exceptions.AuthenticationFailed(gettext("The token is unknown or revoked."))
        return token.user, token
