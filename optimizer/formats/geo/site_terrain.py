"""From an elevation file to a site's terrain: cropped, in the site's CRS and without holes."""

import math
from dataclasses import replace

import numpy as np
from scipy import ndimage

from optimizer.arrays import Singles
from optimizer.crs import crs_name, parse_crs, transform
from optimizer.errors import InputError
from optimizer.formats.geo.contours import VectorMap, grid_elevation, grid_roughness
from optimizer.formats.geo.geotiff import north_up_transform
from optimizer.formats.geo.site import (
    Bounds,
    Site,
    both_extents,
    centre,
    contains,
    conversion,
    convert_bounds,
    grown,
    not_covered,
    overlap,
)
from optimizer.formats.geo.surface import fill_holes
from optimizer.formats.limits import MAX_CONTOUR_GRID_CELLS, MAX_TERRAIN_CELLS
from optimizer.grid import Grid, Raster
from optimizer.monitor import Monitor
from optimizer.terrain.terrain import Terrain

MARGIN_M = 4000.0  # land this far around a site still shapes its wind, and enters its ruggedness index
_CONTOUR_GRID_CELLS = 250_000
_ROUND_CELLS_M = (5, 10, 20, 25, 30, 40, 50, 75, 100)
_SMALL_HOLE_CELLS = 3  # from its middle to its edge
_ANY_METRIC_CRS = "EPSG:3857"  # GDAL wants a CRS even to resample within one


def terrain_from_raster(
    raster: Raster, site: Site, resolution_m: float | None, notes: list[str], monitor: Monitor
) -> Raster:
    """A raster in the site's own CRS keeps its cells and their values, unless a resolution is asked for."""
    between = conversion(raster.crs, site.crs, raster.grid.bounds)
    file_bounds = convert_bounds(raster.grid.bounds, *between) if between and not site.bounds else raster.grid.bounds
    if site.bounds:
        _require_cover(raster, site.bounds, site.crs, between)
        wanted = grown(site.bounds, MARGIN_M)
        raster = _window(raster, _in_file(wanted, raster, between))
        file_bounds = convert_bounds(raster.grid.bounds, *between) if between else raster.grid.bounds
        file_bounds = overlap(file_bounds, wanted) or wanted
    monitor.report(0.2, "Filling holes")
    raster = _filled(raster, _in_file(site.bounds, raster, between) if site.bounds else None, notes)
    if np.median(raster.values[::4, ::4]) < -1:
        notes.append("Most of the ground lies below sea level. Offshore, use no terrain rather than the sea bed.")
    if between is None and resolution_m is None and raster.values.size <= MAX_TERRAIN_CELLS:
        return replace(raster, crs=site.crs)
    monitor.raise_if_stopped()
    monitor.report(0.5, "Resampling to the site")
    cell_m = resolution_m or _cell_m(raster.grid, between)
    finest_m = math.sqrt(_area(file_bounds) / MAX_TERRAIN_CELLS) * 1.01
    if resolution_m is None and cell_m < finest_m:
        cell_m = math.ceil(finest_m)
        notes.append(f"The terrain was resampled to {cell_m} m, to stay within {MAX_TERRAIN_CELLS:,} cells.")
    grid = _grid_over(file_bounds, cell_m, MAX_TERRAIN_CELLS)
    if between:
        notes.append(f"The terrain was converted from {crs_name(between[0])} to cells of {cell_m:g} m.")
    return Raster(grid, _resampled(raster, grid, between), site.crs)


def terrain_from_lines(
    lines: VectorMap, crs: str | None, site: Site, resolution_m: float | None, notes: list[str], monitor: Monitor
) -> Terrain:
    lines = lines_at_site(lines, crs, site)
    bounds = lines.bounds
    if site.bounds:
        wanted = grown(site.bounds, MARGIN_M)
        # Level ground and open water have no lines, so a site may reach somewhat beyond them.
        covered = overlap(bounds, grown(site.bounds, 1) if lines.has_elevation else wanted)
        if covered is None or (lines.has_elevation and _area(covered) < _area(site.bounds) / 2):
            raise not_covered(bounds, site.bounds, site.crs, stated_crs=crs is not None)
        if lines.has_elevation and not contains(bounds, site.bounds):
            extents = both_extents(bounds, site.bounds, site.crs)
            notes.append(f"The site reaches beyond the contours, where the ground is a guess: {extents}.")
        near = np.array([overlap(bounds, wanted) or wanted, site.bounds])
        bounds = (*near[:, :2].min(axis=0), *near[:, 2:].max(axis=0)) if lines.has_elevation else wanted
    finest_m = math.sqrt(_area(bounds) / _CONTOUR_GRID_CELLS)
    cell_m = resolution_m or next((cell for cell in _ROUND_CELLS_M if cell >= finest_m), math.ceil(finest_m))
    grid = _grid_over(grown(bounds, cell_m / 2), cell_m, MAX_CONTOUR_GRID_CELLS)
    monitor.report(0.2, "Gridding the contours")
    elevation = Raster(grid, grid_elevation(lines, grid), site.crs) if lines.has_elevation else None
    monitor.raise_if_stopped()
    monitor.report(0.8, "Gridding the roughness")
    roughness = Raster(grid, grid_roughness(lines, grid), site.crs) if lines.has_roughness else None
    return Terrain(elevation, roughness_map=roughness)


def lines_at_site(lines: VectorMap, crs: str | None, site: Site) -> VectorMap:
    between = conversion(crs, site.crs, lines.bounds)
    return lines.converted(*between) if between else lines


def _area(bounds: Bounds) -> float:
    return (bounds[2] - bounds[0]) * (bounds[3] - bounds[1])


def _in_file(bounds: Bounds, raster: Raster, between: tuple[str, str] | None) -> Bounds:
    if between is None:
        return bounds
    west, south, east, north = convert_bounds(bounds, between[1], between[0])
    turn = 360 if parse_crs(between[0]).is_geographic and east < raster.grid.bounds[0] > 0 else 0  # longitudes to 360°
    return west + turn, south, east + turn, north


def _require_cover(raster: Raster, bounds: Bounds, crs: str | None, between: tuple[str, str] | None) -> None:
    grid = raster.grid
    if contains(grown(grid.bounds, max(grid.dx, grid.dy)), _in_file(bounds, raster, between)):
        return
    try:
        extents = (convert_bounds(grid.bounds, *between) if between else grid.bounds), bounds, crs
    except InputError:  # too far away to have coordinates in the site's CRS
        extents = grid.bounds, _in_file(bounds, raster, between), raster.crs
    raise not_covered(*extents, stated_crs=raster.crs is not None)


def _cells_within(grid: Grid, bounds: Bounds) -> tuple[slice, slice]:
    def along(start: float, step: float, count: int, low: float, high: float) -> slice:
        first = min(max(math.floor((low - start) / step), 0), count - 2)
        return slice(first, min(max(math.ceil((high - start) / step) + 1, first + 2), count))

    return along(grid.y0, grid.dy, grid.ny, *bounds[1::2]), along(grid.x0, grid.dx, grid.nx, *bounds[0::2])


def _window(raster: Raster, bounds: Bounds) -> Raster:
    grid = raster.grid
    rows, columns = _cells_within(grid, bounds)
    values = np.ascontiguousarray(raster.values[rows, columns])
    x0, y0 = float(grid.x[columns.start]), float(grid.y[rows.start])
    return Raster(Grid(x0, y0, grid.dx, grid.dy, values.shape[1], values.shape[0]), values, raster.crs)


def _filled(raster: Raster, site_bounds: Bounds | None, notes: list[str]) -> Raster:
    holes = np.isnan(raster.values)
    if not holes.any():
        return raster
    at_site = _cells_within(raster.grid, site_bounds or raster.grid.bounds)
    if holes.all() or (site_bounds and holes[at_site].mean() > 0.5):
        raise InputError(f"it does not cover the site: {holes[at_site].mean():.0%} of its cells there are blank")
    notes.append(f"{holes.sum():,} blank cells ({holes.mean():.1%}) were filled from the ground around them.")
    deep = ndimage.binary_erosion(holes, iterations=_SMALL_HOLE_CELLS, border_value=1)[at_site]
    if deep.any():
        where = "within the site's extent " if site_bounds else ""
        notes.append(f"{deep.sum():,} of the filled cells {where}lie far from any data; the ground there is a guess.")
    return replace(raster, values=fill_holes(raster.values))


def _cell_m(grid: Grid, between: tuple[str, str] | None) -> float:
    """The shorter side of a cell on the ground, rounded to two figures."""
    side = min(grid.dx, grid.dy)
    if between:
        x, y = centre(grid.bounds)
        east, north = transform(*between, [x, x + grid.dx, x], [y, y, y + grid.dy])
        side = float(np.hypot(east[1:] - east[0], north[1:] - north[0]).min())
    return max(float(f"{side:.2g}"), 0.1)


def _grid_over(bounds: Bounds, cell_m: float, limit: int) -> Grid:
    """Nodes at whole multiples of the cell, so that a different crop gives the same nodes."""
    if not 0.1 <= cell_m <= 10_000:
        raise InputError(f"a `resolution` of {cell_m:g} m cannot be used; choose between 0.1 and 10,000 m")
    west, south = (math.ceil(edge / cell_m) for edge in bounds[:2])
    east, north = (math.floor(edge / cell_m) for edge in bounds[2:])
    nx, ny = max(east - west + 1, 2), max(north - south + 1, 2)
    if nx * ny > limit:
        raise InputError(f"a `resolution` of {cell_m:g} m makes {nx * ny:,} cells; the limit is {limit:,}")
    return Grid(west * cell_m, south * cell_m, cell_m, cell_m, nx, ny)


def _resampled(raster: Raster, grid: Grid, between: tuple[str, str] | None) -> Singles:
    from rasterio.warp import Resampling, reproject

    source_crs, target_crs = (parse_crs(crs).to_wkt() for crs in between or (_ANY_METRIC_CRS, _ANY_METRIC_CRS))
    values = np.full((grid.ny, grid.nx), np.nan, np.float32)
    reproject(
        np.ascontiguousarray(raster.values[::-1]),
        values,
        src_transform=north_up_transform(raster.grid),
        src_crs=source_crs,
        dst_transform=north_up_transform(grid),
        dst_crs=target_crs,
        dst_nodata=np.nan,
        resampling=Resampling.cubic,
    )
    if np.isnan(values).all():
        raise InputError(f"the file is smaller than one cell of {grid.dx:g} m")
    # A grid that is turned against the file's leaves empty wedges along its edges.
    return fill_holes(np.ascontiguousarray(values[::-1]))
