"""Signing in and out, passwords and API tokens."""

from datetime import datetime
from typing import Annotated, Any, Literal, Self

from django.conf import settings
from django.contrib.auth import login, logout, update_session_auth_hash
from django.middleware.csrf import get_token
from drf_spectacular.utils import extend_schema
from pydantic import Field
from rest_framework.exceptions import NotAuthenticated, NotFound
from rest_framework.request import Request
from rest_framework.response import Response

from optimizer.layout import MAX_TURBINES
from optimizer.schema import Record, Strict
from wfsite import limits
from wfsite.accounts import services
from wfsite.accounts.models import ApiToken, Team, User
from wfsite.accounts.scoping import visible
from wfsite.api.bodies import Id, Name, body
from wfsite.api.replies import reply
from wfsite.api.schema import NOTHING
from wfsite.api.views import PublicView, SignedInView

RoleName = Literal["viewer", "editor", "owner"]
Password = Annotated[str, Field(max_length=1000)]
Email = Annotated[str, Field(max_length=254)]


class Account(Record):
    id: int
    username: str
    email: str
    has_password: bool = Field(description="Whether a new password needs the present one.")


class TeamSummary(Record):
    id: int
    name: str
    role: RoleName

    @classmethod
    def of(cls, team: Team, **more: Any) -> Self:
        return cls.model_validate({"id": team.pk, "name": team.name, "role": str(team.role), **more})


class Limits(Record):
    turbines: int = MAX_TURBINES
    vertices: int = limits.MAX_VERTICES
    upload_bytes: int = limits.MAX_UPLOAD_BYTES
    queued_runs: int = limits.MAX_QUEUED_RUNS
    run_seconds: int = limits.MAX_RUN_SECONDS


class Session(Record):
    user: Account | None
    teams: list[TeamSummary]
    tile_url: str = Field(description="Template of the base map's tiles; empty for none.")
    tile_attribution: str
    version: str
    limits: Limits

    @classmethod
    def of(cls, request: Request) -> Self:
        user, account = request.user, None
        if isinstance(user, User):
            has_password = services.needs_old_password(user, request.session)
            account = Account(id=user.pk, username=user.username, email=user.email, has_password=has_password)
        return cls(
            user=account,
            teams=[TeamSummary.of(team) for team in visible(Team, user)],
            tile_url=settings.TILE_URL,
            tile_attribution=settings.TILE_ATTRIBUTION,
            version=settings.PRODUCT_VERSION,
            limits=Limits(),
        )


def signed_in(request: Request, user: User) -> Response:
    login(request._request, user)
    request.user = user
    return reply(Session.of(request))


class Credentials(Strict):
    username: Name
    password: Password


class EmailAddress(Strict):
    email: Email


class SessionView(PublicView):
    @extend_schema(summary="Who is signed in, and this server's settings", responses=Session)
    def get(self, request: Request) -> Response:
        get_token(request._request)  # sets the CSRF cookie
        return reply(Session.of(request))

    @extend_schema(summary="Sign in", request=Credentials, responses=Session)
    def post(self, request: Request) -> Response:
        credentials = body(request, Credentials)
        return signed_in(request, services.check_password(credentials.username, credentials.password))

    @extend_schema(summary="Set the address for password resets", request=EmailAddress, responses=Session)
    def patch(self, request: Request) -> Response:
        if not isinstance(request.user, User):
            raise NotAuthenticated
        services.set_email(request.user, body(request, EmailAddress).email)
        return reply(Session.of(request))

    @extend_schema(summary="Sign out", responses=NOTHING)
    def delete(self, request: Request) -> Response:
        logout(request._request)
        return reply()


class PasswordChange(Strict):
    old_password: Password | None = Field(None, description="Needed where the session says `has_password`.")
    password: Password


class PasswordView(SignedInView):
    @extend_schema(summary="Change your password", request=PasswordChange, responses=Session)
    def post(self, request: Request) -> Response:
        change = body(request, PasswordChange)
        services.change_password(self.user, request.session, change.old_password or "", change.password)
        if request.auth is None:
            update_session_auth_hash(request._request, self.user)
        return reply(Session.of(request))


class ResetRequest(Strict):
    email: Email = Field(min_length=3)


class PasswordResetView(PublicView):
    @extend_schema(summary="Ask for a password reset link by mail", request=ResetRequest, responses=NOTHING)
    def post(self, request: Request) -> Response:
        services.send_password_reset(body(request, ResetRequest).email)
        return reply()


class PasswordReset(Strict):
    uid: Id
    token: Name
    password: Password


class PasswordResetConfirmView(PublicView):
    @extend_schema(summary="Choose a new password, and sign in", request=PasswordReset, responses=Session)
    def post(self, request: Request) -> Response:
        reset = body(request, PasswordReset)
        return signed_in(request, services.reset_password(reset.uid, reset.token, reset.password))


class Token(Record):
    id: int
    name: str
    prefix: str = Field(description="The token's first characters.")
    created: datetime
    last_used: datetime | None

    @classmethod
    def of(cls, row: ApiToken, **more: Any) -> Self:
        return cls(id=row.pk, name=row.name, prefix=row.prefix, created=row.created, last_used=row.last_used, **more)


class CreatedToken(Token):
    token: str = Field(description="For `Authorization: Token …`. It is shown only now.")


class Named(Strict):
    name: Name


class TokensView(SignedInView):
    @extend_schema(summary="Your API tokens", responses=list[Token])
    def get(self, request: Request) -> Response:
        return reply([Token.of(token) for token in self.user.tokens.order_by("pk")])

    @extend_schema(summary="Create an API token", request=Named, responses={201: CreatedToken})
    def post(self, request: Request) -> Response:
        token, secret = services.create_token(self.user, body(request, Named).name)
        return reply(CreatedToken.of(token, token=secret), 201)


class TokenView(SignedInView):
    @extend_schema(summary="Revoke an API token", responses=NOTHING)
    def delete(self, request: Request, token_id: int) -> Response:
        if not self.user.tokens.filter(pk=token_id).delete()[0]:
            raise NotFound(f"you have no token {token_id}")
        return reply()
