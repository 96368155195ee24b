"""SRTM tiles (.hgt): bare big-endian integers, whose place on Earth is only in the file's name."""

import re

import numpy as np

from optimizer.crs import LON_LAT
from optimizer.errors import InputError
from optimizer.formats.geo.elevation import as_singles, elevation_reading
from optimizer.formats.reading import Format, Reading
from optimizer.formats.source import Source
from optimizer.grid import Grid

_SIDE_OF_SIZE = {2 * side**2: side for side in (1201, 3601)}
_CORNER = re.compile(r"([NS])(\d\d)_?([EW])(\d\d\d)", re.IGNORECASE)
_VOID = -32768


def _recognises(source: Source) -> bool:
    if source.data.startswith(b"PK\3\4"):
        return False
    return source.path.suffix.lower() == ".hgt" or (len(source.data) in _SIDE_OF_SIZE and not source.head)


def _read(source: Source) -> Reading:
    side = _SIDE_OF_SIZE.get(len(source.data))
    if side is None:
        raise InputError(f"an SRTM tile is 1201 or 3601 cells square; {len(source.data):,} bytes fit neither")
    corner = _CORNER.search(source.path.name)
    if corner is None or int(corner[2]) > 89 or int(corner[4]) > 180:
        raise InputError("an SRTM tile's position is only in its name; name it as it came, like N44W072.hgt")
    south = int(corner[2]) * (1 if corner[1] in "Nn" else -1)
    west = int(corner[4]) * (1 if corner[3] in "Ee" else -1)
    values = as_singles(np.frombuffer(source.data, ">i2").reshape(side, side)[::-1])
    values[values == _VOID] = np.nan
    grid = Grid(west, south, 1 / (side - 1), 1 / (side - 1), side, side)
    return elevation_reading(source, "SRTM tile", grid, values, LON_LAT, "m")


SRTM = Format("SRTM tile", "terrain", _recognises, _read)
