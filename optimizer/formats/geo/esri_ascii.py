"""The Esri ASCII grid (.asc): a header of keys, then rows from north to south."""

import re

import numpy as np

from optimizer.errors import InputError
from optimizer.formats.geo.elevation import as_singles, checked_grid, elevation_reading
from optimizer.formats.geo.numbers import parse_numbers, with_plain_numbers
from optimizer.formats.geo.stated_crs import companion_crs
from optimizer.formats.reading import Format, Reading
from optimizer.formats.source import Source

_HEADER_LINE = re.compile(
    r"^[ \t]*(ncols|nrows|[xy]llcorner|[xy]llcent(?:er|re)|cellsize|dx|dy|nodata(?:_value)?)[ \t]+(\S+)[ \t]*$",
    re.IGNORECASE | re.MULTILINE,
)
_HEADER_CHARACTERS = 4000


def _recognises(source: Source) -> bool:
    start = source.head[:_HEADER_CHARACTERS]
    return all(re.search(rf"(?im)^[ \t\"]*{key}[ \t,;\"]+\d", start) for key in ("ncols", "nrows"))


def _read(source: Source) -> Reading:
    text = with_plain_numbers(source.text)
    header, end = {}, 0
    for entry in _HEADER_LINE.finditer(text, 0, _HEADER_CHARACTERS):
        key = entry[1].lower().replace("centre", "center").removesuffix("_value")
        header[key], end = float(parse_numbers(entry[2], text.count("\n", 0, entry.start()) + 1)[0]), entry.end()

    def value(*keys: str) -> float:
        for key in keys:
            if key in header:
                return header[key]
        raise InputError(f"the header has no `{keys[0]}` with one number after it")

    dx, dy = value("cellsize", "dx"), value("cellsize", "dy")
    x0 = value("xllcorner", "xllcenter") + dx / 2 * ("xllcorner" in header)
    y0 = value("yllcorner", "yllcenter") + dy / 2 * ("yllcorner" in header)
    grid = checked_grid(x0, y0, dx, dy, value("ncols"), value("nrows"))
    values = parse_numbers(text[end:], text.count("\n", 0, end) + 1)
    if values.size != grid.nx * grid.ny:
        raise InputError(f"the header promises {grid.nx} × {grid.ny} values, but {values.size:,} follow")
    values[values == header.get("nodata", -9999)] = np.nan
    south_first = as_singles(values.reshape(grid.ny, grid.nx)[::-1])
    return elevation_reading(source, "Esri ASCII grid", grid, south_first, companion_crs(source))


ESRI_ASCII = Format("Esri ASCII grid", "terrain", _recognises, _read)
