"""Surfer grids (.grd) as text, version 6 and version 7. Rows run south to north; the limits are node centres."""

import re
import struct

import numpy as np

from optimizer.arrays import Floats
from optimizer.errors import InputError
from optimizer.formats.geo.elevation import as_singles, checked_grid, elevation_reading
from optimizer.formats.geo.numbers import parse_numbers, with_plain_numbers
from optimizer.formats.geo.stated_crs import companion_crs
from optimizer.formats.reading import Format, Reading
from optimizer.formats.source import Source
from optimizer.formats.text import decode
from optimizer.grid import Grid

_BLANK = 1.7014e38
_TEXT_START = re.compile(r"(?:.{0,300}\n){0,8}?[ \t\"]*DSAA\b\"?", re.IGNORECASE)
# WAsP names the variable only in the file's name.
_NOT_ELEVATION = re.compile(
    r"Sector \w+\s+Height [\d.]+ ?m\s+(?!\s|elevation)(.+)\.grd$",
    re.IGNORECASE,
)


def parse_surfer(data: bytes) -> tuple[Grid, Floats]:
    """The grid and its values, with NaN for blanks."""
    try:
        grid, values = {b"DSBB": _version_6, b"DSRB": _version_7}.get(data[:4], _text)(data)
    except struct.error:
        raise InputError("the Surfer grid is cut short") from None
    if values.size != grid.nx * grid.ny:
        raise InputError(f"the header promises {grid.nx} × {grid.ny} values, but {values.size:,} follow")
    return grid, np.where(np.abs(values) < _BLANK, values, np.nan).reshape(grid.ny, grid.nx)


def _between(nx: float, ny: float, west: float, east: float, south: float, north: float) -> Grid:
    return checked_grid(west, south, (east - west) / max(nx - 1, 1), (north - south) / max(ny - 1, 1), nx, ny)


def _text(data: bytes) -> tuple[Grid, Floats]:
    text = decode(data)[0]
    start = _TEXT_START.match(text)
    if start is None:
        raise InputError("this is not a Surfer grid")
    numbers = parse_numbers(with_plain_numbers(text[start.end() :]), start[0].count("\n") + 1)
    if len(numbers) < 8:
        raise InputError("the Surfer grid is cut short")
    return _between(*numbers[:6].tolist()), numbers[8:]


def _values(data: bytes, start: int, kind: str, grid: Grid) -> Floats:
    count = min(grid.nx * grid.ny, (len(data) - start) // np.dtype(kind).itemsize)
    with np.errstate(invalid="ignore"):
        return np.frombuffer(data, kind, count, start).astype(float)


def _version_6(data: bytes) -> tuple[Grid, Floats]:
    grid = _between(*struct.unpack_from("<2h6d", data, 4)[:6])
    return grid, _values(data, 56, "<f4", grid)


def _version_7(data: bytes) -> tuple[Grid, Floats]:
    at, grid, blank = 0, None, _BLANK
    while True:
        tag, size = struct.unpack_from("<4sI", data, at)
        at += 8
        if tag == b"GRID":
            ny, nx, x0, y0, dx, dy, _, _, _, blank = struct.unpack_from("<2i8d", data, at)
            grid = checked_grid(x0, y0, dx, dy, nx, ny)
        elif tag == b"DATA" and grid:
            values = _values(data, at, "<f8", grid)
            return grid, np.where(values == blank, np.nan, values)
        elif size == 0:
            raise InputError("the Surfer grid is damaged")
        at += size


def _read(source: Source) -> Reading:
    grid, values = parse_surfer(source.data)
    if other := _NOT_ELEVATION.search(source.path.name):
        source.warn(
            f"By its name this grid holds `{other[1]}`, not elevation. "
            "For a wind resource, zip the grids of all sectors together."
        )
    return elevation_reading(source, "Surfer grid", grid, as_singles(values), companion_crs(source))


def _recognises(source: Source) -> bool:
    return source.data.startswith((b"DSBB", b"DSRB")) or bool(_TEXT_START.match(source.head))


SURFER = Format("Surfer grid", "terrain", _recognises, _read)
