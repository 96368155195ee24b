from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

import optimizer
from optimizer.calculations.evaluate import evaluation_of
from optimizer.layout import Layout
from tests.optimizer import twin
from tests.optimizer.farms import case_of, mixed_farm


def test_the_yield_matches_the_twin_for_mixed_types_and_heights():
    case = mixed_farm(1, count=5, rotor="centre").with_settings(integration={"direction_step": 20})
    np.testing.assert_allclose(optimizer.evaluate(case).aep_mwh, twin.yearly_mwh(case, range(40)), rtol=1e-6)


def test_threads_and_concurrent_callers_change_nothing():
    case = mixed_farm(2, count=20)
    with ThreadPoolExecutor(4) as pool:
        first, *others = pool.map(lambda threads: optimizer.evaluate(case, threads=threads), [1, 2, 3, 7, 500])
    assert all(first.identical(other) for other in others)


def test_x_and_y_replace_the_positions():
    case = case_of([0, 300], [0, 0])
    for x, y in (([0, 0], [0, 500]), ([0, 400, 800], [0, 0, 10])):
        assert optimizer.evaluate(case, x, y).identical(optimizer.evaluate(case_of(x, y)))
    with pytest.raises(optimizer.InputError, match="`x` has 1 values and `y` has 2"):
        optimizer.evaluate(case, [0], [0, 1])
    with pytest.raises(optimizer.InputError, match="T02` has no usable position"):
        optimizer.evaluate(case, [0, np.nan], [0, 1])


def test_a_neighbour_casts_a_wake_but_is_not_counted():
    both = case_of([0, 300], [0, 0])
    case = both.with_layout(replace(both.layout, neighbour=np.array([True, False])))
    expected_mwh = float(optimizer.evaluate(both).aep_mwh[1])
    result = evaluation_of(case)
    assert ([turbine.id for turbine in result.turbines], result.capacity_kw) == (["T02"], 2000)
    assert result.aep_mwh == expected_mwh < result.gross_aep_mwh
    assert optimizer.evaluate(case, [300], [0]).aep_mwh.values.tolist() == [expected_mwh]


def test_losses_multiply_from_gross_to_net():
    result = evaluation_of(case_of([0, 300], [0, 0]).with_settings(losses={"availability": 3, "electrical": 2}))
    assert result.net_aep_mwh == pytest.approx(result.aep_mwh * 0.97 * 0.98)
    assert result.gross_aep_mwh - sum(step.mwh for step in result.losses) == pytest.approx(result.net_aep_mwh)


def test_an_empty_layout_yields_nothing():
    result = evaluation_of(case_of([0], [0]).with_layout(Layout.of([], [])))
    assert (result.aep_mwh, result.wake_loss_percent, result.turbines) == (0, 0, [])


def test_a_case_with_no_wind_says_so():
    with pytest.raises(optimizer.InputError, match="no wind climate"):
        optimizer.evaluate(case_of([0], [0], climate=None))


def test_everything_public_can_be_imported():
    assert all(getattr(optimizer, name).__doc__ for name in optimizer.__all__)
