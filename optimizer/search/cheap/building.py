"""Builds the cheap model from the engine's arrays, for any wake model, climate and terrain."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
import shapely

from optimizer.arrays import Floats, Ints, Singles
from optimizer.energy.farm_model import FarmModel, farm_model
from optimizer.grid import Grid
from optimizer.layout import Layout
from optimizer.search.buildable import land_with_data, nodes_over
from optimizer.search.cheap.model import DISTANCES, STATIONS, CheapModel, Fans, Nodes
from optimizer.search.cheap.sampling import sample_curves, sample_fan
from optimizer.search.cheap.worth import Worth, worth_at
from optimizer.search.objectives import Outline
from optimizer.search.problem import Problem
from optimizer.terrain.wake_paths import WakePaths, wake_paths
from optimizer.wakes.farm import Farm
from optimizer.wind.climates import ResourceGrid

MAX_KINDS = 4  # beyond this, turbines of one type are taken at their mean hub height
MAX_GROUPS = 36
SITE_NODES, LOCAL_CLIMATE_NODES, BEND_NODES = 30_000, 5_000, 1_200
NODES_AT_ONCE = 500
DIRECTION_COUNTS = (72, 90, 120, 180, 360)
STEP_IN_HALF_WIDTHS = 0.45  # coarser directions would let turbines hide between them


@dataclass(frozen=True, eq=False)
class _Compass:
    first_deg: float
    group: Ints
    share: Floats
    mix: Floats  # [group, the outline's direction]


def cheap_model(problem: Problem, outline: Outline, pulse: Callable[[], object] = bool) -> CheapModel:
    """`pulse` is called between steps, and may raise to end the work."""
    case, engine = outline.case, farm_model(outline.case)
    kind, probes = _kinds(problem)
    farm, usual = engine.farm(probes), outline.weight(probes).mean(axis=1)
    ratio = engine.speed_ratio(probes.x, probes.y, probes.hub_height_m, outline.direction_deg)
    typical_ms = [_typical_speed_ms(farm, k, outline, usual, ratio[:, k]) for k in range(len(probes))]
    same = not (engine.wind.flow or engine.wind.local or case.terrain.has_relief)

    scale_m = 10 * problem.diameter_m
    mover = kind[np.argmax(problem.movable)]
    far_rad = sample_fan(farm, mover, mover, typical_ms[mover], scale_m, 3e-4)[0][DISTANCES // 4, 0]
    step_deg = STEP_IN_HALF_WIDTHS * np.degrees(far_rad) / (2 if outline.worst_only else 1) or 360
    compass = _compass(engine, outline.direction_deg, usual.sum(axis=1), step_deg, 720 if same else MAX_GROUPS)
    fans = _fans(farm, typical_ms, scale_m, len(compass.group))

    worth = Worth(outline, compass.mix, probes, typical_ms, same)
    budget = LOCAL_CLIMATE_NODES if engine.wind.local else SITE_NODES
    site = _nodes(problem, kind, probes, 1 if same else budget, worth.at, pulse)
    paths = None if same or case.settings.wake.model == "none" else wake_paths(case)
    last_m = min(problem.extent_m, (paths.stations - 1) * paths.step_m) if paths else 1.0
    bends = _nodes(problem, kind, probes, BEND_NODES if paths else 1, lambda at, _: _bends(paths, at, last_m), pulse)
    return CheapModel(
        float(np.radians(compass.first_deg)),
        compass.group,
        compass.share,
        kind,
        ~problem.slots.neighbour,
        problem.movable,
        same,
        same and len(probes) == 1,
        fans,
        site,
        bends,
        float(np.radians(paths.direction_deg[0])) if paths else 0.0,
        float(last_m),
    )


def _kinds(problem: Problem) -> tuple[Ints, Layout]:
    """Each slot's kind, and one turbine of each kind in the middle of the site."""
    case, slots = problem.case, problem.slots
    names, height_m = [case.type_name(name) for name in slots.types], case.hub_heights_m(slots)
    keys: list[tuple[str, float]] = list(zip(names, height_m.tolist(), strict=True))
    if len(set(keys)) > MAX_KINDS:
        means_m = {name: float(height_m[np.array(names) == name].mean()) for name in set(names)}
        keys = [(name, means_m[name]) for name in names]
    kinds, point = sorted(set(keys)), problem.area.representative_point()
    types, heights_m = zip(*kinds, strict=True)
    probes = Layout.of([point.x] * len(kinds), [point.y] * len(kinds), types=types, hub_height_m=heights_m)
    return np.array([kinds.index(key) for key in keys], np.int64), probes


def _typical_speed_ms(farm: Farm, turbine: int, outline: Outline, weight: Floats, ratio: Floats) -> float:
    """The free speed below which half of the wake losses arise."""
    speed_ms = outline.speed_ms * np.average(ratio, weights=weight.sum(axis=1) + 1e-300)
    drop = worth_at(farm, turbine, speed_ms, outline) - worth_at(farm, turbine, 0.8 * speed_ms, outline)
    losses = weight.sum(axis=0) * (np.abs(drop) + 1e-9) * sample_curves(farm, turbine, speed_ms, True)
    return float(speed_ms[np.searchsorted(np.cumsum(losses), losses.sum() / 2)])


def _compass(engine: FarmModel, direction_deg: Floats, frequency: Floats, step_deg: float, groups: int) -> _Compass:
    """Even directions: the outline's own if they are few, or else as few as the wakes' width allows."""
    grid_deg = engine.grid_direction_deg(direction_deg)
    turn_deg = (grid_deg - grid_deg[0]) % 360
    enough = next((count for count in DIRECTION_COUNTS if 360 / count <= step_deg), 360)
    sparse = np.count_nonzero(frequency) <= enough
    for count in range(8, (720 if sparse else enough) + 1, 2):
        place = turn_deg * count / 360
        if np.abs(place - place.round()).max() * 360 / count < 0.05:
            break
    place = place.round() if sparse else place
    below = np.floor(place).astype(np.int64)
    spread = np.zeros((count, len(place)))
    np.add.at(spread, (below % count, np.arange(len(place))), 1 - place + below)
    np.add.at(spread, ((below + 1) % count, np.arange(len(place))), place - below)

    weight = spread @ (frequency + 1e-12)
    group = np.arange(count) * min(groups, count) // count
    if np.count_nonzero(weight) <= groups:
        group = np.maximum(np.cumsum(weight > 0) - 1, 0)
    member = group == np.arange(group.max() + 1)[:, np.newaxis]
    mix = member @ spread
    share = weight / np.maximum(member @ weight, 1e-300)[group]
    return _Compass(float(grid_deg[0]), group, share, mix)


def _fans(farm: Farm, typical_ms: list[float], scale_m: float, directions: int) -> Fans:
    faintest, kinds = 1e-4 * max(1, directions / 36), range(len(typical_ms))
    fans = [[sample_fan(farm, one, other, typical_ms[one], scale_m, faintest) for other in kinds] for one in kinds]
    reach, profile = (np.array([[fan[part] for fan in row] for row in fans]) for part in range(2))
    power = 2 if farm.wake.squared else 1
    reach[..., 0] *= directions / (2 * np.pi)
    reach[..., 1] **= power
    return Fans(scale_m, bool(farm.wake.squared), reach, (profile**power).astype(np.float32))


def _bends(paths: WakePaths | None, at: Layout, last_m: float) -> Singles:
    if paths is None:
        return np.zeros((len(at), 0), np.float32)
    station = np.linspace(0, 1, STATIONS) ** 2 * last_m / paths.step_m
    before = np.minimum(station.astype(int), paths.stations - 2)
    offsets, further = paths.offsets(at.x, at.y, at.hub_height_m)[..., :2], (station - before)[:, np.newaxis]
    between = offsets[:, :, before] * (1 - further) + offsets[:, :, before + 1] * further
    return between.transpose(1, 0, 2, 3).reshape(len(at), -1).astype(np.float32)


def _nodes(
    problem: Problem,
    kind: Ints,
    probes: Layout,
    most: int,
    values_at: Callable[[Layout, int], Singles],
    pulse: Callable[[], object],
) -> Nodes:
    moving_kinds = np.unique(kind[problem.movable])
    grid = _grid(problem, most // len(moving_kinds)) if most > 1 else Grid(probes.x[0], probes.y[0], 1, 1, 1, 1)
    x, y = _onto_data(problem, *(axis.ravel() for axis in np.meshgrid(grid.x, grid.y)))
    first, parts = np.zeros(len(kind), np.int64), list[Singles]()

    def add(x: Floats, y: Floats, own_kind: int) -> int:
        start = sum(map(len, parts))
        for chunk in _chunks(len(x)):
            pulse()
            alike = probes.types[own_kind : own_kind + 1] * len(x[chunk])
            heights_m = np.full(len(alike), probes.hub_height_m[own_kind])
            at = Layout.of(x[chunk], y[chunk], types=alike, hub_height_m=heights_m)
            parts.append(values_at(at, own_kind))
        return start

    for own_kind in range(len(probes)):
        if own_kind in moving_kinds:
            first[problem.movable & (kind == own_kind)] = add(x, y, own_kind)
        staying = ~problem.movable & (kind == own_kind)
        first[staying] = add(problem.slots.x[staying], problem.slots.y[staying], own_kind) + np.arange(staying.sum())
    x0, y0, dx, dy = map(float, (grid.x0, grid.y0, grid.dx, grid.dy))
    return Nodes(x0, y0, dx, dy, grid.nx, grid.ny, first, np.concatenate(parts))


def _chunks(count: int) -> Iterator[slice]:
    return (slice(start, start + NODES_AT_ONCE) for start in range(0, count, NODES_AT_ONCE))


def _grid(problem: Problem, most: int) -> Grid:
    """The nodes of the wind's own grid where it has one, because that is where its peaks lie."""
    case, (west, south, _, _) = problem.case, problem.area.bounds
    if isinstance(case.climate, ResourceGrid):
        grid = case.climate.grid
    elif flow := farm_model(case).wind.flow:
        grid = flow.grid
    else:
        grid = Grid(west, south, problem.diameter_m / 2, problem.diameter_m / 2, 1, 1)
    return nodes_over(grid, problem.area.bounds, most)


def _onto_data(problem: Problem, x: Floats, y: Floats) -> tuple[Floats, Floats]:
    known = land_with_data(problem.case)
    if known is not None and (beyond := ~shapely.contains_xy(known, x, y)).any():
        lines = shapely.shortest_line(shapely.points(x[beyond], y[beyond]), known)
        x[beyond], y[beyond] = shapely.get_coordinates(lines)[1::2].T
    return x, y
