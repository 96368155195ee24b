"""What a search may change: which turbines there are, and where each can go."""

from collections import Counter
from dataclasses import dataclass, replace

import numpy as np
from shapely.geometry.base import BaseGeometry

from optimizer.arrays import Bools, Floats, Ints
from optimizer.case import Case
from optimizer.errors import InputError
from optimizer.layout import MAX_TURBINES, Layout, unused_ids
from optimizer.search.constraints import buildable_area, spacing_metric
from optimizer.search.settings import CountRange
from optimizer.search.space import Space, space_of


@dataclass(frozen=True, eq=False)
class Placement:
    """A position for each of the problem's slots, and whether a turbine stands there."""

    x: Floats
    y: Floats
    present: Bools

    def copy(self) -> "Placement":
        return Placement(self.x.copy(), self.y.copy(), self.present.copy())


@dataclass(frozen=True, eq=False)
class Problem:
    case: Case
    area: BaseGeometry
    space: Space
    slots: Layout  # the case's turbines, then those that a search may add
    movable: Bools
    fewest: int  # movable turbines
    most: int

    @property
    def fixed_count(self) -> int:
        """The farm's own turbines that stay where they are."""
        return int((~self.movable & ~self.slots.neighbour).sum())

    @property
    def extent_m(self) -> float:
        """The long edge of the site."""
        west, south, east, north = self.area.bounds
        return float(max(east - west, north - south))

    @property
    def diameter_m(self) -> float:
        return float(self.space.diameter_m[self.movable].max())

    @property
    def spacing_m(self) -> float:
        """The least distance in the direction in which it is greatest."""
        return self.diameter_m / float(np.linalg.svd(self.space.metric, compute_uv=False).min())

    def moving(self, placement: Placement) -> Ints:
        return np.flatnonzero(self.movable & placement.present)

    def emptied(self) -> Placement:
        """Only the turbines that cannot move."""
        return Placement(self.slots.x.copy(), self.slots.y.copy(), ~self.movable)

    def with_count(self, count: int) -> "Problem":
        return replace(self, fewest=count, most=count)

    def layout(self, placement: Placement) -> Layout:
        layout = self.slots.moved_to(placement.x, placement.y)
        return layout if placement.present.all() else layout.take(placement.present)


def problem_of(case: Case) -> Problem:
    area, layout = _area(case), case.layout
    staying = layout.fixed | layout.neighbour
    fixed_count = int((layout.fixed & ~layout.neighbour).sum())
    fewest, most = _count_range(case, fixed_count)
    metric = spacing_metric(case.settings.spacing)
    added_type = _added_type(case) if most > (~staying).sum() else ""
    if most > fewest:
        types = {*layout.take(~staying).types, *([added_type] if added_type else [])}
        smallest_m = min(case.turbine_types[case.type_name(name)].diameter_m for name in types)
        most = max(fewest, min(most, packing_bound(area, metric / smallest_m), MAX_TURBINES - int(staying.sum())))
    slots = _with_added(layout, max(0, most - int((~staying).sum())), added_type, area)
    space = space_of(area, metric, case.diameters_m(slots))
    return Problem(case, area, space, slots, ~(slots.fixed | slots.neighbour), fewest, most)


def packing_bound(area: BaseGeometry, metric: Floats) -> int:
    """More points than this cannot keep a unit apart under `metric` (Oler's inequality, part by part)."""
    stretches = np.linalg.svd(metric, compute_uv=False)
    bound = 2 / np.sqrt(3) * area.area * stretches.prod() + area.length * stretches.max() / 2 + len(area.geoms)
    return int(min(bound, 1e9))


def _area(case: Case) -> BaseGeometry:
    if not case.boundaries:
        raise InputError("a search needs a boundary to keep the turbines in", place="boundary")
    area = buildable_area(case)
    if area.is_empty:
        cause = "setbacks, exclusions, limits and the extent of the terrain and wind data leave no land to build on"
        raise InputError(f"no turbine fits: {cause}", place="boundary")
    return area


def _count_range(case: Case, fixed_count: int) -> tuple[int, int]:
    """The fewest and the most movable turbines."""
    count = case.settings.search.count
    if count is None:
        count = int((~case.layout.neighbour).sum())
        if not count:
            raise InputError("there are no turbines yet; say how many to place", place="search.count")
    fewest, most = (count.min, count.max) if isinstance(count, CountRange) else (count, count)
    if most < fixed_count:
        raise InputError(f"{fixed_count} turbines are fixed, so there cannot be only {most}", place="search.count")
    if most == fixed_count:
        raise InputError("every turbine is fixed, so there is nothing to move; free some, or raise the count")
    return max(0, fewest - fixed_count), most - fixed_count


def _added_type(case: Case) -> str:
    name, own = case.settings.search.turbine_type, case.layout.take(~case.layout.neighbour)
    if name is None and (len(own) or len(case.turbine_types) <= 1):
        return case.type_name(Counter(own.types).most_common(1)[0][0] if len(own) else "")
    if name is None or name not in case.turbine_types:
        cause = "say which type to place" if name is None else f"unknown turbine type `{name}`"
        raise InputError(f"{cause}; the types are {', '.join(case.turbine_types)}", place="search.turbine_type")
    return name


def _with_added(layout: Layout, count: int, type_name: str, area: BaseGeometry) -> Layout:
    if not count:
        return layout
    point = area.representative_point()
    # Where all of the farm's turbines of this type share a hub height, so do the new ones.
    alike = np.array([name in ("", type_name) for name in layout.types], bool) & ~layout.neighbour
    heights_m = np.unique(layout.hub_height_m[alike])
    return Layout.of(
        np.append(layout.x, [point.x] * count),
        np.append(layout.y, [point.y] * count),
        ids=[*layout.ids, *unused_ids(count, layout.ids)],
        types=[*layout.types, *[type_name] * count],
        hub_height_m=np.append(layout.hub_height_m, [heights_m[0] if len(heights_m) == 1 else np.nan] * count),
        fixed=np.append(layout.fixed, [False] * count),
        neighbour=np.append(layout.neighbour, [False] * count),
    )
