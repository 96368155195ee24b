"""What a short record of the wind costs a layout: optimise on it, then score on the true climate."""

from dataclasses import replace

import numpy as np

from optimizer.calculations.record_study import RecordStudy, RecordStudyOptions, RecordTrial
from optimizer.case import Case
from optimizer.energy.farm_model import MWH_A_YEAR_PER_KW, farm_model
from optimizer.errors import InputError
from optimizer.layout import Layout
from optimizer.monitor import CancelledError, Monitor
from optimizer.search.parts import run_in_turn
from optimizer.search.reporting import optimisation
from optimizer.search.results import OptimizeOptions, Position
from optimizer.studies.uncertainty.lower_bound import LowerBound
from optimizer.studies.uncertainty.seasons import usual_step_minutes
from optimizer.studies.uncertainty.study import MINUTES_A_DAY, require_own_turbines
from optimizer.wind.climates import TimeSeries

DEFAULT_SECONDS = 5.0


def study_record_lengths(case: Case, options: RecordStudyOptions, monitor: Monitor) -> RecordStudy:
    require_own_turbines(case)
    lengths, warnings = _lengths(case, options)
    plan = [(samples, repeat) for repeat in range(options.repeats) for samples in lengths]
    initial_kw = _true_power_kw(case, case.layout)

    def run(part: tuple[int, int], part_monitor: Monitor) -> RecordStudy:
        return RecordStudy(initial_true_power_kw=initial_kw, trials=[_trial(case, options, *part, part_monitor)])

    trials = [part.trials[0] for part in run_in_turn(run, plan, RecordStudy, monitor)]
    if len(trials) < len(plan):
        warnings.append(f"The study was stopped after {len(trials)} of its {len(plan)} searches.")
    trials.sort(key=lambda trial: (trial.samples, trial.repeat))
    return RecordStudy(initial_true_power_kw=initial_kw, trials=trials, warnings=[*case.warnings, *warnings])


def _lengths(case: Case, options: RecordStudyOptions) -> tuple[list[int], list[str]]:
    lengths = sorted(set(options.samples))
    if not isinstance(case.climate, TimeSeries) or lengths[-1] <= len(case.climate.time):
        return lengths, []
    whole = len(case.climate.time)
    if lengths[0] >= whole:
        raise InputError(f"the series has only {whole:,} records; ask for fewer", place="samples")
    return sorted({min(length, whole) for length in lengths}), [f"The longest record is the whole series of {whole:,}."]


def _trial(case: Case, options: RecordStudyOptions, samples: int, repeat: int, monitor: Monitor) -> RecordTrial:
    seed = options.seed + repeat  # shared by a repeat's searches, so that they differ in their records alone
    known, minutes = _as_measured(case, samples, seed)
    search = OptimizeOptions(
        objective="lower_bound",
        algorithm=options.algorithm,
        seconds=None if options.evaluations else options.seconds or DEFAULT_SECONDS,
        evaluations=options.evaluations,
        seed=seed,
    )
    found = optimisation(known, search, monitor)
    if found.stopped:
        raise CancelledError  # a search that was cut short is no fair trial
    layout, bound = found.best_layout(), LowerBound(known)
    believed = bound.estimate(layout)
    return RecordTrial(
        samples=samples,
        days=samples * minutes / MINUTES_A_DAY,
        repeat=repeat + 1,
        mean_power_kw=believed.mean,
        margin_kw=believed.margin,
        believed_gain_kw=believed.mean - bound.estimate(case.layout).mean,
        true_power_kw=_true_power_kw(case, layout),
        turbines=[Position(id=one.id, x=one.x, y=one.y) for one in found.turbines],
    )


def _as_measured(case: Case, samples: int, seed: int) -> tuple[Case, float]:
    """The case as a campaign of that length would know it, and the minutes between its records."""
    series = case.climate
    if not isinstance(series, TimeSeries):
        settings = case.settings.uncertainty.changed(samples=samples, seed=seed)
        return case.with_settings(uncertainty=settings), settings.record_minutes
    first = int(np.random.default_rng(seed).integers(len(series.time) - samples + 1))
    window = slice(first, first + samples)
    part = TimeSeries(series.time[window], series.speed_ms[window], series.direction_deg[window])
    return replace(case, climate=part), usual_step_minutes(series)


def _true_power_kw(case: Case, layout: Layout) -> float:
    return farm_model(case).energy(layout).total_mwh / MWH_A_YEAR_PER_KW
