from dataclasses import replace

import numpy as np
import pytest

from optimizer.energy.farm_model import farm_model
from optimizer.studies.uncertainty import intervals
from optimizer.studies.uncertainty.cells import cells_of, power_in
from optimizer.studies.uncertainty.records import drawn, measured
from tests.optimizer.studies.uncertainty.cases import ONE_WEIBULL, persistent_normal, persistent_series, small_farm


def farm_and_truth(case):
    cells = cells_of(case)
    return cells, power_in(cells, case, case.layout).farm_kw(), farm_model(case).energy(case.layout).total_mwh / 8.76


@pytest.mark.parametrize("count", [1_000, 100_000])
def test_the_interval_holds_the_true_mean_95_times_in_100(count):
    cells, farm_kw, true_kw = farm_and_truth(small_farm(direction_step=10))
    estimates = [drawn(cells, count, seed, 5).estimate(farm_kw) for seed in range(1000)]
    assert 0.93 <= np.mean([abs(found.mean - true_kw) <= found.margin for found in estimates]) <= 0.97


def test_the_margin_falls_as_one_over_the_root_of_n():
    cells, farm_kw, _ = farm_and_truth(small_farm())
    counts = [10**3, 10**4, 10**5, 10**9]
    margins = [drawn(cells, count, 1, 5).estimate(farm_kw).margin for count in counts]
    assert margins * np.sqrt(counts) == pytest.approx(margins[-1] * np.sqrt(counts[-1]), rel=0.03)


def test_counts_give_the_textbook_interval():
    values, counts = np.array([0.0, 3, 10]), np.array([5.0, 20, 15])
    records = np.repeat(values, counts.astype(int))
    found = intervals.from_counts(values, counts)
    assert (found.mean, found.margin) == pytest.approx((records.mean(), 1.96 * records.std(ddof=1) / np.sqrt(40)))


def test_the_bootstrap_covers_a_persistent_series_where_the_plain_formula_fails():
    cells, farm_kw, true_kw = farm_and_truth(small_farm(ONE_WEIBULL, direction_step=10))
    estimates = [measured(persistent_series(seed), cells).estimate(farm_kw) for seed in range(300)]
    errors = np.array([abs(found.mean - true_kw) for found in estimates])
    assert 0.90 <= np.mean(errors <= [found.margin for found in estimates]) <= 0.99
    assert np.mean(errors <= [1.96 * found.deviation / np.sqrt(8760) for found in estimates]) < 0.35


def test_the_seasons_of_a_whole_year_are_no_sampling_error():
    cells = cells_of(small_farm())
    speed_ms = np.broadcast_to(cells.speed_ms, cells.probability.shape)
    steady = persistent_series(0, memory=0.9)
    seasonal = replace(steady, speed_ms=steady.speed_ms + 2 + 2 * np.cos(2 * np.pi * np.arange(8760) / 8760))
    expected, found = (measured(series, cells).estimate(speed_ms).margin for series in (steady, seasonal))
    assert found == pytest.approx(expected, rel=0.05)


def test_the_closed_form_equals_drawing_the_resamples():
    random = np.random.default_rng(3)
    series, block = persistent_normal(random, 600, 0.8), 50
    starts = random.integers(600, size=(8000, 600 // block))
    means = series[(starts[..., np.newaxis] + np.arange(block)) % 600].mean(axis=(1, 2))
    assert intervals.from_blocks(series, block).standard_error == pytest.approx(
        means.std() * np.sqrt(600 / 550), rel=0.03
    )


@pytest.mark.parametrize("memory", [0, 0.5, 0.9])
def test_the_effective_number_is_that_of_an_autoregression(memory):
    series = persistent_normal(np.random.default_rng(5), 200_000, memory)
    found = intervals.from_blocks(series, intervals.block_length(series))
    assert (found.deviation / found.standard_error) ** 2 == pytest.approx(
        200_000 * (1 - memory) / (1 + memory), rel=0.15
    )


def test_a_constant_series_has_no_margin():
    series = np.full(100, 7.0)
    assert intervals.from_blocks(series, intervals.block_length(series)).margin == 0
