"""A layout as a table, in metres or in degrees."""

import re
from typing import Any

import numpy as np

from optimizer.arrays import Floats
from optimizer.errors import AmbiguousInputError
from optimizer.formats.layouts.positions import LON_LAT, TRUTH, layout_reading, looks_like_degrees
from optimizer.formats.reading import Format, Reading
from optimizer.formats.source import Source
from optimizer.formats.tables import Table, bare_table, find_table
from optimizer.formats.tables.headers import metres_per_unit
from optimizer.formats.tables.numbers import is_number, to_number

_GRID = r"(utm\w{0,8}|wgs84|etrs89|pos(ition)?|coord(inate)?|point|turbine|wtg?|layout|loc(ation)?)?"
_TURBINE = r"(wind)?(turbine|wtg?|wea)"
VOCABULARY = {
    "x": (rf"{_GRID}(x|eastings?){_GRID}|xeast(ing)?|east(ing)?x", rf"{_GRID}(east|e|rechtswert|ost|este){_GRID}"),
    "y": (rf"{_GRID}(y|northings?){_GRID}|ynorth(ing)?|north(ing)?y", rf"{_GRID}(north|n|hochwert|nord|norte){_GRID}"),
    "lon": rf"{_GRID}(lon|long|lng|longitude?|lange(ngrad)?)(dd|e|w|east|west)?{_GRID}",
    "lat": rf"{_GRID}(lat|latitude?|breite(ngrad)?)(dd|n|s|north|south)?{_GRID}",
    "id": (
        rf"({_TURBINE})?id",
        rf"({_TURBINE})?(name|label)",
        rf"{_TURBINE}(no|nr|number)?|identifier|tag|nom(bre)?|bezeichnung",
        r"no|nr|number|#|site|point|position",
    ),
    "type": rf"({_TURBINE})?(type?|model)",
    "hub_height": r"hub(height|ht)?|hh|nabenhohe",
    "fixed": r"fixed|locked",
    "neighbour": r"neighbou?r",
    "crs": r"crs|epsg(code)?|srs|srid",
}
_SHEET_HINT = r"turbine|\bwtg?s?\b|layout"
_DEGREES = re.compile(
    r"([NSEW-])? ?(\d+(?:[.,]\d+)?) ?[°ºd: ]? ?(?:(\d+(?:[.,]\d+)?) ?['′’m: ]? ?)?"
    r"(?:(\d+(?:[.,]\d+)?) ?(?:''|[\"″”])?)? ?([NSEW])?"
)


def _find(source: Source) -> Table | None:
    chosen = source.options.columns or {}
    pairs = (("lon", "lat"), ("x", "y")) if chosen.get("lon") and not chosen.get("x") else (("x", "y"), ("lon", "lat"))
    for pair in pairs:
        if table := find_table(source, VOCABULARY, pair, sheet_hint=_SHEET_HINT):
            return table
    return _headless(source)


def _headless(source: Source) -> Table | None:
    """Two numbers side by side are the position; a name or a count may stand before them."""
    table = bare_table(source)
    if not table or table.header:
        return None
    rows = [cells for cells in table.sample if len(cells) > 1]
    width = sorted(map(len, rows))[len(rows) // 2]
    rows = [cells + [""] * (width - len(cells)) for cells in rows]
    numeric = [sum(is_number(cells[column]) for cells in rows) > 0.7 * len(rows) for column in range(width)]
    firsts = [cells[0] for cells in rows]
    counted = width > 2 and all(numeric[:3]) and all(cell.isdecimal() and len(cell) < 5 for cell in firsts)
    counted = counted and int(max(firsts, key=int)) - int(min(firsts, key=int)) < 3 * len(rows) == 3 * len(set(firsts))
    x = next(
        (column for column in range(int(counted), min(width - 1, 3)) if numeric[column] and numeric[column + 1]), None
    )
    if x is None or (source.options.kind is None and numeric[0] and not _far_apart(rows, x)):
        return None
    table.roles, table.keys = {"x": x, "y": x + 1}, ("x", "y")
    if x or (width > 2 and not numeric[2] and len({cells[2] for cells in rows}) == len(rows)):
        table.roles["id"] = 0 if x else 2
    return table


def _far_apart(rows: list[list[str]], x: int) -> bool:
    """Tells bare positions from a bare power curve or wind rose, whose first columns hold small numbers."""
    values = np.array([[to_number(cell, ".") for cell in cells[x : x + 2]] for cells in rows])
    return bool((np.abs(np.nan_to_num(values)) > 360).any(axis=0).all() or looks_like_degrees(*values.T))


def read(source: Source) -> Reading:
    table = _find(source)
    assert table is not None
    in_degrees = table.keys[0] == "lon"
    for unused in ("x", "y") if in_degrees else ():
        table.roles.pop(unused, None)
    table.show_choices(["id", *table.keys])
    crs = source.options.crs or _stated_crs(table)
    if in_degrees:
        x, y, crs = _degrees(table, "lon", 360), _degrees(table, "lat", 90), _geographic(crs)
    else:
        x, y = (table.numbers(role) * metres_per_unit(table.title(role)) for role in ("x", "y"))
        x, y, crs = _unlabelled(table, x, y, crs)
    columns: dict[str, Any] = {role: _flags(table, role) for role in ("fixed", "neighbour") if role in table}
    if "hub_height" in table:
        heights = table.numbers("hub_height", blanks=True) * metres_per_unit(table.title("hub_height"))
        table.require(~(heights <= 0) & ~(heights > 1000), "hub_height", "between 0 and 1,000 m, or empty")
        columns["hub_height_m"] = heights
    names, types = (table.texts(role) if role in table else None for role in ("id", "type"))
    return layout_reading(source, table.format, x, y, crs, names, types=types, **columns)


def _unlabelled(table: Table, x: Floats, y: Floats, crs: str | None) -> tuple[Floats, Floats, str | None]:
    source = table.source
    if not looks_like_degrees(x, y) and not looks_like_degrees(y, x):
        if not table.header and not source.options.columns:
            first = table.roles["x"] + 1
            source.warn(
                f"The table has no header; columns {first} and {first + 1} were read as x (east) and y (north)."
            )
        if "lon" in table and crs is None and not source.options.columns:
            source.warn("The table has both x, y and longitude, latitude; x and y were read. Set `columns` if not.")
        return x, y, crs
    possible = [order for order, lat in (("lon_lat", y), ("lat_lon", x)) if np.abs(lat).max() <= 90]
    order: str | None = source.options.axis_order or ("lon_lat" if table.header and "lon_lat" in possible else None)
    if order is None and len(possible) > 1:
        cause = f"the positions look like degrees, and `{x[0]:g}, {y[0]:g}` may start with either longitude or latitude"
        raise AmbiguousInputError(cause, key="axis_order", choices=possible)
    order = order or possible[0]
    source.propose(axis_order=order)
    if crs is None:
        source.warn("The positions are too close together for metres; they were read as degrees (WGS 84).")
    return (x, y, crs or LON_LAT) if order == "lon_lat" else (y, x, crs or LON_LAT)


def _geographic(crs: str | None) -> str:
    from optimizer.crs import is_geographic

    return crs if crs and is_geographic(crs) else LON_LAT


def _degrees(table: Table, role: str, limit: float) -> Floats:
    """Decimal degrees, or degrees, minutes and seconds with a hemisphere. Degrees never group thousands."""
    values = []
    for row, cell in enumerate(table.cells(role)):
        value = to_number(cell.replace(",", "."))
        if np.isnan(value):
            found = _DEGREES.fullmatch(cell.upper().replace("D", "d").replace("M", "m").replace("−", "-"))
            if not found or (found[1] or found[5] or "-") not in ("-EW" if role == "lon" else "-NS"):
                raise table.fault(row, f"`{table.title(role) or role}` is `{cell[:40]}`, not an angle")
            parts = [float((found[group] or "0").replace(",", ".")) for group in (2, 3, 4)]
            value = (parts[0] + parts[1] / 60 + parts[2] / 3600) * (-1 if (found[1] or found[5] or "+") in "-SW" else 1)
        elif value > 0 and re.search(r"\b(w|west|s|south)\b", table.title(role).lower().replace("_", " ")):
            value = -value
        values.append(value)
    angles = np.array(values)
    table.require(np.abs(angles) <= limit, role, f"between -{min(limit, 180)} and {min(limit, 180)}°")
    return np.where(angles > 180, angles - 360, angles)


def _flags(table: Table, role: str) -> list[bool]:
    cells = [cell.lower() for cell in table.cells(role)]
    table.require(np.array([cell in TRUTH for cell in cells]), role, "true or false")
    return [TRUTH[cell] for cell in cells]


def _stated_crs(table: Table) -> str | None:
    if "crs" in table:
        stated = [cell for cell in table.cells("crs") if cell.lower() not in ("", "local")]
        if len(set(stated)) > 1:
            table.require(np.array([cell == stated[0] for cell in table.cells("crs")]), "crs", "the same in every row")
        if stated:
            return f"EPSG:{stated[0]}" if stated[0].isdecimal() else stated[0]
    titles = " ".join([table.notes, *map(table.title, table.keys)])
    codes = set(re.findall(r"EPSG\W{0,3}(\d{4,5})", titles, re.IGNORECASE))
    return f"EPSG:{codes.pop()}" if len(codes) == 1 else None


FORMAT = Format("table", "layout", lambda source: _find(source) is not None, read)
