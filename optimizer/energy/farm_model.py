"""A case made ready for any layout: the one way into the wake kernels."""

import math
from collections import OrderedDict
from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property, partial
from threading import Lock
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from optimizer.arrays import Bools, Floats, Ints
from optimizer.case import Case
from optimizer.errors import InputError
from optimizer.lanes import padded
from optimizer.layout import Layout
from optimizer.terrain.background import hub_levels
from optimizer.threads import share_out
from optimizer.turbines.turbine_type import MAX_CURVE_SPEED_MS
from optimizer.wakes.assembly import FarmAssembly
from optimizer.wakes.casting import zero_blocks
from optimizer.wakes.farm import TURBINE, Farm
from optimizer.wakes.field import WakeTubes, add_wakes, wake_tubes
from optimizer.wakes.geometry import find_pairs
from optimizer.wakes.solver import GROSS_KW, LOST_MS, WAKED_KW, Solution, Winds, solve_directions
from optimizer.wind.bins import PointClimate, WindBins, bin_climate, weibull_mean_ms, weibull_probability
from optimizer.wind.hub_wind import Bearings, HubWind

MWH_A_YEAR_PER_KW = 8.76
_ALL_RUN = np.zeros((0, 0, 0), bool)
_NOT_KEPT = np.zeros((0, 0, 0))


@dataclass(frozen=True, eq=False)
class Energy:
    """Arrays hold every turbine, neighbours too; the totals leave neighbours out."""

    by_direction_mwh: Floats  # [direction, turbine]
    gross_by_direction_mwh: Floats
    mean_free_speed_ms: Floats
    weighted_lost_ms: Floats  # [direction, turbine]: the speed lost to wakes, weighted like the yield
    counted: Bools

    @cached_property
    def aep_mwh(self) -> Floats:
        return self.by_direction_mwh.sum(axis=0)

    @cached_property
    def gross_aep_mwh(self) -> Floats:
        return self.gross_by_direction_mwh.sum(axis=0)

    @property
    def mean_speed_ms(self) -> Floats:
        return self.mean_free_speed_ms - self.weighted_lost_ms.sum(axis=0) / MWH_A_YEAR_PER_KW

    @property
    def total_mwh(self) -> float:
        return float(self.aep_mwh[self.counted].sum())


@dataclass(frozen=True, eq=False)
class FlowCases:
    """Each array is [direction, turbine, speed]."""

    free_speed_ms: Floats
    speed_ms: Floats
    power_kw: Floats


@dataclass(frozen=True, eq=False)
class Pairs:
    """The pairs that can interact in one direction, in the order of their sources."""

    order: Ints  # the turbines, upwind first
    source: Ints
    target: Ints
    distance_m: Floats  # along the wake
    lateral_m: Floats  # the target's hub, to the left of the wake's centre line when looking downwind
    vertical_m: Floats  # and above it


class FarmModel:
    """Directions are the climate's labels, and speeds are at its height and mast. Threads may share a model."""

    def __init__(self, case: Case) -> None:
        self._climate, self._integration = case.climate, case.settings.integration
        self.assembly = FarmAssembly(case)
        self.wind = HubWind(case, _convergence_point(case), self.assembly.types[0].hub_height_m)
        self._useful_ms = self._useful_speeds_ms(case)
        self._last_winds: tuple[bytes, tuple[Winds, Floats]] | None = None

    @cached_property
    def bins(self) -> WindBins:
        climate = self.wind.local.reference if self.wind.local else self._climate
        if not isinstance(climate, PointClimate):
            raise InputError("there is no wind climate yet", place="wind")
        return bin_climate(climate, self._integration, self._useful_ms)

    @cached_property
    def _bearings(self) -> Bearings:
        return self.wind.bearings(self.bins.direction_deg)

    def farm(self, layout: Layout) -> Farm:
        return self.assembly.farm(layout)

    def grid_direction_deg(self, direction_deg: ArrayLike) -> Floats:
        """The far-field direction from grid north."""
        return self.wind.bearings(_floats(direction_deg)).grid_direction_deg.reshape(np.shape(direction_deg))

    def speed_ratio(self, x: ArrayLike, y: ArrayLike, height_m: ArrayLike, direction_deg: ArrayLike) -> Floats:
        """Free speed over the climate's, [direction, point]."""
        x, y, height_m = np.broadcast_arrays(_floats(x), _floats(y), _floats(height_m))
        bearings = self.wind.bearings(_floats(direction_deg))
        ratio = self.wind.speed_ratio(np.array(x), np.array(y), np.array(height_m), bearings)
        return np.array(np.broadcast_to(ratio, (len(bearings.direction_deg), len(x))), order="C")

    def probability(self, layout: Layout) -> Floats:
        """[direction, turbine, speed]; the turbine axis has length 1 unless each has its own climate."""
        return self._weights(self.assembly.turbines(layout))[0][self.bins.row]

    def mean_free_speed_ms(self, layout: Layout) -> Floats:
        return self.winds(self.assembly.turbines(layout))[1]

    def running_speeds_ms(self, layout: Layout) -> Floats:
        """The bins' speeds at which some turbine can run."""
        winds = self.winds(self.assembly.turbines(layout))[0]
        return winds.speed_ms[0, : winds.speed_count]

    def bin_speed_ratio(self, turbines: NDArray[Any]) -> Floats:
        """`speed_ratio` of `TURBINE` records in the bins' directions; one row if no direction differs."""
        return self.wind.speed_ratio(*_hubs(turbines), self._bearings)

    def winds(self, turbines: NDArray[Any], every_speed: bool = False) -> tuple[Winds, Floats]:
        """The climate at these turbines as the solver reads it, and their mean free speeds."""
        ratio = self.bin_speed_ratio(turbines)
        weight, speed_sum_ms = self._weights(turbines)
        chosen = slice(None) if every_speed else self._running_span(turbines, ratio)
        speed_ms = self.bins.speed_ms[np.newaxis, chosen]
        grid_deg, count = self._bearings.grid_direction_deg, speed_ms.shape[1]
        winds = Winds(grid_deg, _in_blocks(speed_ms), count, ratio, _in_blocks(weight[..., chosen]), self.bins.row)
        by_direction_ms = speed_sum_ms[self.bins.row]
        mean_ms = by_direction_ms.sum(axis=0) * ratio[0] if len(ratio) == 1 else (by_direction_ms * ratio).sum(axis=0)
        return winds, mean_ms / self.bins.frequency.sum()

    def energy(self, layout: Layout, threads: int = 1) -> Energy:
        farm = self.farm(layout)
        winds, mean_free_ms = self._yearly_winds(farm.turbines)
        weighted = _solved(farm, winds, _ALL_RUN, threads, keep=False).weighted
        lost_ms = weighted[LOST_MS]
        return Energy(weighted[WAKED_KW], weighted[GROSS_KW], mean_free_ms.copy(), lost_ms, ~layout.neighbour)

    def _yearly_winds(self, turbines: NDArray[Any]) -> tuple[Winds, Floats]:
        """`winds`, weighted so that kW sum to MWh a year. On flat ground they outlast a change of positions."""
        key = b"".join(turbines[name].tobytes() for name in ("kind", "hub_height_m", "speed_scale"))
        last = self._last_winds
        if last and last[0] == key and not (self.wind.flow or self.wind.local):
            return last[1]
        winds, mean_free_ms = self.winds(turbines)
        winds.weight[...] *= MWH_A_YEAR_PER_KW
        self._last_winds = key, (winds, mean_free_ms)
        return winds, mean_free_ms

    def solve(
        self,
        layout: Layout,
        direction_deg: ArrayLike,
        speed_ms: ArrayLike,
        running: ArrayLike | None = None,
        threads: int = 1,
    ) -> FlowCases:
        """`speed_ms` is [speed] or [direction, speed]; `running` is [turbine] or [direction, turbine, speed]."""
        farm, bearings = self.farm(layout), self.wind.bearings(_floats(direction_deg))
        speeds_ms, directions = np.atleast_2d(np.asarray(speed_ms, float)), len(bearings.direction_deg)
        if not (np.isfinite(bearings.direction_deg).all() and np.isfinite(speeds_ms).all() and (speeds_ms >= 0).all()):
            raise InputError("a flow case needs a direction and a speed that is not negative")
        shape = (directions, len(layout), speeds_ms.shape[1])
        ratio = self.wind.speed_ratio(*_hubs(farm.turbines), bearings)
        free_ms = np.array(np.broadcast_to(ratio[:, :, np.newaxis] * speeds_ms[:, np.newaxis], shape), order="C")
        on = _ALL_RUN
        if running is not None:
            on = np.asarray(running, bool)
            on = np.array(np.broadcast_to(on[:, np.newaxis] if on.ndim == 1 else on, shape), order="C")
        no_weight, rows = np.zeros((1, 1, padded(shape[2]))), np.zeros(directions, np.int64)
        winds = Winds(bearings.grid_direction_deg, _in_blocks(speeds_ms), shape[2], ratio, no_weight, rows)
        solution = _solved(farm, winds, on, threads, keep=True)
        return FlowCases(free_ms, solution.speed_ms, solution.power_kw)

    def pairs(self, layout: Layout, direction_deg: float) -> Pairs:
        order, ends, places_m = find_pairs(self.farm(layout), float(self.grid_direction_deg(direction_deg)))
        return Pairs(order, *ends.T.copy(), *places_m.T.copy())

    def speed_at(
        self, layout: Layout, direction_deg: float, speed_ms: float, x: ArrayLike, y: ArrayLike, height_m: ArrayLike
    ) -> tuple[Floats, Floats]:
        """Free and waked speed at points above the ground, in the shape of `x`."""
        points = np.zeros(np.size(x), TURBINE)
        points["hub_height_m"] = _floats(height_m)
        self.assembly.place(points, _floats(x), _floats(y))
        free_ms = speed_ms * self.speed_ratio(*_hubs(points), direction_deg)[0]
        waked_ms = free_ms.copy()
        add_wakes(*self._sources(layout, direction_deg, speed_ms), points, waked_ms)
        return free_ms.reshape(np.shape(x)), waked_ms.reshape(np.shape(x))

    def wake_tubes(
        self, layout: Layout, direction_deg: float, speed_ms: float, length_d: float = 15.0, stations: int = 31
    ) -> WakeTubes:
        farm, grid_deg, _, thrust_speed_ms = self._sources(layout, direction_deg, speed_ms)
        return wake_tubes(farm, grid_deg, thrust_speed_ms, np.linspace(0, length_d, stations))

    def _sources(self, layout: Layout, direction_deg: float, speed_ms: float) -> tuple[Farm, float, Floats, Floats]:
        """The farm, the far-field direction, and each turbine's free speed and the speed of its thrust."""
        farm, flow = self.farm(layout), self.solve(layout, direction_deg, speed_ms)
        thrust_speed_ms = flow.free_speed_ms if farm.wake.thrust_when_free else flow.speed_ms
        return farm, float(self.grid_direction_deg(direction_deg)), flow.free_speed_ms.ravel(), thrust_speed_ms.ravel()

    def _weights(self, turbines: NDArray[Any]) -> tuple[Floats, Floats]:
        """Probability [row, turbine|1, speed], and probability times the climate's speed over all speeds."""
        bins, local = self.bins, self.wind.local
        if local is None:
            speed_sum_ms = bins.shares @ (bins.sector_frequency * bins.sector_mean_ms)
            return bins.row_probability[:, np.newaxis], speed_sum_ms[:, np.newaxis]
        frequency, _, shape = local.at(*_hubs(turbines))
        scale_ms = local.reference.scale_ms[:, np.newaxis]  # the local A is in the speed ratio
        by_sector = frequency[..., np.newaxis] * weibull_probability(bins.speed_ms, bins.step_ms, scale_ms, shape)
        return np.tensordot(bins.shares, by_sector, 1), bins.shares @ (frequency * weibull_mean_ms(scale_ms, shape))

    def _running_span(self, turbines: NDArray[Any], ratio: Floats) -> slice:
        """Leave out the speeds at which every turbine stands still."""
        curves, scaled = self.assembly.curves, np.maximum(ratio * turbines["speed_scale"], 1e-9)
        speed_ms = self.bins.speed_ms
        lowest_ms = (curves.first_speed_ms[turbines["kind"]] / scaled.max(axis=0)).min(initial=np.inf)
        highest_ms = (curves.last_speed_ms[turbines["kind"]] / scaled.min(axis=0)).max(initial=0)
        useful = np.flatnonzero((speed_ms >= lowest_ms - 1e-6) & (speed_ms <= highest_ms + 1e-6))
        return slice(useful[0], useful[-1] + 1) if len(useful) else slice(0, 1)

    def _useful_speeds_ms(self, case: Case) -> tuple[float, float]:
        """The climate's speeds at which a turbine can run somewhere on the site."""
        if self.wind.flow or self.wind.local or case.settings.air_density == "auto":
            return 0.0, MAX_CURVE_SPEED_MS
        kinds = [(name, height_m) for name in case.turbine_types for height_m in (np.nan, *_hub_heights_m(case))]
        names, heights_m = zip(*kinds, strict=True)
        origin = np.zeros(len(kinds))
        turbines = self.assembly.turbines(Layout.of(origin, origin, types=names, hub_height_m=heights_m))
        scaled = self.wind.speed_ratio(*_hubs(turbines), self.wind.bearings(origin[:1]))[0] * turbines["speed_scale"]
        curves, kind = self.assembly.curves, turbines["kind"]
        return (curves.first_speed_ms[kind] / scaled).min(), (curves.last_speed_ms[kind] / scaled).max()


def _floats(values: ArrayLike) -> Floats:
    return np.array(values, float).ravel()


def _hubs(turbines: NDArray[Any]) -> tuple[Floats, Floats, Floats]:
    return turbines["x"].copy(), turbines["y"].copy(), turbines["hub_height_m"].copy()


def _in_blocks(by_speed: Floats) -> Floats:
    shape = (*by_speed.shape[:-1], padded(by_speed.shape[-1]))
    blocks = zero_blocks(math.prod(shape)).reshape(shape)
    blocks[..., : by_speed.shape[-1]] = by_speed
    return blocks


def _solved(farm: Farm, winds: Winds, running: Bools, threads: int, *, keep: bool) -> Solution:
    shape = (len(winds.grid_direction_deg), len(farm.turbines))
    kept = [np.empty((*shape, winds.speed_count)) if keep else _NOT_KEPT for _ in range(2)]
    solution = Solution(np.empty((3, *shape)), *kept)
    share_out(partial(solve_directions, farm, winds, running, solution), shape[0], threads)
    return solution


def _hub_heights_m(case: Case) -> tuple[float, ...]:
    """The least and greatest that the layout sets itself."""
    own_m = case.layout.hub_height_m[~np.isnan(case.layout.hub_height_m)]
    return (float(own_m.min()), float(own_m.max())) if len(own_m) else ()


def _convergence_point(case: Case) -> tuple[float, float] | None:
    """The middle of the site, chosen so that moving a turbine does not turn the wind."""
    if case.crs is None or case.wind.north == "grid":
        return None
    if case.boundaries:
        bounds = np.array([zone.geometry.bounds for zone in case.boundaries])
        x, y = (bounds[:, :2].min(axis=0) + bounds[:, 2:].max(axis=0)) / 2
    elif len(case.layout):
        x, y = round(case.layout.x.mean(), -3), round(case.layout.y.mean(), -3)
    elif case.terrain.elevation:
        x, y = case.terrain.elevation.grid.x.mean(), case.terrain.elevation.grid.y.mean()
    else:
        return None
    return round(float(x)), round(float(y))


_KEPT_MODELS = 8
_models: OrderedDict[Hashable, FarmModel] = OrderedDict()
_models_lock = Lock()


def farm_model(case: Case) -> FarmModel:
    """The case's model. Cases that differ only in positions, limits, losses or prices share one."""
    settings, terrain = case.settings, case.terrain
    key = (
        (tuple(case.turbine_types.items()), _hub_heights_m(case), hub_levels(case), case.crs, _convergence_point(case)),
        (case.climate, case.wind, case.flow, terrain.elevation, terrain.roughness_m, terrain.roughness_map),
        (settings.wake, settings.integration, settings.air_density, settings.flow_sectors),
    )
    with _models_lock:
        model = _models.pop(key, None)
        if model:
            _models[key] = model
            return model
    model = FarmModel(case)
    with _models_lock:
        _models[key] = model
        if len(_models) > _KEPT_MODELS:
            _models.popitem(last=False)
    return model
