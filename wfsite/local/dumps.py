"""Backups: PostgreSQL's own archive format, since the database holds everything."""

import os
import re
import subprocess
import tempfile
from pathlib import Path

from django.contrib.auth import get_user_model
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from psycopg.conninfo import make_conninfo

from optimizer.errors import InputError
from wfsite.local.errors import ServiceError
from wfsite.local.postgres import find_tool

_MAGIC = b"PGDMP"
_CONNECTION_KEYS = ("dbname", "user", "host", "port", "service", "sslmode", "sslrootcert", "sslcert", "sslkey")
_MARK_OF_WINDROW = ("scenarios", "0001_initial")


def write(file: Path) -> None:
    """An earlier file of that name is replaced only by a whole backup."""
    if file.is_dir():
        raise InputError("is a folder; name a file in it", file=str(file))
    try:
        with tempfile.TemporaryDirectory(prefix=".windrow-backup-", dir=file.parent) as folder:
            draft = Path(folder, "draft")
            draft.touch(mode=0o600)
            options = ["--format=custom", "--no-owner", "--no-privileges", "--exclude-table-data=spatial_ref_sys"]
            _run("pg_dump", *options, f"--file={draft}", f"--dbname={_address()}")
            draft.replace(file)
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", file=str(file)) from None


def load(file: Path, replace: bool) -> None:
    """Put the backup in the place of the database's content, all at once or not at all."""
    _check(file)
    tables = _own_tables()
    users = get_user_model()
    occupied = users.objects.exists() if users._meta.db_table in tables else bool(tables)
    if occupied and not replace:
        raise InputError("the database is not empty. Restore into a new one, or pass --replace to discard its content.")
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT count(*) FROM pg_stat_activity "
            "WHERE datname = current_database() AND pid <> pg_backend_pid() AND backend_type = 'client backend'"
        )
        if cursor.fetchone()[0]:
            raise ServiceError("something else is using the database; stop the web server and the workers first")

    clearing = ["CREATE EXTENSION IF NOT EXISTS postgis_raster CASCADE"]
    clearing += [f"DROP TABLE {connection.ops.quote_name(name)} CASCADE" for name in tables]
    with tempfile.TemporaryDirectory(prefix="windrow-restore-") as folder:
        # Unpacked whole first: psql would commit whatever a pipe had given it before a damaged part.
        script = Path(folder, "restore.sql")
        _read(file, "--schema=public", "--no-owner", "--no-privileges", "--no-comments", f"--file={script}")
        options = ["--no-psqlrc", "--quiet", "--single-transaction", "--set=ON_ERROR_STOP=1"]
        _run("psql", *options, f"--command={'; '.join(clearing)}", f"--file={script}", f"--dbname={_address()}")


def _own_tables() -> list[str]:
    """Without those of extensions: PostGIS's container image, for one, brings dozens."""
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT relname FROM pg_class WHERE relkind = 'r' AND relnamespace = 'public'::regnamespace "
            "AND oid NOT IN (SELECT objid FROM pg_depend WHERE classid = 'pg_class'::regclass AND deptype = 'e')"
        )
        return [name for (name,) in cursor.fetchall()]


def _check(file: Path) -> None:
    try:
        with file.open("rb") as stream:
            is_archive = stream.read(len(_MAGIC)) == _MAGIC
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", file=str(file)) from None
    rows = _read(file, "--data-only", "--table=django_migrations", "--file=-") if is_archive else ""
    applied = set(re.findall(r"^\d+\t(\w+)\t(\w+)\t", rows, re.MULTILINE))
    if _MARK_OF_WINDROW not in applied:
        raise InputError("is not a backup made by `windrow backup`", file=str(file))
    if unknown := applied - set(MigrationLoader(None).disk_migrations):
        step = ".".join(min(unknown))
        raise InputError(f"was made by a later version of Windrow (it has {step}); upgrade first", file=str(file))


def _read(file: Path, *options: str) -> str:
    find_tool("pg_restore")  # if that is missing, the file is not to blame
    try:
        return _run("pg_restore", *options, str(file.resolve()))
    except ServiceError as error:
        raise InputError(f"cannot be unpacked: {error}", file=str(file)) from None


def _address() -> str:
    parameters = connection.get_connection_params()
    return make_conninfo(**{key: parameters[key] for key in _CONNECTION_KEYS if parameters.get(key)})


def _run(tool: str, *arguments: str) -> str:
    connection.ensure_connection()
    # The password goes through the environment, which other users cannot list.
    password = connection.settings_dict["PASSWORD"]
    done = subprocess.run(
        [find_tool(tool, str(connection.connection.info.server_version // 10000)), *arguments],
        env={**os.environ, **({"PGPASSWORD": password} if password else {})},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        errors="replace",
    )
    if done.returncode:
        raise ServiceError(done.stderr.strip() or f"{tool} failed with status {done.returncode}")
    return done.stdout
