import numpy as np
import pytest

from optimizer.errors import InputError
from optimizer.formats.geo.placing import Site, place_terrain
from optimizer.terrain.terrain import WATER_ROUGHNESS_M
from tests.optimizer.formats.geo.files import UTM, X0, Y0, asc, read, ring, wasp_map

HEIGHT_M, WIDTH_M = 117, 300


def gaussian_hill():
    return wasp_map(*((z, ring(WIDTH_M * np.sqrt(2 * np.log(HEIGHT_M / z)))) for z in (1, *range(10, HEIGHT_M, 10))))


@pytest.mark.parametrize("resolution_m", [10, 25])
def test_a_hill_keeps_its_top_above_the_last_contour_and_has_no_terraces(resolution_m):
    ground = place_terrain(read(gaussian_hill()), Site(), resolution_m=resolution_m).value.elevation
    along = np.arange(0, 651, resolution_m)
    true = HEIGHT_M * np.exp(-(along**2) / (2 * WIDTH_M**2))
    found = ground.at(X0 + along, Y0)
    assert found == pytest.approx(true, abs=0.5)
    assert np.diff(found) / resolution_m == pytest.approx(np.diff(true) / resolution_m, abs=0.01)


def test_roughness_follows_the_side_of_each_line_and_water_lies_level():
    island = wasp_map(("0.03 0 0", ring(900)), (20, ring(600)), (40, ring(300)), ("0.5 0.03", ring(200)))
    terrain = place_terrain(read(island), Site(), resolution_m=20).value
    x, y = X0 + np.array([0, 500, 850]), Y0 + np.array([0, 0, 850])
    assert terrain.roughness_map.at(x, y) == pytest.approx([0.5, 0.03, WATER_ROUGHNESS_M])
    assert terrain.elevation.at(x[2], y[2]) == pytest.approx(0, abs=0.01)


def test_an_open_roughness_line_in_a_second_file_divides_the_site():
    coast = read(wasp_map(("0 0.1", [(X0 + 1000, Y0 + 500), (X0 + 1000, Y0 + 1500)])))
    terrain = place_terrain(read(asc(np.full((40, 40), 5.0))), Site(), roughness=coast).value
    assert terrain.elevation.values.max() == 5
    assert terrain.roughness_map.at([X0 + 100, X0 + 1900], Y0) == pytest.approx([WATER_ROUGHNESS_M, 0.1])


def test_fixed_points_shift_turn_and_scale_a_map():
    lines = read(wasp_map((100, [(0, 0), (1, 0), (1, 2)]), header="0 0 1000 2000\n1 0 1000 2010\n0.5 20")).value
    np.testing.assert_allclose(lines.points, [(1000, 2000), (1000, 2010), (980, 2010)])
    assert lines.elevation_m.tolist() == [60]


@pytest.mark.parametrize(
    ("title", "crs"), [("UTM Z32 WGS-84", None), ("UTM (north)-WGS84 Zone: 32", UTM), ("EPSG:25832", "EPSG:25832")]
)
def test_only_a_title_that_leaves_no_doubt_gives_the_crs(title, crs):
    assert read(wasp_map((10, ring(100))).replace("A map", title)).crs == crs


def test_a_line_that_is_cut_short_is_named():
    with pytest.raises(InputError, match="line 5: this line should have 73 points, but 72 follow"):
        read(wasp_map((10, ring(100))).rsplit("\n", 2)[0])


def test_contours_of_another_place_are_refused_with_both_extents():
    with pytest.raises(InputError, match=r"spans x 499900 to 500100.*site x 0 to 1000.*states no CRS"):
        place_terrain(read(wasp_map((10, ring(100)))), Site(UTM, (0, 0, 1000, 1000)))
