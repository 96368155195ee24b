import csv
import io
import json

import numpy as np
import pytest
from openpyxl import load_workbook

from optimizer.case import Case
from optimizer.errors import AmbiguousInputError, InputError
from optimizer.formats.exports import EXPORTS
from optimizer.layout import Layout
from tests.optimizer.formats.examples import read

ODD_NAMES = ["<img onerror=x>", "=1+1", "#panic()", "$x$", "Ærø 风电场", "-2", "007", "Total", "# 1"]


@pytest.mark.parametrize(
    "content",
    [
        "Name,Latitude,Longitude\nA,55.5,-7.75\nB,55.51,-7.75\n",
        "lat;long\n55,500;-7,750\n55,510;-7,750\n",
        "id,lat,lon\nA,55°30'N,7°45'W\nB,N 55° 30' 36.0\",W 7° 45' 0\"\n",
        "id,Latitude (N),Longitude (W)\nA,55.5,7.75\nB,55.51,7.75\n",
        "id,x,y\nA,-7.75,55.5\nB,-7.75,55.51\n",
    ],
)
def test_degrees(content):
    reading = read(content)
    assert reading.crs == "EPSG:4326"
    np.testing.assert_allclose([reading.value.x, reading.value.y], [[-7.75, -7.75], [55.5, 55.51]])


def test_unlabelled_degrees_need_their_order_unless_only_one_is_possible():
    content = "A 55.5 7.75\nB 55.51 7.76\n"
    with pytest.raises(AmbiguousInputError, match="axis_order"):
        read(content)
    assert read(content, axis_order="lat_lon").value.x[0] == 7.75
    assert read("A 20.5 -155.75\nB 20.51 -155.76\n").value.x[0] == -155.75


@pytest.mark.parametrize(
    ("content", "ids"),
    [
        ("WT 1\t5000\t7000\tGroup 2.0\t\nWT 2\t5500\t7400\tGroup 2.0\t\n", ("WT 1", "WT 2")),
        ("1 5000 7000\n2 5500 7400\n", ("1", "2")),
        ("5000,7000,80\n5500,7400,80\n", ("T01", "T02")),
        ("5000;7000;A\n5500;7400;B\n", ("A", "B")),
        ("Northing (km),Easting (km),WTG\n7,5,A\n7.4,5.5,\n", ("A", "T01")),
    ],
)
def test_metres(content, ids):
    layout = read(content).value
    assert (layout.ids, layout.x.tolist(), layout.y.tolist()) == (ids, [5000, 5500], [7000, 7400])


def test_a_title_can_state_the_crs():
    assert read("# Positions in EPSG:25832\nx,y\n423974,6151447\n").crs == "EPSG:25832"


def test_only_the_points_of_a_vector_file_are_turbines():
    shapes = [{"type": "Point", "coordinates": [8, 55]}, {"type": "LineString", "coordinates": [[8, 55], [8.1, 55]]}]
    features = [
        {"type": "Feature", "geometry": shape, "properties": {"Name": "A", "Hub Height": 90}} for shape in shapes
    ]
    content = json.dumps({"type": "FeatureCollection", "features": features})
    assert read(content).kind == "zones"
    reading = read(content, kind="layout")
    assert (reading.value.ids, reading.value.hub_height_m.tolist()) == (("A",), [90])
    assert "left out" in reading.warnings[0]


@pytest.fixture
def odd_case():
    steps = 500.0 * np.arange(len(ODD_NAMES))
    return Case("]]> & co", "EPSG:32632", layout=Layout.of(420000 + steps, 6150000 + steps, ids=ODD_NAMES))


@pytest.mark.parametrize("name", ["layout.csv", "layout.xlsx", "layout.geojson", "layout.kml"])
def test_odd_names_come_back_as_they_were(odd_case, name):
    assert list(read(EXPORTS[name].write(odd_case)).value.ids) == ODD_NAMES


def test_no_name_becomes_a_formula_and_the_crs_is_stated(odd_case):
    rows = list(csv.DictReader(io.StringIO(EXPORTS["layout.csv"].write(odd_case).decode("utf-8-sig"))))
    assert (rows[1]["id"], rows[1]["crs"], rows[1]["x"]) == ("'=1+1", "EPSG:32632", "420500.0")
    cell = load_workbook(io.BytesIO(EXPORTS["layout.xlsx"].write(odd_case))).active["A3"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


def test_maps_need_a_crs():
    with pytest.raises(InputError, match="needs a `crs`"):
        EXPORTS["layout.kml"].write(Case(layout=Layout.of([0], [0])))
