import io
import json
import zipfile
from dataclasses import replace

import numpy as np
import pyproj
import pytest
import shapely

import optimizer
from optimizer.crs import from_lon_lat
from optimizer.errors import InputError
from optimizer.formats import folders, stored
from optimizer.formats.case_archive import read_case_zip, write_case_zip
from optimizer.formats.folders import write_zip
from optimizer.formats.geo.geotiff import write_terrain
from optimizer.formats.safe_yaml import parse_yaml
from optimizer.grid import Grid, Raster
from optimizer.terrain.flow_field import FlowField
from optimizer.terrain.terrain import Terrain
from optimizer.wakes.table import WakeTable
from optimizer.wind.climates import ResourceGrid
from optimizer.zones import Zone
from tests.optimizer.formats import examples
from tests.optimizer.formats.examples import CASE, case_files, read, same, text

GRID = Grid(422000, 6149000, 125, 125, 33, 33)
HILL = (80 * np.exp(-(((GRID.x - 424000) / 600) ** 2) - ((GRID.y[:, None] - 6151000) / 900) ** 2)).astype(np.float32)


def load(case=CASE, **others):
    return read_case_zip(write_zip(case_files(case, **others)))


def test_a_case_on_disk_finds_its_files_beside_it(tmp_path):
    (tmp_path / "cases").mkdir()
    for name, data in case_files(CASE.replace("file: ", "file: ..\\")).items():
        (tmp_path / ("cases" if name == "case.yaml" else "") / name).write_bytes(data)
    case = optimizer.load_case(tmp_path / "cases" / "case.yaml")
    assert (case.name, case.crs, case.wind.height, case.warnings) == ("Three turbines", "EPSG:32632", 70, ())
    assert (case.layout.x.tolist(), case.turbine_types["small"].rated_kw) == (examples.X, 2000)
    assert case.boundaries[0].geometry.area == 4e6


def test_everything_can_be_written_out_in_json():
    turbines = [
        {"id": 1, "x": 0, "y": 1e3, "type": "big", "fixed": True},
        {"x": 900, "y": 0, "type": "big", "hub_height": 99},
    ]
    content = {
        "turbine_types": {"big": {"catalog": "NREL 5 MW", "hub_height": 100}},
        "layout": {"turbines": turbines},
        "boundary": {"circle": {"x": 0, "y": 0, "radius": 1300}, "setback": 10},
        "exclusions": [{"wkt": "LINESTRING (0 0, 9 9)", "setback": 50}],
    }
    case = read_case_zip(json.dumps(content, indent="\t").encode())
    assert (case.layout.ids, case.hub_heights_m(case.layout).tolist()) == (("1", "T01"), [100, 99])
    assert (case.boundaries[0].radius_m, case.boundaries[0].setback_m, case.exclusions[0].setback_m) == (1300, 10, 50)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("layout:", "layuot:", r"case.yaml: unknown key `layuot`; did you mean `layout`"),
        ("height: 70, north", "hieght: 70, north", r"wind: unknown key `hieght`; did you mean `height`"),
        ("north: grid", "diameter: 3", r"wind: unknown key `diameter`"),
        ("polygons", "polygon", r"boundary: unknown key `polygon`; did you mean `polygons`"),
        ("[423000, 6150000], ", "[423000], ", r"boundary.polygons\[0\]\[0\]"),
        ("format: 1", "format: 2", r"reads format 1, not 2"),
        ("format: 1", "crs: EPSG:4326", r"line 3: the key `crs` stands twice"),
        ("EPSG:32632", "EPSG:4326", r"case.yaml: crs: "),
        ("wind.csv", "winds.csv", r"case.yaml: wind: winds.csv: the zip holds no such file"),
        ("wind.csv", "layout.csv", r"layout.csv: this is not a wind climate.*looks like a layout"),
        ("diameter: 80, ", "", r"turbine.csv: the file gives no diameter.*`turbine_types.small.diameter`"),
        ("file: turbine.csv", "rated_kw: 2000", r"turbine_types.small: `cut_in` is missing"),
        ("{file: layout.csv}", "{file: layout.csv, turbines: []}", r"give `file` or `turbines`, not both"),
        ("{file: layout.csv}", "{turbines: [{x: 4, y: .nan}]}", r"layout.turbines\[0\].y"),
        ("{file: layout.csv}", "{turbines: [{x: 423000, y: 6150000, type: big}]}", r"unknown turbine type `big`"),
        ("{file: layout.csv}", "!!python/object/apply:os.getcwd []", r"line 6: the tag .* is not allowed"),
        ("{file: layout.csv}", "{file: layout.csv", r"line 7: this is not valid YAML"),
        ("wind.csv", "../wind.csv", r"outside the zip"),
        ("wind.csv", "/wind.csv", r"outside the zip"),
        ("wind.csv", "'https://example.invalid/wind.csv'", r"outside the zip"),
    ],
)
def test_a_fault_names_the_file_the_place_and_the_cause(old, new, message):
    with pytest.raises(InputError, match=message):
        load(CASE.replace(old, new))


def test_degrees_are_converted_to_the_cases_crs_and_need_one():
    layout = load(layout_csv="lat,lon\n55.5,9\n").layout
    assert layout.x[0] == pytest.approx(500_000, abs=1e-3)  # the zone's central meridian
    with pytest.raises(InputError, match=r"layout\.csv.*`crs`"):
        load(CASE.replace("crs: EPSG:32632\n", ""), layout_csv="lat,lon\n55.5,9\n")


def test_the_wind_height_comes_from_the_case_or_else_the_file():
    assert load(CASE.replace("height: 70, north", "north"), wind_csv=examples.TAB).wind.height == 60
    given = load(wind_csv=examples.TAB)
    assert given.wind.height == 70
    assert "height of 60 m; 70 m is used" in given.warnings[0]


@pytest.mark.parametrize(("position", "is_used"), [("55.4987 7.7968", True), ("55.5 7.8", False), ("0 0", False)])
def test_a_files_mast_is_used_only_where_it_is_precise(position, is_used):
    terrain = write_terrain(Terrain(Raster(GRID, HILL, "EPSG:32632")))
    case = load(
        CASE + "terrain: {file: hill.tif}", wind_csv=examples.TAB.replace("55.4912 7.8321", position), hill_tif=terrain
    )
    expected = [float(each[0]) for each in from_lon_lat(case.crs, [7.7968], [55.4987])] if is_used else [None, None]
    assert [case.wind.x, case.wind.y] == expected


def test_a_zipped_folder_is_read_as_its_content():
    files = {f"My farm/{name}": data for name, data in case_files().items()} | {"__MACOSX/._case.yaml": b"\0\5"}
    assert len(read_case_zip(write_zip(files)).layout) == 3
    assert read(write_zip(files)).kind == "plant"


def test_a_zip_is_refused_for_escaping_names_links_size_or_two_cases(monkeypatch):
    link, buffer = zipfile.ZipInfo("wind.csv"), io.BytesIO()
    link.external_attr = 0o120777 << 16
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr(link, "elsewhere.csv")
    for data in (write_zip(case_files() | {"../other": b""}), buffer.getvalue()):
        with pytest.raises(InputError, match="outside the zip"):
            read_case_zip(data)
    with pytest.raises(InputError, match="several cases"):
        load(other_yaml=CASE)
    monkeypatch.setattr(folders, "MAX_UNZIPPED_BYTES", 2**20)
    with pytest.raises(InputError, match="unzipped, the file is 2 MB; the limit is 1 MB"):
        load(big_bin=bytes(2**21))


def test_yaml_cannot_swell_or_nest_without_end():
    aliases = "a0: &a0 [1, 1]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(40))
    with pytest.raises(InputError, match="the limit is"):
        parse_yaml(aliases)
    with pytest.raises(InputError, match="nest"):
        parse_yaml("[" * 100_000)
    assert parse_yaml("a: &a {k: 1e3, id: 007}\nb: {<<: *a, no: no}")["b"] == {"k": 1000, "id": "007", "no": "no"}


def rich_case():
    case, random = load(), np.random.default_rng(1)
    wake = WakeTable(
        np.array([4.0, 25]), np.array([0.0, 30]), np.array([0.0, 2]), random.random((2, 2, 2), np.float32) / 4
    )
    types = {"1e3": replace(case.turbine_types["small"], name="1e3", learned_wake=wake)}
    types["=dense"] = replace(read(examples.WTG).value, name="=dense", learned_wake=wake)
    layout = replace(
        case.layout,
        types=("1e3", "=dense", "1e3"),
        hub_height_m=np.array([np.nan, 90, np.nan]),
        fixed=np.array([True, False, False]),
        neighbour=np.array([False, False, True]),
    )
    holed = Zone(case.boundaries[0].geometry - shapely.Point(423300, 6151700).buffer(100 / 3), 15, name="Lease: A")
    road = Zone(shapely.LineString([(423000, 6150500), (425000, 6150600)]), 30)
    zones = {"boundaries": (holed, Zone(shapely.Point(425000, 6151000), 0, 400)), "exclusions": (road,)}
    terrain = Terrain(Raster(GRID, HILL, case.crs), 0.1)
    case = replace(
        case, turbine_types=types, layout=layout, terrain=terrain, wind=case.wind.changed(x=423500, y=6150500), **zones
    )
    return case.with_wake(model="learned").with_settings(losses={"ice & snow": 2}, air_density="auto", spacing=2.5)


def imported_flow():
    parts = np.random.default_rng(2).uniform(0.8, 1.2, (3, 4, 2, GRID.ny, GRID.nx)).astype(np.float32)
    return {"flow": FlowField(GRID, 90.0 * np.arange(4), np.array([50.0, 100]), *parts)}


def resource_grid():
    parts = np.random.default_rng(3).uniform(2, 9, (3, 1, 4, GRID.ny, GRID.nx))
    return {
        "climate": ResourceGrid(
            GRID, 90.0 * np.arange(4), np.array([70.0]), parts[0] / parts[0].sum(axis=1), *parts[1:]
        )
    }


@pytest.mark.parametrize(
    "changes",
    [
        dict,
        imported_flow,
        resource_grid,
        *(lambda content=content: {"climate": read(content).value} for content in (examples.TAB, examples.LIB)),
        *(lambda rows=rows: {"climate": read(text(rows)).value} for rows in (examples.SERIES, examples.FLOW_CASES)),
    ],
)
def test_a_zipped_case_holds_everything_and_gives_the_same_yield(changes):
    case = replace(rich_case(), **changes())
    again = read_case_zip(write_case_zip(case))
    for part in ("name", "crs", "layout", "climate", "terrain", "boundaries", "exclusions"):
        assert same(getattr(case, part), getattr(again, part)), part
    assert same(list(case.turbine_types.items()), list(again.turbine_types.items()))
    assert (again.settings.model_dump(), again.wind.model_dump()) == (
        case.settings.model_dump(),
        case.wind.model_dump(),
    )
    np.testing.assert_allclose(optimizer.evaluate(again).aep_mwh, optimizer.evaluate(case).aep_mwh, rtol=1e-6)


def test_stored_values_come_back_exactly():
    case = rich_case()
    values = [*case.turbine_types.values(), case.terrain, read(text(examples.SERIES)).value, imported_flow()["flow"]]
    assert same(stored.unpack(stored.pack(values)), values, rtol=0)


def test_stored_bytes_are_never_unpickled_and_know_their_version():
    pickled = io.BytesIO()
    np.save(pickled, np.array([{}], object))
    index = '{"windrow": 1, "value": {"array": "0.npy"}}'
    with pytest.raises(InputError, match="does not hold numbers"):
        stored.unpack(write_zip({"value.json": index.encode(), "0.npy": pickled.getvalue()}))
    with pytest.raises(InputError, match="later version"):
        stored.unpack(write_zip({"value.json": b'{"windrow": 2}'}))


def test_a_case_copied_from_a_web_page_reads_the_same():
    assert parse_yaml("wake:\n\xa0\xa0k:\xa00.05\nname\xa0: a\xa0b") == {"wake": {"k": 0.05}, "name": "a\xa0b"}


def test_a_name_in_an_assumed_code_page_is_doubted(tmp_path):
    path = tmp_path / "case.yaml"
    path.write_bytes("name: Ветер".encode("cp1251"))
    assert "If `Âåòåð` is wrong, save it as UTF-8" in optimizer.load_case(path).warnings[0]
    path.write_bytes("name: Ветер".encode())
    assert optimizer.load_case(path).warnings == ()


@pytest.mark.parametrize("stated", ["EPSG:4326", "EPSG:3857", "EPSG:2263"], ids=["degrees", "Mercator", "feet"])
def test_a_case_in_any_crs_is_calculated_in_its_utm_zone(tmp_path, stated):
    from_utm = pyproj.Transformer.from_crs("EPSG:32618", stated, always_xy=True).transform
    corners = [(600_000, 4_510_000), (602_000, 4_510_000), (602_000, 4_511_000), (600_000, 4_511_000)]
    written = [list(from_utm(*corner)) for corner in corners]
    (tmp_path / "layout.csv").write_text("id,x,y\n" + "".join(f"T{n},{x},{y}\n" for n, (x, y) in enumerate(written)))
    mast = dict(zip("xy", written[1], strict=True))
    content = {
        "crs": stated,
        "turbine_types": {"A": {"catalog": "NREL 5 MW"}},
        "boundary": {"polygons": [written]},
        "exclusions": [{"circle": {**mast, "radius": 50}}],
        "wind": mast,
    }
    for layout in ({"file": "layout.csv"}, {"turbines": [{"x": x, "y": y} for x, y in written]}):
        (tmp_path / "case.yaml").write_text(json.dumps(content | {"layout": layout}))
        case = optimizer.load_case(tmp_path / "case.yaml")
        assert case.crs == "EPSG:32618"
        assert np.column_stack([case.layout.x, case.layout.y]) == pytest.approx(np.array(corners), abs=0.01)
        assert case.boundaries[0].geometry.area == pytest.approx(2e6)
        (circle,) = case.exclusions
        assert [case.wind.x, case.wind.y, circle.geometry.x, circle.radius_m] == pytest.approx([*corners[1], 602e3, 50])
        assert "converted to WGS 84 / UTM zone 18N" in case.warnings[-1]


def test_metres_in_a_case_of_degrees_are_refused(tmp_path):
    (tmp_path / "case.yaml").write_text("crs: EPSG:4326\nlayout: {turbines: [{x: 500000, y: 6200000}]}")
    with pytest.raises(InputError, match="lies in no UTM zone"):
        optimizer.load_case(tmp_path / "case.yaml")
