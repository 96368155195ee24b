"""What the views have in common."""

from typing import cast

from rest_framework.authentication import SessionAuthentication
from rest_framework.request import Request
from rest_framework.views import APIView

from wfsite.accounts.models import User


class SignedInView(APIView):
    @property
    def user(self) -> User:
        return cast(User, self.request.user)


class PublicView(APIView):
    """Open to anyone, though no other site's page may make a browser post to it."""

    permission_classes = ()

    def initial(self, request: Request, *args: object, **kwargs: object) -> None:
        super().initial(request, *args, **kwargs)
        if request.auth is None and "Origin" in request.headers:
            SessionAuthentication().enforce_csrf(request)
