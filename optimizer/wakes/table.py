"""A wake given as numbers rather than as a formula."""

from dataclasses import dataclass

from optimizer.arrays import Floats, Singles


@dataclass(frozen=True, eq=False)
class WakeTable:
    """Relative deficit `deficit[speed, distance, radius]`, on rising axes; lengths are in rotor diameters."""

    speed_ms: Floats
    distance_d: Floats
    radius_d: Floats
    deficit: Singles
