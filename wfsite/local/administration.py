"""What the server's commands share: reaching the database, migrating it and making its first users."""

import contextlib
import os
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import django
from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command
from django.db import OperationalError, connection, transaction
from django.db.migrations.executor import MigrationExecutor

from optimizer.errors import InputError
from wfsite.local.data_folder import DataFolder
from wfsite.local.errors import ServiceError

if TYPE_CHECKING:
    from wfsite.accounts.models import User

REQUIRED_SETTINGS = ("DATABASE_URL", "REDIS_URL")
FIRST_USER = "admin"
_MIGRATION_LOCK = int.from_bytes(b"windrow")


def missing_settings(*more: str) -> list[str]:
    return [name for name in (*REQUIRED_SETTINGS, *more) if not os.environ.get(name)]


def require_settings(*more: str) -> None:
    if missing := missing_settings(*more):
        raise ServiceError(f"set {', '.join(missing)} in the environment, or use `windrow up`, which needs none")
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "wfsite.settings")


def set_up_django() -> None:
    require_settings()
    try:
        django.setup()
    except ImproperlyConfigured as error:
        hint = "\nRun `sudo apt-get install gdal-bin` or `brew install gdal`." if "GDAL" in str(error) else ""
        raise ServiceError(f"{error}{hint}") from None


@contextlib.contextmanager
def database() -> Iterator[None]:
    """Django, set up and connected, until the block ends."""
    set_up_django()
    try:
        connection.ensure_connection()
    except OperationalError as error:
        raise ServiceError(f"the database at DATABASE_URL cannot be reached: {error}") from None
    try:
        yield
    finally:
        connection.close()


@contextlib.contextmanager
def connected(data: Path, *, as_it_is: bool = False) -> Iterator[None]:
    """The database that the environment names, or else the data folder's, whether or not its server is running."""
    folder = DataFolder(data)
    private = not os.environ.get("DATABASE_URL")
    if as_it_is and private and not folder.cluster.exists():
        raise ServiceError(f"there is no database in {folder.path}; name its folder with --data")
    if origin := folder.last_origin():
        os.environ.setdefault("WINDROW_URL", origin)
    with contextlib.ExitStack() as stack:
        if missing_settings():
            os.environ.update(stack.enter_context(folder.visit(os.environ)))
        stack.enter_context(database())
        if not as_it_is and _pending_migrations():
            if not private:
                raise ServiceError("the database is not up to date; run `windrow migrate` first")
            migrate()
        yield


@contextlib.contextmanager
def alone(data: Path) -> Iterator[None]:
    """Like `connected`, but only if no server runs on the data folder."""
    folder = DataFolder(data)
    with contextlib.ExitStack() as stack:
        if missing_settings():
            children = stack.enter_context(folder.owned())
            os.environ.update(stack.enter_context(folder.services(children, os.environ)))
        stack.enter_context(database())
        yield


def _pending_migrations() -> int:
    executor = MigrationExecutor(connection)
    return len(executor.migration_plan(executor.loader.graph.leaf_nodes()))


def migrate() -> int:
    """Apply what is pending, one process at a time, and say how much that was."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [_MIGRATION_LOCK])
        try:
            if pending := _pending_migrations():
                call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
            return pending
        finally:
            cursor.execute("SELECT pg_advisory_unlock(%s)", [_MIGRATION_LOCK])


def add_user(name: str, email: str = "", password: str | None = None, demonstrations: bool = False) -> str:
    """Create a user and return their API token."""
    from wfsite.accounts import services

    with transaction.atomic():
        user = services.create_user(name, password, email)
        if demonstrations:
            from wfsite.projects.demos import load_demos

            load_demos(services.own_team(user))
        return services.create_token(user, "windrow adduser")[1]


def welcome_first_user() -> None:
    """The user whom `windrow up` signs in, with the demonstration projects. Both are made only once."""
    from wfsite.accounts import services
    from wfsite.projects.demos import load_demos

    with transaction.atomic():
        load_demos(services.own_team(_find_user(FIRST_USER) or services.create_user(FIRST_USER)))


def sign_in_link(name: str) -> str:
    from wfsite.accounts import services

    user = _find_user(name)
    if user is None:
        raise InputError(f"there is no user `{name}`")
    return services.sign_in_link(user)


def _find_user(name: str) -> "User | None":
    from wfsite.accounts.models import User

    return User.objects.filter(username__iexact=name).first()
