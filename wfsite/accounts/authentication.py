"""`Authorization: Token …`."""

from datetime import timedelta

from django.utils import timezone
from rest_framework import authentication
from rest_framework.exceptions import AuthenticationFailed

from wfsite.accounts.models import ApiToken, User
from wfsite.accounts.secrets import digest

_LAST_USED_PRECISION = timedelta(minutes=5)


class TokenAuthentication(authentication.TokenAuthentication):
    def authenticate_credentials(self, key: str) -> tuple[User, ApiToken]:
        try:
            token = ApiToken.objects.select_related("user").get(digest=digest(key), user__is_active=True)
        except ApiToken.DoesNotExist:
            raise AuthenticationFailed("this token is unknown or was revoked") from None
        now = timezone.now()
        if token.last_used is None or now - token.last_used > _LAST_USED_PRECISION:
            ApiToken.objects.filter(pk=token.pk).update(last_used=now)
        return token.user, token
