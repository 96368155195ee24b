"""Where the turbines stand."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import count, islice

import numpy as np
from numpy.typing import ArrayLike

from optimizer.arrays import Bools, Floats
from optimizer.errors import InputError

MAX_TURBINES = 2000
MAX_COORDINATE_M = 1e8


@dataclass(frozen=True, eq=False)
class Layout:
    """One entry a turbine, in metres of the case's CRS. Build one with `Layout.of`."""

    ids: tuple[str, ...]
    x: Floats
    y: Floats
    types: tuple[str, ...]  # keys of the case's turbine types; "" stands for its only type
    hub_height_m: Floats  # NaN stands for the type's own
    fixed: Bools  # a search may not move it
    neighbour: Bools  # another farm's: it casts wakes, never moves, and its yield is not counted

    def __post_init__(self) -> None:
        columns = (self.x, self.y, self.types, self.hub_height_m, self.fixed, self.neighbour)
        if any(len(column) != len(self) for column in columns):
            raise InputError(f"every column of the layout needs {len(self)} values, one for each turbine")
        if len(self) > MAX_TURBINES:
            raise InputError(f"the layout has {len(self):,} turbines; the limit is {MAX_TURBINES:,}")
        if len(set(self.ids)) < len(self):
            raise InputError(f"two turbines are named `{Counter(self.ids).most_common(1)[0][0]}`")
        placed = (np.abs(self.x) < MAX_COORDINATE_M) & (np.abs(self.y) < MAX_COORDINATE_M)
        if not placed.all():
            raise InputError(f"turbine `{self.ids[np.argmin(placed)]}` has no usable position")

    def __len__(self) -> int:
        return len(self.ids)

    @classmethod
    def of(
        cls,
        x: ArrayLike,
        y: ArrayLike,
        *,
        ids: Sequence[str] | None = None,
        types: Sequence[str] | None = None,
        hub_height_m: ArrayLike | None = None,
        fixed: ArrayLike | None = None,
        neighbour: ArrayLike | None = None,
    ) -> "Layout":
        size = np.size(x)
        return cls(
            ids=tuple(unused_ids(size) if ids is None else ids),
            x=np.array(x, float).ravel(),
            y=np.array(y, float).ravel(),
            types=("",) * size if types is None else tuple(types),
            hub_height_m=np.full(size, np.nan) if hub_height_m is None else np.array(hub_height_m, float),
            fixed=np.zeros(size, bool) if fixed is None else np.array(fixed, bool),
            neighbour=np.zeros(size, bool) if neighbour is None else np.array(neighbour, bool),
        )

    def moved_to(self, x: ArrayLike, y: ArrayLike) -> "Layout":
        return replace(self, x=np.array(x, float).ravel(), y=np.array(y, float).ravel())

    def joined(self, other: "Layout") -> "Layout":
        return Layout(
            self.ids + other.ids,
            np.append(self.x, other.x),
            np.append(self.y, other.y),
            self.types + other.types,
            np.append(self.hub_height_m, other.hub_height_m),
            np.append(self.fixed, other.fixed),
            np.append(self.neighbour, other.neighbour),
        )

    def take(self, selection: ArrayLike) -> "Layout":
        """The turbines that an index array or a mask selects."""
        rows = np.arange(len(self))[np.asarray(selection)] if np.size(selection) else np.arange(0)
        return Layout(
            tuple(self.ids[row] for row in rows),
            self.x[rows],
            self.y[rows],
            tuple(self.types[row] for row in rows),
            self.hub_height_m[rows],
            self.fixed[rows],
            self.neighbour[rows],
        )


def unused_ids(wanted: int, taken: Sequence[str] = ()) -> list[str]:
    """The first names of T01, T02, … that are not taken."""
    used = set(taken)
    return list(islice((name for number in count(1) if (name := f"T{number:02d}") not in used), wanted))


def named_few(ids: Sequence[str], chosen: Bools, most: int = 5) -> str:
    """The chosen turbines, for a message."""
    names = [ids[row] for row in np.flatnonzero(chosen).tolist()]
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if len(names) > most else "")
