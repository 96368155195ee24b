"""What all elevation rasters share: checks of their grid, their unit, their holes and their preview."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from optimizer.arrays import Bools, Singles
from optimizer.crs import crs_name, is_geographic, parse_crs
from optimizer.errors import InputError
from optimizer.formats.limits import MAX_RASTER_CELLS, check_count
from optimizer.formats.reading import Reading
from optimizer.formats.source import Source
from optimizer.grid import Grid, Raster
from optimizer.layout import MAX_COORDINATE_M

FOOT_M = 0.3048
LOWEST_GROUND_M, HIGHEST_GROUND_M = -9000.0, 9000.0
_SHORE_HEIGHT_M = 30.0  # a real patch of sea has some shore lower than this


def checked_grid(x0: float, y0: float, dx: float, dy: float, nx: float, ny: float) -> Grid:
    if not all(np.isfinite(count) and count >= 2 and count == int(count) for count in (nx, ny)):
        raise InputError(f"a grid needs at least 2 × 2 cells, in whole numbers; this one states {nx:g} × {ny:g}")
    check_count(int(nx) * int(ny), MAX_RASTER_CELLS, "cells in the grid")
    grid = Grid(float(x0), float(y0), float(dx), float(dy), int(nx), int(ny))
    if not (dx > 1e-8 and dy > 1e-8 and all(abs(edge) < MAX_COORDINATE_M for edge in grid.bounds)):
        raise InputError(f"the grid's position ({x0:g}, {y0:g}) or cell size ({dx:g} × {dy:g}) cannot be right")
    return grid


def as_singles(values: NDArray[Any]) -> Singles:
    with np.errstate(over="ignore", invalid="ignore"):
        return np.array(values, np.float32, order="C")


def elevation_reading(
    source: Source, format_name: str, grid: Grid, values: Singles, crs: str | None, unit: str | None = None
) -> Reading:
    """`values` are the file's own, south row first, with NaN where it declares no data. They are changed in place."""
    unit = source.options.elevation_unit or unit
    if unit is None and crs and not is_geographic(crs) and parse_crs(crs).axis_info[0].unit_conversion_factor != 1:
        source.ask(
            "the positions are in feet, and the file does not say what the heights are in",
            "elevation_unit",
            ["m", "ft"],
        )
    else:
        source.propose(elevation_unit=unit or "m")
    markers = (values == -9999) | (values == 9999)
    if unit == "ft":
        values *= FOOT_M
    with np.errstate(invalid="ignore"):
        impossible = markers | (values < LOWEST_GROUND_M) | (values > HIGHEST_GROUND_M)
    if impossible.any():
        source.warn(
            f"{impossible.sum():,} cells hold values such as {values[impossible][0]:g} that no ground has in metres. "
            "They count as holes; if the heights are in feet, set `elevation_unit`."
        )
        values[impossible] = np.nan
    if np.isnan(values).all():
        raise InputError("the grid holds no elevation: every cell is blank")
    facts = raster_facts(Raster(grid, values, crs))
    _treat_zeros(source, values)
    return source.reading("terrain", format_name, Raster(grid, values, crs), facts, crs)


def raster_facts(raster: Raster) -> dict[str, Any]:
    grid, values = raster.grid, raster.values
    row, column = np.unravel_index(np.nanargmax(values), values.shape)
    return {
        "min": round(float(np.nanmin(values)), 4),
        "max": round(float(values[row, column]), 4),
        "max_at": [float(grid.x[column]), float(grid.y[row])],
        "columns": grid.nx,
        "rows": grid.ny,
        "cell": [grid.dx, grid.dy],
        "bounds": list(grid.bounds),
        "holes": int(np.isnan(values).sum()),
        "crs_name": crs_name(raster.crs) if raster.crs else None,
    }


def _treat_zeros(source: Source, values: Singles) -> None:
    zeros = values == 0 if source.options.zeros == "holes" else _stray_zeros(values)
    if not zeros.any() or zeros.sum() == np.isfinite(values).sum():
        return
    found = f"{zeros.sum():,} cells are exactly 0 m"
    if source.options.zeros == "keep":
        source.warn(f"{found} among much higher ground, which suggests missing data. They were kept, as asked.")
    elif source.options.zeros == "holes":
        source.warn(f"{found}. They count as holes, as asked.")
    else:
        source.warn(
            f"{found} among much higher ground. These suspicious zeros count as holes; set `zeros` to `keep` if real."
        )
    if source.options.zeros != "keep":
        source.propose(zeros="holes")
        values[zeros] = np.nan


def _stray_zeros(values: Singles) -> Bools:
    """Patches of zeros that have no low ground anywhere along their edge."""
    zeros = values == 0
    if not zeros.any():
        return zeros
    low_ground = ~zeros & (np.abs(values) < _SHORE_HEIGHT_M)
    around = np.ones((3, 3), bool)
    patches, count = ndimage.label(zeros, around)
    stray = np.ones(count + 1, bool)
    stray[0] = False
    stray[patches[ndimage.binary_dilation(low_ground, around) & zeros]] = False
    return stray[patches]
