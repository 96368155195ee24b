"""A run's steps from queued to ended. Each is one transaction, and locks the project before the run."""

import logging
from collections.abc import Sequence
from datetime import timedelta
from functools import partial
from typing import Any

from django.conf import settings
from django.db import transaction
from django.db.models import Expression, QuerySet
from django.db.models.functions import Now
from django.utils import timezone

from optimizer.schema import Strict
from wfsite.limits import MAX_RUN_ATTEMPTS
from wfsite.projects.history import lock, record
from wfsite.runs.broker import announce
from wfsite.runs.logs import logging_for
from wfsite.runs.models import UNFINISHED, Run, Status

logger = logging.getLogger(__name__)

_STATE = ("status", "claimable", "attempt", "lapses", "lease_until", "stop_requested")
_DEEDS = {Status.DONE: "finished", Status.FAILED: "could not finish", Status.CANCELLED: "stopped"}
_TITLES = {
    "compare": "a comparison of algorithms",
    "evaluate": "an evaluation",
    "flow_field": "the background flow",
    "learn_wake": "the training of a wake model",
    "optimize": "an optimisation",
    "record_study": "a study of record lengths",
    "shutdown": "a shutdown table",
    "upload_import": "the import of a file",
}


def new_lease() -> Expression:
    """By the database's clock, which all workers share."""
    return Now() + timedelta(seconds=settings.LEASE_SECONDS)


def held(run: Run) -> QuerySet[Run]:
    """The run's row, provided that this attempt is still the one that counts."""
    return Run.objects.filter(pk=run.pk, attempt=run.attempt, lease_until__isnull=False)


def lock_run(run: Run) -> None:
    if run.project:
        lock(run.project)
    run.refresh_from_db(fields=_STATE, from_queryset=Run.objects.select_for_update(no_key=True))


def still_held(run: Run) -> bool:
    """Locks the run for the rest of the transaction."""
    if run.project:
        lock(run.project)
    return bool(held(run).select_for_update(no_key=True).values_list("pk"))


def tell_history(run: Run, deed: str) -> None:
    if run.project_id and not run.parent_id:
        title = _TITLES.get(run.kind, f"the {run.kind.replace('_', ' ')} study")
        summary = f"{deed} {title}" + (f" for {run.scenario.name}" if run.scenario else "")
        record(run.project_id, run.user, "run", summary, scenario_id=run.scenario_id, object_id=run.pk)


@transaction.atomic
def claim(run_id: int) -> Run | None:
    """None if the run is not waiting, as when its message comes twice."""
    run = Run.objects.select_for_update(no_key=True).filter(pk=run_id, claimable=True).defer("result").first()
    if run:
        run.status, run.claimable, run.attempt = Status.RUNNING, False, run.attempt + 1
        run.lease_until, run.started = new_lease(), run.started or timezone.now()  # type: ignore[assignment]
        run.save(update_fields=[*_STATE, "started"])
    return run


def end(run: Run, status: Status, **outcome: Any) -> None:
    """`outcome` holds further columns, such as the `result` or the `error`."""
    if status == Status.DONE:
        outcome |= {"progress": 1.0, "message": ""}
    outcome |= {"has_result": "result" in outcome, "finished": timezone.now(), "checkpoint": None, "preview": None}
    Run.objects.filter(pk=run.pk).update(status=status, claimable=False, lease_until=None, **outcome)
    tell_history(run, _DEEDS[status])
    if run.parent:
        if status == Status.FAILED:
            stop_parts(run.parent)
        else:
            _merge_when_ready(run.parent)
    else:
        run.parts.all().delete()


def fan_out(run: Run, parts: Sequence[Strict]) -> None:
    """The run waits, holding no worker and no lease, until its parts have ended."""
    copied = ("team_id", "project_id", "scenario_id", "user_id", "kind", "quick", "product_version")
    shared = {name: getattr(run, name) for name in copied}
    made = Run.objects.bulk_create(Run(parent=run, options=part.model_dump(mode="json"), **shared) for part in parts)
    Run.objects.filter(pk=run.pk).update(lease_until=None)
    if Run.objects.filter(pk=run.pk, stop_requested=True).exists():
        stop_parts(run)
    else:
        transaction.on_commit(partial(announce, made[0].pk, run.quick))


def stop_parts(run: Run) -> None:
    run.parts.filter(status=Status.QUEUED).update(status=Status.CANCELLED, claimable=False)
    run.parts.filter(status=Status.RUNNING).update(stop_requested=True)
    _merge_when_ready(run)


def _merge_when_ready(run: Run) -> None:
    waiting = Run.objects.filter(pk=run.pk, status=Status.RUNNING, lease_until=None)
    if not run.parts.filter(status__in=UNFINISHED).exists() and waiting.update(claimable=True):
        transaction.on_commit(partial(announce, run.pk, run.quick))


def _queue_again(run: Run, **changes: Any) -> None:
    Run.objects.filter(pk=run.pk).update(status=Status.QUEUED, claimable=True, lease_until=None, **changes)
    transaction.on_commit(partial(announce, run.pk, run.quick))


@transaction.atomic
def hand_back(run: Run) -> None:
    """Its worker is shutting down; another goes on from the checkpoint."""
    if still_held(run):
        _queue_again(run)


def recover_lapsed() -> None:
    """Queue the runs whose workers died, a bounded number of times."""
    lapsed = Run.objects.filter(status=Status.RUNNING, lease_until__lt=Now())
    for run in lapsed.defer(*Run.HEAVY):
        with transaction.atomic(), logging_for(run):
            if not (still_held(run) and lapsed.filter(pk=run.pk).exists()):
                continue
            logger.warning("its worker stopped answering during attempt %s", run.attempt)
            if run.lapses + 1 < MAX_RUN_ATTEMPTS:
                _queue_again(run, lapses=run.lapses + 1)
            else:
                cause = f"its worker died {MAX_RUN_ATTEMPTS} times; the run may need more memory than the server has"
                end(run, Status.FAILED, error=cause)
