import numpy as np
import pytest

from optimizer.terrain.siting import rix_percent, siting, slope_deg
from optimizer.terrain.terrain import Terrain
from optimizer.wind.settings import WindSettings
from tests.optimizer.terrain.sites import centred_grid, farm, imported_flow, raster, round_hill


def warnings_of(case):
    return " ".join(siting(case, case.layout).warnings)


def test_a_plane_has_its_slope_right_up_to_its_edge():
    plane = Terrain(raster(lambda x, y: 0.3 * x - 0.4 * y))
    assert slope_deg(plane, [0, 123, 3000], [0, -77, 3000]) == pytest.approx(np.degrees(np.arctan(0.5)), abs=1e-3)


def test_rix_counts_the_lines_that_climb_a_plane_steeply():
    # Along an azimuth a from the fall line the slope is 0.55 cos a: over 0.3 for 23 of each 36 lines.
    plane = Terrain(raster(lambda x, y: 0.55 * x, centred_grid(4000)))
    assert rix_percent(plane, [0.0], [0.0]) == pytest.approx(100 * 23 / 36)


def test_rix_of_a_cone_is_its_share_of_the_radius():
    cone = Terrain(raster(lambda x, y: np.maximum(0, 350 - 0.5 * np.hypot(x, y)), centred_grid(4000, 20)))
    assert rix_percent(cone, [0.0], [0.0]) == pytest.approx(100 * 700 / 3500)


def test_a_gentle_hill_gets_its_figures_and_no_warning():
    case = farm([0.0, -400.0], [0.0, 0.0], terrain=round_hill(height_m=60))
    found = siting(case, case.layout)
    assert found.elevation_m == pytest.approx([60, 60 * np.exp(-4 / 9)])
    assert found.inflow_deg[0] == pytest.approx(0, abs=1e-3)
    assert 0.6 * found.slope_deg[1] < found.inflow_deg[1] < found.slope_deg[1]
    assert found.warnings == ()


def test_a_steep_hill_is_named_as_beyond_the_linear_model_but_not_beyond_cfd():
    parts = {"x": [-300.0, 1900.0], "y": [0.0, 1900.0], "terrain": round_hill(height_m=400)}
    assert "cannot be trusted at T01:" in warnings_of(farm(**parts))
    assert "meets T01 at up to" in warnings_of(farm(**parts))
    assert "trusted" not in warnings_of(farm(**parts, flow=imported_flow(lambda *_: (1, 0, 0), centred_grid())))


@pytest.mark.parametrize(
    ("parts", "expected"),
    [
        ({"x": [2500.0]}, "terrain ends within 1 km of T01"),
        ({"x": [9000.0]}, "does not reach T01"),
        ({"wind": WindSettings(height=80, x=-2900, y=0), "terrain": round_hill(600, 800, 100)}, "The mast's RIX"),
        ({}, "cells of 200 m"),
        ({"hub_height_m": [140], "flow": imported_flow(lambda *_: (1, 0, 0), centred_grid())}, "given at 80 m"),
        ({"flow": imported_flow(lambda *_: (1, 0, 0), centred_grid(), (270.0,))}, "gap of 360°"),
    ],
)
def test_thin_inputs_are_pointed_out(parts, expected):
    assert expected in warnings_of(farm(**{"terrain": round_hill(step_m=200)} | parts))
