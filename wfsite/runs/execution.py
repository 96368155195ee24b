"""Carrying out one claimed run."""

import logging
import time
from collections.abc import Callable
from contextlib import nullcontext
from functools import partial
from itertools import takewhile
from typing import Any

from django.db import InterfaceError, OperationalError, connection, transaction

from optimizer.errors import AmbiguousInputError, InputError
from optimizer.monitor import CancelledError
from optimizer.schema import Strict, parse
from wfsite.errors import ConflictError
from wfsite.limits import MAX_RUN_SECONDS
from wfsite.runs import states
from wfsite.runs.job import Job, all_jobs, case_of
from wfsite.runs.logs import logging_for
from wfsite.runs.models import Run, Status, seed_in
from wfsite.runs.monitor import RunMonitor, as_json

logger = logging.getLogger(__name__)

Ending = Callable[[], None]  # the last step of an attempt, taken under the run's lock
_DATABASE_AWAY = (OperationalError, InterfaceError)
_PATIENCE_WITH_DATABASE_S = 60


def execute(run: Run, *, heartbeat: bool = True) -> None:
    """Where the database stays away, the run is left to its lease."""
    monitor, started_s = RunMonitor(run), time.monotonic()
    with logging_for(run):
        logger.info("attempt %s begins%s", run.attempt, " from a checkpoint" if run.checkpoint else "")
        try:
            with monitor.beating() if heartbeat else nullcontext():
                ending = _work(run, monitor)
            _conclude(run, ending)
        except _DATABASE_AWAY:
            raise
        except Exception as error:
            _conclude(run, _after(error, run, monitor))
        logger.info("attempt %s ends after %.1f s", run.attempt, time.monotonic() - started_s)


def work_until_idle() -> None:
    """Carry out every waiting run in this thread, with no broker and no worker."""
    while waiting := Run.objects.filter(claimable=True).order_by("pk").values_list("pk", flat=True).first():
        if run := states.claim(waiting):
            execute(run, heartbeat=False)


def _work(run: Run, monitor: RunMonitor) -> Ending:
    job = all_jobs().get(run.kind)
    if job is None:
        raise InputError(f"this version of Windrow has no run of the kind `{run.kind}`")
    options = parse(job.options, run.options)
    if parts := list(run.parts.order_by("pk").defer("checkpoint", "preview")):
        return _merge(run, job, options, parts)
    if job.split and not run.parent_id and len(shares := job.split(case_of(run), options)) > 1:
        return partial(states.fan_out, run, shares)
    value = job.work(run, options, monitor)
    return partial(_store, run, job, options, value, Status.CANCELLED if monitor.was_told_to_stop else Status.DONE)


def _merge(run: Run, job: Job, options: Strict, parts: list[Run]) -> Ending:
    assert job.merge is not None
    if failed := next((part for part in parts if part.status == Status.FAILED), None):
        return partial(states.end, run, Status.FAILED, error=failed.error)
    results = [job.result.model_validate(part.result) for part in takewhile(lambda part: part.has_result, parts)]
    if not results:
        raise CancelledError
    status = Status.DONE if all(part.status == Status.DONE for part in parts) else Status.CANCELLED
    return partial(_store, run, job, options, job.merge(case_of(run), options, results), status)


def _store(run: Run, job: Job, options: Strict, value: Any, status: Status) -> None:
    result = as_json(job.store(run, options, value) if job.store and not run.parent_id else value)
    states.end(run, status, result=result, seed=seed_in(result, run.options), result_scenario=run.result_scenario)


def _after(error: Exception, run: Run, monitor: RunMonitor) -> Ending:
    failure = partial(states.end, run, Status.FAILED)
    match error:
        case CancelledError() if monitor.out_of_time:
            return partial(failure, error=f"it took longer than the limit of {MAX_RUN_SECONDS // 3600} hours")
        case CancelledError():
            return partial(states.end, run, Status.CANCELLED)
        case AmbiguousInputError():
            return partial(failure, error=str(error), ambiguity={"key": error.key, "choices": error.choices})
        case InputError() | ConflictError():
            logger.info("refused: %s", error)
            return partial(failure, error=str(error).replace("\0", ""))
        case MemoryError():
            return partial(failure, error="it needs more memory than the server has")
    logger.error("failed", exc_info=error)
    return partial(failure, error=f"Windrow itself failed ({type(error).__name__}); its log has more on {run}")


def _conclude(run: Run, ending: Ending) -> None:
    """Waits out a restart of the database. Repeating is safe: after a commit the run is no longer held."""
    deadline_s = time.monotonic() + _PATIENCE_WITH_DATABASE_S
    while True:
        try:
            with transaction.atomic():
                if states.still_held(run):
                    ending()
                else:
                    logger.warning("attempt %s no longer counts, and is dropped", run.attempt)
            return
        except _DATABASE_AWAY:
            if time.monotonic() > deadline_s:
                raise
            connection.close()
            time.sleep(0.5)
