import math
import random
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import optimizer
from optimizer.case import Case
from optimizer.errors import InputError
from optimizer.formats.case_archive import read_case_zip
from optimizer.formats.exports import EXPORTS
from optimizer.formats.folders import write_zip
from optimizer.formats.geo.placing import place_points
from optimizer.formats.text import clean_name
from optimizer.formats.turbines.table import write_curves_csv
from optimizer.formats.wind.lib import write_lib
from optimizer.formats.wind.series import write_series_csv
from optimizer.formats.wind.tab import write_tab
from optimizer.formats.wind.tables import write_flow_cases_csv, write_weibull_csv
from optimizer.layout import Layout
from optimizer.turbines.turbine_type import CurveTable
from optimizer.wind import climates
from tests.optimizer.formats import examples
from tests.optimizer.formats.examples import CASE, case_files, read, same, text

generators = st.integers(0, 2**32).map(np.random.default_rng)
names = st.text(st.characters(exclude_categories=["C"]) | st.sampled_from(",;\"'=#|1 "), max_size=8).map(clean_name)


def yield_mwh(case=CASE, **files):
    return float(optimizer.evaluate(read_case_zip(write_zip(case_files(case, **files)))).aep_mwh.sum())


@pytest.mark.parametrize("export", ["layout.csv", "layout.xlsx", "layout.geojson", "layout.kml"])
@settings(max_examples=25)
@given(st.lists(names.filter(bool), min_size=1, max_size=6, unique=True), generators)
def test_a_layout_reads_as_it_was_written(export, ids, generator):
    count = len(ids)
    layout = Layout.of(
        *generator.uniform([[4e5], [6e6]], [[4.1e5], [6.01e6]], (2, count)),
        ids=ids,
        types=ids[::-1],
        hub_height_m=generator.choice([np.nan, 80.5, 120], count),
        fixed=generator.random(count) < 0.5,
        neighbour=generator.random(count) < 0.5,
    )
    reading = read(EXPORTS[export].write(Case(crs="EPSG:32632", layout=layout)))
    placed = reading.value.moved_to(*place_points(reading.value.x, reading.value.y, reading.crs, "EPSG:32632"))
    assert same(placed, layout, rtol=1e-9)


@given(generators, st.integers(1, 36), st.integers(2, 30))
def test_climates_and_curves_read_as_they_were_written(generator, sectors, bins):
    direction_deg, speed_ms = np.arange(sectors) * 360 / sectors, np.cumsum(generator.uniform(0.2, 2, bins))
    shares = generator.dirichlet(np.ones(sectors * bins)).reshape(sectors, bins)
    frequency, scale_ms, shape = shares.sum(axis=1), *generator.uniform(1, 9, (2, 1, 2, sectors))
    times = np.datetime64("2020-01-01T00:00:00") + np.cumsum(generator.integers(1, 10**6, bins))
    atlas = climates.GeneralisedClimate(
        direction_deg, np.zeros(1), np.array([10.0, 50]), frequency[None], scale_ms, shape
    )
    for write, climate in [
        (write_weibull_csv, climates.SectorWeibull(direction_deg, frequency, scale_ms[0, 0], shape[0, 0])),
        (write_flow_cases_csv, climates.ProbabilityTable(direction_deg, speed_ms, shares)),
        (write_tab, climates.Histogram(direction_deg, np.append(0, speed_ms), shares)),
        (write_series_csv, climates.TimeSeries(times, speed_ms, generator.uniform(0, 360, bins))),
        (write_lib, atlas),
    ]:
        assert same(read(write(climate)).settled(), climate)
    tables = tuple(
        CurveTable(speed_ms, 2000 * generator.random(bins), generator.random(bins), rho) for rho in (1.1, 1.225)
    )
    assert same(read(write_curves_csv(tables), diameter=80, hub_height=70).value.curves, tables)


@pytest.mark.parametrize("wind", [examples.WEIBULL, examples.FLOW_CASES, examples.SERIES])
@settings(max_examples=5)
@given(st.randoms(use_true_random=False))
def test_row_order_does_not_change_the_yield(wind, shuffler):
    tables = {"wind_csv": wind, "layout_csv": examples.LAYOUT, "turbine_csv": examples.TURBINE}
    shuffled = {name: text([rows[0], *shuffler.sample(rows[1:], len(rows) - 1)]) for name, rows in tables.items()}
    assert yield_mwh(**shuffled) == pytest.approx(yield_mwh(wind_csv=text(wind)), rel=1e-9)


@pytest.mark.parametrize("seed", [1, 2])
def test_the_same_wind_in_three_forms_gives_the_same_yield(seed):
    generator = np.random.default_rng(seed)
    direction_deg, frequency = 30.0 * np.arange(12), generator.dirichlet(np.full(12, 4.0))
    scale_ms, shape = generator.uniform(6, 11, 12), generator.uniform(1.7, 2.8, 12)
    weibull = text([examples.WEIBULL[0], *zip(direction_deg, frequency, scale_ms, shape, strict=True)])
    per_mille = -1000 * np.diff(np.exp(-((np.arange(41)[:, None] / scale_ms) ** shape)), axis=0)
    rows = [["Mast"], [0, 0, 70], [12, 1, 0], (100 * frequency).round(2), *np.c_[1:41, per_mille.round(2)]]
    sector = generator.choice(12, 105_120, p=frequency)
    series = climates.TimeSeries(
        np.datetime64("2020-01-01T00:00:00") + 600 * np.arange(len(sector)),
        (scale_ms[sector] * generator.weibull(shape[sector])).round(2),
        (direction_deg[sector] + generator.uniform(-15, 15, len(sector))).round(1) % 360,
    )
    expected = pytest.approx(yield_mwh(wind_csv=weibull), rel=0.01)
    assert yield_mwh(wind_csv=text(rows, " ")) == expected
    assert yield_mwh(wind_csv=write_series_csv(series)) == expected


def damaged(data, chance):
    data = bytearray(data)
    for _ in range(chance.randint(1, 3)):
        at, span = chance.randrange(len(data) + 1), chance.choice([0, 1, 1, 3, 20, len(data)])
        junk = [
            b"",
            b"",
            bytes([chance.randrange(256)]),
            b"\n",
            b",",
            b'"',
            b"-",
            b"0",
            b"9e999",
            b"nan",
            b"[",
            b": ",
            b" ",
        ]
        data[at : at + span] = chance.choice([*junk, b"9" * 30, data[at : at + 40] * 2])
    return bytes(data)


def sound_files():
    case = read_case_zip(write_zip(case_files()))
    tables = (examples.TURBINE, examples.LAYOUT, examples.WEIBULL, examples.FLOW_CASES, examples.SERIES)
    texts = [*map(text, tables), examples.TAB, examples.LIB, examples.WTG, examples.POW]
    return [*(each.encode() for each in texts), *(export.write(case) for export in EXPORTS.values())]


def all_finite(value):
    if isinstance(value, dict | list):
        return all(map(all_finite, value.values() if isinstance(value, dict) else value))
    return not isinstance(value, float) or math.isfinite(value)


def test_a_damaged_file_gives_our_own_error_or_finite_facts():
    chance, outcomes = random.Random(1), set()
    for data in sound_files():
        for _ in range(60):
            try:
                assert all_finite(dict(read(damaged(data, chance)).facts))
                outcomes.add("read")
            except InputError as error:
                assert error.file
                outcomes.add("refused")
    assert outcomes == {"read", "refused"}


def test_a_damaged_case_file_gives_our_own_error_or_a_case():
    chance, cases = random.Random(2), []
    for _ in range(200):
        with suppress(InputError):
            cases.append(read_case_zip(write_zip(case_files(damaged(CASE.encode(), chance)))))
    assert 0 < len(cases) < 100
