import math

import numpy as np
import pyproj
import pytest

from optimizer.errors import InputError
from optimizer.formats.geo.placing import Site, place_climate
from optimizer.formats.geo.resource_netcdf import write_resource_netcdf
from tests.optimizer.formats.geo.files import UTM, X0, Y0, read, resource_line, wasp_grids, wrg

STRICT = resource_line("Kohala 1", X0, Y0, ground=65, height=100, scale=10.5)


@pytest.mark.parametrize(
    "line",
    [
        STRICT,
        STRICT[:38] + " " + STRICT[38:],
        "\t".join(["Kohala 1", *STRICT[10:38].split(), "100", *STRICT[43:].split()]),
    ],
    ids=["fields that touch", "one character wider", "tabs"],
)
def test_a_point_is_read_however_its_line_is_parted(line):
    reading = read(line)
    points = reading.value
    assert (points.names, points.x[0], points.y[0], points.height_m[0]) == (("Kohala 1",), X0, Y0, 100)
    assert points.direction_deg.tolist() == [0, 90, 180, 270]
    assert reading.facts["mean_speed"] == pytest.approx(10.5 * math.sqrt(math.pi) / 2, abs=1e-4)


def test_the_points_of_a_grid_may_come_in_any_order():
    header, *lines = wrg().splitlines()
    for ordered in (lines, lines[::-1]):
        assert read("\n".join([header, *ordered])).value.scale_ms[0, 2].tolist() == [[4, 5, 6], [7, 8, 9]]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (wrg()[:-20], "line 7: expected a name"),
        (wrg()[:-2], "k of 0.2 cannot be right"),
        (wrg().replace("500200.0", "500900.0"), "not a node"),
        (wrg().replace("500200.0", "500100.0"), "given twice"),
    ],
    ids=["short line", "short number", "stray point", "twice"],
)
def test_a_broken_grid_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_zipped_grids_are_sorted_by_the_sector_and_height_in_their_names():
    grid = read(wasp_grids()).value
    assert grid.frequency[0, :, 0, 0] == pytest.approx([0.1, 0.2, 0.3, 0.4])
    assert (grid.height_m.tolist(), grid.scale_ms[:, 0, 0, 0].tolist()) == ([50, 100], [5, 10])


@pytest.mark.parametrize(
    ("missing", "cause"), [("2   Height 50m   Weibull-k", "sector 2 at 50 m"), ("Sector 4", "is a sector missing")]
)
def test_a_missing_grid_is_noticed(missing, cause):
    with pytest.raises(InputError, match=cause):
        read(wasp_grids([missing]))


def test_a_grid_in_another_crs_is_carried_over():
    x, y = pyproj.Transformer.from_crs(UTM, 32633).transform(X0 + 100, Y0 + 50)
    placed = place_climate(read(wrg(), crs=UTM), Site("EPSG:32633", (x, y, x, y)))
    assert placed.value.grid.sample(placed.value.scale_ms[0, 0], x, y) == pytest.approx(6.5, abs=0.2)
    assert "+4.9° from the site's" in placed.warnings[0]


def test_a_grid_that_misses_the_site_shows_both_extents():
    with pytest.raises(InputError, match=r"spans x 499950 to 500250.*site x 0 to 1000"):
        place_climate(read(wrg()), Site(None, (0, 0, 1000, 1000)))


@pytest.mark.parametrize("text", [wrg(), STRICT + resource_line("Ærø", X0 + 9, Y0)], ids=["grid", "points"])
def test_a_resource_reads_back_from_netcdf(text):
    climate = read(text).value
    again = read(write_resource_netcdf(climate, UTM))
    assert again.crs == UTM
    np.testing.assert_equal(vars(again.value), vars(climate))
