"""Between a project's metres and the map's longitude and latitude."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely
from numpy.typing import ArrayLike
from pydantic import Field
from shapely.geometry.base import BaseGeometry

from optimizer import crs as reference_systems
from optimizer.arrays import Floats
from optimizer.schema import Record
from wfsite.projects.models import Project

_METRES_A_DEGREE = 6_378_137 * np.pi / 180  # at the equator of the web's maps, where they are true to scale
_FRAME_UNIT_M = 1e4
_FRAME_REACH_M = 3e4


@dataclass(frozen=True)
class Placement:
    """A site with no CRS is drawn on the equator, with its origin at longitude 0."""

    crs: str | None
    origin_x: float = 0.0
    origin_y: float = 0.0

    @classmethod
    def of(cls, project: Project) -> "Placement":
        return cls(project.crs, project.origin_x or 0.0, project.origin_y or 0.0)

    def to_lon_lat(self, x: ArrayLike, y: ArrayLike) -> tuple[Floats, Floats]:
        if self.crs:
            return reference_systems.to_lon_lat(self.crs, x, y)
        east_m, north_m = np.asarray(x, float) - self.origin_x, np.asarray(y, float) - self.origin_y
        return east_m / _METRES_A_DEGREE, north_m / _METRES_A_DEGREE

    def to_xy(self, lon: ArrayLike, lat: ArrayLike) -> tuple[Floats, Floats]:
        if self.crs:
            return reference_systems.from_lon_lat(self.crs, lon, lat)
        east_m, north_m = np.asarray(lon, float) * _METRES_A_DEGREE, np.asarray(lat, float) * _METRES_A_DEGREE
        return east_m + self.origin_x, north_m + self.origin_y

    def in_degrees(self, geometry: BaseGeometry) -> BaseGeometry:
        return shapely.transform(geometry, lambda points: np.column_stack(self.to_lon_lat(*points.T)))

    def in_metres(self, geometry: BaseGeometry) -> BaseGeometry:
        return shapely.transform(geometry, lambda points: np.column_stack(self.to_xy(*points.T)))


class Frame(Record):
    """Cubic fits that convert positions near the site without a projection library, datum shift included.

    Their terms are 1, u, v, u², uv, v², u³, u²v, uv², v³.
    """

    georeferenced: bool = Field(description="False for a site with no CRS, whose place on the map means nothing.")
    x: float
    y: float
    lon: float
    lat: float
    to_lon_lat: list[list[float]] = Field(description="In u = (x − frame's x) / 10 km, and v likewise.")
    to_xy: list[list[float]] = Field(description="In u = lon − frame's lon, and v likewise.")


@lru_cache(maxsize=256)
def frame_at(placement: Placement, x: float, y: float) -> Frame:
    nodes_m = _FRAME_REACH_M * np.cos(np.linspace(0, np.pi, 7))
    east_m, north_m = (axis.ravel() for axis in np.meshgrid(nodes_m, nodes_m))
    lon0, lat0 = map(float, placement.to_lon_lat(x, y))
    lon, lat = placement.to_lon_lat(x + east_m, y + north_m)
    east_deg, north_deg = (lon - lon0 + 180) % 360 - 180, lat - lat0

    def fit(u: Floats, v: Floats, first: Floats, second: Floats, centre: tuple[float, float]) -> list[list[float]]:
        terms = np.column_stack([u ** (order - k) * v**k for order in range(4) for k in range(order + 1)])
        coefficients = np.linalg.lstsq(terms, np.column_stack([first, second]))[0]
        coefficients[0] += centre
        return coefficients.T.tolist()

    return Frame(
        georeferenced=placement.crs is not None,
        x=x,
        y=y,
        lon=lon0,
        lat=lat0,
        to_lon_lat=fit(east_m / _FRAME_UNIT_M, north_m / _FRAME_UNIT_M, east_deg, north_deg, (lon0, lat0)),
        to_xy=fit(east_deg, north_deg, east_m, north_m, (x, y)),
    )


def anchor(project: Project, x: ArrayLike, y: ArrayLike) -> Placement:
    """The placement in which to store these points. The first points of a locked project fix its origin."""
    if project.origin_x is None and np.size(x):
        # Coarse without a CRS, so that what was drawn on the empty map stays where it was drawn.
        digits = -3 if project.crs else -5
        project.origin_x, project.origin_y = (round(float(np.median(np.asarray(axis))), digits) for axis in (x, y))
        project.save(update_fields=["origin_x", "origin_y"])
    return Placement.of(project)
