"""What the benchmarks of the web application share: a server of their own, and a client that keeps its connection."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import requests

from optimizer.fixture_files import FIXTURES
from tests.stack import Stack, User

HORNS_REV = FIXTURES / "demos/20-horns-rev/case.yaml"
PAGE_POLL_S = 0.4  # how often the page asks after a run


@contextmanager
def running_server() -> Iterator[Stack]:
    """`windrow up` with one worker for long runs, on loopback."""
    with tempfile.TemporaryDirectory(prefix="windrow-benchmark-") as folder:
        stack = Stack(Path(folder) / "data").start("--workers", "1")
        try:
            yield stack
        finally:
            stack.stop()


class Connection:
    """Like a browser's, it stays open between requests."""

    def __init__(self, user: User) -> None:
        self._prefix, self._session = f"{user.origin}/api/v1/", requests.Session()
        self._session.trust_env = False
        self._session.headers["Authorization"] = f"Token {user.token}"

    def call(self, method: str, route: str, body: Any = None) -> Any:
        response = self._session.request(method, self._prefix + route, json=body, timeout=120)
        response.raise_for_status()
        return response.json()
