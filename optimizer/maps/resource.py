"""The mean speed and the yield that a lone turbine would have at each place."""

import numpy as np

from optimizer.arrays import Bools, Floats
from optimizer.case import Case
from optimizer.energy.farm_model import FarmModel, farm_model
from optimizer.layout import Layout
from optimizer.maps.layers import GridLayer, grid_over, site_area, usual_turbine
from optimizer.schema import Record

NODES = 180**2
DIRECTION_STEP_DEG = 5.0
_AT_ONCE = 256


class Resource(Record):
    turbine_type: str
    height_m: float
    mean_speed_ms: GridLayer
    gross_aep_mwh: GridLayer


def resource(case: Case) -> Resource:
    name, _, height_m = usual_turbine(case)
    integration = case.settings.integration
    coarser = integration.changed(direction_step=max(integration.direction_step, DIRECTION_STEP_DEG))
    model = farm_model(case.with_wake(model="none", path="straight").with_settings(integration=coarser))
    grid = grid_over(site_area(case), NODES)
    x, y = (axis.ravel() for axis in np.meshgrid(grid.x, grid.y))
    speed_ms, yield_mwh = np.full((2, len(x)), np.nan)
    known = np.flatnonzero(wind_is_known(model, x, y))
    names = [str(number) for number in range(_AT_ONCE)]
    for start in range(0, len(known), _AT_ONCE):
        nodes = known[start : start + _AT_ONCE]
        count = len(nodes)
        lone = Layout.of(x[nodes], y[nodes], ids=names[:count], types=[name] * count, hub_height_m=[height_m] * count)
        energy = model.energy(lone)
        speed_ms[nodes], yield_mwh[nodes] = energy.mean_free_speed_ms, energy.gross_aep_mwh
    return Resource(
        turbine_type=name,
        height_m=height_m,
        mean_speed_ms=GridLayer.of(grid, speed_ms, 2),
        gross_aep_mwh=GridLayer.of(grid, yield_mwh, 0),
    )


def wind_is_known(model: FarmModel, x: Floats, y: Floats) -> Bools:
    """Elsewhere the engine holds the nearest values, which a map must not show as data."""
    known = np.ones(len(x), bool)
    if model.wind.flow:
        known &= model.wind.flow.grid.covers(x, y)
    if model.wind.local:
        known &= model.wind.local.covers(x, y)
    return known
