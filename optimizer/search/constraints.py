"""The rules that a layout must keep, checked exactly."""

from collections.abc import Iterator
from typing import Literal

import numpy as np
import shapely

from optimizer.arrays import Floats, Ints
from optimizer.case import Case
from optimizer.layout import Layout
from optimizer.schema import Record
from optimizer.search.buildable import buildable_area, ground_limits
from optimizer.search.settings import EllipticalSpacing
from optimizer.zones import Zone

__all__ = ["TOLERANCE_M", "Violation", "buildable_area", "spacing_metric", "violations"]

TOLERANCE_M = 0.001
LEAST_SPACING_D = 1e-6  # stands in for a spacing of zero, which has no metric


class Violation(Record):
    kind: Literal["boundary", "exclusion", "spacing", "slope", "rix"]
    turbines: list[str]
    amount: float  # how far the rule is broken: metres, degrees of slope, or percentage points of RIX
    message: str


def violations(case: Case, layout: Layout) -> list[Violation]:
    """Every rule that is broken by more than a millimetre. Neighbours' turbines count only for spacing."""
    own = layout.take(~layout.neighbour) if layout.neighbour.any() else layout
    if not len(own):
        return []
    points = shapely.points(own.x, own.y)
    return [*_outside(case, own, points), *_excluded(case, own, points), *_crowded(case, layout), *_rough(case, own)]


def spacing_metric(spacing: float | EllipticalSpacing) -> Floats:
    """The 2 × 2 matrix under which two turbines must be at least the larger rotor's diameter apart."""
    if not isinstance(spacing, EllipticalSpacing):
        return np.eye(2) / max(spacing, LEAST_SPACING_D)
    east, north = np.sin(np.radians(spacing.direction)), np.cos(np.radians(spacing.direction))
    return np.array([[east, north], [-north, east]]) / [[spacing.along], [spacing.across]]


def _depth_m(zone: Zone, points: np.ndarray) -> Floats:
    """Distance from the zone's edge: positive inside it, negative outside."""
    distance = shapely.distance(zone.geometry, points)
    inside = distance == 0
    areas = [part for part in shapely.get_parts(zone.geometry) if part.area > 0] if inside.any() else []
    if areas:
        whole = areas[0] if len(areas) == 1 else shapely.union_all(areas)
        distance[inside] = -shapely.distance(whole.boundary, points[inside]) * shapely.intersects(whole, points[inside])
    return zone.radius_m - distance


def _outside(case: Case, own: Layout, points: np.ndarray) -> Iterator[Violation]:
    if not case.boundaries:
        return
    depth_m = np.array([_depth_m(zone, points) for zone in case.boundaries])
    short_m = (np.array([[zone.setback_m] for zone in case.boundaries]) - depth_m).min(axis=0)
    for row in np.flatnonzero(short_m > TOLERANCE_M):
        where = "too close to the boundary" if depth_m[:, row].max() >= 0 else "outside the boundary"
        message = f"{own.ids[row]} is {_metres(short_m[row])} {where}"
        yield Violation(kind="boundary", turbines=[own.ids[row]], amount=short_m[row], message=message)


def _excluded(case: Case, own: Layout, points: np.ndarray) -> Iterator[Violation]:
    if not case.exclusions:
        return
    reach_m = [zone.radius_m + zone.setback_m for zone in case.exclusions]
    near = shapely.STRtree(points).query([zone.geometry for zone in case.exclusions], "dwithin", distance=reach_m)
    for index in np.unique(near[0]):
        zone, rows = case.exclusions[index], np.sort(near[1][near[0] == index])
        name = f"the exclusion “{zone.name}”" if zone.name else "an exclusion"
        for row, depth_m in zip(rows, _depth_m(zone, points[rows]), strict=True):
            if (amount := depth_m + zone.setback_m) > TOLERANCE_M:
                where = "too close to" if zone.setback_m else "inside"
                message = f"{own.ids[row]} is {_metres(amount)} {where} {name}"
                yield Violation(kind="exclusion", turbines=[own.ids[row]], amount=amount, message=message)


def _crowded(case: Case, layout: Layout) -> Iterator[Violation]:
    if not case.turbine_types or case.settings.spacing == 0:
        return
    metric, diameter_m = spacing_metric(case.settings.spacing), case.diameters_m(layout)
    first, second = close_pairs(metric @ [layout.x, layout.y], diameter_m.max())
    step = np.array([layout.x[second] - layout.x[first], layout.y[second] - layout.y[first]])
    distance_m = np.hypot(*step)
    bearing = np.where(distance_m > 0, step, [[1.0], [0.0]])
    needed_m = np.maximum(diameter_m[first], diameter_m[second]) * np.hypot(*bearing) / np.hypot(*(metric @ bearing))
    broken = (needed_m - distance_m > TOLERANCE_M) & ~(layout.neighbour[first] & layout.neighbour[second])
    # A heap of turbines has a great many pairs; one for each turbine names them all.
    if broken.sum() > 4 * len(layout):
        rows = np.flatnonzero(broken)
        broken[:] = False
        for side in (first, second):
            broken[rows[np.unique(side[rows], return_index=True)[1]]] = True
    for pair in np.flatnonzero(broken):
        names = [layout.ids[first[pair]], layout.ids[second[pair]]]
        amount = needed_m[pair] - distance_m[pair]
        message = f"{names[0]} and {names[1]} are {_metres(amount)} too close; they need {_metres(needed_m[pair])}"
        yield Violation(kind="spacing", turbines=names, amount=amount, message=message)


def close_pairs(points: Floats, reach: float) -> tuple[Ints, Ints]:
    """Indices, in rising order, of the pairs among `points[2, n]` that are within `reach`."""
    from scipy.spatial import KDTree

    pairs = KDTree(points.T).query_pairs(reach, output_type="ndarray")
    pairs = pairs[np.lexsort(pairs.T[::-1])]
    return pairs[:, 0], pairs[:, 1]


def _rough(case: Case, own: Layout) -> Iterator[Violation]:
    for limit in ground_limits(case):
        values = limit.measure(case.terrain, own.x, own.y)
        for row in np.flatnonzero(values > limit.most + 1e-6):
            found, most = f"{values[row]:.1f}{limit.unit}", f"{limit.most:g}{limit.unit}"
            message = f"{own.ids[row]} stands on ground with {limit.label} of {found}; the limit is {most}"
            yield Violation(kind=limit.kind, turbines=[own.ids[row]], amount=values[row] - limit.most, message=message)


def _metres(length_m: float) -> str:
    return f"{length_m:,.0f} m" if length_m >= 10 else f"{length_m:.2g} m"
