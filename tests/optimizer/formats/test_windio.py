from dataclasses import replace

import numpy as np
import pytest
import shapely
import windIO

import optimizer
from optimizer.errors import InputError
from optimizer.formats.case_archive import read_case_zip
from optimizer.formats.folders import write_zip
from optimizer.formats.windio.writing import write_windio
from optimizer.turbines.turbine_type import RatedCurve, TurbineType
from optimizer.zones import Zone
from tests.optimizer.formats import examples
from tests.optimizer.formats.examples import case_files, read, text

TURBINE = """name: Test
performance:
  rated_power: 3.35e+06
  rated_wind_speed: 10
  cutin_wind_speed: 4
  cutout_wind_speed: 25
  Ct_curve: {Ct_values: [0.8, 0.8, 0.2], Ct_wind_speeds: [4, 10, 25]}
hub_height: 110
rotor_diameter: 130
"""
PLANT = {
    "system/main.yaml": "name: Plant\nsite: !include ../site/site.yaml\nwind_farm: !include ../farm.yaml\n",
    "site/site.yaml": """boundaries: {circle: {center: {x: 0, y: 0}, radius: 900}}
energy_resource:
  wind_resource:
    wind_direction: [0, 180]
    wind_speed: [6, 9, 12]
    sector_probability: {data: [0.25, 0.75], dims: [wind_direction]}
    probability: {data: [[0.5, 0.2], [0.5, 0.4], [0, 0.4]], dims: [wind_speed, wind_direction]}
""",
    "farm.yaml": "layouts:\n  initial_layout:\n    coordinates: {x: [0, 6.5e+02], y: [0, 0]}\n"
    "turbines: !include turbine.yaml",
    "turbine.yaml": TURBINE,
}


def zipped(files):
    return write_zip({name: content.encode() for name, content in files.items()})


def test_a_plant_is_read_through_its_includes():
    case = read_case_zip(zipped(PLANT))
    assert (case.name, case.layout.x.tolist(), case.boundaries[0].radius_m) == ("Plant", [0, 650], 900)
    np.testing.assert_allclose(case.climate.probability, [[0.125, 0.125, 0], [0.15, 0.3, 0.3]])
    [curves] = case.turbine_types["Test"].curves
    assert np.interp(7, curves.speed_ms, curves.power_kw) == pytest.approx(3350 / 8, rel=1e-4)
    assert np.interp(17.5, curves.speed_ms, curves.ct) == pytest.approx(0.5)


def test_a_cp_curve_gives_the_power_of_the_wind_through_the_rotor():
    cp = "  Cp_curve: {Cp_values: [0.45, 0.45], Cp_wind_speeds: [4, 25]}\n  generator_efficiency: 0.9\n  Ct_curve"
    [curves] = read(TURBINE.replace("  Ct_curve", cp)).settled().curves
    expected_kw = [0.9 * 0.45 * 0.6125 * np.pi * 65**2 * 8**3 / 1000, 3350]
    np.testing.assert_allclose(np.interp([8, 20], curves.speed_ms, curves.power_kw), expected_kw, rtol=1e-4)


@pytest.mark.parametrize(
    "target", ["../../outside.yaml", "/outside.yaml", "https://example.invalid/t.yaml", "farm.yaml"]
)
def test_an_include_stays_inside_the_upload(target):
    with pytest.raises(InputError, match=r"never followed|in a circle"):
        read_case_zip(zipped(PLANT | {"farm.yaml": PLANT["farm.yaml"].replace("turbine.yaml", target)}))


def test_on_disk_an_include_stays_inside_the_plants_tree(tmp_path):
    (tmp_path / "outside.yaml").write_text(TURBINE)
    for name, content in PLANT.items():
        (tmp_path / "plant" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "plant" / name).write_text(content)
    assert len(optimizer.load_case(tmp_path / "plant/system/main.yaml").layout) == 2
    (tmp_path / "plant/farm.yaml").write_text(PLANT["farm.yaml"].replace("turbine.yaml", "../outside.yaml"))
    with pytest.raises(InputError, match="never followed"):
        optimizer.load_case(tmp_path / "plant/system/main.yaml")


def test_a_lone_upload_with_includes_asks_for_the_zip():
    with pytest.raises(InputError, match="upload the zip"):
        read(PLANT["system/main.yaml"])


def test_a_gridded_resource():
    resource = """wind_resource:
  {x: [0, 100], y: [0, 50, 100], height: 80, wind_direction: [0], sector_probability: {data: 1, dims: []},
   weibull_k: {data: 2, dims: []}, weibull_a: {data: [[5, 6, 7], [8, 9, 10]], dims: [x, y]}}"""
    climate = read(resource).settled()
    assert (climate.grid.dy, climate.scale_ms[0, 0].tolist()) == (50, [[5, 8], [6, 9], [7, 10]])


def mixed(case):
    types = {**case.turbine_types, "1e3": TurbineType("1e3", 100, 90, RatedCurve(3000, 4, 11, 25, 0.8))}
    layout = replace(case.layout, types=("small", "1e3", "small"), hub_height_m=np.array([np.nan, np.nan, 100]))
    exclusions = (
        Zone(shapely.Point(424800, 6151800), 20, 50),
        Zone(shapely.box(423100, 6150100, 423400, 6150400).boundary, 9),
    )
    return replace(case, turbine_types=types, layout=layout, exclusions=exclusions, wind=case.wind.changed(shear=0.2))


@pytest.mark.parametrize(
    ("change", "tolerance"),
    [
        (lambda case: case.with_wake(model="jensen", k=0.05, rotor="centre", superposition="linear"), 1e-9),
        (mixed, 1e-9),
        (lambda case: replace(case, boundaries=(Zone(shapely.Point(424000, 6151000), 5, 900),), crs=None), 1e-9),
        (lambda case: replace(case, boundaries=(), climate=read(examples.LIB).value), 1e-6),
        (
            lambda case: replace(
                case, climate=read(text(examples.FLOW_CASES)).value, wind=case.wind.changed(north=None)
            ),
            1e-4,
        ),
        (lambda case: replace(case, climate=read(text(examples.SERIES)).value), 1e-9),
        (lambda case: replace(case, climate=read(examples.TAB).value), 0.01),
    ],
)
def test_an_export_passes_the_validator_and_gives_the_same_yield(change, tolerance, tmp_path):
    case = change(read_case_zip(write_zip(case_files()))).with_settings(integration={})
    (tmp_path / "plant.yaml").write_bytes(write_windio(case))
    windIO.validate(tmp_path / "plant.yaml", "plant/wind_energy_system")
    again = optimizer.load_case(tmp_path / "plant.yaml")
    assert (again.layout.ids, again.crs) == (case.layout.ids, case.crs)
    np.testing.assert_allclose(optimizer.evaluate(again).aep_mwh, optimizer.evaluate(case).aep_mwh, rtol=tolerance)
