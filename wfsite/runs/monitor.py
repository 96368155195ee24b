"""The link between a calculation and its run's row."""

import logging
import math
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import copy_context
from typing import Any

from django.db import Error as DatabaseError
from django.db import connection
from django.db.models import Avg
from pydantic_core import to_jsonable_python

from optimizer.monitor import Monitor
from wfsite.limits import MAX_RUN_SECONDS
from wfsite.runs import states
from wfsite.runs.models import Run, Status

logger = logging.getLogger(__name__)

HEARTBEAT_S = 0.4


def as_json(value: Any) -> Any:
    """Plain data, with null for what is not a number."""
    return to_jsonable_python(value, inf_nan_mode="null", fallback=lambda array: array.tolist())


class RunMonitor(Monitor):
    """The calculation only sets fields. Another thread writes them and renews the lease, however long a step is."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self._checkpoint: dict[str, Any] | None = run.checkpoint
        self._unsaved: dict[str, Any] = {}
        self._lock = threading.Lock()
        self._stop = run.stop_requested
        self._deadline_s = time.monotonic() + MAX_RUN_SECONDS + 600
        self.was_told_to_stop = False

    def report(self, fraction: float, message: str = "", preview: dict[str, Any] | None = None) -> None:
        with self._lock:
            self._unsaved["message"] = message
            if math.isfinite(fraction):
                self._unsaved["progress"] = min(max(float(fraction), 0.0), 1.0)
            if preview is not None:
                self._unsaved["preview"] = preview

    @property
    def out_of_time(self) -> bool:
        return time.monotonic() > self._deadline_s

    def stop_requested(self) -> bool:
        if self._stop or self.out_of_time:
            self.was_told_to_stop = True
        return self.was_told_to_stop

    def save_checkpoint(self, state: dict[str, Any]) -> None:
        with self._lock:
            self._unsaved["checkpoint"] = state

    def checkpoint(self) -> dict[str, Any] | None:
        return self._checkpoint

    @contextmanager
    def beating(self) -> Iterator[None]:
        ended = threading.Event()

        def beat() -> None:
            while not ended.wait(HEARTBEAT_S):
                self._beat()
            connection.close()

        thread = threading.Thread(target=copy_context().run, args=[beat], name=f"{self._run} heartbeat", daemon=True)
        thread.start()
        try:
            yield
        finally:
            ended.set()
            thread.join()

    def _beat(self) -> None:
        with self._lock:
            news, self._unsaved = self._unsaved, {}
        try:
            row = states.held(self._run)
            row.update(lease_until=states.new_lease(), **as_json(news))
            # A run that was given to another worker stops here too.
            self._stop = row.values_list("stop_requested", flat=True).first() is not False
            if news and self._run.parent_id:
                self._tell_parent(news)
        except DatabaseError as error:
            logger.warning("its progress could not be saved: %s", error)
            connection.close()
            with self._lock:
                self._unsaved = news | self._unsaved
        except (ValueError, TypeError, AttributeError):
            logger.exception("its preview or checkpoint is not JSON")

    def _tell_parent(self, news: dict[str, Any]) -> None:
        parts = Run.objects.filter(parent_id=self._run.parent_id)
        shown = {"progress": parts.aggregate(mean=Avg("progress", default=0))["mean"]}
        if not parts.filter(status=Status.RUNNING, pk__lt=self._run.pk).exists():  # one voice, or the page flickers
            shown |= {name: as_json(news[name]) for name in ("message", "preview") if name in news}
        Run.objects.filter(pk=self._run.parent_id or 0, status=Status.RUNNING).update(**shown)
