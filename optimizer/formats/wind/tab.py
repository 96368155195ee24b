"""WAsP's observed wind climate: a histogram of speeds for each sector."""

import numpy as np

from optimizer.errors import InputError
from optimizer.formats.limits import MAX_SECTORS
from optimizer.formats.reading import Format, Reading
from optimizer.formats.source import Source
from optimizer.formats.wasp_text import titled_numbers, write_titled_numbers
from optimizer.formats.wind.facts import position_facts, rose_facts, wind_reading
from optimizer.formats.wind.sectors import compass_order
from optimizer.wind.climates import Histogram

_HIGHEST_EDGE_MS = 200


def _recognises(source: Source) -> bool:
    rows = [values for _, values in titled_numbers(source, start_only=True)[1][:4]]
    if len(rows) < 3 or len(rows[0]) != 3 or not 3 <= len(rows[1]) <= 4:
        return False
    sectors = rows[1][0]
    fits = len(rows) == 4 and sectors in (len(rows[2]), len(rows[3]) - 1) and len(rows[3]) != len(rows[2])
    return sectors.is_integer() and 1 <= sectors <= MAX_SECTORS and (fits or source.path.suffix.lower() == ".tab")


def read(source: Source) -> Reading:
    title, lines = titled_numbers(source)
    (lat, lon, height_m), (count, speed_factor, offset_deg, *flag) = lines[0][1], lines[1][1]
    sectors = int(count)
    counts_only = flag == [1] and len(lines[2][1]) == sectors + 1  # a variant with no row of sector frequencies
    body = lines[2:] if counts_only else lines[3:]
    expected = [(line, sectors + 1) for line in body] + ([] if counts_only else [(lines[2], sectors)])
    for (number, values), width in expected:
        if len(values) != width:
            cause = f"the row has {len(values)} numbers; {sectors} sectors need {width}"
            raise InputError(cause, place=f"line {number}")
        if min(values) < 0:
            raise InputError("a speed or a frequency is negative", place=f"line {number}")
    if not body or speed_factor <= 0:
        raise InputError("the file needs a speed factor above 0 and at least one speed bin")
    rows = np.array(sorted(values for _, values in body))
    rows = rows[1:] if rows[0, 0] == 0 and not rows[0].any() else rows
    edges_ms, within = np.append(0, rows[:, 0] * speed_factor), rows[:, 1:].T
    if (np.diff(edges_ms) <= 0).any() or edges_ms[-1] > _HIGHEST_EDGE_MS:
        raise InputError(f"the bins' upper limits must differ, and lie between 0 and {_HIGHEST_EDGE_MS} m/s")
    totals = within.sum(axis=1)
    frequency = np.where(totals > 0, totals if counts_only else lines[2][1], 0)
    if not frequency.sum() > 0:
        raise InputError("all frequencies are zero")
    if not counts_only:
        _check_totals(source, totals[np.array(lines[2][1]) > 0])
    probability = within / np.where(totals > 0, totals, 1)[:, None] * (frequency / frequency.sum())[:, None]
    direction_deg = offset_deg + np.arange(sectors) * 360 / sectors
    order = compass_order(direction_deg)
    climate = Histogram(direction_deg[order] % 360, edges_ms, probability[order])
    facts = rose_facts(climate) | {"title": title, "bins": len(rows)} | position_facts(lon, lat)
    return wind_reading(source, "tab", climate, facts, height_m)


def _check_totals(source: Source, totals: np.ndarray) -> None:
    if not any((np.abs(totals / whole - 1) < 0.03).all() for whole in (1000, 100, 1)):
        source.warn(
            f"The sectors' bins sum to between {totals.min():g} and {totals.max():g}, not to 1000 each; they are "
            "scaled. Is the file cut short?"
        )


def write_tab(climate: Histogram, height_m: float | None = None) -> bytes:
    sectors = len(climate.direction_deg)
    if climate.edges_ms[0] != 0 or not np.allclose(np.diff(climate.direction_deg), 360 / sectors, rtol=0, atol=1e-9):
        raise InputError("a .tab file needs even sectors, and speed bins that start at 0")
    frequency = climate.probability.sum(axis=1)
    per_mille = 1000 * climate.probability.T / np.where(frequency > 0, frequency, 1)
    rows = [
        [0, 0, height_m or 0],
        [sectors, 1, float(climate.direction_deg[0])],
        (100 * frequency).tolist(),
        *np.column_stack([climate.edges_ms[1:], per_mille]).tolist(),
    ]
    return write_titled_numbers("Observed wind climate", rows)


FORMAT = Format("tab", "wind", _recognises, read)
