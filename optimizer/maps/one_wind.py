"""The farm in one wind: the waked speed around it, the streamlines, and each turbine with its wake."""

import numpy as np
from pydantic import Field

from optimizer.case import Case
from optimizer.energy.farm_model import farm_model
from optimizer.maps.layers import GridLayer, grid_over, site_area, usual_turbine
from optimizer.maps.resource import wind_is_known
from optimizer.maps.streamlines import streamlines
from optimizer.schema import Record, Strict
from optimizer.terrain.background import background_flow, flow_from

NODES = 280**2
MOST_PAIRS = 2e7  # of a turbine and a node: large farms get a coarser picture, not a slower one
TUBE_LENGTH_D = 16.0

Point = list[float]


class WindCase(Strict):
    direction: float = Field(ge=-360, le=720, description="Where the wind comes from, degrees.")
    speed: float = Field(ge=0, le=100, description="Its speed at the climate's height and mast, m/s.")


class WindField(Record):
    direction: float
    speed: float
    height_m: float
    power_kw: float
    unwaked_power_kw: float
    speed_ms: GridLayer = Field(description="At `height_m` above the ground, with the wakes.")
    wake_loss_percent: GridLayer = Field(description="What the wakes take from the free speed there.")
    streamlines: list[list[Point]] = Field(description="Each a list of x, y and altitude, running downwind.")


class WakeTube(Record):
    centre: list[Point] = Field(description="x, y and altitude, from the hub downwind.")
    radius_m: list[float]
    deficit: list[float] = Field(description="The share of the speed that is lost on the centre line.")


class SceneTurbine(Record):
    id: str
    x: float
    y: float
    elevation_m: float
    hub_height_m: float
    diameter_m: float
    neighbour: bool
    facing_deg: float = Field(description="Where the wind at its hub comes from, from grid north.")
    free_speed_ms: float
    speed_ms: float
    power_kw: float
    wake: WakeTube | None = Field(description="None while it casts no wake.")


class Scene(Record):
    direction: float
    speed: float
    turbines: list[SceneTurbine]


def wind_field(case: Case, wind: WindCase) -> WindField:
    model, layout, area = farm_model(case), case.layout, site_area(case)
    height_m = usual_turbine(case)[2]
    grid = grid_over(area, int(min(NODES, MOST_PAIRS / max(len(layout), 1))))
    x, y = (axis.ravel() for axis in np.meshgrid(grid.x, grid.y))
    free_ms, waked_ms = model.speed_at(layout, wind.direction, wind.speed, x, y, height_m)
    waked_ms[~wind_is_known(model, x, y)] = np.nan
    lines = streamlines(case, area, float(model.grid_direction_deg(wind.direction)), height_m)
    waked_kw, unwaked_kw = (
        float(farm_model(variant).solve(layout, wind.direction, wind.speed).power_kw[0, ~layout.neighbour].sum())
        for variant in (case, case.with_wake(model="none", path="straight"))
    )
    return WindField(
        direction=wind.direction,
        speed=wind.speed,
        height_m=height_m,
        power_kw=waked_kw,
        unwaked_power_kw=unwaked_kw,
        speed_ms=GridLayer.of(grid, waked_ms, 2),
        wake_loss_percent=GridLayer.of(grid, 100 * (free_ms - waked_ms) / np.maximum(free_ms, 1e-9), 1),
        streamlines=[line.round(1).tolist() for line in lines],
    )


def scene(case: Case, wind: WindCase) -> Scene:
    model, layout = farm_model(case), case.layout
    flow = model.solve(layout, wind.direction, wind.speed)
    tubes = model.wake_tubes(layout, wind.direction, wind.speed, TUBE_LENGTH_D, 33 if len(layout) <= 200 else 9)
    hubs_m, diameters_m = case.hub_heights_m(layout), case.diameters_m(layout)
    far_deg = float(model.grid_direction_deg(wind.direction))
    field = background_flow(case)
    turning_deg = flow_from(field, far_deg, layout.x, layout.y, hubs_m)[1] if field else np.zeros(len(layout))
    centres = np.dstack([tubes.x, tubes.y, tubes.z]).round(1)

    def tube(row: int) -> WakeTube | None:
        if not tubes.deficit[row].any():
            return None
        radius_m, deficit = tubes.radius_m[row].round(1), tubes.deficit[row].round(3)
        return WakeTube(centre=centres[row].tolist(), radius_m=radius_m.tolist(), deficit=deficit.tolist())

    turbines = [
        SceneTurbine(
            id=name,
            x=layout.x[row],
            y=layout.y[row],
            elevation_m=tubes.z[row, 0] - hubs_m[row],
            hub_height_m=hubs_m[row],
            diameter_m=diameters_m[row],
            neighbour=bool(layout.neighbour[row]),
            facing_deg=(far_deg + turning_deg[row]) % 360,
            free_speed_ms=flow.free_speed_ms[0, row, 0],
            speed_ms=flow.speed_ms[0, row, 0],
            power_kw=flow.power_kw[0, row, 0],
            wake=tube(row),
        )
        for row, name in enumerate(layout.ids)
    ]
    return Scene(direction=wind.direction, speed=wind.speed, turbines=turbines)
