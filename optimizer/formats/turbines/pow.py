"""The two dialects of .pow: WAsP's rows of numbers, and one quoted value a line."""

import re

import numpy as np

from optimizer.errors import InputError
from optimizer.formats.reading import Format, Reading
from optimizer.formats.source import Source
from optimizer.formats.turbines.draft import Curve, turbine_reading
from optimizer.formats.wasp_text import titled_numbers
from optimizer.turbines.turbine_type import STANDARD_DENSITY_KG_M3

_QUOTED_LEAD = 4  # diameter, a value that is not identified, cut-out, cut-in


def _is_wasp(source: Source) -> bool:
    rows = [values for _, values in titled_numbers(source, start_only=True)[1]]
    if len(rows) < 4 or [len(row) for row in rows[:2]] != [2, 2] or not 2 <= len(rows[2]) <= 3:
        return False
    (hub_height, diameter), (speed_factor, power_factor) = rows[:2]
    return hub_height > speed_factor > 0 and diameter > 0 and power_factor > 0 and rows[2][0] < min(hub_height, 10)


def read_wasp(source: Source) -> Reading:
    title, lines = titled_numbers(source)
    (hub_height_m, diameter_m), (speed_factor, power_factor) = lines[0][1], lines[1][1]
    width = 3 if sum(len(values) >= 3 for _, values in lines[2:]) > len(lines) / 2 - 1 else 2
    for number, values in lines[2:]:
        if len(values) < width:
            raise InputError(f"the row has {len(values)} numbers where the others have {width}", place=f"line {number}")
    rows = np.array([values[:width] for _, values in lines[2:]])
    stated = re.search(r"density\D{0,6}([01][.,]\d+)", source.head, re.IGNORECASE)
    curve = Curve(
        rows[:, 0] * speed_factor,
        rows[:, 1] * (power_factor / 1000),
        rows[:, 2] if width == 3 else None,
        float(stated[1].replace(",", ".")) if stated else STANDARD_DENSITY_KG_M3,
    )
    return turbine_reading(source, "pow", [curve], title, diameter_m, hub_height_m)


def _single_values(lines: list[str]) -> list[float]:
    values = []
    for line in lines:
        found = re.fullmatch(r'[\s"]*(\d+([.,]\d*)?)[\s",;]*', line)
        if not found:
            break
        values.append(float(found[1].replace(",", ".")))
    return values


def _filled_lines(text: str) -> list[str]:
    return [line for line in text.split("\n", 500)[:500] if line.strip() and not line.startswith("#")]


def _is_quoted(source: Source) -> bool:
    values = _single_values(_filled_lines(source.head)[1:])
    return _QUOTED_LEAD + 10 < len(values) < 100 and 0 <= values[3] < 10 < values[2] <= 100


def read_quoted(source: Source) -> Reading:
    title, *lines = _filled_lines(source.text)
    diameter_m, _, cut_out_ms, cut_in_ms, *power_kw = _single_values(lines)
    curve = Curve(np.arange(1.0, len(power_kw) + 1), power_kw, running_ms=(cut_in_ms, cut_out_ms))
    return turbine_reading(source, "pow", [curve], title.strip().strip('"'), diameter_m)


WASP = Format("pow", "turbine", _is_wasp, read_wasp)
QUOTED = Format("pow", "turbine", _is_quoted, read_quoted)
