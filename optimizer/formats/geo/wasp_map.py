"""WAsP vector maps (.map): contours and roughness lines."""

import math
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from optimizer.arrays import Floats
from optimizer.crs import crs_name
from optimizer.errors import InputError
from optimizer.formats.geo.contours import VectorMap
from optimizer.formats.geo.elevation import FOOT_M, HIGHEST_GROUND_M, LOWEST_GROUND_M
from optimizer.formats.geo.numbers import is_number, parse_numbers, with_plain_numbers
from optimizer.formats.geo.stated_crs import crs_of
from optimizer.formats.limits import MAX_MAP_POINTS, check_count
from optimizer.formats.reading import Format, Reading
from optimizer.formats.source import Source
from optimizer.layout import MAX_COORDINATE_M

_TITLE_LINES = 6
_MAX_ROUGHNESS_M = 10.0
_EPSG_IN_TITLE = re.compile(r"EPSG[: ]*(\d{4,5})", re.IGNORECASE)
_UTM_IN_TITLE = re.compile(r"UTM[^|\n]*?Z(?:one)?[ .:#]*(\d{1,2})\b", re.IGNORECASE)

Rows = Iterator[tuple[int, list[str]]]


def _rows(text: str) -> Rows:
    """Line numbers and words of the lines that hold any."""
    for number, line in enumerate(with_plain_numbers(text).split("\n"), 1):
        if words := line.split():
            yield number, words


def _first_fixed_point(head: str) -> int | None:
    """The line on which the map's four, four and two numbers start, followed by a record's two to four."""
    rows = [row for row, _ in zip(_rows(head), range(_TITLE_LINES + 4), strict=False)]
    counts = [len(words) if all(map(is_number, words)) else 0 for _, words in rows]
    for at in range(len(rows) - 3):
        if counts[at : at + 3] == [4, 4, 2] and 2 <= counts[at + 3] <= 4:
            return rows[at][0]
    return None


def _read(source: Source) -> Reading:
    start = _first_fixed_point(source.head) or 1
    *title, body = source.text.split("\n", start - 1)
    rows = ((number + start - 1, words) for number, words in _rows(body))
    header = parse_numbers(" ".join(word for _, (_, words) in zip(range(3), rows, strict=False) for word in words))
    if len(header) != 10 or not np.isfinite(header).all():
        raise InputError("the map's two fixed points and its height scale cannot be read", place=f"line {start}")
    attributes, points = zip(*_records(rows), strict=True)
    left, right, level = np.array(attributes).T
    source.propose(elevation_unit=source.options.elevation_unit or "m")
    scale, offset = header[8:]
    with np.errstate(all="ignore"):
        lines = VectorMap(
            _in_metres(np.vstack(points), header[:4], header[4:8]),
            np.repeat(np.arange(len(points)), [len(line) for line in points]),
            scale * (level + offset) * (FOOT_M if source.options.elevation_unit == "ft" else 1),
            np.column_stack([left, right]),
        )
    if not (np.abs(lines.points) < MAX_COORDINATE_M).all():
        raise InputError("the map holds a coordinate that cannot be right")
    if scale == 0 or (lines.elevation_m < LOWEST_GROUND_M).any() or (lines.elevation_m > HIGHEST_GROUND_M).any():
        raise InputError("the map holds an elevation that no ground has; if it is in feet, set `elevation_unit`")
    if not lines.has_elevation:
        source.warn("The map has roughness lines, but no contours.")
    crs = crs_of(source, _crs_in_title(" ".join(title)))
    return source.reading("terrain", "WAsP map", lines, _facts(lines, crs), crs)


def _records(rows: Rows) -> Iterator[tuple[tuple[float, float, float], Floats]]:
    """Each line's roughness to the left and right and its level, and its points."""
    total = 0
    for number, header in rows:
        place = f"line {number}"
        values = parse_numbers(" ".join(header), number).tolist()
        if not (2 <= len(values) <= 4 and all(map(math.isfinite, values)) and values[-1] == int(values[-1]) >= 0):
            raise InputError(
                "a line should start here, with its level or roughnesses and its number of points", place=place
            )
        *attributes, count = values
        check_count(total := total + int(count), MAX_MAP_POINTS, "points in the map")
        left, right = attributes[:2] if len(attributes) > 1 else (math.nan, math.nan)
        if min(left, right) < 0 or max(left, right) > _MAX_ROUGHNESS_M:
            raise InputError(f"roughness lengths of {left:g} and {right:g} m cannot be right", place=place)
        text, found, last = [], 0, number
        while found < 2 * count and (row := next(rows, None)):
            text.append("\n" * (row[0] - last) + " ".join(row[1]))
            found, last = found + len(row[1]), row[0]
        if found != 2 * count:
            raise InputError(f"this line should have {count:g} points, but {found / 2:g} follow", place=place)
        if count:
            level = math.nan if len(attributes) == 2 else attributes[-1]
            yield (left, right, level), parse_numbers("".join(text), number).reshape(-1, 2)
    if total == 0:
        raise InputError("the map has no lines")


def _in_metres(points: Floats, first: Floats, second: Floats) -> Floats:
    """Two fixed points, each in the user's and in metric coordinates, give a shift, a scale and a rotation."""
    (user_1, metric_1), (user_2, metric_2) = (fixed[0::2] + 1j * fixed[1::2] for fixed in (first, second))
    if user_1 == metric_1 and user_2 == metric_2:
        return points
    if user_1 == user_2 or metric_1 == metric_2:
        raise InputError("the map's two fixed points coincide")
    placed = metric_1 + (points[:, 0] + 1j * points[:, 1] - user_1) * (metric_2 - metric_1) / (user_2 - user_1)
    return np.column_stack([placed.real, placed.imag])


def _crs_in_title(title: str) -> str | None:
    """Only a title that leaves no doubt counts: an EPSG code, or a UTM zone with its hemisphere on WGS 84."""
    if code := _EPSG_IN_TITLE.search(title):
        return f"EPSG:{code[1]}"
    zone, hemisphere = _UTM_IN_TITLE.search(title), re.search(r"UTM[ (-]*(N|S)(?:orth|outh)?\b", title, re.IGNORECASE)
    if zone and hemisphere and re.search(r"WGS[ _]?(19)?84", title, re.IGNORECASE):
        return f"UTM {zone[1]}{hemisphere[1]}"
    return None


def _facts(lines: VectorMap, crs: str | None) -> dict[str, Any]:
    levels, rough = lines.elevation_m[np.isfinite(lines.elevation_m)], np.isfinite(lines.roughness_m[:, 0])
    return {
        "min": float(levels.min()) if len(levels) else None,
        "max": float(levels.max()) if len(levels) else None,
        "contours": len(levels),
        "roughness_lines": int(rough.sum()),
        "roughness_lengths": np.unique(lines.roughness_m[rough]).tolist(),
        "points": len(lines.points),
        "bounds": list(lines.bounds),
        "crs_name": crs_name(crs) if crs else None,
    }


WASP_MAP = Format("WAsP map", "terrain", lambda source: _first_fixed_point(source.head) is not None, _read)
