"""Dates and times in the ways that loggers and spreadsheets write them.

Ten years of records hold only some 3,650 dates and 144 times of day, so each is parsed once.
"""

import re
from collections.abc import Sequence
from datetime import date

import numpy as np
from numpy.typing import NDArray

from optimizer.arrays import Floats
from optimizer.formats.source import Source
from optimizer.formats.tables.numbers import to_numbers

Times = NDArray[np.datetime64]
_DAY_S = 86400
_EPOCH = date(1970, 1, 1).toordinal()
_EXCEL_EPOCH_DAYS = 25569
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_STAMP = re.compile(r"(.*?)[ T_,]*((?<!\d)\d\d?:\d\d.*|(?<=[ T])\d\d?\.\d\d\.\d\d$|(?<=\d{8})[ T_:]?\d{2,6}Z?$)")
_CLOCK = re.compile(
    r"[ T_:]?(\d\d?)[:.]?(\d\d)?[:.]?(\d\d)?(?:[.,]\d+)? ?(?:([ap])\.?m\.?)? ?(?:z|utc|gmt)? ?"
    r"(?:([+-])(\d\d?):?(\d\d)?)?",
    re.IGNORECASE,
)
_PLACES = {"day_first": (2, 1, 0), "month_first": (2, 0, 1), "year_first": (0, 1, 2)}  # of year, month and day


def parse_times(source: Source, cells: Sequence[str]) -> Times:
    """NaT where a cell is no time. A stated offset is removed, so that such times are UTC."""
    seconds = _serial_seconds(cells)
    if seconds is None:
        days, clocks = _split(cells)
        day_texts, day_of = _distinct(days)
        clock_texts, clock_of = _distinct(clocks)
        clock_s = np.array([_clock_seconds(text) for text in clock_texts])[clock_of]
        orders = [source.options.date_order] if source.options.date_order else list(_PLACES)
        by_order = {order: np.array([_day_number(text, order) for text in day_texts]) for order in orders}
        seconds = by_order[_choose_order(source, by_order, day_texts, day_of, clock_s)][day_of] * _DAY_S + clock_s
    return to_times(seconds)


def to_times(seconds: Floats) -> Times:
    known = np.abs(seconds) < 1e11
    times = np.where(known, seconds, 0).round().astype("int64").astype("datetime64[s]")
    times[~known] = np.datetime64("NaT")
    return times


def _serial_seconds(cells: Sequence[str]) -> Floats | None:
    """Excel's days since 1900, and Unix's seconds since 1970, which look like no written date."""
    some = cells[:: len(cells) // 20 + 1]
    if sum(bool(re.fullmatch(r"[2-6]\d{4}([.,]\d+)?", cell)) for cell in some) > len(some) / 2:
        return (to_numbers(cells) - _EXCEL_EPOCH_DAYS) * _DAY_S
    if sum(bool(re.fullmatch(r"(\d|1[0-8])\d{8}(\.\d+)?", cell)) for cell in some) > len(some) / 2:
        return to_numbers(cells)
    return None


def _split(cells: Sequence[str]) -> tuple[list[str], list[str]]:
    days, clocks = [], []
    for cell in cells:
        if cell[13:14] == ":" and cell[10] in " T" and cell[9] != ",":
            day, clock = cell[:10], cell[11:]
        else:
            found = _STAMP.fullmatch(cell[:60])
            day, clock = found.groups() if found else (cell, "")
        days.append(day)
        clocks.append(clock)
    return days, clocks


def _distinct(texts: list[str]) -> tuple[list[str], NDArray[np.int64]]:
    places = {text: place for place, text in enumerate(dict.fromkeys(texts))}
    return list(places), np.fromiter(map(places.__getitem__, texts), np.int64, len(texts))


def _clock_seconds(text: str) -> float:
    found = _CLOCK.fullmatch(text or "0")
    if not found:
        return np.nan
    hour, minute, second, offset_hour, offset_minute = (int(found[group] or 0) for group in (1, 2, 3, 6, 7))
    if found[4]:
        hour = hour % 12 + (12 if found[4].lower() == "p" else 0)
    if hour > 24 or minute > 59 or second > 60:
        return np.nan
    offset_s = (3600 * offset_hour + 60 * offset_minute) * (-1 if found[5] == "-" else 1)
    return 3600 * hour + 60 * minute + second - offset_s


def _day_number(text: str, order: str) -> float:
    """Days since 1970. A year of four digits in front, or a month's name, overrules `order`."""
    parts = re.findall(r"\d{1,8}", text)
    month = next(
        (str(_MONTHS.index(word[:3]) + 1) for word in re.findall("[a-z]+", text.lower()) if word[:3] in _MONTHS), ""
    )
    if month and len(parts) == 2:
        parts, order = [parts[0], month, parts[1]], "day_first"
    elif len(parts) == 1 and len(parts[0]) == 8:
        parts = [parts[0][:4], parts[0][4:6], parts[0][6:]]
    if len(parts) != 3:
        return np.nan
    year, month, day = (parts[place] for place in _PLACES["year_first" if len(parts[0]) == 4 else order])
    century = 0 if len(year) == 4 else 1900 if int(year) > 60 else 2000
    try:
        return date(century + int(year), int(month), int(day)).toordinal() - _EPOCH if len(year) in (2, 4) else np.nan
    except ValueError:
        return np.nan


def _choose_order(
    source: Source, by_order: dict[str, Floats], day_texts: list[str], day_of: NDArray[np.int64], clock_s: Floats
) -> str:
    faults = {order: int(np.isnan(days[day_of]).sum()) for order, days in by_order.items()}
    orders = [order for order in by_order if faults[order] == min(faults.values())]
    best = orders[0]
    if all(np.array_equal(by_order[best], by_order[order], equal_nan=True) for order in orders):
        if len(orders) == 1:
            source.propose(date_order=best)
        return best
    # A logger runs on from one day to the next, so the right order leaves the fewest gaps between the days.
    runs = {order: int((np.diff(np.unique(by_order[order])) == 1).sum()) for order in orders}
    best, second = sorted(orders, key=lambda order: -runs[order])[:2]
    example = next(text for text in day_texts if not np.isnan(_day_number(text, best)))
    if runs[best] > 2 * runs[second] and len(np.unique(clock_s)) > 1:
        source.warn(
            f"Dates such as {example} were read {best.replace('_', ' ')}: only then does each day follow the last. "
            "Set `date_order` if not."
        )
        source.propose(date_order=best)
    else:
        source.ask(f"dates such as {example} can be read in more than one order", "date_order", orders)
    return best
