import json
from dataclasses import replace

import numpy as np
import pytest
import xarray as xr
import yaml
from typer.testing import CliRunner

import optimizer
from optimizer.cli.app import build_app
from optimizer.energy.farm_model import farm_model
from optimizer.formats.turbines.wake_fields import read_wake_fields
from optimizer.wakes.learning import eddy_viscosity_fields, learn_wake
from optimizer.wakes.table import WakeTable
from tests.optimizer import twin
from tests.optimizer.farms import TABLED, case_of
from tests.optimizer.wakes.fields import DISTANCES_D, RADII_D, fields_csv, gaussian_fields

X, Y = np.tile(np.arange(5) * 420.0, 4), np.repeat(np.arange(4) * 350.0, 5)


def yield_mwh(kind, **wake):
    return float(optimizer.evaluate(case_of(X, Y, kind, **wake)).aep_mwh.sum())


def test_learned_from_eddy_viscosity_it_is_within_2_percent_in_the_field_and_half_a_percent_in_yield():
    given = eddy_viscosity_fields(TABLED, 0.1)
    table, training = learn_wake(TABLED, given)
    held_ms = [row.speed for row in training.held_back]
    assert len(held_ms) > 10
    assert not set(held_ms) & set(training.trained_speeds)
    assert training.far_error_percent < 2
    learned = yield_mwh(replace(TABLED, learned_wake=table), model="learned")
    assert learned == pytest.approx(yield_mwh(TABLED, model="eddy_viscosity"), rel=0.005)


@pytest.fixture(scope="module")
def partly_trained():
    table, training = learn_wake(TABLED, gaussian_fields(np.arange(5, 16.0)))
    return replace(TABLED, learned_wake=table), training


def deficit_behind(kind, speed, distance_d, offset_d):
    case = case_of([0, 80 * distance_d], [0, 80 * offset_d], kind, model="learned", rotor="centre")
    return 1 - farm_model(case).solve(case.layout, 270, speed).speed_ms[0, 1, 0] / speed


def test_the_kernel_gives_the_source_model_at_a_held_back_speed(partly_trained):
    kind, training = partly_trained
    assert [row.speed for row in training.held_back] == [7, 12]
    source = case_of([0], [0], rotor="centre")
    for speed, distance_d, offset_d in [(7, 5, 0), (12, 6.5, 0.4), (12, 15, 1)]:
        expected = twin.deficit(source, twin.curve(TABLED, speed)[1], 80, 70, 80 * distance_d, 80 * offset_d, 80)
        assert deficit_behind(kind, speed, distance_d, offset_d) == pytest.approx(expected, abs=0.005)


def test_outside_its_range_it_follows_the_thrust_and_fades_as_a_far_wake(partly_trained):
    kind, training = partly_trained
    assert any("cover 5 to 15 m/s" in warning for warning in training.warnings)
    thrust_ratio = twin.curve(TABLED, 20)[1] / twin.curve(TABLED, 15)[1]
    assert deficit_behind(kind, 20, 6, 0) == pytest.approx(deficit_behind(kind, 15, 6, 0) * thrust_ratio, rel=1e-4)
    assert deficit_behind(kind, 8, 8 * 20, 0) == pytest.approx(deficit_behind(kind, 8, 20, 0) / 4, rel=0.02)
    assert deficit_behind(kind, 26, 6, 0) == 0


def test_a_held_back_field_does_not_shape_the_model_and_its_error_is_reported(partly_trained):
    spoilt = gaussian_fields(np.arange(5, 16.0))
    spoilt.deficit[2] += 0.05
    table, training = learn_wake(TABLED, spoilt)
    np.testing.assert_array_equal(table.deficit, partly_trained[0].learned_wake.deficit)
    assert training.far_error_percent == pytest.approx(5, abs=0.5)
    assert any("off by 5" in warning for warning in training.warnings)


def test_a_type_with_no_learned_wake_is_named():
    with pytest.raises(optimizer.InputError, match="`tabled` has no learned wake"):
        yield_mwh(TABLED, model="learned")


FIELDS = gaussian_fields(np.arange(4, 10.0))


def netcdf(fields, units="1"):
    axes = {"speed": fields.speed_ms, "distance": ("distance", fields.distance_d, {"units": units})}
    axes["radius"] = ("radius", fields.radius_d, {"units": units})
    dataset = xr.Dataset({"deficit": (("speed", "distance", "radius"), fields.deficit)}, axes)
    return bytes(dataset.transpose("radius", "speed", "distance").to_netcdf(engine="h5netcdf"))


IN_METRES = replace(FIELDS, distance_d=80 * DISTANCES_D, radius_d=80 * RADII_D)
AS_VELOCITY = replace(FIELDS, deficit=(1 - FIELDS.deficit) * FIELDS.speed_ms[:, np.newaxis, np.newaxis])
BOTH_SIDES = WakeTable(
    FIELDS.speed_ms,
    DISTANCES_D,
    np.r_[-RADII_D[:0:-1], RADII_D],
    np.concatenate([FIELDS.deficit[..., :0:-1] - 0.01, FIELDS.deficit + 0.01 * (RADII_D > 0)], axis=2),
)
FILES = {
    "plain": fields_csv(FIELDS),
    "spreadsheet": fields_csv(FIELDS).decode().replace(",", ";").replace(".", ",").upper().encode("utf-16"),
    "metres": fields_csv(IN_METRES, "Speed (m/s),distance (m),radius_m,deficit"),
    "velocity": fields_csv(AS_VELOCITY, "inflow,x/D,r/D,velocity"),
    "both sides": fields_csv(BOTH_SIDES),
    "netcdf": netcdf(FIELDS),
    "netcdf in metres": netcdf(IN_METRES, "m"),
}


@pytest.mark.parametrize("form", FILES)
def test_every_form_of_the_fields_reads_the_same(form):
    read = read_wake_fields(FILES[form], "fields", 80)
    for name in ("speed_ms", "distance_d", "radius_d", "deficit"):
        np.testing.assert_allclose(getattr(read, name), getattr(FIELDS, name), atol=1e-6)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (fields_csv(IN_METRES), "if these are metres"),
        (fields_csv(AS_VELOCITY), "the deficit runs from"),
        (fields_csv(replace(FIELDS, deficit=1 - FIELDS.deficit)), "large even at the fields' edge"),
        (fields_csv(FIELDS).rsplit(b"\n", 2)[0], "not a grid"),
        (b"id,x,y\nT1,0,0\n", "not recognised"),
        (netcdf(FIELDS)[:900], "damaged"),
        (b"", "not recognised"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_fields_that_would_be_misread_are_refused(data, cause):
    with pytest.raises(optimizer.InputError, match=f"^cfd.csv: .*{cause}"):
        read_wake_fields(data, "cfd.csv", 80)


def test_the_command_writes_a_model_that_a_case_file_can_name(tmp_path):
    kind = {
        "diameter": 80,
        "hub_height": 70,
        "rated_kw": 2000,
        "cut_in": 4,
        "rated_speed": 12,
        "cut_out": 25,
        "ct": 0.8,
    }
    case = {"turbine_types": {"one": kind}, "layout": {"turbines": [{"x": 0, "y": 0}, {"x": 400, "y": 0}]}}
    path, runner = tmp_path / "case.yaml", CliRunner()
    path.write_text(yaml.safe_dump(case))
    run = runner.invoke(build_app(), ["learn-wake", str(path), "--out", str(tmp_path / "wake.nc")])
    assert run.exit_code == 0, run.output
    kind["learned_wake"], powers_kw = {"file": "wake.nc"}, []
    for model in ("learned", "eddy_viscosity"):
        path.write_text(yaml.safe_dump(case | {"wake": {"model": model}}))
        run = runner.invoke(build_app(), ["evaluate", str(path), "--direction", "270", "--speed", "9", "--json"])
        powers_kw.append(json.loads(run.stdout)["turbines"][1]["power_kw"])
    assert powers_kw[0] == pytest.approx(powers_kw[1], rel=0.005)
    assert powers_kw[0] < 0.5 * 2000 * (5 / 8) ** 3
