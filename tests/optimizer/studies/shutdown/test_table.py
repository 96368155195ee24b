import json
from dataclasses import replace

import numpy as np
import pytest

from optimizer.energy.farm_model import farm_model
from optimizer.errors import InputError
from optimizer.monitor import Monitor
from optimizer.schema import parse
from optimizer.studies.shutdown import solver
from optimizer.studies.shutdown.records import ShutdownOptions
from optimizer.studies.shutdown.table import shutdown_table
from optimizer.wind.climates import ProbabilityTable
from tests.optimizer.studies.farms import RATED, WAKES, farm, hill, tight_farm
from tests.optimizer.studies.shutdown.enumeration import best_by_enumeration

# Around both types' cut-in, on the slope, at the knee, and around both cut-outs.
SPEEDS = [3.6, 4.2, 5.0, 6.5, 9.0, 12.5, 23.9, 24.8, 25.3]


def table_of(case, monitor=None, **options):
    return shutdown_table(case, ShutdownOptions(**options), monitor or Monitor())


def assert_equals_enumeration(case, table, **limits):
    for row in table.rows:
        off, power_kw = best_by_enumeration(case, row.direction, row.speed, **limits)
        assert row.proved
        assert (row.off, row.power_kw) == (off, pytest.approx(power_kw, abs=1e-5)), row
    assert table.rows_with_stops >= 2


@pytest.mark.parametrize("superposition", ["squared", "linear"])
@pytest.mark.parametrize("thrust_at", ["waked", "free"])
@pytest.mark.parametrize("name", WAKES)
def test_table_equals_enumeration(name, thrust_at, superposition):
    seed = list(f"{name}{thrust_at}{superposition}".encode())
    case = tight_farm(seed, 12, thrust_at=thrust_at, superposition=superposition, **WAKES[name])
    assert_equals_enumeration(case, table_of(case, speed=SPEEDS, direction_step=90))


@pytest.mark.parametrize("path", ["straight", "terrain", "streamline"])
def test_table_equals_enumeration_on_a_hill(path):
    case = replace(tight_farm(1, 10, path=path), terrain=hill())
    assert_equals_enumeration(case, table_of(case, speed=[3.4, 4.2, 6.5, 20, 22, 24], direction_step=45))


def test_branching_alone_finds_the_same_patterns(monkeypatch):
    monkeypatch.setattr(solver, "PASSES", [(1, 10**9)])
    case = tight_farm(2, 11)
    assert_equals_enumeration(case, table_of(case, speed=SPEEDS, direction_step=90))


def test_least_gain_must_run_and_neighbours():
    case = tight_farm(3, 10)
    often_stopped = sorted(table_of(case, speed=SPEEDS, direction_step=30).turbines, key=lambda t: -t.stopped_rows)
    must_run, neighbour = often_stopped[0].id, often_stopped[1].id
    case = case.with_layout(replace(case.layout, neighbour=np.array(case.layout.ids) == neighbour))
    table = table_of(case, speed=SPEEDS, direction_step=30, min_gain=15, must_run=[must_run])
    assert_equals_enumeration(case, table, min_gain=15, must_run=[must_run])
    assert neighbour not in [turbine.id for turbine in table.turbines]
    assert all(row.power_kw - row.all_on_power_kw >= 15 * len(row.off) for row in table.rows)


def row_of_three(climate):
    wake = {"model": "jensen", "k": 0.05, "thrust_at": "free", "superposition": "linear"}
    return farm([0, 270, 540], [0, 0, 0], kind=RATED, climate=climate, wake=wake)


def test_yearly_gain_against_a_closed_form():
    climate = ProbabilityTable(np.array([0.0, 270]), np.array([9.0, 20]), np.array([[0.5, 0.1], [0.3, 0.1]]))
    table = table_of(row_of_three(climate), speed=9)

    def power_kw(*distances):
        speed = 9 * (1 - sum(2 / 3 * (45 / (45 + 0.05 * distance)) ** 2 for distance in distances))
        return 2400 * (max(speed - 4, 0) / 7) ** 3

    gain_kw = power_kw(540) - power_kw(270) - power_kw(270, 540)
    assert table.rows[270].off == ["T02"]
    assert table.gain_mwh == pytest.approx(0.3 * gain_kw * 8.76)
    assert [turbine.stopped_hours for turbine in table.turbines] == pytest.approx([0, 0.3 * 8760, 0])


def test_chosen_speeds_need_no_climate():
    table = table_of(row_of_three(None), speed=9, direction_step=90)
    assert [row.off for row in table.rows] == [[], ["T02"], [], ["T02"]]
    assert table.gain_mwh is None


def test_a_tie_keeps_turbines_on_and_an_all_on_table_says_so():
    # Below cut-in, far above rated speed and beyond cut-out, several patterns give the same power.
    table = table_of(farm([0, 400, 800], [0, 0, 0]), speed=[2, 19, 30], direction_step=10)
    assert table.rows_with_stops == table.gain_mwh == 0
    assert "needs no shutdowns" in table.summary


def test_out_of_time_every_row_has_a_true_bound(monkeypatch):
    case = tight_farm(4, 12)
    best_kw = [row.power_kw for row in table_of(case, speed=SPEEDS, direction_step=15).rows]
    hurried = table_of(case, speed=SPEEDS, direction_step=15, seconds=1e-9)
    monkeypatch.setattr(solver, "PASSES", [(2, 3)])
    for table in hurried, table_of(case, speed=SPEEDS, direction_step=15):
        assert table.rows_proved < len(table.rows)
        assert "proved" in table.warnings[0]
        for row, best in zip(table.rows, best_kw, strict=True):
            assert row.all_on_power_kw - 1e-5 <= row.power_kw <= best + 1e-5 <= row.bound_kw + 2e-5
            assert not row.proved or row.power_kw == pytest.approx(best, abs=1e-5)


class Recorder(Monitor):
    def __init__(self, resume_from=None, stop=False):
        self.resume_from, self.stop, self.saved, self.fractions = resume_from, stop, [], []

    def report(self, fraction, message="", preview=None):
        self.fractions.append(fraction)

    def stop_requested(self):
        return self.stop

    def save_checkpoint(self, state):
        self.saved.append(json.dumps(state, allow_nan=False))

    def checkpoint(self):
        return self.resume_from


def test_goes_on_from_a_checkpoint(monkeypatch):
    monkeypatch.setattr(solver, "CHECKPOINT_EVERY_S", 0)
    monkeypatch.setattr(solver, "PASSES", [(2, 3), (10, 10**9)])
    case, first = tight_farm(5, 12), Recorder()
    whole = table_of(case, first, speed=SPEEDS, direction_step=10, threads=2)
    assert first.fractions == sorted(first.fractions)
    saved = json.loads(first.saved[-1])
    assert table_of(case, Recorder(saved), speed=SPEEDS, direction_step=10).rows == whole.rows
    # Stopped at once, it still has the work that the checkpoint held.
    stopped = table_of(case, Recorder(saved, stop=True), speed=SPEEDS, direction_step=10)
    assert (
        stopped.rows_with_stops > table_of(case, Recorder(stop=True), speed=SPEEDS, direction_step=10).rows_with_stops
    )


def test_default_table_has_every_degree_and_the_yields_speeds():
    case = farm([0, 500], [0, 0])
    table = table_of(case)
    speeds = farm_model(case).bins.speed_ms.tolist()
    assert [(row.direction, row.speed) for row in table.rows] == [(d, s) for d in range(360) for s in speeds]


def test_refusals():
    with pytest.raises(InputError, match="no turbine `T09`"):
        table_of(farm([0], [0]), must_run=["T09"])
    with pytest.raises(InputError, match="no turbines"):
        table_of(farm([0], [0], neighbour=[True]))
    with pytest.raises(InputError, match="more than 50,000 rows"):
        table_of(farm([0], [0]), speed=list(range(1, 60)), direction_step=0.25)
    with pytest.raises(InputError, match="does not divide 360"):
        parse(ShutdownOptions, {"direction_step": 7})
