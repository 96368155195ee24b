"""Wind resource as text: a grid (.wrg), or the same lines at scattered points (.rsf)."""

import re
from itertools import pairwise

import numpy as np

from optimizer.arrays import Floats
from optimizer.errors import InputError
from optimizer.formats.geo.numbers import is_number, with_plain_numbers
from optimizer.formats.geo.resource import check_weibulls, resource_reading
from optimizer.formats.geo.stated_crs import companion_crs
from optimizer.formats.limits import MAX_FIELD_VALUES, check_count
from optimizer.formats.reading import Format, Reading
from optimizer.formats.source import Source
from optimizer.grid import Grid
from optimizer.wind.climates import ResourceGrid, ResourcePoints

_NAME_WIDTH = 10
_COLUMN_EDGES = (10, 20, 30, 38, 43, 48, 54, 69, 72)  # x, y, ground, height, A, k, power, sectors
_SECTOR_WIDTH = 13
_LEADING_VALUES = 8
_FEWEST_SECTORS = 4
_FEWEST_LATTICE_POINTS = 100  # a full lattice of so many points in a .rsf is a grid, not a layout

Point = tuple[str, list[float]]


def _point(line: str) -> Point | None:
    """Fields may touch, and names may hold blanks, so neither the columns nor the blanks always part a line."""
    line = line.rstrip()
    name, rest = line[:_NAME_WIDTH].strip(), line[_NAME_WIDTH:]
    if rest.startswith(" ") and "\t" not in line and (values := _checked(rest.split())):
        return name, values
    if values := _checked(_by_columns(line)):
        return name, values
    words = line.split()
    for name_words in range(min(len(words), 6)):
        if values := _checked(words[name_words:]):
            return " ".join(words[:name_words]), values
    return None


def _by_columns(line: str) -> list[str]:
    sectors, extra = divmod(len(line) - _COLUMN_EDGES[-1], _SECTOR_WIDTH)
    if extra > 1:
        return []
    edges = [edge + extra * (edge > 38) for edge in _COLUMN_EDGES]  # WindFarmer widens the height from 100 m on
    edges += [edges[-1] + sector * _SECTOR_WIDTH + width for sector in range(sectors) for width in (4, 8, 13)]
    return [line[start:end] for start, end in pairwise(edges)]


def _checked(words: list[str]) -> list[float] | None:
    sectors, extra = divmod(len(words) - _LEADING_VALUES, 3)
    try:
        fits = sectors >= _FEWEST_SECTORS and not extra and float(words[_LEADING_VALUES - 1]) == sectors
        return list(map(float, words)) if fits else None
    except ValueError:
        return None


def _recognises(source: Source) -> bool:
    lines = [line for line in with_plain_numbers(source.head).split("\n") if line.strip()][:6]
    # A row of a wide table can have the right count by chance, but hardly also frequencies that add up.
    totals = (sum(point[1][_LEADING_VALUES::3]) for line in lines if (point := _point(line)))
    return any(total == 0 or 900 <= total <= 1100 for total in totals)


def _read(source: Source) -> Reading:
    header, names, table = _parse(source)
    x, y, _, height_m = table[:, :4].T
    frequency, scale_ms, shape = (table[:, _LEADING_VALUES + at :: 3] / unit for at, unit in enumerate((1000, 10, 100)))
    total = frequency.sum(axis=1)
    blank = (total <= 0) | (scale_ms <= 0).all(axis=1)
    if (wrong := ~blank & (np.abs(total - 1) > 0.1)).any():
        raise InputError(f"the frequencies at {x[wrong][0]:.0f}, {y[wrong][0]:.0f} sum to {total[wrong][0]:.0%}")
    if blank.all():
        raise InputError("every point is blank")
    if blank.any():
        source.warn(f"{blank.sum():,} of {len(blank):,} points are blank.")
    grid = _stated_grid(header) if header else _lattice(x, y)
    if grid and header and len(table) % (grid.nx * grid.ny):
        source.warn(f"The header promises {grid.nx} × {grid.ny} points, not {len(table):,}; the rest is blank.")
    kept = ~blank
    weibulls = check_weibulls(frequency[kept] / total[kept, None], scale_ms[kept], shape[kept], height_m[kept])
    direction_deg = np.arange(frequency.shape[1]) * 360 / frequency.shape[1]
    climate: ResourceGrid | ResourcePoints
    if grid and grid.nx * grid.ny > 1:
        climate = _on_grid(grid, table[kept], direction_deg, weibulls)
    else:
        named = tuple(name for name, keep in zip(names, kept, strict=True) if keep)
        source.check_names(named)
        climate = ResourcePoints(named, x[kept], y[kept], height_m[kept], direction_deg, *weibulls)
    return resource_reading(
        source, "Resource grid (.wrg)" if header else "Resource file (.rsf)", climate, companion_crs(source)
    )


def _parse(source: Source) -> tuple[list[float], list[str], Floats]:
    lines = with_plain_numbers(source.text).split("\n")
    header: list[float] = []
    names: list[str] = []
    table = np.empty((0, 0))
    for number, line in enumerate(lines, 1):
        if number % 20_000 == 0:
            source.monitor.raise_if_stopped()
            source.monitor.report(number / len(lines), "Reading the resource")
        if not line.strip():
            continue
        point = _point(line)
        if point is None and not names and len(words := line.split()) == 5 and all(map(is_number, words)):
            header = list(map(float, words))
        elif point is None and not names and len(re.findall(r"\d+", line)) < 3 * _FEWEST_SECTORS:
            continue  # a title
        elif point is None or (names and len(point[1]) != table.shape[1]) or not np.isfinite(sum(point[1])):
            cause = "expected a name, x, y, ground, height, A, k, power, the sector count and three numbers a sector"
            raise InputError(cause, place=f"line {number}")
        else:
            if not names:
                check_count(len(lines) * len(point[1]) // 3, MAX_FIELD_VALUES, "sector values in the file")
                table = np.empty((len(lines), len(point[1])))
            table[len(names)] = point[1]
            names.append(point[0])
    if not names:
        raise InputError("the file has no points")
    return header, names, table[: len(names)]


def _stated_grid(header: list[float]) -> Grid:
    nx, ny, x0, y0, cell = header
    if not (np.isfinite(header).all() and nx == int(nx) >= 1 and ny == int(ny) >= 1 and (cell > 0 or nx == ny == 1)):
        raise InputError("the header should give columns, rows, least x, least y and the cell size", place="line 1")
    return Grid(x0, y0, cell, cell, int(nx), int(ny))


def _lattice(x: Floats, y: Floats) -> Grid | None:
    columns, rows = np.unique(x), np.unique(y)
    if min(len(columns), len(rows)) < 2 or not _FEWEST_LATTICE_POINTS <= len(columns) * len(rows) <= len(x):
        return None
    dx, dy = np.diff(columns), np.diff(rows)
    if np.ptp(dx) > 0.01 * dx[0] or np.ptp(dy) > 0.01 * dy[0]:
        return None
    return Grid(float(columns[0]), float(rows[0]), float(dx.mean()), float(dy.mean()), len(columns), len(rows))


def _on_grid(grid: Grid, table: Floats, direction_deg: Floats, weibulls: tuple[Floats, Floats, Floats]) -> ResourceGrid:
    x, y, ground_m, height_m = table[:, :4].T
    heights, level = np.unique(height_m, return_inverse=True)
    check_count(len(heights) * len(direction_deg) * grid.nx * grid.ny, MAX_FIELD_VALUES, "sector values in the grid")
    across, up = (x - grid.x0) / grid.dx, (y - grid.y0) / grid.dy
    if all(np.allclose(steps % 1, 0.5, atol=0.05) for steps in (across, up)):  # the header gives the cells' corner
        grid = Grid(grid.x0 + grid.dx / 2, grid.y0 + grid.dy / 2, grid.dx, grid.dy, grid.nx, grid.ny)
        across, up = across - 0.5, up - 0.5
    astray = ~grid.covers(x, y) | (np.abs(across - np.rint(across)) > 0.1) | (np.abs(up - np.rint(up)) > 0.1)
    if astray.any():
        raise InputError(f"the point {x[astray][0]:.10g}, {y[astray][0]:.10g} is not a node of the header's grid")
    column, row = np.rint(across).astype(int), np.rint(up).astype(int)
    if len(np.unique((level * grid.ny + row) * grid.nx + column)) < len(x):
        raise InputError("a node of the grid is given twice")
    fields = np.full((3, len(heights), len(direction_deg), grid.ny, grid.nx), np.nan)
    for field, values in zip(fields, weibulls, strict=True):
        field[level, :, row, column] = values
    elevation_m = np.full((grid.ny, grid.nx), np.nan)
    elevation_m[row, column] = ground_m
    frequency, scale_ms, shape = fields
    known_m = elevation_m if ground_m.any() else None
    return ResourceGrid(grid, direction_deg, heights, frequency, scale_ms, shape, elevation_m=known_m)


RESOURCE_TEXT = Format("Resource grid or points (.wrg, .rsf)", "wind", _recognises, _read)
