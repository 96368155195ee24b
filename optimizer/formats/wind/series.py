"""Measured or modelled time series: plain tables, and the exports of Campbell, NRG and Windographer."""

import re
from typing import Any

import numpy as np

from optimizer.arrays import Floats
from optimizer.errors import AmbiguousInputError, InputError
from optimizer.formats.reading import Format, Reading
from optimizer.formats.source import Source
from optimizer.formats.tables import Table, first_table
from optimizer.formats.tables.finding import chosen_columns, column_of
from optimizer.formats.tables.headers import SPEED_FACTORS, speed_unit
from optimizer.formats.wind.channels import ROLES, Channel, channels, describe, height_of
from optimizer.formats.wind.facts import position_facts, wind_reading
from optimizer.formats.wind.records import clean_series, series_facts
from optimizer.formats.wind.timestamps import Times, parse_times
from optimizer.formats.wind.vocabulary import COMPASS
from optimizer.wind.climates import TimeSeries

_DIALECTS = {"TOA5": "Campbell", "Windographer": "Windographer", "NRG|Symphonie|SDR": "NRG"}
_STAMP = re.compile(r"\d{1,4}[-/.]\w{1,3}[-/.]\d{1,4}")


def _find(source: Source) -> Table | None:
    chosen = source.options.columns or {}

    def is_header(cells: list[str]) -> bool:
        seen = {channel.role for channel in channels(cells)}
        roles = seen | set(chosen)
        timed = bool(roles & {"time", "date", "year"}) or not cells[0]
        named = any(column_of(cells, label) is not None for label in chosen.values() if isinstance(label, str))
        measured = bool(seen & {"speed", "east"}) or named or any("CH1Avg" in cell for cell in cells)
        return (timed or {"speed", "direction"} <= roles) and measured

    table = first_table(source, is_header, "data|series|mast", numbered={"speed", "direction"} <= set(chosen))
    if table is None or not table.sample:
        return table
    roles = {channel.role for channel in channels(table.header)} | set(chosen)
    return table if roles & {"time", "date", "year"} or _STAMP.match(table.sample[0][0]) else None


def read(source: Source) -> Reading:
    table = _find(source)
    assert table is not None
    titles = describe(table.header, table.preamble)
    found = channels(table.header, table.preamble)
    table.roles, table.lenient, table.below_thousand = chosen_columns(table, ROLES), True, True
    _propose_columns(table, found)
    table.show_choices(["speed", "direction", "time"] if "speed" in table else [])
    measured = "speed" if "speed" in table else "east"
    table.keys = [measured, "direction" if "speed" in table else "north"]
    title = titles[table.roles[measured]] if table.roles[measured] < len(titles) else ""
    unit = source.options.speed_unit or speed_unit(title)
    if unit is None:
        source.warn(f"The column `{title}` names no unit; it was read as m/s. Set `speed_unit` if not.")
    source.propose(speed_unit=unit or "m/s")
    speed, direction_deg = _wind(table)
    source.monitor.report(0.85, "Reading the dates")
    series, dropped = clean_series(source, _times(table), speed, direction_deg, SPEED_FACTORS[unit or "m/s"])
    source.monitor.report(0.95, "Checking the records")
    facts = series_facts(source, series) | {"rows": len(table), "dropped": dropped} | _site_facts(table)
    dialect = next((name for mark, name in _DIALECTS.items() if re.search(mark, table.notes)), "")
    return wind_reading(source, f"{dialect} time series".strip(), series, facts, height_of(title))


def _propose_columns(table: Table, found: list[Channel]) -> None:
    """The highest anemometer that works, and the vane nearest to it."""
    roles = table.roles

    def candidates(role: str) -> list[Channel]:
        every = [each for each in found if each.role == role and each.column not in roles.values()]
        return [each for each in every if _works(table, each.column)] or every

    def take(role: str, near_m: float) -> None:
        options = candidates(role)
        if role not in roles and options:
            options.sort(key=lambda each: (abs((each.height_m or 0) - near_m), table.header[each.column].lower()))
            roles[role] = options[0].column
            if len(options) > 1:
                table.source.warn(
                    f"Of {len(options)} {role} columns, `{table.title(role)}` was read. "
                    f"Set `columns.{role}` for another."
                )

    by_components = "east" in roles or ("speed" not in roles and not candidates("speed"))
    first, second = ("east", "north") if by_components else ("speed", "direction")
    take(first, table.source.options.height or 1e4)
    if first in roles:
        take(second, height_of(table.title(first)) or 1e4)
    if not (first in roles and second in roles):
        missing = "direction" if "speed" in roles else "speed"
        cause = f"no column is recognised as the wind {missing}"
        raise AmbiguousInputError(cause, key=f"columns.{missing}", choices=table.header[:60])
    for role in ROLES[4:]:
        column = next((each.column for each in found if each.role == role and each.column not in roles.values()), None)
        if role not in roles and column is not None:
            roles[role] = column
    if not roles.keys() & {"time", "date", "year"}:
        roles["time"] = 0


def _works(table: Table, column: int) -> bool:
    cells = [row[column] for row in table.sample if column < len(row)]
    return any(re.fullmatch(r"-?\d{1,2}([.,]\d*)?|[1-3]\d\d([.,]\d*)?|[NESW]{1,3}", cell) for cell in cells)


def _wind(table: Table) -> tuple[Floats, Floats]:
    if "speed" not in table:
        east, north = table.numbers("east"), table.numbers("north")
        return np.hypot(east, north), np.degrees(np.arctan2(-east, -north)) % 360
    direction_deg = table.numbers("direction")
    if np.isnan(direction_deg).all():
        bearings = {point: place * 360 / len(COMPASS) for place, point in enumerate(COMPASS)}
        direction_deg = np.array([bearings.get(cell.upper(), np.nan) for cell in table.cells("direction")])
    return table.numbers("speed"), direction_deg


def _times(table: Table) -> Times:
    def column(role: str, default: str) -> Any:
        return table.cells(role) if role in table else [default] * len(table)

    stamped = "time" in table and any(len(cell) > 11 or _STAMP.match(cell) for cell in table.cells("time")[:50])
    if stamped or not ("date" in table or "year" in table):
        return parse_times(table.source, table.cells("time"))
    if "date" in table:
        days = [cell.removesuffix(" 00:00:00") for cell in table.cells("date")]
    elif "month" in table and "day" in table:
        days = list(map("-".join, zip(table.cells("year"), table.cells("month"), table.cells("day"), strict=True)))
    else:
        raise InputError("the table has a column of years, but none of months and days")
    if "time" in table:
        clocks = [cell if ":" in cell else f"{cell:0>4}"[:2] + ":" + f"{cell:0>4}"[2:4] for cell in table.cells("time")]
    elif "hour" in table:
        clocks = [
            f"{hour}:{minute:0>2}" for hour, minute in zip(table.cells("hour"), column("minute", "0"), strict=True)
        ]
    else:
        return parse_times(table.source, days)
    return parse_times(table.source, list(map(" ".join, zip(days, clocks, strict=True))))


def _site_facts(table: Table) -> dict[str, Any]:
    """Only a position that states its datum is trusted: old loggers write a west longitude as positive."""
    lon, lat = (re.search(rf"^{name}:? (-?\d+\.\d+)$", table.notes, re.MULTILINE) for name in ("Longitude", "Latitude"))
    facts = position_facts(float(lon[1]), float(lat[1])) if lon and lat and "WGS84" in table.notes else {}
    zone = re.search(r"^Time Zone:? (.+)$", table.notes, re.MULTILINE)
    return facts | ({"time_zone": zone[1]} if zone else {})


def write_series_csv(series: TimeSeries) -> bytes:
    times = np.datetime_as_string(series.time, "s").tolist()
    rows = map("{},{!r},{!r}".format, times, series.speed_ms.tolist(), series.direction_deg.tolist())
    return "\r\n".join(["time,speed (m/s),direction", *rows, ""]).encode()


FORMAT = Format("time series", "wind", lambda source: _find(source) is not None, read)
