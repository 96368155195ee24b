"""The kinds of run: every calculation of the optimizer, and what each app lists as `JOBS` in its `jobs.py`."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from importlib import import_module
from typing import Any

from django.apps import apps
from django.utils.module_loading import module_has_submodule
from pydantic import BaseModel

from optimizer.calculation import Calculation, all_calculations
from optimizer.case import Case
from optimizer.monitor import Monitor
from optimizer.schema import Strict
from wfsite.runs.models import Run
from wfsite.scenarios.cases import case_from
from wfsite.scenarios.inputs import Inputs
from wfsite.scenarios.models import Scenario


@dataclass(frozen=True)
class Job:
    """`work` may be repeated after a crash, so it writes nothing. `store` runs once, in the run's last transaction."""

    kind: str
    options: type[Strict]
    result: type[BaseModel]
    work: Callable[[Run, Any, Monitor], Any]
    store: Callable[[Run, Any, Any], BaseModel] | None = None  # from the options and `work`'s value to the result
    quick: bool = False
    on_scenario: bool = False  # any editor may start it with `POST scenarios/ID/runs/`
    check: Callable[[Scenario, Any], None] | None = None  # refuses options at once, such as another team's ids
    downloads: Mapping[str, Callable[[Any], bytes]] = field(default_factory=dict)
    split: Callable[[Case, Any], Sequence[Strict]] | None = None
    merge: Callable[[Case, Any, Sequence[Any]], Any] | None = None


def inputs_seen_by(run: Run) -> Inputs:
    return Inputs.from_json((run.parent or run).inputs)


def case_of(run: Run) -> Case:
    """The scenario as it was when the run was accepted."""
    return case_from(inputs_seen_by(run))


def job_for(calculation: Calculation[Any, Any], **changes: Any) -> Job:
    def work(run: Run, options: Strict, monitor: Monitor) -> BaseModel:
        return calculation.run(case_of(run), options, monitor)

    shared = ("kind", "options", "result", "quick", "downloads", "split", "merge")
    return Job(**{name: getattr(calculation, name) for name in shared} | changes, work=work, on_scenario=True)


@cache
def all_jobs() -> dict[str, Job]:
    """An app's job takes the place of the calculation of the same kind."""
    jobs = [job_for(calculation) for calculation in all_calculations().values()]
    for app in apps.get_app_configs():
        if app.name.startswith("wfsite.") and app.module and module_has_submodule(app.module, "jobs"):
            jobs += import_module(f"{app.name}.jobs").JOBS
    return {job.kind: job for job in jobs}
