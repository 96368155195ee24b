"""WAsP's generalised wind climate: sector Weibulls for several roughnesses and heights."""

import re

import numpy as np

from optimizer.errors import InputError
from optimizer.formats.reading import Format, Reading
from optimizer.formats.source import Source
from optimizer.formats.wasp_text import titled_numbers, write_titled_numbers
from optimizer.formats.wind.facts import rose_facts
from optimizer.formats.wind.sectors import check_weibull
from optimizer.terrain.terrain import DEFAULT_ROUGHNESS_M
from optimizer.wind.climates import GeneralisedClimate, SectorWeibull

_SHOWN_HEIGHT_M = 100.0


def _recognises(source: Source) -> bool:
    rows = [values for _, values in titled_numbers(source, start_only=True)[1][:5]]
    if len(rows) < 5 or len(rows[0]) != 3 or not all(count.is_integer() and count >= 1 for count in rows[0]):
        return False
    roughnesses, heights, sectors = rows[0]
    return len(rows[1]) >= roughnesses and len(rows[2]) >= heights and sectors >= len(rows[3]) >= min(sectors, 4)


def read(source: Source) -> Reading:
    title, lines = titled_numbers(source)
    roughnesses, heights, sectors = map(int, lines[0][1])
    # Some files list more roughnesses than they declare, or hold data for.
    roughness_m, height_m = np.array(lines[1][1][:roughnesses]), np.array(lines[2][1][:heights])
    numbers = np.array([value for _, values in lines[3:] for value in values])
    expected = roughnesses * (1 + 2 * heights) * sectors
    if len(numbers) != expected:
        raise InputError(
            f"{roughnesses} roughnesses, {heights} heights and {sectors} sectors need {expected} frequencies and "
            f"Weibull parameters; the file has {len(numbers)}"
        )
    if (np.diff(roughness_m) <= 0).any() or (np.diff(height_m) <= 0).any() or roughness_m[0] < 0 or height_m[0] <= 0:
        raise InputError("the roughnesses and the heights must rise, from 0 up", place=f"line {lines[1][0]}")
    blocks = numbers.reshape(roughnesses, 1 + 2 * heights, sectors)
    frequency, scale_ms, shape = blocks[:, 0], blocks[:, 1::2].copy(), blocks[:, 2::2].copy()
    empty = (frequency[:, None] == 0) & ((scale_ms == 0) | (shape == 0))
    scale_ms[empty], shape[empty] = 1, 2
    check_weibull(frequency, scale_ms, shape)
    direction_deg = np.arange(sectors) * 360 / sectors
    frequency = frequency / frequency.sum(axis=1, keepdims=True)
    climate = GeneralisedClimate(direction_deg, roughness_m, height_m, frequency, scale_ms, shape)
    shown = np.argmin(np.abs(roughness_m - DEFAULT_ROUGHNESS_M)), np.argmin(np.abs(height_m - _SHOWN_HEIGHT_M))
    facts = rose_facts(SectorWeibull(direction_deg, frequency[shown[0]], scale_ms[shown], shape[shown])) | {
        "at_roughness": float(roughness_m[shown[0]]),
        "at_height": float(height_m[shown[1]]),
        "roughnesses": roughness_m.tolist(),
        "heights": height_m.tolist(),
    }
    if place := re.search(r"<coordinates>\s*(-?\d+(?:\.\d+)?),\s*(-?\d+(?:\.\d+)?)", title):
        facts["near"] = {"lon": float(place[1]), "lat": float(place[2])}
    return source.reading("wind", "lib", climate, facts)


def write_lib(climate: GeneralisedClimate) -> bytes:
    rows = [list(climate.scale_ms.shape), climate.roughness_m.tolist(), climate.height_m.tolist()]
    for frequency, scale_ms, shape in zip(climate.frequency, climate.scale_ms, climate.shape, strict=True):
        rows += [(100 * frequency).tolist(), *np.stack([scale_ms, shape], 1).reshape(-1, len(frequency)).tolist()]
    return write_titled_numbers("Generalised wind climate", rows)


FORMAT = Format("lib", "wind", _recognises, read)
