import numpy as np
import pyproj
import pytest
from django.db import connection

from optimizer.grid import Grid, Raster
from optimizer.terrain.terrain import Terrain
from wfsite.limits import MAX_VERTICES
from wfsite.projects.models import Project
from wfsite.sites.loading import load_terrain
from wfsite.sites.services import store_terrain


def polygon(*points):
    return {"type": "Polygon", "coordinates": [list(points)]}


def test_a_raster_comes_back_bit_for_bit_and_postgis_can_read_it(owner, scenario):
    grid = Grid(500_000.1, 6_200_000.7, 10 / 3, 7.1, 31, 17)
    values = np.random.default_rng(1).normal(300, 200, (17, 31)).astype(np.float32)
    values[0, :3] = -0.0, 1e-42, np.nan
    terrain = Terrain(Raster(grid, values, "EPSG:32632"), 0.1, Raster(Grid(5e5, 62e5, 50, 50, 2, 3), values[5:8, :2]))
    row = store_terrain(Project.objects.get(), owner.user, terrain, "Hills")
    loaded = load_terrain(row.pk)
    for stored, given in ((loaded.elevation, terrain.elevation), (loaded.roughness_map, terrain.roughness_map)):
        assert (stored.grid, stored.values.tobytes()) == (given.grid, given.values.tobytes())
    with connection.cursor() as cursor:
        point = "ST_SetSRID(ST_Point(%s, %s), 32632)"
        cursor.execute(f"SELECT ST_Value(elevation, {point}) FROM sites_terrain", [grid.x[20], grid.y[3]])
        assert cursor.fetchone()[0] == pytest.approx(values[3, 20], rel=1e-12)


def test_zones_shape_the_buildable_area(owner, scenario):
    def area_km2():
        return owner.api("GET", f"scenarios/{scenario['id']}/buildable-area/")["area_km2"]

    assert area_km2() == pytest.approx(1.6 * 1.4)
    circle = {"type": "Point", "coordinates": [500_800, 6_200_700]}
    zone = owner.api(
        "POST", f"projects/{scenario['project']}/zones/", {"role": "exclusion", "geometry_xy": circle, "radius_m": 200}
    )
    assert area_km2() == pytest.approx(1.6 * 1.4 - np.pi * 0.2**2, rel=1e-3)
    changed = owner.api("PATCH", f"zones/{zone['id']}/", {"version": 1, "setback_m": 100})
    assert changed["geometry_xy"] == circle
    assert area_km2() == pytest.approx(1.6 * 1.4 - np.pi * 0.3**2, rel=1e-3)
    owner.refused(409, "PATCH", f"zones/{zone['id']}/", {"version": 1, "setback_m": 0})
    owner.refused(409, "DELETE", f"zones/{zone['id']}/?version=1")


def test_an_open_or_crossed_outline_is_repaired(owner, scenario):
    bow_tie = polygon([5e5, 62e5], [500_100, 6_200_100], [500_100, 62e5], [5e5, 6_200_100])
    zone = owner.api("POST", f"projects/{scenario['project']}/zones/", {"role": "exclusion", "geometry_xy": bow_tie})
    assert [len(part[0]) for part in zone["geometry_xy"]["coordinates"]] == [4, 4]


@pytest.mark.parametrize(
    ("geometry", "cause"),
    [
        ({"type": "LineString", "coordinates": [[9, 56], [9.1, 56]]}, "must be an area"),
        (polygon([9, 56], [9, 56], [9, 56], [9, 56]), "encloses nothing"),
        (polygon([9, 95], [9.1, 95], [9.1, 96], [9, 95]), "has no position"),
        (polygon("north"), "not a GeoJSON Polygon"),
        ({"type": "MultiPoint", "coordinates": [[9, 56]] * (MAX_VERTICES + 1)}, "the limit is 200,000"),
    ],
    ids=["line", "collapsed", "beyond the pole", "malformed", "too many vertices"],
)
def test_an_unusable_boundary_is_refused(owner, scenario, geometry, cause):
    route = f"projects/{scenario['project']}/zones/"
    assert cause in owner.refused(400, "POST", route, {"role": "boundary", "geometry": geometry})
    assert len(owner.api("GET", route)) == 1


@pytest.mark.parametrize(
    ("crs", "lon", "lat"), [("EPSG:27700", -7.38, 57.19), ("EPSG:32635", 29.5, 70.6), ("EPSG:32760", 179.95, -16.8)]
)
def test_the_frame_follows_the_projection_and_its_datum(owner, crs, lon, lat):
    frame = owner.api("POST", "projects/", {"name": "Far", "crs": crs, "lon": lon, "lat": lat})["frame"]
    x, y = frame["x"] + 21_000, frame["y"] - 17_000
    true_lon, true_lat = pyproj.Transformer.from_crs(crs, 4326, always_xy=True).transform(x, y)

    def terms(u, v):
        return [1, u, v, u * u, u * v, v * v, u**3, u * u * v, u * v * v, v**3]

    assert np.dot(frame["to_lon_lat"], terms(2.1, -1.7)) % 360 == pytest.approx(
        [true_lon % 360, true_lat % 360], abs=3e-7
    )
    back = np.dot(frame["to_xy"], terms((true_lon - frame["lon"] + 180) % 360 - 180, true_lat - frame["lat"]))
    assert back == pytest.approx([x, y], abs=0.02)


def test_a_project_keeps_its_crs_once_it_holds_positions(owner, scenario):
    empty = owner.api("POST", "projects/", {"name": "Unplaced"})
    assert not empty["frame"]["georeferenced"]
    assert "not in metres" in owner.refused(
        400, "PATCH", f"projects/{empty['id']}/", {"version": 1, "crs": "EPSG:4326"}
    )
    assert owner.api("PATCH", f"projects/{empty['id']}/", {"version": 1, "lon": -70, "lat": -33})["crs"] == "EPSG:32719"
    change = {"version": 1, "crs": "EPSG:25833", "name": "Moved"}
    assert "already holds positions" in owner.refused(400, "PATCH", f"projects/{scenario['project']}/", change)
    assert owner.api("GET", f"projects/{scenario['project']}/")["name"] == "Small farm"
