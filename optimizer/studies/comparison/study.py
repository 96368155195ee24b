"""Brogna et al.'s (2020) comparison: each algorithm from the same starts, on one thread, with the same budget."""

from collections.abc import Sequence
from itertools import product

import numpy as np

from optimizer.case import Case
from optimizer.monitor import CancelledError, Monitor
from optimizer.search.results import OptimizeOptions
from optimizer.studies.comparison.records import DEFAULT_SECONDS, CompareOptions, Comparison, Standing, Trial

CURVE_POINTS = 61


def split(case: Case, options: CompareOptions) -> list[CompareOptions]:
    """One search a part. Seeds come last, so that a study that is stopped has tried the algorithms evenly."""
    return [
        options.changed(algorithms=[algorithm], stages=[stages], seeds=1, seed=options.seed + index)
        for index, stages, algorithm in product(range(options.seeds), options.stages, options.algorithms)
    ]


class _WithoutPreviews(Monitor):
    """A search that was cut short or resumed would not compare, so a part keeps no checkpoint."""

    def __init__(self, monitor: Monitor, name: str) -> None:
        self._monitor, self._name = monitor, name

    def report(self, fraction: float, message: str = "", preview: object = None) -> None:
        self._monitor.report(fraction, self._name)

    def stop_requested(self) -> bool:
        return self._monitor.stop_requested()


def one_search(case: Case, part: CompareOptions, monitor: Monitor) -> Comparison:
    from optimizer.search.driver import search_layout

    (algorithm,), (stages,) = part.algorithms, part.stages
    seconds = None if part.evaluations else part.seconds or DEFAULT_SECONDS
    case = OptimizeOptions(
        algorithm=algorithm,
        objective=part.objective,
        seconds=seconds,
        evaluations=part.evaluations,
        seed=part.seed,
        two_stage=stages == 2,
        start=part.start,
    ).applied_to(case)
    outcome = search_layout(case, 1, _WithoutPreviews(monitor, algorithm.replace("_", " ").capitalize()))
    if outcome.stopped:
        raise CancelledError
    # Searches gain most at first, so the points are closest there.
    spent = (seconds or part.evaluations or 0) * np.linspace(0, 1, CURVE_POINTS) ** 2
    points = np.array(outcome.points)
    reached = np.maximum(np.searchsorted(points[:, 0 if seconds else 1], spent, side="right") - 1, 0)
    trial = Trial(
        algorithm=algorithm,
        stages=stages,
        seed=part.seed,
        objective=outcome.value,
        evaluations=outcome.evaluations,
        seconds=round(outcome.seconds, 3),
        curve=[*points[reached[:-1], 2].tolist(), outcome.value],
    )
    return Comparison(
        objective_name=case.settings.objective,
        objective_label=outcome.objective.label,
        objective_unit=outcome.objective.unit,
        maximised=outcome.objective.maximised,
        initial_objective=outcome.initial_value,
        budget_unit="seconds" if seconds else "evaluations",
        spent=spent.tolist(),
        standings=[_standing([trial], outcome.initial_value)],
        trials=[trial],
        warnings=list(case.warnings),
    )


def merge(case: Case, options: CompareOptions, parts: Sequence[Comparison]) -> Comparison:
    first, trials = parts[0], [trial for part in parts for trial in part.trials]
    groups: dict[tuple[str, int], list[Trial]] = {}
    for trial in trials:
        groups.setdefault((trial.algorithm, trial.stages), []).append(trial)
    standings = [_standing(group, first.initial_objective) for group in groups.values()]
    standings.sort(key=lambda standing: -standing.mean if first.maximised else standing.mean)
    warnings = list(first.warnings)
    if len(trials) < options.searches:
        warnings.append(f"The study was stopped after {len(trials)} of its {options.searches} searches.")
    if options.evaluations and "auto" in options.algorithms:
        warnings.append("`auto` makes 24 moves on its cheap model for each evaluation; seconds compare it more fairly.")
    return first.model_copy(update={"standings": standings, "trials": trials, "warnings": warnings})


def _standing(trials: Sequence[Trial], initial: float | None) -> Standing:
    values = np.array([trial.objective for trial in trials])
    return Standing(
        algorithm=trials[0].algorithm,
        stages=trials[0].stages,
        searches=len(trials),
        mean=values.mean(),
        least=values.min(),
        most=values.max(),
        deviation=values.std(ddof=1) if len(trials) > 1 else None,
        change_percent=100 * (values.mean() - initial) / abs(initial) if initial else None,
        mean_evaluations=float(np.mean([trial.evaluations for trial in trials])),
        mean_curve=np.mean([trial.curve for trial in trials], axis=0).tolist(),
    )
