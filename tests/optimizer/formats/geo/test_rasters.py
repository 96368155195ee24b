import numpy as np
import pyproj
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays

from optimizer.errors import AmbiguousInputError, InputError
from optimizer.formats.folders import write_zip
from optimizer.formats.geo.geotiff import write_terrain
from optimizer.formats.geo.placing import Site, place_terrain, suggested_crs
from optimizer.grid import Grid, Raster
from optimizer.terrain.terrain import Terrain
from tests.optimizer.formats.geo import files
from tests.optimizer.formats.geo.files import SOUTH_FIRST, UTM, X0, Y0, asc, geotiff, read


def plane(size=40):
    rows, columns = np.mgrid[:size, :size]
    return 500.0 + 2 * rows + 3 * columns


@pytest.mark.parametrize("make", [asc, geotiff, files.surfer_text, files.surfer_6, files.surfer_7])
def test_every_raster_format_gives_the_same_nodes(make):
    reading = read(make(), "no extension")
    assert reading.value.grid == Grid(X0, Y0, 50, 50, 4, 3)
    np.testing.assert_array_equal(reading.value.values, SOUTH_FIRST)
    assert (reading.facts["min"], reading.facts["max"], reading.facts["holes"]) == (101.5, 112.25, 1)


def test_an_ascii_grid_may_give_its_centre_and_take_its_crs_from_a_prj():
    text = asc().replace("llcorner", "llcenter")
    zipped = write_zip({"a.asc": text.encode(), "a.prj": pyproj.CRS(UTM).to_wkt("WKT1_ESRI").encode()})
    reading = read(zipped, entry="a.asc")
    assert (reading.value.grid.x0, reading.value.grid.y0, reading.crs) == (X0 - 25, Y0 - 25, UTM)


def test_an_srtm_tile_is_placed_by_its_name():
    heights = np.full((1201, 1201), 300, ">i2")
    heights[0, 0], heights[600, 600] = 900, -32768
    facts = read(heights.tobytes(), "s34w071.HGT").facts
    assert (facts["max_at"], facts["holes"]) == (pytest.approx([-71, -33]), 1)
    with pytest.raises(InputError, match="only in its name"):
        read(heights.tobytes(), "download.hgt")


def test_a_crop_keeps_cells_bit_for_bit_and_four_kilometres_around_the_site():
    values = np.random.default_rng(1).uniform(100, 200, (100, 100)).astype(np.float32)
    site = Site(UTM, (X0 + 9000, Y0 + 10_000, X0 + 10_000, Y0 + 11_000))
    ground = place_terrain(read(geotiff(values, cell=200)), site).value.elevation
    assert (ground.grid.x0, ground.grid.y0) == (X0 + 5000, Y0 + 6000)
    assert ground.values.tobytes() == values[30:76, 25:71].tobytes()


def test_reprojection_puts_each_height_where_pyproj_puts_it():
    reading = read(geotiff(plane(), x0=11.5, y0=55, cell=0.001, crs="EPSG:4326"))
    assert suggested_crs(reading) == UTM
    ground = place_terrain(reading, Site(UTM)).value.elevation
    x, y = pyproj.Transformer.from_crs(4326, UTM, always_xy=True).transform([11.51, 11.53], [55.02, 55.01])
    assert ground.at(x, y) == pytest.approx([570, 610], abs=0.2)
    assert np.isfinite(ground.values).all()


def test_a_resolution_resamples_within_the_same_crs():
    ground = place_terrain(read(asc(plane())), Site(), resolution_m=20).value.elevation
    assert (ground.grid.dx, ground.at(X0 + 520, Y0 + 1000)) == (20, pytest.approx(571.2, abs=0.01))


def test_holes_are_filled_from_the_slope_around_them_and_counted():
    values = plane()
    values[10:14, 20:25] = np.nan
    placed = place_terrain(read(geotiff(values)), Site(UTM))
    np.testing.assert_allclose(placed.value.elevation.values, plane(), atol=0.05)
    assert len(placed.warnings) == 1
    assert placed.warnings[0].startswith("20 blank cells")


def test_a_site_that_is_mostly_a_hole_is_refused():
    values = plane()
    values[5:35, 5:35] = np.nan
    with pytest.raises(InputError, match="100% of its cells there are blank"):
        place_terrain(read(geotiff(values)), Site(UTM, (X0 + 500, Y0 + 500, X0 + 900, Y0 + 900)))


def test_zeros_among_mountains_are_suspect_but_the_sea_is_not():
    pit, coast = plane(), np.maximum(plane() - 540, 0)
    pit[3:5, 3:6] = 0
    assert "6 cells are exactly 0 m" in read(asc(pit)).warnings[0]
    assert np.isnan(read(asc(pit)).value.values).sum() == 6
    assert read(asc(pit), zeros="keep").value.values.min() == 0
    assert read(asc(coast)).warnings == ()


def test_an_undeclared_marker_is_a_hole():
    reading = read(asc(np.nan_to_num(SOUTH_FIRST, nan=-32768)))
    assert (reading.facts["min"], reading.facts["holes"]) == (101.5, 1)
    assert "-32768" in reading.warnings[0]


def test_a_file_that_lies_elsewhere_shows_both_extents():
    with pytest.raises(InputError, match=r"x 499975 to 500175, y 6099975 to 6100125.*x 400000 to 401000"):
        place_terrain(read(geotiff()), Site(UTM, (400_000, Y0, 401_000, Y0 + 50)))


def test_degrees_without_a_crs_are_asked_about():
    text = asc(plane(), x0=9, y0=55, cell=0.001)
    with pytest.raises(AmbiguousInputError, match="look like degrees") as asked:
        place_terrain(read(text), Site(UTM))
    assert asked.value.key == "crs"
    assert place_terrain(read(text, crs="EPSG:4326"), Site(UTM)).value.elevation.grid.dx == 64


def test_heights_in_a_crs_of_feet_are_asked_about():
    data = geotiff(x0=6_400_000, y0=1_900_000, crs="EPSG:2229")
    assert [question.key for question in read(data).questions] == ["elevation_unit"]
    assert read(data, elevation_unit="ft").facts["max"] == pytest.approx(112.25 * 0.3048, abs=1e-3)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (asc().replace("ncols 4", "ncols 90000").replace("nrows 3", "nrows 90000"), "the limit is"),
        (asc().replace("107", "1O7"), "line 8: `1O7` is not a number"),
        (asc().replace(" 104", ""), "promises 4 × 3 values, but 11 follow"),
        (geotiff(np.ones((3, 4)), count=3, dtype="uint8", nodata=None), "a picture"),
        (
            '<VRTDataset rasterXSize="2"><SourceFilename>beside.tif</SourceFilename></VRTDataset>',
            "any format that Windrow reads",
        ),
    ],
    ids=["too large", "letter", "short", "picture", "virtual raster"],
)
def test_what_is_no_elevation_model_is_refused_with_its_cause(data, cause):
    with pytest.raises(InputError, match=cause):
        read(data, "terrain.tif")


@settings(max_examples=15)
@given(arrays(np.float32, array_shapes(min_dims=2, max_dims=2, min_side=2), elements=st.floats(0, 4000, width=32)))
def test_a_sites_terrain_reads_back_unchanged(values):
    grid = Grid(X0, Y0, 5000, 2500, *values.shape[::-1])
    terrain = Terrain(Raster(grid, values, UTM), roughness_map=Raster(grid, values / 4000 + 0.01, UTM))
    again = place_terrain(read(write_terrain(terrain)), Site(UTM, (X0, Y0, X0 + 1, Y0 + 1))).value
    assert again.elevation.grid == grid
    assert again.elevation.values.tobytes() == values.tobytes()
    assert again.roughness_map.values.tobytes() == terrain.roughness_map.values.tobytes()
