"""The ground under a farm."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from optimizer.grid import Raster

DEFAULT_ROUGHNESS_M = 0.03
WATER_ROUGHNESS_M = 0.0002


@dataclass(frozen=True, eq=False)
class Terrain:
    """Rasters in metres of the case's CRS, without holes. No elevation means flat ground at sea level."""

    elevation: Raster | None = None
    roughness_m: float = DEFAULT_ROUGHNESS_M  # wherever there is no roughness map
    roughness_map: Raster | None = None  # z₀ in metres; water is WATER_ROUGHNESS_M, never 0

    @cached_property
    def has_relief(self) -> bool:
        return self.elevation is not None and bool(np.ptp(self.elevation.values) > 0)

    @cached_property
    def has_roughness_changes(self) -> bool:
        return self.roughness_map is not None and not np.allclose(self.roughness_map.values, self.roughness_m)
