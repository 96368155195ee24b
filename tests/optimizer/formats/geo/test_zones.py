import sqlite3
from contextlib import closing

import pyproj
import pytest
import shapely

from optimizer.errors import AmbiguousInputError, InputError
from optimizer.formats.folders import write_zip
from optimizer.formats.geo.placing import place_zones
from tests.optimizer.formats.geo import files
from tests.optimizer.formats.geo.files import SQUARE, UTM, X0, Y0, geojson, kml, read

TO_UTM = pyproj.Transformer.from_crs(4326, UTM, always_xy=True)
SQUARE_M = shapely.Polygon([TO_UTM.transform(*corner) for corner in SQUARE])
IN_UTM = {"crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::32632"}}}


def zones(data, role="boundary", setback_m=0, **options):
    return place_zones(read(data, kind="zones", **options), UTM, role, setback_m).value


@pytest.mark.parametrize(
    "make",
    [
        lambda: geojson(("Site", "Polygon", [SQUARE])),
        lambda: geojson(("Site", "Polygon", [SQUARE[:-1]])),
        lambda: geojson(("Site", "LineString", SQUARE)),
        lambda: geojson(("Site", "MultiPolygon", [[list(SQUARE_M.exterior.coords)]]), **IN_UTM),
        kml,
        lambda: kml(SQUARE[:-1]).replace(",", ", "),
        lambda: write_zip({"doc.kml": kml().encode(), "files/icon.png": b"\x89PNG"}),
        files.shapefile_zip,
        files.geopackage,
    ],
)
def test_every_format_gives_the_same_boundary(make):
    (zone,) = zones(make())
    assert zone.name == "Site"
    assert zone.geometry.symmetric_difference(SQUARE_M).area < 0.01


def test_layers_in_different_systems_come_together_and_can_be_chosen():
    layers = {"lease": (shapely.Polygon(SQUARE), "EPSG:4326"), "forest": (shapely.box(X0, Y0, X0 + 100, Y0 + 50), UTM)}
    (zone,) = zones(files.gis_files("a.gpkg", layers)["a.gpkg"], "exclusion", features=["FOREST"])
    assert zone.geometry.bounds == pytest.approx((X0, Y0, X0 + 100, Y0 + 50), abs=1e-3)


def test_area_is_true_even_in_a_projection_that_inflates_it():
    to_mercator = pyproj.Transformer.from_crs(4326, 3857, always_xy=True)
    data = geojson(("Site", "Polygon", [[to_mercator.transform(*corner) for corner in SQUARE]]))
    assert read(data, crs="EPSG:3857").facts["area_km2"] == pytest.approx(SQUARE_M.area / 0.9996**2 / 1e6, rel=1e-4)


def test_a_ring_that_crosses_itself_keeps_both_lobes_and_a_hole_stays_a_hole():
    bow = [[0, 0], [1000, 1000], [1000, 0], [0, 1000], [0, 0]]
    holed = [list(shapely.box(*box).exterior.coords) for box in ((0, 0, 1000, 1000), (100, 100, 200, 200))]
    reading = read(geojson(("bow", "Polygon", [bow]), ("holed", "Polygon", holed)))
    assert [zone.geometry.area for zone in place_zones(reading, None, "boundary").value] == [500_000, 990_000]
    assert reading.warnings == ("Shapes that touched or crossed themselves have been repaired: 1.",)


def test_a_file_with_both_kinds_of_feature_asks_which_are_meant():
    data = geojson(*((name, "Polygon", [SQUARE]) for name in ("Site Boundary", "Exclusion 1", "Exclusion [2]")))
    with pytest.raises(AmbiguousInputError, match=r"set `features`.*Site Boundary"):
        zones(data)
    assert [zone.name for zone in zones(data, "exclusion", features=["excl*"])] == ["Exclusion 1", "Exclusion [2]"]
    assert len(zones(data, "exclusion", features=["Exclusion [2]"])) == 1
    with pytest.raises(InputError, match="no feature or layer is named `lake`"):
        zones(data, features=["lake"])


def test_lines_and_points_exclude_only_through_a_setback():
    data = geojson(("track", "LineString", SQUARE[:2]), ("farm", "Point", SQUARE[2]))
    assert [(zone.geometry.geom_type, zone.setback_m) for zone in zones(data, "exclusion", 50)] == [
        ("LineString", 50),
        ("Point", 50),
    ]
    with pytest.raises(AmbiguousInputError, match="set `setback`"):
        zones(data, "exclusion")
    with pytest.raises(InputError, match="a boundary needs an area"):
        zones(data)


def test_degrees_cannot_be_used_by_a_site_without_a_crs():
    with pytest.raises(InputError, match="the site needs a `crs`"):
        place_zones(read(kml()), None, "boundary")


@pytest.mark.parametrize(
    "data",
    [
        "<kml><NetworkLink><Link><href>other.kml</href></Link></NetworkLink></kml>",
        '<!DOCTYPE kml [<!ENTITY name SYSTEM "other.txt">]>' + kml(name="&name;"),
        geojson(("Site", "Polygon", [SQUARE]), crs={"type": "link", "properties": {"href": "other.prj"}}),
    ],
)
def test_pointers_to_other_files_are_never_followed(data):
    with pytest.raises(InputError, match="never followed"):
        read(data)


def test_a_geopackage_with_a_virtual_table_is_refused(tmp_path):
    path = tmp_path / "a.gpkg"
    path.write_bytes(files.geopackage())
    with closing(sqlite3.connect(path)) as database:
        database.execute("CREATE VIRTUAL TABLE other USING fts5(text)")
    with pytest.raises(InputError, match="virtual table"):
        read(path.read_bytes())


def test_only_a_real_shapefile_reaches_gdal():
    parts = files.gis_files("site.shp", {"site": (SQUARE_M, UTM)})
    with pytest.raises(InputError, match="is not a shapefile"):
        read(write_zip(parts | {"site.shp": b"<OGRVRTDataSource></OGRVRTDataSource>"}))
    with pytest.raises(InputError, match=r"zip the \.shp together"):
        read(parts["site.shp"], "site.shp")


def test_a_name_becomes_one_printable_line():
    assert zones(geojson(("North\tfield\n2\0", "Polygon", [SQUARE])))[0].name == "North field 2"


@pytest.mark.parametrize("text", [geojson(("Поле", "Polygon", [SQUARE])), kml(name="Поле")], ids=["GeoJSON", "KML"])
def test_names_in_an_undeclared_code_page_are_pointed_out(text):
    assert "set `encoding`" in read(text.encode("cp1251")).warnings[0]
    assert zones(text.encode("cp1251"), encoding="cp1251")[0].name == "Поле"
