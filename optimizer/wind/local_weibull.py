"""Climates that give each position or height its own sector Weibulls."""

from abc import ABC, abstractmethod
from collections.abc import Callable

import numpy as np

from optimizer.arrays import Bools, Floats
from optimizer.grid import without_blanks
from optimizer.terrain.terrain import WATER_ROUGHNESS_M
from optimizer.wind.climates import Climate, GeneralisedClimate, ResourceGrid, ResourcePoints, SectorWeibull

Shear = Callable[[Floats, Floats], Floats]  # speed at the second height over speed at the first
NEAR_POINT_M = 100.0


class LocalWeibull(ABC):
    """`reference` is the site's typical climate. A flow case's speed is in its terms, and scales with the local A."""

    reference: SectorWeibull
    includes_terrain = True

    def __init__(self, shear: Shear) -> None:
        self._shear = shear

    def at(self, x: Floats, y: Floats, height_m: Floats) -> tuple[Floats, Floats, Floats]:
        """Frequency, A and k, each [sector, point]. Beyond the heights that are given, A follows the shear."""
        (frequency, scale_ms, shape), known_height_m = self._known(x, y, height_m)
        scale_ms = np.maximum(scale_ms * self._shear(known_height_m, height_m), 1e-3)
        return frequency / np.maximum(frequency.sum(axis=0), 1e-300), scale_ms, np.maximum(shape, 0.1)

    def covers(self, x: Floats, y: Floats) -> Bools:
        """Elsewhere the nearest values stand in."""
        return np.ones(len(x), bool)

    @abstractmethod
    def _known(self, x: Floats, y: Floats, height_m: Floats) -> tuple[Floats, Floats]:
        """`[(frequency, A, k), sector, point]` at the nearest height within the data, and that height."""

    def _set_reference(self, direction_deg: Floats, x: Floats, y: Floats, height_m: float) -> None:
        values = self.at(x, y, np.full(len(x), height_m))
        frequency, scale_ms, shape = (value.mean(axis=1) for value in values)
        self.reference = SectorWeibull(direction_deg, frequency, scale_ms, shape)


def _log_weights(nodes: Floats, wanted: Floats) -> Floats:
    """`[node, point]`: linear in the logarithm, with the ends held."""
    return np.array([np.interp(np.log(wanted), np.log(nodes), unit) for unit in np.eye(len(nodes))])


class _Gridded(LocalWeibull):
    def __init__(self, climate: ResourceGrid, height_m: float, shear: Shear) -> None:
        super().__init__(shear)
        self._grid, self._height_m = climate.grid, climate.height_m
        values = np.array([climate.frequency, climate.scale_ms, climate.shape])
        self._values, blank = without_blanks(values), np.isnan(values).any(axis=(0, 1, 2))
        self._blank = blank.astype(float)
        rows, columns = (nodes[:: 1 + len(nodes) // 2000] for nodes in np.nonzero(~blank))
        self._set_reference(climate.direction_deg, self._grid.x[columns], self._grid.y[rows], height_m)

    def _known(self, x: Floats, y: Floats, height_m: Floats) -> tuple[Floats, Floats]:
        by_height = self._grid.sample(self._values, x, y)
        values = np.einsum("vhsp,hp->vsp", by_height, _log_weights(self._height_m, height_m))
        return values, np.clip(height_m, self._height_m[0], self._height_m[-1])

    def covers(self, x: Floats, y: Floats) -> Bools:
        return self._grid.covers(x, y) & (self._grid.sample(self._blank, x, y) <= 0.5)


class _Scattered(LocalWeibull):
    def __init__(self, climate: ResourcePoints, height_m: float, shear: Shear) -> None:
        from scipy.spatial import KDTree

        super().__init__(shear)
        self._height_m = climate.height_m
        self._values = np.array([climate.frequency.T, climate.scale_ms.T, climate.shape.T])
        # Height counts for little: it chooses among the levels of one position.
        self._tree = KDTree(np.column_stack([climate.x, climate.y, climate.height_m / 100]))
        self._set_reference(climate.direction_deg, climate.x, climate.y, height_m)

    def _known(self, x: Floats, y: Floats, height_m: Floats) -> tuple[Floats, Floats]:
        _, nearest = self._tree.query(np.column_stack([x, y, height_m / 100]))
        return self._values[..., nearest], self._height_m[nearest]

    def covers(self, x: Floats, y: Floats) -> Bools:
        return self._tree.query(np.column_stack([x, y, np.ones(len(x))]))[0] <= NEAR_POINT_M


class _Generalised(LocalWeibull):
    includes_terrain = False

    def __init__(self, climate: GeneralisedClimate, height_m: float, shear: Shear, roughness_m: float) -> None:
        super().__init__(shear)
        self._height_m = climate.height_m
        weights = _log_weights(np.maximum(climate.roughness_m, WATER_ROUGHNESS_M), np.array([roughness_m]))[:, 0]
        frequency = climate.frequency / climate.frequency.sum(axis=1, keepdims=True)
        by_class = [np.broadcast_to(frequency[:, np.newaxis], climate.shape.shape), climate.scale_ms, climate.shape]
        self._values = np.einsum("vrhs,r->vsh", by_class, weights)
        self._set_reference(climate.direction_deg, np.zeros(1), np.zeros(1), height_m)

    def _known(self, x: Floats, y: Floats, height_m: Floats) -> tuple[Floats, Floats]:
        values = self._values @ _log_weights(self._height_m, height_m)
        return values, np.clip(height_m, self._height_m[0], self._height_m[-1])


def local_weibull(climate: Climate, height_m: float, roughness_m: float, shear: Shear) -> LocalWeibull | None:
    """None for a climate that is known at one place and height. `height_m` is that of the reference."""
    if isinstance(climate, ResourceGrid):
        return _Gridded(climate, height_m, shear)
    if isinstance(climate, ResourcePoints):
        return _Scattered(climate, height_m, shear)
    if isinstance(climate, GeneralisedClimate):
        return _Generalised(climate, height_m, shear, roughness_m)
    return None
