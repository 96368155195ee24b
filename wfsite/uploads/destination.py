"""The project and scenario that a file is meant for, as they stand while it is read."""

from dataclasses import dataclass, replace

import numpy as np

from optimizer import crs as reference_systems
from optimizer.errors import AmbiguousInputError, InputError
from optimizer.formats.geo.placing import reading_bounds, suggested_crs
from optimizer.formats.geo.site import Bounds, both_extents, centre, grown, overlap
from optimizer.formats.reading import Reading
from wfsite.projects.extent import extent_m, farm_extent_m
from wfsite.projects.models import Project
from wfsite.projects.services import holds_positions
from wfsite.scenarios.models import Scenario

_SAME_SITE_M = 50_000.0  # further off than this, a file belongs to another project or has the wrong CRS


@dataclass(frozen=True)
class Destination:
    project: Project
    scenario: Scenario | None
    crs: str | None  # what the project will have
    settled: bool  # it holds positions, so its CRS cannot change
    extent: Bounds | None = None  # of all that it holds
    farm: Bounds | None = None  # of its boundary, its turbines and the scenario's mast
    place: tuple[float, float] | None = None  # where the user said that the site is
    new_lon_lat: tuple[float, float] | None = None  # where the file moves a project that holds nothing yet

    @classmethod
    def of(cls, project: Project, scenario: Scenario | None) -> "Destination":
        farm = farm_extent_m(project)
        if farm and scenario and scenario.wind.get("x") is not None:
            mast = scenario.wind["x"], scenario.wind["y"]
            farm = (*np.minimum(farm[:2], mast).tolist(), *np.maximum(farm[2:], mast).tolist())
        placed = project.crs and project.origin_x is not None and project.origin_y is not None
        place = (project.origin_x or 0.0, project.origin_y or 0.0) if placed else None
        return cls(project, scenario, project.crs, holds_positions(project), extent_m(project), farm, place)

    def for_file(self, reading: Reading, *, local: bool) -> "Destination":
        """The first file with a CRS places an empty project, unless it lies where the user has put the site."""
        bounds = reading_bounds(reading)
        if bounds is None:
            return self
        if reading.crs is None:
            if self.crs is None and (local or self.settled):
                return self
            cause = "the file does not say which coordinate system its positions are in"
            raise AmbiguousInputError(cause, key="crs", choices=[self.crs] if self.crs else [])
        if self.settled or self._is_near_place(reading.crs, bounds):
            return self
        lon, lat = map(float, reference_systems.to_lon_lat(reading.crs, *centre(bounds)))
        crs = self.crs if self.place is None and self._suits(lon, lat) else suggested_crs(reading)
        return replace(self, crs=crs, place=None, new_lon_lat=(lon, lat))

    def require_nearby(self, bounds: Bounds) -> None:
        if self.extent and not overlap(grown(self.extent, _SAME_SITE_M), bounds):
            extents = both_extents(bounds, self.extent, self.crs)
            raise InputError(f"it lies far from the site: {extents}. Check the file's `crs`")

    def _is_near_place(self, file_crs: str, bounds: Bounds) -> bool:
        if self.crs is None or self.place is None:
            return False
        try:
            x, y = reference_systems.transform(file_crs, self.crs, bounds[0::2], bounds[1::2])
        except InputError:
            return False
        return overlap(grown((*self.place, *self.place), _SAME_SITE_M), (min(x), min(y), max(x), max(y))) is not None

    def _suits(self, lon: float, lat: float) -> bool:
        """Whether the CRS that the user chose is meant for this part of the world."""
        area = reference_systems.parse_crs(self.crs).area_of_use if self.crs else None
        return bool(self.crs) and (area is None or overlap(grown(area.bounds, 3), (lon, lat, lon, lat)) is not None)
