"""A private Redis that listens only on a socket. It saves nothing: a run's row is the truth, not its message."""

import contextlib
import shutil
from collections.abc import Iterator
from pathlib import Path

import redis

from wfsite.local.children import Children, Program
from wfsite.local.errors import ServiceError

SOCKET = "redis.sock"


def redis_url(socket_folder: Path) -> str:
    return f"unix://{socket_folder / SOCKET}"


@contextlib.contextmanager
def running(children: Children, folder: Path, socket_folder: Path, log: Path) -> Iterator[None]:
    """Serve from `folder`, which clients reach as `socket_folder`."""
    server = shutil.which("redis-server") or shutil.which("valkey-server")
    if server is None:
        raise ServiceError("Redis is not installed. Run `sudo apt-get install redis-server` or `brew install redis`.")
    folder.mkdir(mode=0o700, exist_ok=True)
    command = [server, "--port", "0", "--unixsocket", SOCKET, "--unixsocketperm", "700", "--save", ""]
    children.start(Program("redis", command, folder=folder, log=log))
    try:
        children.wait_until(lambda: _answers(socket_folder), "redis")
        yield
    finally:
        children.stop(["redis"])


def _answers(socket_folder: Path) -> bool:
    try:
        with redis.Redis.from_url(redis_url(socket_folder)) as client:
            return bool(client.ping())
    except redis.ConnectionError:
        return False
