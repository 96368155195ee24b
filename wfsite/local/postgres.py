"""A private PostgreSQL cluster that listens only on a socket in its own folder."""

import contextlib
import os
import pwd
import re
import shutil
import signal
import sys
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import quote

import psutil
import psycopg

from wfsite.local.children import Children, Program, is_alive
from wfsite.local.errors import ServiceError

NAME = "windrow"  # of the database and of its role
# Debian and Red Hat keep the server off the PATH, and so does Homebrew.
_PLACES = ("usr/lib/postgresql/*", "usr/pgsql-*", "opt/homebrew/opt/postgresql@*", "usr/local/opt/postgresql@*")


def find_tool(name: str, version: str | None = None) -> str:
    """The path of a PostgreSQL program: of that major version if possible, else the newest beside a PostGIS."""
    found = [path for place in _PLACES for path in Path("/").glob(f"{place}/bin/{name}")]

    def preference(path: Path) -> tuple[bool, bool, int]:
        major = re.sub(r"\D", "", path.parent.parent.name) or "0"
        return major == version, Path(f"/usr/share/postgresql/{major}/extension/postgis.control").exists(), int(major)

    if tool := max(found, key=preference, default=None) or shutil.which(name):
        return str(tool)
    raise ServiceError(
        f"PostgreSQL's `{name}` is not installed. Run `sudo apt-get install postgresql postgresql-postgis` "
        "or `brew install postgis postgresql@17`."
    )


def database_url(socket_folder: Path, database: str = NAME) -> str:
    return f"postgresql://{NAME}@/{database}?host={quote(str(socket_folder))}&port=5432"


def cluster_version(cluster: Path) -> str | None:
    marker = cluster / "PG_VERSION"
    return marker.read_text().strip() if marker.exists() else None


@contextlib.contextmanager
def running(children: Children, cluster: Path, socket_folder: Path, log: Path, durable: bool) -> Iterator[None]:
    """Serve the cluster in `cluster`, creating it if need be. Clients reach it as `socket_folder`."""
    if not cluster.exists():
        _create(children, cluster, log, durable)
    settings = ["listen_addresses=", "unix_socket_directories=.", "unix_socket_permissions=0700", "port=5432"]
    if not durable:
        settings += ["fsync=off", "synchronous_commit=off", "full_page_writes=off"]
    account = _hand_over(cluster)
    with _reachable(cluster, account) as (path, descriptors):
        command = [find_tool("postgres", cluster_version(cluster)), "-D", path]
        children.start(
            Program(
                "postgres",
                command + [word for setting in settings for word in ("-c", setting)],
                environment={"LC_ALL": "C"},
                folder=Path("/"),
                log=log,
                account=account,
                descriptors=descriptors,
                stop_signal=signal.SIGINT,  # a fast, clean shutdown, whoever is connected
                prepare=lambda: _clear_stale_locks(cluster),
            )
        )
        try:
            children.wait_until(lambda: _has_database(socket_folder), "postgres")
            yield
        finally:
            children.stop(["postgres"])


def _create(children: Children, cluster: Path, log: Path, durable: bool) -> None:
    # Made aside and then renamed, so that a crash halfway leaves no broken cluster.
    draft = cluster.with_name(f"{cluster.name}.new")
    shutil.rmtree(draft, ignore_errors=True)
    draft.mkdir(mode=0o700)
    account = _hand_over(draft)
    with _reachable(draft, account) as (path, descriptors):
        command = [find_tool("initdb"), "-D", path, "-U", NAME, "-E", "UTF8", "--auth=trust"]
        command += ["--locale=C", *(["--lc-ctype=C.UTF-8"] if sys.platform == "linux" else [])]
        command += [] if durable else ["--no-sync"]
        children.start(Program("initdb", command, {"LC_ALL": "C"}, Path("/"), log, account, descriptors))
        children.finish("initdb")
    draft.rename(cluster)


def _hand_over(cluster: Path) -> pwd.struct_passwd | None:
    """PostgreSQL refuses to run as root, so root runs it as the cluster's owner, or gives that to a system account."""
    if os.geteuid() != 0:
        return None
    if owner := cluster.stat().st_uid:
        return pwd.getpwuid(owner)
    try:
        account = pwd.getpwnam("postgres")
    except KeyError:
        account = pwd.getpwnam("nobody")
    for path in (*cluster.rglob("*"), cluster):  # a folder that root has copied is root's throughout
        os.chown(path, account.pw_uid, account.pw_gid, follow_symlinks=False)
    return account


@contextlib.contextmanager
def _reachable(cluster: Path, account: pwd.struct_passwd | None) -> Iterator[tuple[str, list[int]]]:
    """A path to the cluster for `account`, which may have no right to enter the folders above it."""
    if account is None or sys.platform != "linux":
        yield str(cluster), []
        return
    descriptor = os.open(cluster, os.O_RDONLY | os.O_DIRECTORY)
    try:
        yield f"/proc/self/fd/{descriptor}", [descriptor]
    finally:
        os.close(descriptor)


def _clear_stale_locks(cluster: Path) -> None:
    """PostgreSQL takes any process with the id in its lock files, even a dead or unrelated one, for a live server."""
    for lock in (cluster / "postmaster.pid", cluster / ".s.PGSQL.5432.lock"):
        with contextlib.suppress(FileNotFoundError, ValueError, psutil.Error):
            holder = psutil.Process(int(lock.read_text().partition("\n")[0]))
            if is_alive(holder) and holder.name() == "postgres" and Path(holder.cwd()) == cluster:
                continue
        lock.unlink(missing_ok=True)


def _has_database(socket_folder: Path) -> bool:
    try:
        with psycopg.connect(database_url(socket_folder, "postgres"), autocommit=True) as server:
            if not server.execute("SELECT 1 FROM pg_available_extensions WHERE name = 'postgis_raster'").fetchone():
                raise ServiceError(
                    "PostGIS is not installed. Run `sudo apt-get install postgresql-postgis` or `brew install postgis`."
                )
            if not server.execute("SELECT 1 FROM pg_database WHERE datname = %s", [NAME]).fetchone():
                server.execute(f"CREATE DATABASE {NAME}")
    except psycopg.OperationalError:
        return False
    return True


def answers(socket_folder: Path) -> bool:
    try:
        psycopg.connect(database_url(socket_folder)).close()
    except psycopg.OperationalError:
        return False
    return True
