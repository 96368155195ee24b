"""Builds a `Case` from the sections of a case file and the files that they name."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import PurePosixPath
from typing import Any, Literal, TypeVar

import numpy as np

from optimizer import crs
from optimizer.case import Case
from optimizer.errors import AmbiguousInputError, InputError
from optimizer.formats import registry
from optimizer.formats.cases.sections import CaseSections, FileSection, LayoutSection, TurbineSection, ZoneSection
from optimizer.formats.cases.zones import written_zones
from optimizer.formats.catalog import catalog_turbine
from optimizer.formats.folders import Folder, beside
from optimizer.formats.geo import placing
from optimizer.formats.geo.placing import Placed, Site
from optimizer.formats.geo.site import bounds_of, converted_shape
from optimizer.formats.layouts.positions import with_names
from optimizer.formats.reading import Kind, Reading
from optimizer.formats.turbines.wake_table import read_wake_table
from optimizer.layout import Layout
from optimizer.monitor import Monitor
from optimizer.schema import parse
from optimizer.terrain.flow_field import FlowField
from optimizer.terrain.terrain import WATER_ROUGHNESS_M, Terrain
from optimizer.turbines.turbine_type import RatedCurve, TurbineType
from optimizer.wind.climates import Climate
from optimizer.wind.settings import WindSettings
from optimizer.zones import Zone

Value = TypeVar("Value")


class CaseLoader:
    def __init__(self, content: Any, name: str, folder: Folder | None, monitor: Monitor) -> None:
        if not isinstance(content, dict):
            raise InputError("a case file holds keys such as `turbine_types`, `layout` and `wind`; this has none")
        self._sections = parse(CaseSections, content)
        self._name, self._folder, self._monitor = name, folder, monitor
        self._warnings: list[str] = []
        with self._section("crs"):
            self._crs = crs.normalise(self._sections.crs) if self._sections.crs else None
        # The CRS of the file's own positions, where calculations need another.
        self._written_crs = self._crs if self._crs and not crs.is_metric(self._crs) else None

    def case(self) -> Case:
        sections = self._sections
        types = {name: self._turbine_type(name, section) for name, section in sections.turbine_types.items()}
        layout = self._layout(sections.layout, list(types))
        boundaries = self._zones("boundary", sections.boundary)
        if self._choose_metric_crs(layout, boundaries):
            layout, boundaries = self._layout(sections.layout, list(types)), self._zones("boundary", sections.boundary)
        exclusions, farm = self._zones("exclusion", sections.exclusions), self._site(layout, boundaries)
        climate, wind, facts = self._wind(farm)
        mast = () if wind.x is None or wind.y is None else ((wind.x, wind.y),)
        terrain = self._terrain(self._site(layout, boundaries, *mast))
        return Case(
            name=sections.name or PurePosixPath(self._name).stem,
            crs=self._crs,
            turbine_types=types,
            layout=layout,
            climate=climate,
            wind=self._with_mast_of_file(wind, facts, terrain),
            terrain=terrain,
            flow=self._flow(farm),
            boundaries=boundaries,
            exclusions=exclusions,
            settings=sections.settings(),
            warnings=tuple(dict.fromkeys(self._warnings)),
        )

    def _choose_metric_crs(self, layout: Layout, boundaries: tuple[Zone, ...]) -> bool:
        """Change to the site's UTM zone if the case's CRS does not give true metres there."""
        stated, places = self._crs, [*zip(layout.x, layout.y, strict=True)]
        places += [zone.geometry.centroid.coords[0] for zone in boundaries]
        if stated is None or not (places or self._written_crs):
            return False
        with self._section("crs"):
            if not places:
                raise InputError(
                    f"{crs.crs_name(stated)} is not in metres, so it needs a layout or a boundary to place it"
                )
            x, y = np.median(places, axis=0)
            if not self._written_crs and crs.scale_error(stated, x, y) <= crs.MAX_SCALE_ERROR:
                return False
            self._written_crs, self._crs = stated, crs.metric_crs_at(stated, x, y)
            if self._sections.wind.north == "grid":
                raise InputError(f"`wind.north: grid` needs a CRS in true metres, like {crs.crs_name(self._crs)}")
        self._warnings = [note for note in self._warnings if "states no CRS" not in note]
        self._warnings.append(
            f"{crs.crs_name(stated)} does not give true metres here, so all positions were converted to "
            f"{crs.crs_name(self._crs)}. Results and grid bearings are in that."
        )
        return True

    @contextmanager
    def _section(self, key: str, file: str | None = None) -> Iterator[None]:
        """A fault names the section's file; or, if it has none or the cure is a key, the section."""
        try:
            yield
        except InputError as error:
            if isinstance(error, AmbiguousInputError):
                error.key = f"{key}.{error.key}"
            if file and error.file is None:
                error.file = beside(self._name, file)
            elif error.file is None:
                error.place = ".".join(filter(None, (key, error.place)))
            raise

    def _bytes(self, key: str, file: str) -> bytes:
        if self._folder is None:
            raise InputError(f"it names `{file}`; zip the case together with its files", file=self._name, place=key)
        try:
            return self._folder.read(beside(self._name, file))
        except InputError as error:
            raise InputError(f"{error.file}: {error.cause}", file=self._name, place=key) from None

    def _read(self, key: str, section: FileSection, kind: Kind, file: str | None = None) -> Reading:
        file = file or section.file or ""
        data, path = self._bytes(key, file), beside(self._name, file)
        options = section.options(kind)
        reading = registry.read(data, path, options, self._monitor, self._folder)
        if self._written_crs and reading.crs is None and placing.reading_bounds(reading):
            reading = registry.read(data, path, options.changed(crs=self._written_crs), self._monitor, self._folder)
        self._note(file, reading.warnings)
        return reading

    def _note(self, file: str | None, warnings: tuple[str, ...]) -> None:
        self._warnings += [f"{PurePosixPath(file or '').name}: {warning}" for warning in warnings]

    def _placed(self, section: FileSection, placed: Placed[Value]) -> Value:
        self._note(section.file, placed.warnings)
        return placed.value

    def _turbine_type(self, name: str, section: TurbineSection) -> TurbineType:
        key = f"turbine_types.{name}"
        with self._section(key, section.file):
            if section.file:
                turbine = self._read(key, section, "turbine").settled()
            elif section.catalog:
                turbine = catalog_turbine(section.catalog)
                if section.ct is not None or section.diameter not in (None, turbine.diameter_m):
                    raise InputError("a turbine from the catalogue has its own `diameter` and `ct`")
                turbine = replace(turbine, hub_height_m=section.hub_height or turbine.hub_height_m)
            else:
                given = section.model_dump()
                curve = RatedCurve(*(given[key] for key in ("rated_kw", "cut_in", "rated_speed", "cut_out", "ct")))
                turbine = TurbineType(name, given["diameter"], given["hub_height"], curve)
        if section.learned_wake:
            with self._section(key, section.learned_wake.file):
                turbine = replace(turbine, learned_wake=read_wake_table(self._bytes(key, section.learned_wake.file)))
        return replace(turbine, name=name)

    def _layout(self, section: LayoutSection | None, type_names: list[str]) -> Layout:
        if section is None:
            return Layout.of([], [])
        with self._section("layout", section.file):
            if section.turbines is None:
                reading = self._read("layout", section, "layout")
                layout: Layout = reading.settled()
                layout = layout.moved_to(*placing.place_points(layout.x, layout.y, reading.crs, self._crs))
                return self._with_known_types(layout, section.file, type_names)
            turbines = section.turbines
            x, y = [each.x for each in turbines], [each.y for each in turbines]
            written_crs = section.crs or self._written_crs
            return Layout.of(
                *(placing.place_points(x, y, written_crs, self._crs) if written_crs else (x, y)),
                ids=with_names([each.id for each in turbines]),
                types=[each.type or "" for each in turbines],
                hub_height_m=[each.hub_height or np.nan for each in turbines],
                fixed=[each.fixed for each in turbines],
                neighbour=[each.neighbour for each in turbines],
            )

    def _with_known_types(self, layout: Layout, file: str | None, type_names: list[str]) -> Layout:
        """A file made elsewhere has its own name for the type. With one type on either side there is no doubt."""
        named = set(layout.types) - {""}
        if len(named) == len(type_names) == 1 and not named & set(type_names):
            self._note(file, (f"Its turbine type `{min(named)}` was taken to be `{type_names[0]}`.",))
            return replace(layout, types=("",) * len(layout))
        return layout

    def _zones(
        self, role: Literal["boundary", "exclusion"], given: ZoneSection | list[ZoneSection]
    ) -> tuple[Zone, ...]:
        zones: list[Zone] = []
        for index, section in enumerate(given if isinstance(given, list) else [given]):
            key = ("boundary" if role == "boundary" else "exclusions") + (
                f"[{index}]" if isinstance(given, list) else ""
            )
            with self._section(key, section.file):
                if section.file:
                    reading = self._read(key, section, "zones")
                    zones += self._placed(section, placing.place_zones(reading, self._crs, role, section.setback))
                elif section.crs:
                    raise InputError("`crs` goes with `file`; shapes that are written out are in the case's own CRS")
                else:
                    zones += map(self._converted, written_zones(section, role == "boundary", self._warnings))
        return tuple(zones)

    def _converted(self, zone: Zone) -> Zone:
        if not (self._written_crs and self._crs):
            return zone
        return replace(zone, geometry=converted_shape(zone.geometry, self._written_crs, self._crs))

    def _site(self, layout: Layout, boundaries: tuple[Zone, ...], *others: tuple[float, float]) -> Site:
        points = [*zip(layout.x, layout.y, strict=True), *others]
        for zone in boundaries:
            west, south, east, north = zone.geometry.bounds
            points += [(west - zone.radius_m, south - zone.radius_m), (east + zone.radius_m, north + zone.radius_m)]
        return Site(self._crs, bounds_of(*np.transpose(points)) if points else None)

    def _wind(self, site: Site) -> tuple[Climate | None, WindSettings, dict[str, Any]]:
        section = self._sections.wind
        given = {key: getattr(section, key) for key in section.model_fields_set if key in WindSettings.model_fields}
        if self._written_crs and section.x is not None and section.y is not None:
            with self._section("wind"):
                x, y = placing.place_points([section.x], [section.y], self._written_crs, self._crs)
            given |= {"x": float(x[0]), "y": float(y[0])}
        if not section.file:
            return None, WindSettings(**given), {}
        with self._section("wind", section.file):
            reading = self._read("wind", section, "wind")
            climate = self._placed(section, placing.place_climate(reading, site))
            of_file = reading.facts.get("wind", {}) | {"height": reading.options.height}
            stated = {key: value for key, value in [*of_file.items(), *given.items()] if value is not None}
            return climate, parse(WindSettings, stated), dict(reading.facts)

    def _with_mast_of_file(self, wind: WindSettings, facts: dict[str, Any], terrain: Terrain) -> WindSettings:
        """On terrain it matters where the wind was measured. A precise position within the terrain settles that."""
        if wind.x is not None or not (self._crs and terrain.elevation and (facts.get("mast") or facts.get("near"))):
            return wind
        place = facts.get("mast") or facts["near"]
        try:
            x, y = (float(np.squeeze(each)) for each in crs.from_lon_lat(self._crs, [place["lon"]], [place["lat"]]))
        except InputError:
            return wind
        if "mast" in facts and terrain.elevation.grid.covers(x, y):
            self._note(self._sections.wind.file, (f"The mast stands where the file says, at x {x:.0f}, y {y:.0f}.",))
            return wind.changed(x=x, y=y)
        if "heights" not in facts:
            advice = "The file's position is too rough or too far off to place a mast; set `wind.x` and `wind.y`."
            self._note(self._sections.wind.file, (f"{advice} Until then the wind is taken as that over flat ground.",))
        return wind

    def _terrain(self, site: Site) -> Terrain:
        section = self._sections.terrain
        roughness_m = section.roughness or WATER_ROUGHNESS_M
        if not section.file and not section.roughness_file:
            return Terrain(roughness_m=roughness_m)
        with self._section("terrain", section.file or section.roughness_file):
            reading = self._read("terrain", section, "terrain", section.file or section.roughness_file)
            lines = (
                self._read("terrain", section, "terrain", section.roughness_file) if section.roughness_file else None
            )
            placed = placing.place_terrain(reading, site, roughness_m, section.resolution, lines, self._monitor)
            return self._placed(section, placed)

    def _flow(self, site: Site) -> Literal["flat", "linear"] | FlowField:
        section = self._sections.flow
        if section is None or section.model:
            return section.model if section and section.model else "linear"
        with self._section("flow", section.file):
            return self._placed(section, placing.place_flow(self._read("flow", section, "flow"), site))
