"""The `flow` calculation."""

import numpy as np

from optimizer.calculations.flow import FlowAtPoints, FlowOptions, FlowPoint
from optimizer.case import Case
from optimizer.crs import grid_convergence_deg
from optimizer.errors import InputError
from optimizer.layout import Layout, named_few
from optimizer.monitor import Monitor
from optimizer.terrain.background import (
    background_flow,
    cached_linear_flow,
    flow_from,
    heights_in_use,
    uses_linear_model,
)
from optimizer.terrain.flow_field import FlowField
from optimizer.terrain.siting import elevation_m, flow_warnings, rix_percent, slope_deg
from optimizer.wind.climates import ResourceGrid, ResourcePoints


def flow_at_points(case: Case, options: FlowOptions, monitor: Monitor) -> FlowAtPoints:
    points, warnings = _places(case, options), list(case.warnings)
    x, y, height_m = points.x, points.y, np.full(len(points), options.height)
    field: FlowField | None
    if uses_linear_model(case) and options.height not in heights_in_use(case):
        field = cached_linear_flow(case.terrain, (options.height,), case.settings.flow_sectors, monitor)
    else:
        field = background_flow(case, monitor)
    rix, flow = rix_percent(case.terrain, x, y), (np.ones(len(x)), np.zeros(len(x)), np.zeros(len(x)))
    if field is not None:
        if (outside := ~field.grid.covers(x, y)).all():
            west, south, east, north = field.grid.bounds
            raise InputError(
                f"the flow covers x {west:,.0f} to {east:,.0f} and y {south:,.0f} to {north:,.0f}, "
                f"which leaves out every point ({named_few(points.ids, outside)})",
                place="points",
            )
        direction_deg = options.direction
        if case.crs is not None and case.wind.north != "grid":
            direction_deg -= float(grid_convergence_deg(case.crs, field.grid.x.mean(), field.grid.y.mean()))
        flow = flow_from(field, direction_deg, x, y, height_m)
        warnings += flow_warnings(field, case.terrain, points, height_m, rix)
    if isinstance(case.climate, ResourceGrid | ResourcePoints):
        warnings.append("The wind resource already includes the terrain, so yields do not use these speed-ups.")
    columns = np.array([x, y, elevation_m(case, x, y), *flow, slope_deg(case.terrain, x, y), rix])
    rows = [
        FlowPoint(**dict(zip(FlowPoint.model_fields, (name, *values), strict=True)))
        for name, values in zip(points.ids, columns.T.tolist(), strict=True)
    ]
    return FlowAtPoints(direction=options.direction, height=options.height, points=rows, warnings=warnings)


def _places(case: Case, options: FlowOptions) -> Layout:
    if options.points:
        ids, x, y = zip(*((point.id, point.x, point.y) for point in options.points), strict=True)
        return Layout.of(x, y, ids=ids)
    if not len(case.layout):
        raise InputError("give some points, since the case has no turbines", place="points")
    return case.layout
