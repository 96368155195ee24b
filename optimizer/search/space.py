"""The buildable area and the spacing rule in a form that compiled code can test in a fraction of a microsecond."""

from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from optimizer.arrays import Bools, Floats, Ints
from optimizer.compiled import inlined, kernel, routine

CELLS_ACROSS = 96
CENTRE_OUTSIDE, CENTRE_INSIDE, ALL_INSIDE = 0, 1, 2
PUSHES = 3
CLEARANCE = 1 + 1e-9  # a turbine pushed off another ends this much beyond the limit, whatever the rounding

Dice = NDArray[np.uint64]  # the one-word state of the compiled random numbers


class Space(NamedTuple):
    """Square cells cover the area. Each lists the edges that can be nearest to a point in it."""

    west: float
    south: float
    cell_m: float
    edges: Floats  # [edge, (x, y, run, rise)]
    perimeter_m: Floats  # [edge], up to each edge's end
    state: Ints  # [cell]
    first: Ints  # [cell + 1], into `listed`
    listed: Ints
    land: Ints  # the cells that hold some of the area
    metric: Floats  # see `constraints.spacing_metric`
    diameter_m: Floats  # [turbine]


def space_of(area: BaseGeometry, metric: Floats, diameter_m: Floats) -> Space:
    rings = [shapely.get_coordinates(ring) for ring in shapely.get_rings(shapely.get_parts(area))]
    edges = np.concatenate([np.hstack([ring[:-1], np.diff(ring, axis=0)]) for ring in rings])
    edges = np.ascontiguousarray(edges[np.hypot(edges[:, 2], edges[:, 3]) > 0])
    west, south, east, north = area.bounds
    # The odd margins keep the cells' centres off the edges of a site drawn in round numbers.
    cell_m = max(east - west, north - south) / (CELLS_ACROSS - 8.31831)
    west, south = west - 4.13717 * cell_m, south - 4.17159 * cell_m
    row, column = np.divmod(np.arange(CELLS_ACROSS**2), CELLS_ACROSS)
    x, y = west + (column + 0.5) * cell_m, south + (row + 0.5) * cell_m
    shapely.prepare(area)
    state = shapely.contains_xy(area, x, y).astype(np.int64)
    first, listed, crossed = _list_edges(edges, x, y, state, cell_m * np.sqrt(0.5))
    perimeter_m = np.cumsum(np.hypot(edges[:, 2], edges[:, 3]))
    land = np.flatnonzero(crossed | (state != CENTRE_OUTSIDE))
    return Space(west, south, cell_m, edges, perimeter_m, state, first, listed, land, metric, diameter_m)


def dice_from(rng: np.random.Generator) -> Dice:
    return rng.integers(0, 2**63, 1).astype(np.uint64)


@inlined
def uniform(dice: Dice) -> float:
    """SplitMix64, in (0, 1)."""
    dice[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = (dice[0] ^ (dice[0] >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return float((np.int64((bits ^ (bits >> np.uint64(31))) >> np.uint64(12)) + 0.5) * 2.0**-52)


@inlined
def _on_edge(edges: Floats, edge: int, x: float, y: float) -> tuple[float, float]:
    run, rise = edges[edge, 2], edges[edge, 3]
    along = ((x - edges[edge, 0]) * run + (y - edges[edge, 1]) * rise) / (run * run + rise * rise)
    along = min(1.0, max(0.0, along))
    return edges[edge, 0] + along * run, edges[edge, 1] + along * rise


@kernel
def _list_edges(edges: Floats, x: Floats, y: Floats, state: Ints, radius_m: float) -> tuple[Ints, Ints, Bools]:
    first, crossed = np.zeros(len(x) + 1, np.int64), np.zeros(len(x), np.bool_)
    listed = [0]
    squared = np.empty(len(edges))
    for cell in range(len(x)):
        least = np.inf
        for edge in range(len(edges)):
            edge_x, edge_y = _on_edge(edges, edge, x[cell], y[cell])
            squared[edge] = (edge_x - x[cell]) ** 2 + (edge_y - y[cell]) ** 2
            least = min(least, squared[edge])
        crossed[cell] = least <= radius_m**2
        first[cell] = len(listed)
        if state[cell] == CENTRE_INSIDE and not crossed[cell]:
            state[cell] = ALL_INSIDE
            continue
        reach = (np.sqrt(least) + 2 * radius_m) ** 2
        for edge in range(len(edges)):
            if squared[edge] <= reach:
                listed.append(edge)
    first[len(x)] = len(listed)
    return first, np.array(listed), crossed


@routine
def snap(space: Space, x: float, y: float) -> tuple[float, float]:
    """The point itself if it is in the area, or else the nearest point of the area's edge."""
    extent_m = (CELLS_ACROSS - 1e-6) * space.cell_m
    x, y = min(max(x, space.west), space.west + extent_m), min(max(y, space.south), space.south + extent_m)
    column, row = int((x - space.west) / space.cell_m), int((y - space.south) / space.cell_m)
    cell = row * CELLS_ACROSS + column
    if space.state[cell] == ALL_INSIDE:
        return x, y
    # The point is on the same side as the cell's centre unless the line between them crosses an odd number of edges.
    inside = space.state[cell] == CENTRE_INSIDE
    to_x, to_y = space.west + (column + 0.5) * space.cell_m - x, space.south + (row + 0.5) * space.cell_m - y
    least, near_x, near_y = np.inf, x, y
    for place in range(space.first[cell], space.first[cell + 1]):
        edge = space.listed[place]
        from_x, from_y = space.edges[edge, 0] - x, space.edges[edge, 1] - y
        run, rise = space.edges[edge, 2], space.edges[edge, 3]
        if (to_x * from_y > to_y * from_x) != (to_x * (from_y + rise) > to_y * (from_x + run)):
            inside ^= (from_x * rise > from_y * run) != ((from_x - to_x) * rise > (from_y - to_y) * run)
        edge_x, edge_y = _on_edge(space.edges, edge, x, y)
        squared = (edge_x - x) ** 2 + (edge_y - y) ** 2
        if squared < least:
            least, near_x, near_y = squared, edge_x, edge_y
    return (x, y) if inside else (near_x, near_y)


@inlined
def room(space: Space, turbine: int, other: int, run: float, rise: float) -> float:
    """The square of two turbines' distance over the least that is allowed."""
    along = space.metric[0, 0] * run + space.metric[0, 1] * rise
    across = space.metric[1, 0] * run + space.metric[1, 1] * rise
    return (along * along + across * across) / max(space.diameter_m[turbine], space.diameter_m[other]) ** 2


@inlined
def intruder(space: Space, xs: Floats, ys: Floats, present: Bools, turbine: int, x: float, y: float) -> int:
    """Another turbine that is too close to this one at (x, y), or −1."""
    found = -1
    for other in range(len(xs)):
        close = room(space, turbine, other, x - xs[other], y - ys[other]) < 1
        found = max(found, other if close & present[other] & (other != turbine) else -1)
    return found


@routine
def allows(space: Space, xs: Floats, ys: Floats, present: Bools, turbine: int, x: float, y: float) -> bool:
    near_x, near_y = snap(space, x, y)
    return abs(near_x - x) + abs(near_y - y) < 1e-6 and intruder(space, xs, ys, present, turbine, x, y) < 0


@routine
def settle(
    space: Space, xs: Floats, ys: Floats, present: Bools, turbine: int, x: float, y: float
) -> tuple[bool, float, float]:
    """An allowed place near (x, y), if there is one: good layouts press against edges and against each other."""
    for _ in range(PUSHES + 1):
        x, y = snap(space, x, y)
        other = intruder(space, xs, ys, present, turbine, x, y)
        if other < 0:
            return True, x, y
        run, rise = x - xs[other], y - ys[other]
        if run == 0 and rise == 0:
            break
        stretch = CLEARANCE / np.sqrt(room(space, turbine, other, run, rise))
        x, y = xs[other] + stretch * run, ys[other] + stretch * rise
    return False, x, y


@routine
def edge_point(space: Space, share: float) -> tuple[float, float]:
    """The point that lies this share of the way along all the area's edges."""
    along_m = share * space.perimeter_m[-1]
    edge, beyond = 0, len(space.edges) - 1
    while edge < beyond:
        middle = (edge + beyond) // 2
        edge, beyond = (middle + 1, beyond) if space.perimeter_m[middle] < along_m else (edge, middle)
    run, rise = space.edges[edge, 2], space.edges[edge, 3]
    part = 1 - (space.perimeter_m[edge] - along_m) / np.sqrt(run * run + rise * rise)
    return space.edges[edge, 0] + part * run, space.edges[edge, 1] + part * rise


@routine
def anywhere(space: Space, dice: Dice) -> tuple[float, float]:
    """A random point of the area."""
    cell = space.land[int(uniform(dice) * len(space.land))]
    x = space.west + (cell % CELLS_ACROSS + uniform(dice)) * space.cell_m
    return snap(space, x, space.south + (cell // CELLS_ACROSS + uniform(dice)) * space.cell_m)


@routine
def propose(
    space: Space, dice: Dice, x: float, y: float, shortest_m: float, longest_m: float, jumps: float
) -> tuple[float, float]:
    """A step of log-uniform length in any direction or, for the share `jumps` of calls, a leap to anywhere."""
    draw = uniform(dice)
    if draw < 0.3 * jumps:
        return edge_point(space, uniform(dice))
    if draw < jumps:
        return anywhere(space, dice)
    run, rise = uniform(dice) - 0.5, uniform(dice) - 0.5
    stretch = shortest_m * (longest_m / shortest_m) ** uniform(dice) / np.sqrt(run * run + rise * rise)
    return x + stretch * run, y + stretch * rise
