from dataclasses import replace

import numpy as np
import pytest
from shapely import box

from optimizer.calculations.record_study import CALCULATION, RecordStudyOptions
from optimizer.energy.farm_model import farm_model
from optimizer.errors import InputError
from optimizer.monitor import SILENT
from optimizer.studies.uncertainty.lower_bound import LowerBound
from optimizer.zones import Zone
from tests.optimizer.studies.uncertainty.cases import ROSE, persistent_series, small_farm


def bounded_farm(climate=ROSE):
    return replace(small_farm(climate), boundaries=(Zone(geometry=box(0, 0, 600, 400), name="field"),))


def study(case, **options):
    return CALCULATION.run(case, RecordStudyOptions(algorithm="random_search", **options), SILENT)


def test_a_short_record_promises_more_than_it_delivers():
    case = bounded_farm()
    result = study(case, samples=(30, 10**6), repeats=3, evaluations=300)
    true_kw = {30: [], 10**6: []}
    overrated_kw = {30: [], 10**6: []}
    for trial in result.trials:
        layout = case.layout.moved_to([one.x for one in trial.turbines], [one.y for one in trial.turbines])
        assert trial.true_power_kw == pytest.approx(farm_model(case).energy(layout).total_mwh / 8.76)
        true_kw[trial.samples].append(trial.true_power_kw)
        overrated_kw[trial.samples].append(trial.believed_gain_kw - trial.true_power_kw + result.initial_true_power_kw)
    assert np.mean(true_kw[10**6]) > max(np.mean(true_kw[30]), result.initial_true_power_kw)
    assert np.mean(overrated_kw[30]) > 10 * np.abs(overrated_kw[10**6]).max()


def test_a_series_is_cut_into_windows_no_longer_than_itself():
    case = bounded_farm(persistent_series(1, 2400))
    result = study(case, samples=(240, 10_000), repeats=1, evaluations=20)
    assert [(trial.samples, trial.days) for trial in result.trials] == [(240, 10), (2400, 100)]
    assert result.warnings == ["The longest record is the whole series of 2,400."]
    with pytest.raises(InputError, match="only 2,400 records"):
        study(case, samples=(5000,))


def test_the_guide_for_cheap_searches_has_the_mean_of_the_records():
    case = small_farm(samples=200)
    bound = LowerBound(case)
    assert farm_model(bound.case).energy(case.layout).total_mwh / 8.76 == pytest.approx(
        bound.estimate(case.layout).mean
    )
