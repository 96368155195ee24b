"""Large files import as runs whose progress moves, and can be stopped."""

import numpy as np
import pytest

from tests.optimizer.formats.geo.files import geotiff
from wfsite.runs.monitor import RunMonitor
from wfsite.sites.loading import load_climate, load_terrain


@pytest.fixture
def fractions(monkeypatch):
    seen, report = [], RunMonitor.report

    def watched(monitor, fraction, *more):
        seen.append(fraction)
        report(monitor, fraction, *more)

    monkeypatch.setattr(RunMonitor, "report", watched)
    return seen


def assert_steady(fractions):
    assert fractions == sorted(fractions)
    assert np.diff([0, *fractions, 1]).max() < 0.3


def test_ten_years_of_ten_minute_records(desk, fractions):
    times = np.arange("2010-01-01", "2020-01-01", 10, "datetime64[m]")
    chance = np.random.default_rng(2)
    speeds, directions = (9 * chance.weibull(2, len(times))).round(2), chance.integers(0, 360, len(times))
    rows = map("{},{},{}\n".format, times.astype(str).tolist(), speeds.tolist(), directions.tolist())
    desk.add("time,speed (m/s),direction\n" + "".join(rows))
    assert len(times) == 525_888
    np.testing.assert_array_equal(load_climate(desk.scenario["climate"]).speed_ms, speeds)
    assert_steady(fractions)


def test_a_raster_of_4000_by_4000_cells(desk, fractions):
    along = np.linspace(0, 20, 4000, dtype=np.float32)
    values = 500 + 100 * np.sin(along)[:, None] * np.cos(along)
    desk.add(geotiff(values, cell=5))
    assert load_terrain(desk.scenario["terrain"]).elevation.values.tobytes() == values.tobytes()
    assert_steady(fractions)


def test_a_stopped_import_stores_nothing(desk, monkeypatch):
    monkeypatch.setattr(RunMonitor, "stop_requested", lambda monitor: True)
    assert desk.attempt(desk.upload(geotiff()))["status"] == "cancelled"
    assert (desk.listed("terrains"), desk.project["crs"]) == ([], None)
