"""The ground under a farm."""

from dataclasses import dataclass

from optimizer.grid import Raster

DEFAULT_ROUGHNESS_M = 0.03
WATER_ROUGHNESS_M = 0.0002


@dataclass(frozen=True, eq=False)
class Terrain:
    """Rasters in metres of the case's CRS, without holes. No elevation means flat ground at sea level."""

    elevation: Raster | None = None
    roughness_m: float = DEFAULT_ROUGHNESS_M  # wherever there is no roughness map
    roughness_map: Raster | None = None  # z₀ in metres; water is WATER_ROUGHNESS_M, never 0
