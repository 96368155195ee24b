"""A comparison: fresh evaluations, and the figures of each scenario's stored studies."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from pydantic import Field

from optimizer.calculations.evaluate import Evaluation, evaluation_of
from optimizer.case import Case
from optimizer.errors import InputError
from optimizer.schema import Record
from optimizer.studies.side_by_side import STUDIES, DifferingInput, Figure, differing_inputs, figures_of, headline, same
from wfsite.runs.models import UNFINISHED, Run, Status
from wfsite.scenarios.cases import case_from
from wfsite.scenarios.inputs import inputs_of
from wfsite.scenarios.models import Scenario
from wfsite.sites.models import Climate, Flow, Terrain

# A run with one of these options at another value answers another question, so it is not compared.
_USUAL_OPTIONS: dict[str, Any] = {"speed": None, "direction_step": 1, "min_gain": 0, "must_run": []}


class ComparedScenario(Record):
    id: int
    name: str
    fingerprint: str
    evaluation: Evaluation | None
    problem: str | None = Field(description="Why there is no evaluation.")
    same_wind: bool = Field(description="Its climate is the baseline's, so `difference/` can pair their records.")
    running: list[str] = Field(description="Kinds of run that are under way for its present inputs.")
    due: list[str] = Field(description="Kinds of run to start, since their figures are missing or stale.")
    failures: list[str] = Field(description="Why the last attempts at those failed.")


class ScenarioComparison(Record):
    scenarios: list[ComparedScenario]
    figures: list[Figure]
    differing_inputs: list[DifferingInput]


@dataclass
class _Studies:
    results: dict[str, Any] = field(default_factory=dict)
    stale: list[str] = field(default_factory=list)
    running: list[str] = field(default_factory=list)
    due: list[str] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)


def comparison_of(scenarios: Sequence[Scenario]) -> ScenarioComparison:
    """The first is the baseline. The caller has checked that the user may see them."""
    # Whether the linear model's field happens to be stored is no difference between scenarios.
    inputs = [inputs_of(scenario) for scenario in scenarios]
    cases = [case_from(one, with_computed_flow=False) for one in inputs]
    compared, studies = [], [_studies_of(scenario) for scenario in scenarios]
    for scenario, one, case, found in zip(scenarios, inputs, cases, studies, strict=True):
        evaluation, problem = _evaluated(case_from(one))
        if evaluation:
            found.results["evaluate"] = evaluation.model_dump(exclude={"turbines", "directions"})
        compared.append(
            ComparedScenario(
                id=scenario.pk,
                name=scenario.name,
                fingerprint=scenario.fingerprint,
                evaluation=evaluation,
                problem=problem,
                same_wind=same(case.climate, cases[0].climate),
                running=found.running,
                due=found.due if evaluation else [],
                failures=found.failures,
            )
        )
    return ScenarioComparison(
        scenarios=compared,
        figures=figures_of([found.results for found in studies], [found.stale for found in studies]),
        differing_inputs=differing_inputs(cases, data_names(scenarios)),
    )


def _evaluated(case: Case) -> tuple[Evaluation | None, str | None]:
    try:
        return evaluation_of(case), None
    except InputError as error:
        return None, error.cause


def usual_runs(scenario: Scenario) -> list[Run]:
    """Its studies with the usual options, newest first."""
    return [
        run
        for run in Run.objects.filter(scenario=scenario, kind__in=STUDIES, parent=None).defer(*Run.HEAVY)
        if all(run.options.get(key, value) == value for key, value in _USUAL_OPTIONS.items())
    ]


def _studies_of(scenario: Scenario) -> _Studies:
    newest_first, found = usual_runs(scenario), _Studies()
    for kind in STUDIES:
        runs = [run for run in newest_first if run.kind == kind]
        fresh = [run for run in runs if run.fingerprint == scenario.fingerprint]
        # An undo can make an older run the right one again.
        done = next((run for run in fresh + runs if run.status == Status.DONE), None)
        if done:
            found.results[kind] = _headline(done.pk, kind)
        if done in fresh:
            continue
        if done:
            found.stale.append(kind)
        if any(run.status in UNFINISHED for run in fresh):
            found.running.append(kind)
            continue
        found.due.append(kind)
        if fresh and fresh[0].status == Status.FAILED:
            found.failures.append(f"the {kind.replace('_', '-')} run failed: {fresh[0].error}")
    return found


@lru_cache(maxsize=1024)
def _headline(run_id: int, kind: str) -> dict[str, Any]:
    """A finished run never changes, and its whole result can be megabytes."""
    return headline(kind, Run.objects.values_list("result", flat=True).get(pk=run_id) or {})


def data_names(scenarios: Sequence[Scenario]) -> list[dict[str, str]]:
    names: list[dict[str, str]] = [{} for _ in scenarios]
    for label, model in (("Wind climate", Climate), ("Terrain", Terrain), ("Flow", Flow)):
        ids = [getattr(scenario, f"{model.__name__.lower()}_id") for scenario in scenarios]
        stored = dict(model.objects.filter(pk__in=ids).values_list("pk", "name"))
        for called, pk in zip(names, ids, strict=True):
            if pk:
                called[label] = stored[pk]
    return names
