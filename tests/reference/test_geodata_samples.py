"""Real terrain, resource and boundary files give the facts that were established for them elsewhere."""

import json

import numpy as np
import pytest
import shapely

from optimizer.formats.geo.placing import Site, place_terrain, place_zones
from optimizer.formats.registry import read_path


@pytest.fixture
def samples(shared):
    """The name, reading and expected facts of each sample in the given folders that has the given fact."""
    expected = json.loads((shared / "samples/expected.json").read_text())

    def having(fact, *folders):
        names = [name for name in expected if name.startswith(folders) and fact in expected[name]]
        assert names
        return [(name, read_path(shared / "samples" / name), expected[name]) for name in names]

    return having


def test_rasters(samples):
    for name, reading, expected in samples("cols", "grd/", "terrain/"):
        facts = reading.facts
        assert (facts["columns"], facts["rows"], reading.crs) == (expected["cols"], expected["rows"], expected["crs"])
        assert facts["holes"] == expected["nodata_cells"], name
        assert facts["bounds"] == pytest.approx(expected["edge_bounds"], abs=1e-5), name
        assert [facts["min"], facts["max"]] == pytest.approx([expected["min"], expected["max"]], abs=1e-3), name
        grid, (x, y) = reading.value.grid, expected["max_at_xy"]
        peak = reading.value.values[round((y - grid.y0) / grid.dy), round((x - grid.x0) / grid.dx)]
        assert peak == pytest.approx(expected["max"], abs=1e-3), name
        if "cells_equal_to_zero" in expected:
            assert f"{expected['cells_equal_to_zero']} cells are exactly 0 m" in reading.warnings[0]


def test_maps(samples):
    for name, reading, expected in samples("lines", "map/"):
        facts = reading.facts
        assert (len(reading.value.elevation_m), facts["points"]) == (expected["lines"], expected["points"]), name
        assert facts["contours"] == expected["lines_with_elevation"], name
        assert facts["roughness_lines"] == expected["lines_with_roughness"], name
        assert facts["roughness_lengths"] == expected["roughness_values"], name
        assert [facts["min"], facts["max"]] == (expected["elevation_range"] or [None, None]), name
        assert facts["bounds"] == pytest.approx(expected["bounds"], abs=0.06), name


def test_resource_files(samples):
    for name, reading, expected in samples("first", "wrg_rsf/"):
        climate, first = reading.value, expected["first"]
        assert climate.frequency.size == expected["points"] * expected["sectors"], name
        assert climate.height_m[0] == first["height"], name
        if "points" in reading.facts:
            point = {"id": first["name"], "x": first["x"], "y": first["y"], "mean_speed": first["mean_ms_from_sectors"]}
            assert reading.facts["points"][0] == pytest.approx(point, abs=1e-3), name
        else:
            assert [climate.grid.nx, climate.grid.ny, climate.grid.x0, climate.grid.y0, climate.grid.dx] == expected[
                "header"
            ]
            assert reading.facts["least_mean_speed"] == pytest.approx(first["mean_ms_from_sectors"], abs=1e-3)


def test_zipped_wasp_grids(samples):
    ((_, reading, expected),) = samples("ranges", "grd/")
    grid = reading.value
    assert (len(grid.direction_deg), grid.height_m.tolist()) == (expected["sectors"], expected["heights_m"])
    fields = {
        "Elevation": grid.elevation_m,
        "Flow inclination": grid.inclination_deg,
        "Orographic turn": grid.turning_deg,
        "Sector frequency": grid.frequency,
        "Weibull-A": grid.scale_ms,
        "Weibull-k": grid.shape,
    }
    for variable, values in fields.items():
        assert [np.nanmin(values), np.nanmax(values)] == pytest.approx(expected["ranges"][variable], abs=1e-3)


def test_boundaries(samples, shared):
    turbines = shapely.points(np.loadtxt(shared / "samples/layout/hawaii_My wind farm.txt", usecols=(1, 2)))
    for name, reading, expected in samples("polygon_area_km2", "boundary/"):
        assert reading.facts["feature_count"] == sum(expected["types"].values()), name
        assert reading.facts["bounds"] == pytest.approx(expected["bounds"], abs=1e-5), name
        assert all(feature.geometry.is_valid for feature in reading.value.features), name
        if "area_km2_in_EPSG_32605" in expected:
            (zone,) = place_zones(reading, "EPSG:32605", "exclusion").value
            assert zone.geometry.area / 1e6 == pytest.approx(expected["area_km2_in_EPSG_32605"], abs=1e-4), name
            assert zone.geometry.contains(turbines).sum() == expected["hawaii_turbines_inside"], name
        else:
            assert reading.facts["area_km2"] == pytest.approx(expected["polygon_area_km2"]["sum"], rel=1e-3), name


def test_gridded_contours_agree_with_windfarmers_ground_heights(shared):
    lines = read_path(shared / "samples/map/Elevation and roughness contours - Hawaii.map")
    rows = [line for path in (shared / "samples/wrg_rsf").glob("*.rsf") for line in path.read_text().splitlines()]
    x, y, ground_m = np.array([row[10:38].split() for row in rows], float).T
    assert len(ground_m) == 26
    assert place_terrain(lines, Site()).value.elevation.at(x, y) == pytest.approx(ground_m, abs=1.0)
