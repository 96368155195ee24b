import numpy as np
import pyproj
import pytest
import shapely

from optimizer.formats.case_archive import read_case_zip
from optimizer.formats.exports import EXPORTS
from tests.optimizer.formats.geo import files
from tests.optimizer.formats.geo.files import SQUARE, UTM, X0, Y0, geojson
from tests.stack import SMALL_FILES, zipped_case
from tests.wfsite.uploads.desk import Desk
from wfsite.sites.loading import load_climate, load_terrain

BOUNDARY = geojson(("Lease", "Polygon", [SQUARE]))
IN_UTM = {"read": {"crs": UTM}}
LAYOUT = "id,x,y\nA,500100,6095000\nB,500500,6095500\n"
CURVE = "speed,power_kw,ct\n4,60,0.8\n8,700,0.8\n13,2000,0.4\n25,2000,0.05\n"
SERIES = "time,WS 80m,WS 40m,WD 80m\n" + "".join(f"01/02/2024 00:{ten}0,10,5,270\n" for ten in range(6))


def test_a_preview_stores_nothing_and_the_first_import_places_the_project(desk):
    upload = desk.upload(BOUNDARY, "site.geojson")
    changes = desk.project["latest_change"]
    preview = desk.preview(upload)
    assert (preview["kind"], preview["questions"], preview["problem"]) == ("zones", [], None)
    assert [(feature["name"], feature["role"]) for feature in preview["features"]] == [("Lease", "boundary")]
    assert (desk.project["crs"], desk.project["latest_change"], desk.listed("zones")) == (None, changes, [])

    assert desk.attempt(upload, roles=["boundary"], boundary_setback_m=40)["status"] == "done"
    (zone,) = desk.listed("zones")
    assert (desk.project["crs"], zone["setback_m"]) == (UTM, 40)
    assert shapely.geometry.shape(zone["geometry"]).hausdorff_distance(shapely.Polygon(SQUARE)) < 1e-8


def test_an_import_that_fails_while_storing_leaves_nothing(desk, monkeypatch):
    upload = desk.upload(geojson(("Lease", "Polygon", [SQUARE]), ("Pond", "Polygon", [SQUARE])))
    assert desk.attempt(upload)["ambiguity"]["key"] == "roles"
    monkeypatch.setattr("wfsite.sites.zones.MAX_VERTICES", 8)  # room for the boundary, but not for the pond too
    assert "the limit is 8" in desk.attempt(upload, roles=["boundary", "exclusion"])["error"]
    assert (desk.project["crs"], desk.listed("zones")) == (None, [])


def test_a_line_waits_for_its_setback(desk):
    upload = desk.upload(geojson(("Track", "LineString", SQUARE[:2])))
    assert [question["key"] for question in desk.preview(upload)["questions"]] == ["setback_m"]
    assert desk.preview(upload, setback_m=30)["questions"] == []


def test_the_loose_parts_of_a_shapefile_are_read_together(desk):
    desk.add(files.gis_files("site.shp", {"site": (shapely.Polygon(SQUARE), "EPSG:4326")}), roles=["boundary"])
    assert [(upload["name"], zone["name"]) for upload in desk.listed("uploads") for zone in desk.listed("zones")] == [
        ("site.zip", "Site")
    ]


def test_positions_without_a_crs_are_asked_about(desk):
    desk.add(BOUNDARY, roles=["boundary"])
    upload = desk.upload(LAYOUT)
    assert [(each["key"], each["choices"]) for each in desk.preview(upload)["questions"]] == [("crs", [UTM])]
    assert desk.attempt(upload)["status"] == "failed"
    assert "lies far from the site" in desk.preview(upload, read={"crs": "EPSG:32633"})["problem"]
    desk.attempt(upload, **IN_UTM)
    assert [(turbine["id"], turbine["x"]) for turbine in desk.scenario["turbines"]] == [("A", 500_100), ("B", 500_500)]


def test_local_metres_stay_local(desk):
    desk.add("x,y\n0,0\n400,300\n", local=True)
    assert (desk.project["crs"], desk.scenario["turbines"][1]["y"]) == (None, 300)


def test_neighbours_are_added_and_outlast_a_new_layout(desk):
    desk.add(LAYOUT, **IN_UTM)
    desk.add(LAYOUT.replace("500", "502"), "East.csv", neighbours=True, **IN_UTM)
    desk.add(LAYOUT.replace("A,", "C,"), **IN_UTM)
    named = [(turbine["id"], turbine["neighbour"]) for turbine in desk.scenario["turbines"]]
    assert named == [("C", False), ("B", False), ("East A", True), ("East B", True)]


def test_a_series_is_proposed_and_can_be_read_otherwise(desk):
    upload = desk.upload(SERIES, "mast.csv")
    preview = desk.preview(upload)
    assert (preview["read"]["columns"]["speed"], preview["read"]["height"]) == ("WS 80m", 80)
    assert [question["key"] for question in preview["questions"]] == ["date_order"]
    desk.attempt(upload, read={"date_order": "day_first", "columns": {"speed": "WS 40m"}, "speed_unit": "knots"})
    series = load_climate(desk.scenario["climate"])
    assert (str(series.time[0])[:10], series.speed_ms[0]) == ("2024-02-01", pytest.approx(5 * 1852 / 3600))
    assert desk.scenario["wind"]["height"] == 40


def test_files_alone_give_a_yield(desk, owner):
    desk.add(LAYOUT, **IN_UTM)
    upload = desk.upload(CURVE, "V80.csv")
    assert [question["key"] for question in desk.preview(upload)["questions"]] == ["diameter", "hub_height"]
    desk.attempt(upload, read={"diameter": 80, "hub_height": 70})
    desk.add("direction,speed,probability\n270,8,1\n", read={"height": 70})
    evaluation = owner.api("GET", f"scenarios/{desk.scenario_id}/evaluation/")
    assert evaluation["gross_aep_mwh"] == pytest.approx(2 * 700 * 8.76)


def test_a_raster_comes_back_from_postgis_bit_for_bit(desk):
    values = np.random.default_rng(5).uniform(-20, 3000, (70, 90)).astype(np.float32)
    desk.add(files.geotiff(values, cell=30.92361111))
    ground = load_terrain(desk.scenario["terrain"]).elevation
    assert ground.values.tobytes() == values.tobytes()
    assert (ground.grid.x0, ground.grid.y0, ground.grid.dx) == pytest.approx((X0, Y0, 30.92361111), abs=1e-8)


def test_a_wide_terrain_is_cropped_around_the_place_until_there_is_a_boundary(owner):
    desk = Desk(owner, lon=9.5, lat=55.5)
    wide = desk.upload(files.geotiff(np.full((100, 100), 20.0), x0=9, y0=55, cell=0.01, crs="EPSG:4326"))
    x, y = pyproj.Transformer.from_crs(4326, UTM, always_xy=True).transform(9.5, 55.5)
    assert desk.preview(wide)["sketch"]["bounds"] == pytest.approx([x - 1e4, y - 1e4, x + 1e4, y + 1e4], abs=700)
    assert "km wide" in desk.preview(wide, crop=False)["warnings"][-1]


def test_terrain_that_misses_the_site_shows_both_extents(desk):
    desk.add(LAYOUT, **IN_UTM)
    problem = desk.preview(desk.upload(files.geotiff()))["problem"]
    assert "y 6099975 to 6100125" in problem
    assert "y 6095000 to 6095500" in problem


@pytest.mark.parametrize("order", [1, -1])
def test_contours_and_roughness_lines_join_in_either_order(desk, order):
    for content in [files.asc(np.full((9, 9), 44.0)), files.wasp_map(("0.5 0.03", files.ring(150)))][::order]:
        desk.add(content, resolution_m=100, **IN_UTM)
    terrain = load_terrain(desk.scenario["terrain"])
    assert (terrain.elevation.at(X0, Y0), terrain.roughness_map.at(X0, Y0)) == pytest.approx((44, 0.5))


def test_a_flow_field_and_a_resource_grid_are_chosen_for_the_scenario(desk):
    flow, wind = desk.add(files.flow_csv(), **IN_UTM), desk.add(files.wrg(), **IN_UTM)
    assert [desk.scenario["flow"], desk.scenario["climate"]] == flow["ids"] + wind["ids"]


def test_a_plant_fills_an_empty_project_and_otherwise_makes_its_own(desk, owner):
    plant = EXPORTS["windio.yaml"].write(read_case_zip(zipped_case()))
    first, second = desk.add(plant), desk.add(plant)
    assert first["project"] == desk.project_id != second["project"]
    assert len(desk.listed("zones")) == 1
    assert [owner.api("GET", f"scenarios/{each['scenario']}/")["turbine_count"] for each in (first, second)] == [9, 9]


def test_an_unreadable_file_is_explained_and_can_be_removed(desk, owner):
    upload = desk.upload(b"\x89PNG\r\n\x1a\n\0\0", "photo.png")
    assert "any format that Windrow reads" in desk.preview(upload)["problem"]
    assert desk.attempt(upload)["error"].startswith("photo.png: ")
    owner.api("DELETE", f"uploads/{upload}/")
    assert desk.listed("uploads") == []


def test_a_file_in_use_is_kept_as_it_came(desk, owner):
    desk.add(SMALL_FILES["wind.csv"], "Ærø 风电场.csv")
    (upload,) = desk.listed("uploads")
    assert owner.request("GET", f"uploads/{upload['id']}/").content == SMALL_FILES["wind.csv"].encode()
    assert "so it is kept" in owner.refused(409, "DELETE", f"uploads/{upload['id']}/")


def test_a_file_reaches_only_its_own_projects_unlocked_scenarios(desk, owner, outsider):
    route = f"uploads/{desk.upload(LAYOUT)}/import/"
    for other in (Desk(outsider), Desk(owner)):
        assert "has no scenario" in owner.refused(400, "POST", route, {"scenario": other.scenario_id})
    outsider.refused(404, "POST", route, {})
    owner.api("PATCH", f"scenarios/{desk.scenario_id}/", {"version": desk.scenario["version"], "locked": True})
    assert "locked" in owner.refused(409, "POST", route, {"scenario": desk.scenario_id})
