"""Accepting and cancelling runs."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from django.conf import settings
from django.db import transaction
from django.db.models import QuerySet

from optimizer.errors import InputError
from optimizer.schema import Strict, parse
from wfsite.accounts.models import Team, User
from wfsite.errors import TooManyError
from wfsite.limits import MAX_QUEUED_RUNS, MAX_RUN_SECONDS
from wfsite.projects.history import lock
from wfsite.projects.models import Project
from wfsite.runs import states
from wfsite.runs.broker import announce
from wfsite.runs.job import Job, all_jobs
from wfsite.runs.models import UNFINISHED, Run, Status, seed_in
from wfsite.scenarios.editing import begin_edit
from wfsite.scenarios.inputs import inputs_of
from wfsite.scenarios.models import Scenario


@transaction.atomic
def start_run(
    user: User | None,
    kind: str,
    options: Strict | Mapping[str, Any],
    *,
    scenario: Scenario | None = None,
    project: Project | None = None,
    team: Team | None = None,
) -> Run:
    """Queue a run on a scenario, or else in a project, or else for a team. The caller has checked the user's role."""
    job = all_jobs()[kind]
    parsed = _usable_options(job, options)
    run = Run(user=user, username=user.username if user else "", kind=kind, quick=job.quick, team=team)
    if scenario:
        begin_edit(scenario, even_if_locked=True)
        if job.check:
            job.check(scenario, parsed)
        project = scenario.project
        run.scenario, run.inputs, run.fingerprint = scenario, inputs_of(scenario).as_json(), scenario.fingerprint
    elif project:
        lock(project)
    if project:
        run.project, run.team_id = project, project.team_id
    if Run.objects.filter(team_id=run.team_id, status__in=UNFINISHED, parent=None).count() >= MAX_QUEUED_RUNS:
        raise TooManyError(f"your team has {MAX_QUEUED_RUNS} unfinished runs, the limit; wait for some, or cancel them")
    run.options = parsed.model_dump(mode="json")
    run.seed = seed_in(run.options)
    run.product_version = settings.PRODUCT_VERSION
    run.save()
    states.tell_history(run, "started")
    transaction.on_commit(partial(announce, run.pk, run.quick))
    return run


def _usable_options(job: Job, options: Strict | Mapping[str, Any]) -> Strict:
    if not isinstance(options, Strict):
        # As flags are typed, or as keys are.
        options = parse(job.options, {key.replace("-", "_"): value for key, value in options.items()}, file="options")
    if (getattr(options, "seconds", None) or 0) > MAX_RUN_SECONDS:
        raise InputError(f"a run may take at most {MAX_RUN_SECONDS:,} seconds", place="options.seconds")
    return options


@transaction.atomic
def cancel_run(run: Run) -> None:
    """A waiting run ends now. One at work is asked to stop, and keeps what it has; so do its parts."""
    states.lock_run(run)
    if run.status not in UNFINISHED:
        return
    run.stop_requested = True
    run.save(update_fields=["stop_requested"])
    if run.status == Status.QUEUED and not run.parts.exists():
        states.end(run, Status.CANCELLED)
    else:
        states.stop_parts(run)


def cancel_runs(runs: QuerySet[Run]) -> None:
    for run in runs.filter(status__in=UNFINISHED, parent=None).defer(*Run.HEAVY):
        cancel_run(run)
