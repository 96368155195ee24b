import math

import pytest

from optimizer import crs
from optimizer.errors import InputError


def test_the_central_meridian_of_a_zone_meets_the_equator_at_its_false_easting():
    assert crs.from_lon_lat("EPSG:32632", 9, 0) == pytest.approx((500_000, 0), abs=1e-6)
    assert crs.to_lon_lat("EPSG:32732", 500_000, 10_000_000) == pytest.approx((9, 0), abs=1e-9)


@pytest.mark.parametrize(("lon", "lat", "code"), [(7.8, 55.5, 32632), (-155.9, 20.2, 32605), (179.9, -40, 32760)])
def test_utm_zones(lon, lat, code):
    assert crs.utm_crs(lon, lat) == f"EPSG:{code}"


@pytest.mark.parametrize(("lon", "lat"), [(11, 55), (7, 55), (11, -30)])
def test_grid_convergence_follows_the_formula_for_a_transverse_mercator(lon, lat):
    zone = crs.utm_crs(lon, lat)
    expected = math.degrees(math.atan(math.tan(math.radians(lon - 9)) * math.sin(math.radians(lat))))
    assert crs.grid_convergence_deg(zone, *crs.from_lon_lat(zone, lon, lat)) == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize("text", ["epsg:32632", "32632", "UTM 32N", "WGS 84 / UTM zone 32N", "EPSG:32632+5773"])
def test_spellings_of_one_crs(text):
    assert crs.normalise(text) == "EPSG:32632"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("EPSG:4326", "not in metres"),
        ("EPSG:2229", "not in metres"),
        ("EPSG:3857", "distorts distances.*EPSG:32632"),
        ("EPSG:999999", "not a known CRS"),
        ("+proj=utm +zone=32 +nadgrids=shifts.gsb", "never opened"),
    ],
)
def test_a_site_needs_true_metres(text, cause):
    with pytest.raises(InputError, match=cause):
        crs.require_metric(text, 1e6, 7e6)
