"""Every line that is logged during a run names it."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_current: ContextVar[str] = ContextVar("run", default="")


@contextmanager
def logging_for(run: object) -> Iterator[None]:
    token = _current.set(f"{run}: ")
    try:
        yield
    finally:
        _current.reset(token)


class NameTheRun(logging.Filter):
    def filter(self, record: logging.LogRecord) -> bool:
        record.run = _current.get()
        return True
