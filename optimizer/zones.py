"""Areas that turbines must stay in, or out of."""

from dataclasses import dataclass

from shapely.geometry.base import BaseGeometry


@dataclass(frozen=True)
class Zone:
    """A part of the boundary, or an exclusion, in metres of the case's CRS.

    A circle is a point with a `radius_m`, so that it stays exact. The setback shrinks a boundary and grows an
    exclusion; lines and points exclude land only through it.
    """

    geometry: BaseGeometry
    setback_m: float = 0.0
    radius_m: float = 0.0
    name: str = ""
