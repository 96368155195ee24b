"""Users, and the ways in which they prove who they are."""

import logging
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

from django.conf import settings
from django.contrib.auth import authenticate, login, password_validation
from django.contrib.auth.tokens import default_token_generator
from django.contrib.sessions.backends.base import SessionBase
from django.core.exceptions import ValidationError
from django.core.mail import send_mail
from django.db import IntegrityError, transaction
from django.http import HttpRequest
from django.utils import timezone

from optimizer.errors import InputError
from wfsite.accounts.models import ApiToken, Attempt, Role, SignInLink, Team, User
from wfsite.accounts.secrets import digest, new_secret
from wfsite.accounts.teams import create_team
from wfsite.errors import TooManyError
from wfsite.limits import MAX_SIGN_IN_ATTEMPTS, SIGN_IN_WINDOW_SECONDS

logger = logging.getLogger(__name__)

SIGN_IN_LINK_LIFE = timedelta(days=1)
_TRUSTED_UNTIL, _TRUST_AFTER_LINK_S = "trusted_until", 3600


@contextmanager
def _as_input_error(place: str) -> Iterator[None]:
    try:
        yield
    except ValidationError as error:
        raise InputError(" ".join(error.messages), place=place) from None


def _cleaned(field: str, value: str) -> str:
    with _as_input_error(field):
        return User._meta.get_field(field).clean(value, None)  # type: ignore[union-attr]


def create_account(username: str, password: str | None = None, email: str = "") -> User:
    """A user in no team. With no password, they get in by a link or a token until they choose one."""
    user = User(username=_cleaned("username", User.normalize_username(username)), email=_cleaned("email", email))
    taken = InputError(f"the name `{username}` is taken", place="username")
    if User.objects.filter(username__iexact=user.username).exists():
        raise taken
    if password is None:
        user.set_unusable_password()
    else:
        _set_password(user, password)
    try:
        with transaction.atomic():
            user.save()
    except IntegrityError:
        raise taken from None
    return user


@transaction.atomic
def create_user(username: str, password: str | None = None, email: str = "") -> User:
    """A user with a team of their own."""
    user = create_account(username, password, email)
    own_team(user)
    return user


def own_team(user: User) -> Team:
    """The first team that the user owns, made if there is none."""
    membership = user.memberships.filter(role=Role.OWNER).first()
    return membership.team if membership else create_team(user, f"{user.username}'s team")


def set_email(user: User, email: str) -> None:
    user.email = _cleaned("email", email)
    user.save(update_fields=["email"])


def create_token(user: User, name: str) -> tuple[ApiToken, str]:
    secret = new_secret()
    return ApiToken.objects.create(user=user, name=name, digest=digest(secret), prefix=secret[:8]), secret


def sign_in_link(user: User) -> str:
    """A URL that signs one browser in, once."""
    secret, now = new_secret(), timezone.now()
    SignInLink.objects.filter(expires__lt=now).delete()
    SignInLink.objects.create(user=user, digest=digest(secret), expires=now + SIGN_IN_LINK_LIFE)
    return f"{settings.PUBLIC_URL}/enter/{secret}"


@transaction.atomic
def use_sign_in_link(request: HttpRequest, secret: str) -> None:
    """Signs the request's browser in, if the link is good."""
    link = SignInLink.objects.select_for_update().filter(digest=digest(secret), expires__gt=timezone.now()).first()
    if link and link.user.is_active:
        link.delete()
        login(request, link.user)
        request.session[_TRUSTED_UNTIL] = time.time() + _TRUST_AFTER_LINK_S


def _count_attempt(subject: str) -> str:
    """Counts before the password is checked, so that parallel guesses cannot slip under the limit."""
    key = digest(User.normalize_username(subject).casefold())
    Attempt.objects.filter(created__lt=timezone.now() - timedelta(seconds=SIGN_IN_WINDOW_SECONDS)).delete()
    attempt = Attempt.objects.create(digest=key)
    if Attempt.objects.filter(digest=key).count() > MAX_SIGN_IN_ATTEMPTS:
        attempt.delete()
        raise TooManyError(f"too many attempts; try again in {SIGN_IN_WINDOW_SECONDS // 60} minutes")
    return key


def check_password(username: str, password: str) -> User:
    key = _count_attempt(f"password of {username}")
    known = User.objects.filter(username__iexact=username).first()
    user = authenticate(username=known.username if known else username, password=password)
    if not isinstance(user, User):
        raise InputError("the name or the password is wrong")
    Attempt.objects.filter(digest=key).delete()
    return user


def _set_password(user: User, password: str) -> None:
    with _as_input_error("password"):
        password_validation.validate_password(password, user)
    user.set_password(password)


def needs_old_password(user: User, session: SessionBase) -> bool:
    """Not just after a sign-in link, which is how a server with no mail resets a password."""
    return user.has_usable_password() and time.time() > session.get(_TRUSTED_UNTIL, 0)


def change_password(user: User, session: SessionBase, old_password: str, password: str) -> None:
    """Signs out the user's other browsers."""
    if needs_old_password(user, session):
        try:
            check_password(user.username, old_password)
        except InputError:
            raise InputError("this is not your present password", place="old_password") from None
    _set_password(user, password)
    user.save(update_fields=["password"])
    session.pop(_TRUSTED_UNTIL, None)


def _password_reset_link(user: User) -> str:
    return f"{settings.PUBLIC_URL}/reset/{user.pk}/{default_token_generator.make_token(user)}"


def send_password_reset(email: str) -> None:
    """Does not tell the caller whether anyone has this address."""
    _count_attempt(f"reset for {email}")
    for user in User.objects.filter(email__iexact=email, is_active=True):
        text = (
            f"To choose a new password for {user.username}, open this link within a day:\n\n"
            f"{_password_reset_link(user)}\n\nIf you did not ask for it, you need do nothing.\n"
        )
        try:
            send_mail("Reset your Windrow password", text, None, [user.email])
        except OSError as error:
            logger.error("the password reset for %s could not be sent: %s", user.username, error)


def reset_password(user_id: int, token: str, password: str) -> User:
    user = User.objects.filter(pk=user_id, is_active=True).first()
    if user is None or not default_token_generator.check_token(user, token):
        raise InputError("this link has expired or was used; ask for a new one")
    _set_password(user, password)
    user.save(update_fields=["password"])
    return user
