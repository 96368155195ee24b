from dataclasses import replace

import numpy as np
import pytest
import shapely

from optimizer.grid import Grid, Raster
from optimizer.layout import Layout
from optimizer.search.constraints import buildable_area, spacing_metric, violations
from optimizer.search.space import snap, space_of
from optimizer.terrain.terrain import Terrain
from optimizer.zones import Zone
from tests.optimizer.farms import RATED, TABLED
from tests.optimizer.search.sites import awkward, square


def found(case, x, y, **columns):
    return [(one.kind, one.turbines, round(one.amount, 4)) for one in violations(case, Layout.of(x, y, **columns))]


def test_a_boundary_is_kept_to_a_millimetre_and_its_setback_counts():
    case = replace(square(), boundaries=(Zone(shapely.box(0, 0, 1000, 1000), setback_m=50),))
    assert found(case, [49.9991], [500]) == []
    assert found(case, [49.998], [500]) == [("boundary", ["T01"], 0.002)]
    assert found(case, [-30], [500]) == [("boundary", ["T01"], 80)]


def test_a_round_boundary_is_exact():
    case = replace(square(), boundaries=(Zone(shapely.Point(0, 0), radius_m=5000),))
    assert found(case, [5000 * np.cos(0.123)], [5000 * np.sin(0.123)]) == []
    assert found(case, [3000.6], [4000.8]) == [("boundary", ["T01"], 1)]


def test_holes_and_exclusions_are_named_with_their_depth():
    assert found(awkward(), [300], [210]) == [("boundary", ["T01"], 30)]
    lake = Zone(shapely.box(400, 400, 600, 600), setback_m=25, name="Lake")
    (inside,) = violations(replace(square(), exclusions=(lake,)), Layout.of([410, 100], [500, 100]))
    assert (inside.amount, inside.message) == (35, "T01 is 35 m too close to the exclusion “Lake”")


def test_spacing_goes_by_the_larger_rotor():
    case = replace(square(), turbine_types={"tabled": TABLED, "rated": RATED}, layout=Layout.of([], []))
    assert found(case, [0, 300], [0, 0], types=["tabled", "tabled"]) == []
    assert found(case, [0, 300], [0, 0], types=["tabled", "rated"]) == [("spacing", ["T01", "T02"], 90)]


def test_elliptical_spacing_follows_its_bearing():
    case = square().with_settings(spacing={"along": 6, "across": 2, "direction": 30})
    east, north = np.sin(np.radians(30)), np.cos(np.radians(30))
    assert found(case, [0, 400 * east], [0, 400 * north]) == [("spacing", ["T01", "T02"], 80)]
    assert found(case, [0, 161 * north], [500, 500 - 161 * east]) == []


def test_neighbours_count_only_for_spacing_to_our_own():
    assert found(square(), [-100, -110, 900], [0, 0, 0], neighbour=[True, True, False]) == []
    assert found(square(), [-100, 100], [0, 0], neighbour=[True, False]) == [("spacing", ["T01", "T02"], 40)]


def test_a_heap_of_turbines_names_each_without_listing_every_pair():
    heap = found(square(), np.full(60, 500.0), np.full(60, 500.0))
    assert len({name for _, names, _ in heap for name in names}) == 60
    assert len(heap) <= 120


def test_the_buildable_area_has_the_closed_form_size():
    case = replace(
        square(),
        boundaries=(Zone(shapely.box(0, 0, 1000, 1000), setback_m=100),),
        exclusions=(Zone(shapely.Point(500, 500), setback_m=50, radius_m=100),),
    )
    assert buildable_area(case).area == pytest.approx(800**2 - np.pi * 150**2, rel=1e-3)
    assert buildable_area(replace(case, boundaries=())).is_empty


def test_every_point_of_the_buildable_edge_passes_the_exact_check():
    case = awkward().with_settings(spacing=0)
    edge = shapely.get_coordinates(buildable_area(case).segmentize(4))
    for part in np.array_split(edge, 3):
        assert found(case, *part.T) == []


def test_steep_ground_is_reported_and_left_out():
    grid = Grid(-500.0, -500.0, 50.0, 50.0, 50, 50)
    ramp = np.tile(np.maximum(grid.x - 600, 0) * np.tan(np.radians(20)), (50, 1)).astype(np.float32)
    case = replace(square(), terrain=Terrain(Raster(grid, ramp))).with_settings(limits={"max_slope": 8})
    assert found(case, [300, 900], [500, 500]) == [("slope", ["T02"], pytest.approx(12, abs=0.01))]
    assert 500 <= buildable_area(case).bounds[2] <= 600


def test_the_compiled_area_finds_the_same_nearest_points_as_shapely():
    area = buildable_area(awkward())
    space = space_of(area, spacing_metric(3), np.ones(1))
    points = np.random.default_rng(0).uniform([-40, -40], [1540, 1340], (3000, 2))
    snapped = np.array([snap(space, x, y) for x, y in points])
    assert np.hypot(*(snapped - points).T) == pytest.approx(shapely.distance(area, shapely.points(points)), abs=1e-7)
