"""The folder in which one installation keeps its database, its secret key and its logs."""

import contextlib
import fcntl
import os
import re
import secrets
import tempfile
import time
from collections.abc import Iterator, Mapping
from pathlib import Path

from wfsite.local import broker, postgres
from wfsite.local.children import Children
from wfsite.local.errors import ServiceError

# With the socket's own name, this stays under the limit of 103 bytes (macOS) or 107 (Linux).
_FIT_FOR_SOCKETS = re.compile(r"[\w./-]{1,75}", re.ASCII)


class FolderInUseError(ServiceError):
    pass


class DataFolder:
    def __init__(self, path: Path) -> None:
        self.path = path.expanduser().resolve()
        self.cluster = self.path / "postgres"

    def create(self) -> None:
        try:
            self.path.mkdir(mode=0o700, parents=True, exist_ok=True)
            (self.path / "logs").mkdir(mode=0o700, exist_ok=True)
            (self.path / "lock").touch(mode=0o600)
        except OSError as error:
            raise ServiceError(f"{self.path} cannot be used as the data folder: {error.strerror}") from None

    def log(self, name: str) -> Path:
        return self.path / "logs" / f"{name}.log"

    def remember_origin(self, origin: str) -> None:
        (self.path / "origin").write_text(origin)

    def last_origin(self) -> str | None:
        """Where the server is, or was when it last ran."""
        file = self.path / "origin"
        return file.read_text() if file.exists() else None

    def secret_key(self) -> str:
        file = self.path / "secret-key"
        if not file.exists():
            with tempfile.NamedTemporaryFile("w", dir=self.path) as draft, contextlib.suppress(FileExistsError):
                draft.write(secrets.token_urlsafe(50))
                draft.flush()
                os.fsync(draft.fileno())
                os.link(draft.name, file)  # whole or not at all, and the first of two racing commands wins
        return file.read_text().strip()

    @contextlib.contextmanager
    def owned(self) -> Iterator[Children]:
        """The sole right to run servers here. The system gives it up for a process that is killed."""
        self.create()
        with (self.path / "lock").open("w") as lock:
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise FolderInUseError(f"Windrow is already running on {self.path}; stop it first") from None
            children = Children(self.path / "children.json")
            try:
                yield children
            finally:
                children.stop()

    @contextlib.contextmanager
    def addresses(self) -> Iterator[tuple[Path, Path]]:
        """Paths to the folders of PostgreSQL's socket and of Redis's, through a link if their own will not do."""
        if _FIT_FOR_SOCKETS.fullmatch(str(self.path)):
            yield self.cluster, self.path / "redis"
            return
        with tempfile.TemporaryDirectory(prefix="windrow-", dir="/tmp") as short:
            link = Path(short, "data")
            link.symlink_to(self.path)
            guard = os.open(short, os.O_RDONLY)
            try:
                fcntl.flock(guard, fcntl.LOCK_SH)  # systemd's cleaning of /tmp passes over a locked folder
                yield link / "postgres", link / "redis"
            finally:
                os.close(guard)

    @contextlib.contextmanager
    def services(
        self, children: Children, given: Mapping[str, str], *, durable: bool = True
    ) -> Iterator[dict[str, str]]:
        """Run the servers for which `given` has no URL, and yield the settings that reach them all."""
        with self.addresses() as (database, queue), contextlib.ExitStack() as stack:
            if not given.get("REDIS_URL"):
                stack.enter_context(broker.running(children, self.path / "redis", queue, self.log("redis")))
            if not given.get("DATABASE_URL"):
                stack.enter_context(postgres.running(children, self.cluster, database, self.log("postgres"), durable))
            yield self._settings(database, queue, given)

    @contextlib.contextmanager
    def visit(self, given: Mapping[str, str]) -> Iterator[dict[str, str]]:
        """Settings for a short command: those of the running installation, or of servers started just for it."""
        self.create()
        with contextlib.ExitStack() as stack:
            database, queue = stack.enter_context(self.addresses())
            settings = self._settings(database, queue, given)
            while True:
                try:
                    children = stack.enter_context(self.owned())
                except FolderInUseError:
                    if given.get("DATABASE_URL") or postgres.answers(database):
                        break
                    time.sleep(0.2)  # its owner is still starting, or about to stop
                else:
                    settings = stack.enter_context(self.services(children, given))
                    break
            yield settings

    def _settings(self, database: Path, queue: Path, given: Mapping[str, str]) -> dict[str, str]:
        return {
            "DATABASE_URL": given.get("DATABASE_URL") or postgres.database_url(database),
            "REDIS_URL": given.get("REDIS_URL") or broker.redis_url(queue),
            "WINDROW_SECRET_KEY": given.get("WINDROW_SECRET_KEY") or self.secret_key(),
        }
