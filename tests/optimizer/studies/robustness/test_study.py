from dataclasses import replace

import numpy as np
import pytest

from optimizer.energy.farm_model import farm_model
from optimizer.monitor import CancelledError, Monitor
from optimizer.studies import compass
from optimizer.studies.robustness.records import RobustnessOptions
from optimizer.studies.robustness.study import robustness_of
from optimizer.wind.climates import ProbabilityTable
from tests.optimizer.studies.farms import RATED, farm, tight_farm

JENSEN = {"model": "jensen", "k": 0.05, "rotor": "centre"}


def test_two_turbines_against_a_closed_form():
    result = robustness_of(farm([0, 500], [0, 0], kind=RATED, wake=JENSEN), RobustnessOptions(speed=9))
    free_kw, waked_kw = (2400 * ((9 * share - 4) / 7) ** 3 for share in (1, 1 - 2 / 3 * (45 / 70) ** 2))
    turned = np.radians(np.arange(360) - 90)
    in_wake = np.abs(500 * np.sin(turned)) < 45 + 0.05 * np.abs(500 * np.cos(turned))
    assert [row.waked_turbines for row in result.directions] == in_wake.astype(int).tolist()
    assert result.waked_turbines.model_dump() == {"least": 0, "mean": pytest.approx(in_wake.mean()), "most": 1}
    assert result.directions[270].power_kw == pytest.approx(free_kw + waked_kw)
    assert result.directions[270].wake_loss_percent == pytest.approx(50 * (1 - waked_kw / free_kw))
    assert result.best.power_kw == pytest.approx(2 * free_kw)
    assert in_wake[int(result.worst.direction)]


def test_a_turned_rose_equals_the_yield_of_that_climate(monkeypatch):
    monkeypatch.setattr(compass, "MAX_VALUES_AT_ONCE", 100)
    directions, speeds = np.array([3.0, 95, 262, 350]), np.array([6.0, 10])
    probability = np.array([[1, 2], [3, 1], [5, 6], [1, 1]]) / 20
    case = replace(tight_farm(0, 7), climate=ProbabilityTable(directions, speeds, probability))
    case = case.with_layout(replace(case.layout, neighbour=np.arange(7) == 2))
    result = robustness_of(case, RobustnessOptions(direction_step=5))
    assert [row.turn for row in result.turned_roses] == [-20, -10, -5, 0, 5, 10, 20]

    def yield_mwh(directions, probability):
        order = np.argsort(directions)
        climate = ProbabilityTable(directions[order], speeds, probability[order])
        return farm_model(replace(case, climate=climate)).energy(case.layout).total_mwh

    for row in result.turned_roses:
        assert row.aep_mwh == pytest.approx(yield_mwh((directions + row.turn) % 360, probability))
    uniform = np.tile(probability.sum(axis=0) / 72, (72, 1))
    assert result.mean_power_kw * 8.76 == pytest.approx(yield_mwh(np.arange(0, 360, 5.0), uniform))


def test_stops_when_asked():
    class Stopping(Monitor):
        def stop_requested(self):
            return True

    with pytest.raises(CancelledError):
        robustness_of(farm([0], [0]), RobustnessOptions(), Stopping())
