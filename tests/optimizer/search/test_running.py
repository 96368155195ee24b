"""Starts, refusals, stops, checkpoints and restarts."""

import json
import re
from dataclasses import replace

import pytest
import shapely

from optimizer.calculations.optimize import CALCULATION
from optimizer.errors import InputError
from optimizer.layout import Layout
from optimizer.monitor import SILENT, Monitor
from optimizer.search import progress
from optimizer.zones import Zone
from tests.optimizer.search.sites import least_distance_m, optimised, square


class Recorder(Monitor):
    """Asks for a stop after some reports."""

    def __init__(self, reports=float("inf"), saved=None):
        self.previews, self.saved, self._reports, self._earlier = [], None, reports, saved

    def report(self, fraction, message="", preview=None):
        self.previews.append(json.loads(json.dumps(preview, allow_nan=False)))

    def stop_requested(self):
        return len(self.previews) >= self._reports

    def save_checkpoint(self, state):
        self.saved = json.loads(json.dumps(state, allow_nan=False))

    def checkpoint(self):
        return self._earlier


@pytest.fixture
def every_report(monkeypatch):
    monkeypatch.setattr(progress, "REPORT_EVERY_S", 0)
    monkeypatch.setattr(progress, "CHECKPOINT_EVERY_S", 0)


def test_a_layout_can_start_from_nothing():
    result = optimised(square().with_layout(Layout.of([], [])), count=5)
    assert [one.id for one in result.turbines] == ["T01", "T02", "T03", "T04", "T05"]
    assert result.initial_objective is None


@pytest.mark.parametrize("algorithm", ["auto", "random_search", "genetic"])
def test_a_site_is_filled_to_the_densest_packing_known(algorithm):
    # 39 points in a unit square can be 0.1944 apart, and 40 only 0.1882; here the spacing is 0.192.
    result = optimised(square(1250), count=39, algorithm=algorithm, evaluations=50)
    assert len(result.turbines) == 39
    assert least_distance_m(result.layout) >= 240 - 1e-3


@pytest.mark.parametrize("count", [44, 2000])
def test_too_many_are_refused_with_how_many_fit(count):
    with pytest.raises(InputError, match=f"{count:,} turbines do not fit") as refusal:
        optimised(square(1250), count=count)
    assert 36 <= int(re.search(r"about (\d+) fit", str(refusal.value))[1]) <= 39


@pytest.mark.parametrize(
    ("changes", "options", "message"),
    [
        ({"boundaries": ()}, {}, "needs a boundary"),
        ({"exclusions": (Zone(shapely.Point(600, 600), radius_m=1000),)}, {}, "no land to build on"),
        ({"layout": Layout.of([], [])}, {}, "say how many"),
        ({"layout": Layout.of([0, 500], [0, 0], fixed=[True, True])}, {}, "nothing to move"),
        ({"layout": Layout.of([0, 500], [0, 0], fixed=[True, True])}, {"count": 1}, "2 turbines are fixed"),
        ({}, {"count": 7, "turbine_type": "other"}, "unknown turbine type `other`"),
        ({"climate": None}, {}, "no wind"),
    ],
)
def test_an_impossible_request_names_its_cause(changes, options, message):
    with pytest.raises(InputError, match=message):
        optimised(replace(square(), **changes), **options)


def test_fixed_turbines_that_break_the_rules_stay_and_are_named():
    result = optimised(square().with_layout(Layout.of([-50, 600], [0, 600], fixed=[True, False])))
    assert result.layout[0].x == -50
    assert any("Fixed turbines break the rules" in warning and "T01" in warning for warning in result.warnings)


def test_a_layout_that_cannot_be_bettered_is_left_as_it_is():
    case = square(model="none")
    result = optimised(case)
    assert [one.x for one in result.layout] == case.layout.x.tolist()
    assert "no layout better" in result.warnings[0]


def test_a_flag_replaces_the_cases_budget_of_the_other_kind():
    case = square().with_settings(search={"algorithm": "random_search", "seconds": 3600})
    assert optimised(case, evaluations=20).evaluations == 20


@pytest.mark.parametrize("algorithm", ["auto", "random_search", "multistart"])
@pytest.mark.usefixtures("every_report")
def test_a_stop_keeps_the_best_so_far(algorithm):
    monitor = Recorder(reports=100)
    result = optimised(square(), monitor, algorithm=algorithm, seconds=3600)
    assert result.stopped
    assert result.objective > result.initial_objective
    assert result.objective >= monitor.previews[-1]["history"][-1][1] * (1 - 1e-9)
    assert len(monitor.previews[-1]["turbines"]) == 6
    values = [value for _, value in result.history[:-1]]
    assert values == sorted(values)


@pytest.mark.usefixtures("every_report")
def test_a_search_goes_on_from_its_checkpoint():
    first = Recorder(reports=290)
    optimised(square(), first, algorithm="random_search")
    second = Recorder(saved=first.saved)
    result = optimised(square(), second, algorithm="random_search")
    assert (result.evaluations, result.stopped) == (300, False)
    assert len(second.previews) <= 10
    assert result.objective >= first.saved["points"][-1][2] * (1 - 1e-9)


def test_restarts_give_the_same_on_several_workers_as_on_one():
    case, options = square(), CALCULATION.options(algorithm="local_search", evaluations=40, restarts=3)
    parts = [CALCULATION.run(case, part, SILENT) for part in CALCULATION.split(case, options)]
    alone, merged = CALCULATION.run(case, options, SILENT), CALCULATION.merge(case, options, parts)
    assert len({part.objective for part in parts}) == 3
    assert (merged.layout, merged.evaluations) == (alone.layout, 120)
    assert merged.objective == max(part.objective for part in parts)


@pytest.mark.usefixtures("every_report")
def test_finished_restarts_are_not_run_again():
    options, first = {"algorithm": "local_search", "evaluations": 40, "restarts": 3}, Recorder(reports=100)
    optimised(square(), first, **options)
    second = Recorder(saved=first.saved)
    assert optimised(square(), second, **options).evaluations == 120
    assert len(second.previews) <= 20
