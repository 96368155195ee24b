"""Where wakes go: along the ground (Feng and Shen 2014) or along pseudo-3D streamlines (Brogna et al. 2020)."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from optimizer.arrays import Floats, Singles
from optimizer.case import Case
from optimizer.grid import Grid, Raster, without_blanks
from optimizer.terrain.background import background_flow, flow_at, hub_levels, level_weights
from optimizer.terrain.flow_field import FlowField
from optimizer.terrain.linear_model import linear_flow
from optimizer.terrain.sampling import Frame, frame_of, heading, singles
from optimizer.terrain.terrain import Terrain
from optimizer.terrain.tracing import NO_GROUND, STEP_M, join_segments, trace_flow, trace_ground
from optimizer.wind.climates import ResourceGrid
from optimizer.wind.sectors import between_sectors

REACH_M = 6000.0  # further on, a wake is so wide and weak that its bends no longer matter
MAX_NODES = 256**2
GROUND_SECTORS = 36
STILL_SPEED_UP = 0.02
FOLLOWED_TURNING_DEG = 75.0  # from here to 90° the flow stops carrying a wake downwind
STEEPEST_INCLINATION_DEG = 75.0
SEA_LEVEL = Raster(Grid(0.0, 0.0, 1.0, 1.0, 1, 1), np.zeros((1, 1), np.float32))


@dataclass(frozen=True, eq=False)
class WakePaths:
    direction_deg: Floats  # far field, from grid north, evenly spaced
    height_m: Floats
    stations: int
    segments: Singles  # [height, sector, row, column, 3]
    frame: Frame
    winds: Floats  # [sector, 2]: east and north parts of the far-field heading
    ground: Singles  # empty where the paths follow it
    ground_frame: Frame
    step_m: float = STEP_M

    def offsets(self, x: ArrayLike, y: ArrayLike, hub_height_m: ArrayLike) -> Floats:
        """`[sector, turbine, station, 4]`; station k lies k × `step_m` downwind of the hub along the far-field wind.

        Channels: offset to the left looking downwind; lift above the surface "ground + hub height"; length along the
        path in three dimensions; and d(offset)/d(downwind).
        """
        hubs = np.empty((np.size(x), 3))
        hubs[:, 0], hubs[:, 1], hubs[:, 2] = x, y, hub_height_m
        if len(self.height_m) == 1:
            return self._at_level(0, hubs)
        below, above, share = level_weights(self.height_m, hubs[:, 2])
        if len(hubs) == 1 and not share[0]:
            return self._at_level(below[0], hubs)
        paths = np.zeros((len(self.winds), len(hubs), self.stations, 4))
        for level in range(len(self.height_m)):
            weight = (below == level) * (1 - share) + (above == level) * share
            if (near := weight > 0).any():
                paths[:, near] += weight[near, None, None] * self._at_level(level, hubs[near])
        return paths

    def _at_level(self, level: int, hubs: Floats) -> Floats:
        paths = np.empty((len(self.winds), len(hubs), self.stations, 4))
        join_segments(self.segments[level], self.frame, self.winds, self.ground, self.ground_frame, hubs, paths)
        return paths


def wake_paths(case: Case) -> WakePaths | None:
    """The paths that the case's `wake.path` asks for; None where every wake is a straight line."""
    path = case.settings.wake.path
    if path == "straight":
        return None
    if path == "streamline" and (found := streamline_paths(case)):
        return found
    return _along_ground(case.terrain.elevation) if case.terrain.has_relief else None


def streamline_paths(case: Case) -> WakePaths | None:
    """None where the background flow does not bend."""
    field = background_flow(case)
    if field is None or (field.linear and not case.terrain.has_relief):
        return None
    ground, lifted = case.terrain.elevation, True
    if isinstance(case.climate, ResourceGrid) and not field.linear and field is not case.flow:
        # The grid's inclinations belong to its own hills, which the case need not have as its terrain.
        ground = ground or _ground_of(case.climate)
        lifted = ground is not None and case.climate.inclination_deg is not None
    return _along_flow(field, ground or SEA_LEVEL, hub_levels(case), lifted)


@lru_cache(maxsize=4)
def _ground_of(climate: ResourceGrid) -> Raster | None:
    return None if climate.elevation_m is None else Raster(climate.grid, singles(without_blanks(climate.elevation_m)))


@lru_cache(maxsize=4)
def _along_ground(ground: Raster) -> WakePaths:
    nodes = _seed_grid(ground.grid)
    directions = np.arange(GROUND_SECTORS, dtype=float) * (360 / GROUND_SECTORS)
    segments = np.zeros((1, len(directions), nodes.ny, nodes.nx, 3), np.float32)
    return _finished(directions, np.ones(1), segments, nodes, ground, lifted=False)


@lru_cache(maxsize=4)
def _along_flow(field: FlowField, ground: Raster, levels_m: tuple[float, ...], lifted: bool) -> WakePaths:
    nodes, directions = _seed_grid(field.grid), _even_directions(field.direction_deg)
    segments = np.zeros((len(levels_m), len(directions), nodes.ny, nodes.nx, 3), np.float32)
    for sector, wind in enumerate(zip(*heading(directions), strict=True)):
        for level, height in enumerate(levels_m):
            drift, climb = _slopes(field, directions[sector], height)
            trace_flow(
                drift, climb * np.float32(lifted), frame_of(field.grid), nodes.x, nodes.y, wind, segments[level, sector]
            )
    return _finished(directions, np.array(levels_m), segments, nodes, ground, lifted=lifted)


def _finished(
    directions: Floats, levels_m: Floats, segments: Singles, nodes: Grid, ground: Raster, *, lifted: bool
) -> WakePaths:
    elevation, frame = singles(ground.values), frame_of(ground.grid)
    winds = np.column_stack(heading(directions))
    if not lifted:
        for level, sector in np.ndindex(segments.shape[:2]):
            trace_ground(elevation, frame, nodes.x, nodes.y, tuple(winds[sector]), segments[level, sector])
    diagonal_m = math.hypot(nodes.nx * nodes.dx, nodes.ny * nodes.dy)
    stations = math.ceil(min(REACH_M, diagonal_m) / STEP_M - 1e-6) + 2
    under = elevation if lifted else NO_GROUND
    return WakePaths(directions, levels_m, stations, segments, frame_of(nodes), winds, under, frame)


def _seed_grid(grid: Grid) -> Grid:
    """Even seeds over the whole grid, half a step apart if that does not make too many."""
    width, depth = max((grid.nx - 1) * grid.dx, STEP_M), max((grid.ny - 1) * grid.dy, STEP_M)
    spacing = max(STEP_M / 2, math.sqrt(width * depth / MAX_NODES))
    nx, ny = (math.ceil(side / spacing - 1e-6) + 1 for side in (width, depth))
    return Grid(grid.x0, grid.y0, width / (nx - 1), depth / (ny - 1), nx, ny)


def _even_directions(direction_deg: Floats) -> Floats:
    """The field's own sectors if they are even; otherwise the fewest even ones that include them, or 72."""
    for count in range(len(direction_deg), 73):
        index = (direction_deg - direction_deg[0]) * count / 360
        if np.allclose(index, np.round(index), atol=1e-3):
            break
    else:
        count = 72
    return direction_deg[0] + np.arange(count) * (360 / count)


def _slopes(field: FlowField, direction_deg: float, height_m: float) -> tuple[Singles, Singles]:
    """Leftward and upward metres of a streamline for each metre downwind.

    A streamline ends in still air, and where it turns back on itself as every closed loop must. Both slopes fade to
    zero there, so a wake crosses such a place level and with the far-field wind.
    """
    before, after, turn = between_sectors(field.direction_deg, np.array(direction_deg))
    below, above, up = level_weights(field.height_m, height_m)
    corners = [
        (sector, level, np.float32(a * b))
        for sector, a in ((before, 1 - turn), (after, turn))
        for level, b in ((below, 1 - up), (above, up))
        if a * b > 1e-9
    ]

    def layer(values: Singles) -> Singles:
        return singles(np.sum([weight * values[sector, level] for sector, level, weight in corners], axis=0))

    turning = layer(field.turning_deg)
    turning -= 360 * np.round(turning / 360)
    moving = np.clip(layer(field.speed_up) / STILL_SPEED_UP - 1, 0, 1)
    followed = moving * np.clip((90 - np.abs(turning)) / (90 - FOLLOWED_TURNING_DEG), 0, 1)
    angle = np.radians(np.clip(turning, -FOLLOWED_TURNING_DEG, FOLLOWED_TURNING_DEG))
    inclination = np.radians(np.clip(layer(field.inclination_deg), -STEEPEST_INCLINATION_DEG, STEEPEST_INCLINATION_DEG))
    return singles(-followed * np.tan(angle)), singles(followed * np.tan(inclination) / np.cos(angle))


def warm_up() -> None:
    grid = Grid(0.0, 0.0, 100.0, 100.0, 4, 4)
    hill = Raster(grid, np.eye(4, dtype=np.float32) + 1)
    field = linear_flow(Terrain(hill, roughness_map=hill), [100.0], 12)
    _along_flow(field, hill, (100.0,), False).offsets([0.0], [0.0], [100.0])
    flow_at(field, 0.0, 0.0, 100.0)
