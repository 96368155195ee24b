"""The cells of direction and speed that a record can fall in, and a farm's power in each.

They are the bins that the yield is integrated over, extended to calms and storms. Power is constant within a cell,
so any number of records costs one solution of the wakes, and their mean tends to exactly the yield's.
"""

from dataclasses import dataclass

import numpy as np

from optimizer.arrays import Bools, Floats
from optimizer.case import Case
from optimizer.energy.farm_model import FarmModel, farm_model
from optimizer.layout import Layout
from optimizer.wind.bins import PointClimate, bin_climate
from optimizer.wind.settings import Integration, SpeedRange

_FINEST_IDLE_STEP_MS = 0.5
_STRONGEST_MS = 70.0
_NEGLIGIBLE = 1e-12


@dataclass(frozen=True, eq=False)
class Cells:
    direction_deg: Floats
    speed_ms: Floats
    edges_ms: Floats | None  # none for a table of single speeds
    probability: Floats  # [direction, speed], summing to 1


def point_climate(case: Case) -> PointClimate:
    """The climate whose directions and speeds the flow cases are labelled with."""
    model = farm_model(case)
    _ = model.bins  # refuses a case with no climate
    climate = model.wind.local.reference if model.wind.local else case.climate
    assert isinstance(climate, PointClimate)
    return climate


def cells_of(case: Case) -> Cells:
    bins = farm_model(case).bins
    if bins.step_ms:
        step_ms = max(bins.step_ms, _FINEST_IDLE_STEP_MS)
        inner_ms = np.append(bins.speed_ms, bins.speed_ms[-1] + bins.step_ms) - bins.step_ms / 2
        low_count = max(int(np.ceil(inner_ms[0] / step_ms)), 0)
        low = _probability(case, inner_ms[0] - low_count * step_ms, step_ms, low_count)
        high = _probability(case, inner_ms[-1], step_ms, max(int((_STRONGEST_MS - inner_ms[-1]) / step_ms), 1))
        high = high[:, : 2 + np.flatnonzero(high.sum(axis=0) > _NEGLIGIBLE).max(initial=-1)]
        below_ms = inner_ms[0] - step_ms * np.arange(low_count, 0, -1)
        above_ms = inner_ms[-1] + step_ms * np.arange(1, high.shape[1] + 1)
        edges_ms = np.concatenate([below_ms, inner_ms, above_ms])
        speed_ms = np.maximum((edges_ms[1:] + edges_ms[:-1]) / 2, 0)
        speed_ms[low_count : low_count + len(bins.speed_ms)] = bins.speed_ms
        probability = np.hstack([low, bins.probability, high])
    else:
        edges_ms, speed_ms = None, np.append(0, bins.speed_ms)
        probability = np.pad(bins.probability, ((0, 0), (1, 0)))
    probability = np.maximum(probability, 0)
    # What a table leaves of the whole time yields nothing, like a calm.
    probability[:, 0] += max(1 - probability.sum(), 0) * bins.frequency / bins.frequency.sum()
    return Cells(bins.direction_deg, speed_ms, edges_ms, probability / probability.sum())


def _probability(case: Case, first_edge_ms: float, step_ms: float, count: int) -> Floats:
    first_ms = first_edge_ms + step_ms / 2
    # Unchecked, since the bin that holds 0 m/s may have its centre below it.
    speeds = SpeedRange.model_construct(start=first_ms, to=first_ms + step_ms * max(count - 1, 0), step=step_ms)
    integration = Integration.model_construct(direction_step=case.settings.integration.direction_step, speeds=speeds)
    return bin_climate(point_climate(case), integration, (0, _STRONGEST_MS)).probability[:, :count]


@dataclass(frozen=True, eq=False)
class Power:
    """Each turbine's power in the cells of `columns`; it is zero in the others."""

    cells: Cells
    columns: slice
    by_turbine_kw: Floats  # [direction, turbine, column]
    counted: Bools

    def turbine_kw(self, turbine: int) -> Floats:
        return self._in_every_cell(self.by_turbine_kw[:, turbine])

    def farm_kw(self) -> Floats:
        return self._in_every_cell(self.counted.astype(float) @ self.by_turbine_kw)

    def _in_every_cell(self, power_kw: Floats) -> Floats:
        whole = np.zeros(self.cells.probability.shape)
        whole[:, self.columns] = power_kw
        return whole


def power_in(cells: Cells, case: Case, layout: Layout, threads: int = 1) -> Power:
    model = farm_model(case)
    running_ms, reach_ms = model.running_speeds_ms(layout), model.bins.step_ms / 2 + 1e-9
    inside = np.flatnonzero(
        (cells.speed_ms > running_ms.min() - reach_ms) & (cells.speed_ms < running_ms.max() + reach_ms)
    )
    columns = slice(inside[0], inside[-1] + 1) if len(inside) else slice(0, 1)
    power_kw = model.solve(layout, cells.direction_deg, cells.speed_ms[columns], threads=threads).power_kw
    if model.wind.local:
        power_kw = _in_own_climates(cells, model, layout, case.hub_heights_m(layout), columns, power_kw)
        columns = slice(None)
    return Power(cells, columns, power_kw, ~layout.neighbour)


def _in_own_climates(
    cells: Cells, model: FarmModel, layout: Layout, hub_height_m: Floats, columns: slice, power_kw: Floats
) -> Floats:
    """Where each turbine has its own Weibulls, a record finds it at the same quantile of its own speeds.

    Its power is weighted by how much more often it meets that direction than the site does, so its mean is its yield's.
    """
    local, bins = model.wind.local, model.bins
    assert local and cells.edges_ms is not None
    frequency, _, shape = local.at(layout.x, layout.y, hub_height_m)
    relative = np.maximum(cells.edges_ms, 0) / local.reference.scale_ms[:, np.newaxis, np.newaxis]
    own_below = np.tensordot(bins.shares, frequency[..., np.newaxis] * -np.expm1(-(relative ** shape[..., None])), 1)
    own_frequency = bins.shares @ frequency  # [row, turbine]
    row_of = bins.row[np.abs((cells.direction_deg[:, None] - bins.direction_deg + 180) % 360 - 180).argmin(axis=1)]
    matched_kw = np.zeros((len(row_of), len(layout), len(cells.speed_ms)))
    for row in np.unique(row_of):
        directions = np.flatnonzero(row_of == row)
        site = cells.probability[directions[0]] / max(cells.probability[directions[0]].sum(), 1e-300)
        site_top = site.cumsum()
        own = own_below[row] / np.maximum(own_frequency[row], 1e-300)[:, np.newaxis]
        own_bottom, own_top = own[:, :-1][:, columns, np.newaxis], own[:, 1:][:, columns, np.newaxis]
        overlap = np.maximum(np.minimum(own_top, site_top) - np.maximum(own_bottom, site_top - site), 0)
        weight = own_frequency[row] / max(float(bins.shares[row] @ bins.sector_frequency), 1e-300)
        blend = overlap / np.maximum(site, _NEGLIGIBLE) * weight[:, np.newaxis, np.newaxis]
        matched_kw[directions] = (power_kw[directions].swapaxes(0, 1) @ blend).swapaxes(0, 1)
    return matched_kw
