import io
import math
from dataclasses import replace

import numpy as np
import openpyxl
import pytest
from scipy.special import gamma

from optimizer.calculations.uncertainty import CALCULATION, UncertaintyOptions
from optimizer.energy.farm_model import farm_model
from optimizer.errors import InputError
from optimizer.grid import Grid
from optimizer.layout import Layout
from optimizer.monitor import SILENT
from optimizer.studies.uncertainty.difference import paired_difference
from optimizer.studies.uncertainty.lower_bound import LowerBound
from optimizer.studies.uncertainty.study import study_uncertainty
from optimizer.turbines.turbine_type import RatedCurve, TurbineType
from optimizer.wind.climates import Histogram, ProbabilityTable, ResourceGrid, TimeSeries
from tests.optimizer.studies.uncertainty.cases import ONE_WEIBULL, ROSE, persistent_series, small_farm

ENDLESS = 10**12


def resource_grid():
    """Each of frequency, A and k changes from west to east."""
    east = np.array([0.0, 1.0]) * np.ones((1, 4, 2, 2))
    by_sector = [values[:, None, None] for values in (ROSE.frequency, ROSE.scale_ms, ROSE.shape)]
    frequency = by_sector[0] + east * np.array([0.05, 0.05, 0, -0.1])[:, None, None]
    grid = Grid(-100, -100, 800, 600, 2, 2)
    return ResourceGrid(
        grid, ROSE.direction_deg, np.array([70.0]), frequency, by_sector[1] - 2 * east, by_sector[2] + east
    )


CLIMATES = {
    "weibull": ROSE,
    "table": ProbabilityTable(np.array([0.0, 270]), np.array([8.0, 12]), np.array([[0.2, 0.1], [0.395, 0.3]])),
    "histogram": Histogram(
        ROSE.direction_deg, np.arange(0.0, 32, 2), np.outer(ROSE.frequency, np.linspace(3, 0.1, 15))
    ),
    "grid": resource_grid(),
}


def solved_one_by_one(case, direction_deg, speed_ms):
    """[record, turbine]: the slow twin, which solves the wakes for each record."""
    return farm_model(case).solve(case.layout, direction_deg, speed_ms[:, np.newaxis]).power_kw[..., 0]


@pytest.mark.parametrize("name", CLIMATES)
@pytest.mark.parametrize("speeds", [None, {"from": 6, "to": 14, "step": 0.25}])
def test_endless_records_give_each_turbine_its_yield(name, speeds):
    case = small_farm(CLIMATES[name], samples=ENDLESS).with_settings(
        integration={"direction_step": 5, "speeds": speeds}
    )
    energy, result = farm_model(case).energy(case.layout), study_uncertainty(case)
    assert [one.mean_power_kw for one in result.turbines] == pytest.approx(energy.aep_mwh / 8.76, rel=1e-5)
    loss_kw = (energy.gross_aep_mwh - energy.aep_mwh) / 8.76
    assert [one.wake_loss_kw for one in result.turbines] == pytest.approx(loss_kw, abs=0.01)
    assert result.mean_power_kw == pytest.approx(result.climate_mean_power_kw, rel=1e-5)


def test_margins_match_records_that_are_drawn_and_solved_one_by_one():
    case, count, random = small_farm(direction_step=1, samples=300_000), 300_000, np.random.default_rng(0)
    sector = random.choice(4, count, p=ROSE.frequency)
    direction_deg = ROSE.direction_deg[sector] + random.uniform(-45, 45, count)
    speed_ms = ROSE.scale_ms[sector] * random.weibull(ROSE.shape[sector])
    power_kw = solved_one_by_one(case, direction_deg, speed_ms)
    loss_kw = solved_one_by_one(case.with_wake(model="none"), direction_deg, speed_ms) - power_kw

    def margin(values):
        return 1.96 * values.std(axis=0, ddof=1) / math.sqrt(len(values))

    result = study_uncertainty(case)
    assert result.margin_kw == pytest.approx(margin(power_kw.sum(axis=1)), rel=0.02)
    assert result.margin_kw > 1.8 * math.hypot(*margin(power_kw))  # turbines are far from independent
    assert result.wake_loss_margin_kw == pytest.approx(margin(loss_kw.sum(axis=1)), rel=0.04)
    assert [one.margin_kw for one in result.turbines] == pytest.approx(margin(power_kw), rel=0.02)
    assert [one.wake_loss_margin_kw for one in result.turbines] == pytest.approx(margin(loss_kw), rel=0.06)


def test_sector_margins_follow_from_the_weibull_moments():
    result = study_uncertainty(small_farm(samples=10**7))
    mean_ms = ROSE.scale_ms * gamma(1 + 1 / ROSE.shape)
    deviation_ms = np.sqrt(ROSE.scale_ms**2 * gamma(1 + 2 / ROSE.shape) - mean_ms**2)
    share = np.array([one.frequency for one in result.sectors])
    assert share == pytest.approx(ROSE.frequency, abs=1e-3)
    assert [one.frequency_margin for one in result.sectors] == pytest.approx(1.96 * np.sqrt(share * (1 - share) / 1e7))
    assert [one.climate_mean_speed for one in result.sectors] == pytest.approx(mean_ms, rel=1e-3)
    expected_ms = 1.96 * deviation_ms / np.sqrt(1e7 * ROSE.frequency)
    assert [one.speed_margin for one in result.sectors] == pytest.approx(expected_ms, rel=0.01)


def test_a_longer_record_begins_with_the_shorter_and_describes_the_wind_better():
    short, long = (study_uncertainty(small_farm(samples=count, seed=4)) for count in (1000, 100_000))
    assert next(one for one in long.lengths if one.samples == 1000).mean_power_kw == short.mean_power_kw
    assert 6 < short.distribution_rmse / long.distribution_rmse < 16
    assert study_uncertainty(small_farm(samples=1000, seed=5)).mean_power_kw != short.mean_power_kw


def test_the_length_that_it_advises_gives_the_target_margin():
    advice = study_uncertainty(small_farm(samples=100_000), target_percent=2)
    result = study_uncertainty(small_farm(samples=advice.samples_for_target))
    assert 100 * result.margin_kw / result.mean_power_kw == pytest.approx(2, rel=0.04)
    assert advice.days_for_target == pytest.approx(advice.samples_for_target / 288)


def test_neighbours_cast_wakes_and_are_not_counted():
    case = small_farm(samples=ENDLESS)
    beside = study_uncertainty(case.with_layout(replace(case.layout, neighbour=np.array([True, False, False, False]))))
    own = study_uncertainty(case).turbines[1:]
    assert beside.turbines == own
    assert beside.mean_power_kw == pytest.approx(sum(one.mean_power_kw for one in own))


def test_a_calm_site_and_an_empty_one():
    calm = study_uncertainty(small_farm(ProbabilityTable(np.zeros(1), np.array([1.0]), np.ones((1, 1)))))
    assert (calm.mean_power_kw, calm.samples_for_target, calm.exceedance.one_year.p90_mwh) == (0, None, 0)
    with pytest.raises(InputError, match="no turbines"):
        study_uncertainty(small_farm().with_layout(Layout.of([], [])))
    with pytest.raises(InputError, match="no wind climate"):
        study_uncertainty(small_farm(None))


class TestExceedance:
    @pytest.mark.parametrize("scale", [0.7, 1, 1.3])
    def test_the_sensitivity_is_that_of_scaling_the_climate(self, scale):
        def farm(factor):
            return small_farm(replace(ROSE, scale_ms=ROSE.scale_ms * scale * factor))

        less, more = (farm_model(farm(factor)).energy(farm(1).layout).total_mwh for factor in (1 / 1.01, 1.01))
        expected = math.log(more / less) / math.log(1.01**2)
        assert study_uncertainty(farm(1)).exceedance.speed_sensitivity == pytest.approx(expected, rel=0.015)

    def test_a_single_speed_on_a_cubic_curve(self):
        case = small_farm(ProbabilityTable(np.zeros(1), np.array([10.0]), np.ones((1, 1)))).with_wake(model="none")
        assert study_uncertainty(case).exceedance.speed_sensitivity == pytest.approx(3 * 10 / (10 - 4), rel=0.02)

    def test_the_table_combines_in_quadrature(self):
        sources = [
            {"name": "Mast", "percent": 2, "of": "wind_speed"},
            {"name": "Years", "percent": 6, "of": "wind_speed", "yearly": True},
            {"name": "Wakes", "percent": 30, "of": "wake_loss"},
            {"name": "Curve", "percent": 3},
        ]
        case = small_farm(samples=1000, sources=sources).with_settings(losses={"all": 10}, costs={"lifetime_years": 16})
        result, energy = study_uncertainty(case), farm_model(case).energy(case.layout)
        found, net_mwh = result.exceedance, 0.9 * energy.total_mwh
        sampling = 100 * result.margin_kw / 1.96 / result.mean_power_kw
        lasting = (sampling, 2 * found.speed_sensitivity, 30 * (energy.gross_aep_mwh.sum() / energy.total_mwh - 1), 3)
        for levels, years_percent in ((found.one_year, 6), (found.lifetime, 1.5)):
            deviation = math.hypot(*lasting, years_percent * found.speed_sensitivity) / 100
            expected = [net_mwh * (1 - z * deviation) for z in (0, 0.6745, 1.2816)]
            assert [levels.p50_mwh, levels.p75_mwh, levels.p90_mwh] == pytest.approx(expected, rel=1e-4)


class TestSeries:
    def test_it_is_used_as_measured(self):
        series = persistent_series(1)
        case = small_farm(series, direction_step=1).with_settings(
            integration={"speeds": {"from": 0, "to": 30, "step": 0.25}}
        )
        result = CALCULATION.run(case, UncertaintyOptions(samples=1000), SILENT)
        power_kw = solved_one_by_one(case, series.direction_deg, series.speed_ms).sum(axis=1)
        assert (result.method, result.samples, result.record_minutes) == ("block_bootstrap", 8760, 60)
        assert result.mean_power_kw == pytest.approx(power_kw.mean(), rel=2e-3)
        assert 80 < result.effective_samples < 320  # 8760 × 0.03/1.97 = 133 for the speed itself
        assert result.warnings == ["The wind is a measured series, so its 8,760 records are used; none are drawn."]
        west = np.abs(series.direction_deg - 269.5) < 15
        assert result.sectors[9].frequency == pytest.approx(west.mean())
        assert result.sectors[9].mean_speed == pytest.approx(series.speed_ms[west].mean())

    @pytest.mark.parametrize(
        ("days", "warning"),
        [(273, "less than half of October, November, December"), (547, "unevenly"), (10, "independent records")],
    )
    def test_too_short_a_series_is_pointed_out(self, days, warning):
        assert warning in " ".join(study_uncertainty(small_farm(persistent_series(2, 24 * days))).warnings)

    def test_a_vane_that_reports_whole_sectors_does_not_aim_the_wind_along_the_rows(self):
        fine = persistent_series(3)
        coarse = TimeSeries(fine.time, fine.speed_ms, np.round(fine.direction_deg / 45) * 45 % 360)
        expected, found = (study_uncertainty(small_farm(series, 1)).wake_loss_kw for series in (fine, coarse))
        assert found == pytest.approx(expected, rel=0.1)

    def test_a_handful_of_records_is_refused(self):
        with pytest.raises(InputError, match="has 5 records"):
            study_uncertainty(small_farm(persistent_series(2, 5)))


@pytest.mark.parametrize("climate", [ROSE, persistent_series(1), resource_grid()])
def test_the_objective_is_the_lower_end_of_the_studys_interval_for_any_layout(climate):
    case = small_farm(climate, samples=2000, seed=7)
    objective = LowerBound(case)
    for layout in (case.layout, case.layout.moved_to([0, 200, 400, 600], [0, 400, 0, 400])):
        result = study_uncertainty(case.with_layout(layout))
        assert objective.power_kw(layout) == pytest.approx(result.mean_power_kw - result.margin_kw)


class TestDifference:
    moved = Layout.of([0, 300, 600, 300], [0, -150, 10, 320])

    def test_its_interval_holds_the_true_gain_and_is_far_narrower_than_two_studies(self):
        case = small_farm(direction_step=10, samples=2000)
        before, after = (farm_model(case).energy(layout).total_mwh for layout in (case.layout, self.moved))
        cases = [small_farm(direction_step=10, samples=2000, seed=seed) for seed in range(200)]
        found = [paired_difference(one, one.with_layout(self.moved)) for one in cases]
        assert (
            0.9 <= np.mean([abs(one.net_difference_mwh - after + before) <= one.net_margin_mwh for one in found]) < 0.99
        )
        assert found[0].margin_kw < found[0].unpaired_margin_kw / 5

    def test_another_turbine_and_other_losses_count_in_full(self):
        case = small_farm(samples=ENDLESS)
        larger = {"large": TurbineType("large", 100.0, 90.0, RatedCurve(3000.0, 2.0, 11.0, 30.0, 0.8))}
        other = replace(case, turbine_types=larger, climate=replace(ROSE)).with_settings(losses={"all": 5})
        before, after = (farm_model(one).energy(one.layout).total_mwh for one in (case, other))
        found = paired_difference(case, other)
        assert found.net_difference_mwh == pytest.approx(0.95 * after - before, rel=1e-4)
        assert found.significant

    def test_a_farm_does_not_differ_from_itself(self):
        found = paired_difference(small_farm(), small_farm())
        assert (found.difference_kw, found.margin_kw, found.significant) == (0, 0, False)

    def test_different_climates_are_refused(self):
        with pytest.raises(InputError, match="different wind climates"):
            paired_difference(small_farm(), small_farm(ONE_WEIBULL))


def test_the_workbook_holds_the_figures_and_keeps_names_as_text():
    result = study_uncertainty(small_farm(sources=[{"name": "=1+1", "percent": 4}]))
    book = openpyxl.load_workbook(io.BytesIO(CALCULATION.downloads["uncertainty.xlsx"](result)))
    assert [(cell.value, cell.data_type) for cell in book["Contributions"][3]] == [("=1+1", "s"), (4, "n"), (4, "n")]
    assert book["P50 to P90"]["E3"].value == pytest.approx(result.exceedance.lifetime.p90_mwh)
