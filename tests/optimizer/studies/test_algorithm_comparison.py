import io
import statistics

import openpyxl
import pytest

from optimizer.calculations.compare import CALCULATION
from optimizer.errors import InputError
from optimizer.monitor import SILENT, CancelledError, Monitor
from optimizer.schema import parse
from tests.optimizer.search.sites import optimised, square

OPTIONS = CALCULATION.options(algorithms=["genetic", "auto"], seeds=3, seed=5, stages=[1, 2], evaluations=80)


@pytest.fixture(scope="module")
def study():
    return CALCULATION.run(square(), OPTIONS, SILENT)


def test_the_table_holds_the_statistics_of_single_searches(study):
    alone = [
        optimised(square(), algorithm="genetic", seed=seed, two_stage=True, start="random", evaluations=80).objective
        for seed in (5, 6, 7)
    ]
    (row,) = (row for row in study.standings if (row.algorithm, row.stages) == ("genetic", 2))
    expected = [statistics.mean(alone), min(alone), max(alone), statistics.stdev(alone)]
    assert [row.mean, row.least, row.most, row.deviation] == pytest.approx(expected)
    assert [row.algorithm for row in study.standings] == ["auto", "auto", "genetic", "genetic"]


def test_all_start_alike_and_their_curves_rise_to_their_results(study):
    assert len({(trial.seed, trial.curve[0]) for trial in study.trials}) == 3
    for trial in study.trials:
        assert trial.curve == pytest.approx(sorted(trial.curve))
        assert (trial.curve[-1], len(trial.curve)) == (trial.objective, len(study.spent))


def test_workers_give_the_same_table(study):
    parts = [CALCULATION.run(square(), part, SILENT) for part in CALCULATION.split(square(), OPTIONS)]
    assert CALCULATION.merge(square(), OPTIONS, parts).standings == study.standings


def test_the_downloads_hold_the_table_and_the_curves(study):
    book = openpyxl.load_workbook(io.BytesIO(CALCULATION.downloads["comparison.xlsx"](study)))
    assert list(book["Mean curves"].values)[-1] == pytest.approx((80, *(row.mean for row in study.standings)))
    assert CALCULATION.downloads["comparison.csv"](study).decode().count("genetic") == 2


class StopAt(Monitor):
    def __init__(self, fraction):
        self._at, self._now = fraction, -1

    def report(self, fraction, message="", preview=None):
        self._now = fraction

    def stop_requested(self):
        return self._now >= self._at


def test_a_stopped_study_keeps_only_whole_searches():
    stopped = CALCULATION.run(square(), OPTIONS, StopAt(2 / 12))
    assert "stopped after 2 of its 12 searches" in stopped.warnings[0]
    with pytest.raises(CancelledError):
        CALCULATION.run(square(), OPTIONS, StopAt(0))


@pytest.mark.parametrize(("options", "message"), [({"stages": [1, 1]}, "twice"), ({"seconds": 9000}, "in all")])
def test_bad_options_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        parse(CALCULATION.options, options)
