import io

import h5py
import numpy as np
import pytest

from optimizer.errors import InputError
from optimizer.formats.geo.flow_netcdf import write_flow_netcdf
from optimizer.formats.geo.placing import Site, place_flow
from optimizer.grid import Grid
from optimizer.terrain.flow_field import FlowField
from tests.optimizer.formats.geo.files import UTM, X0, Y0, flow_csv, flow_dataset, netcdf, read

SOURCES = {
    "CSV": flow_csv,
    "shuffled CSV": lambda: flow_dataset().to_dataframe().sample(frac=1, random_state=1).to_csv(),
    "NetCDF 4": lambda: netcdf(flow_dataset()),
    "NetCDF 3": lambda: netcdf(flow_dataset(), "scipy"),
    "other axes": lambda: netcdf(flow_dataset().transpose().isel(x=[2, 1, 0]).rename(ux="UX", height="z")),
    "one direction": lambda: netcdf(flow_dataset().isel(direction=0)),
    "rows": lambda: netcdf(flow_dataset().to_dataframe().reset_index().to_xarray()),
}


@pytest.mark.parametrize("source", SOURCES)
def test_velocities_become_speed_up_turning_and_inclination(source):
    field = read(SOURCES[source]()).value
    assert field.grid == Grid(X0, Y0, 100, 100, 3, 2)
    assert field.speed_up[0, 1, 0] == pytest.approx(np.hypot(1, 0.1) * np.array([1, 1.1, 1.2]))
    np.testing.assert_allclose(field.turning_deg, np.degrees(np.arctan(0.1)), atol=1e-4)
    np.testing.assert_allclose(field.inclination_deg, np.degrees(np.arctan(0.2)), atol=1e-4)


@pytest.mark.parametrize(
    ("dataset", "cause"),
    [
        (flow_dataset() * 8, "divide ux, uy and uz by the far-field speed"),
        (flow_dataset().assign_coords(direction=[90]), "where the wind comes from"),
        (flow_dataset().assign_coords(x=[0, 100, 500]), "steps in x run from 100 to 400"),
        (flow_dataset().assign_coords(height=[1450, 1500]), "heights are above the ground"),
    ],
)
def test_other_conventions_are_refused_rather_than_misread(dataset, cause):
    with pytest.raises(InputError, match=cause):
        read(netcdf(dataset))


def test_a_node_inside_an_obstacle_is_filled():
    dataset = flow_dataset()
    dataset["ux"][0, 0, 0, 1] = np.nan
    reading = read(netcdf(dataset))
    assert reading.value.speed_up[0, 0, 0, 1] == pytest.approx(np.hypot(1, 0.1) * 1.1, abs=1e-3)
    assert reading.warnings[0].startswith("1 nodes")


def test_directions_turn_with_the_grid_when_the_crs_changes():
    field = place_flow(read(netcdf(flow_dataset()), crs=UTM), Site("EPSG:32633")).value
    assert field.direction_deg[0] == pytest.approx(270 + 6 * np.sin(np.radians(55.05)), abs=0.02)


def test_a_field_reads_back():
    parts = np.random.default_rng(3).uniform([0.5, -30, -20], [1.5, 30, 20], (2, 2, 3, 4, 3)).astype(np.float32)
    field = FlowField(
        Grid(X0, Y0, 25, 40, 4, 3), np.array([5.0, 350]), np.array([10.0, 80]), *np.moveaxis(parts, -1, 0)
    )
    again = read(write_flow_netcdf(field, UTM)).value
    assert again.grid == field.grid
    for name in ("direction_deg", "height_m", "speed_up", "turning_deg", "inclination_deg"):
        np.testing.assert_allclose(getattr(again, name), getattr(field, name), atol=1e-4)


@pytest.mark.parametrize("pointer", ["link", "storage"])
def test_netcdf_that_points_at_other_files_is_refused(pointer, tmp_path):
    buffer = io.BytesIO(netcdf(flow_dataset()))
    with h5py.File(buffer, "a") as file:
        if pointer == "link":
            file["other"] = h5py.ExternalLink(str(tmp_path / "other.nc"), "/ux")
        else:
            file.create_dataset("other", (4,), "f4", external=[(str(tmp_path / "other.bin"), 0, 16)])
    with pytest.raises(InputError, match="never followed"):
        read(buffer.getvalue())
