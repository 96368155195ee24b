"""A turbine as a table of speed, power and Ct; a `density` column holds several such tables."""

import re
from dataclasses import replace

import numpy as np

from optimizer.arrays import Floats
from optimizer.errors import AmbiguousInputError
from optimizer.formats.reading import Format, Reading
from optimizer.formats.sheets import write_csv
from optimizer.formats.source import Source
from optimizer.formats.tables import Table, bare_table, find_table
from optimizer.formats.tables.headers import KW_FACTORS, SPEED_FACTORS, metres_per_unit, power_unit, speed_unit
from optimizer.formats.tables.numbers import to_number
from optimizer.formats.turbines.draft import Curve, is_plausible, joined, turbine_reading
from optimizer.formats.wind.vocabulary import SPEED
from optimizer.turbines.turbine_type import MAX_CT, STANDARD_DENSITY_KG_M3, CurveTable

VOCABULARY = {
    "speed": SPEED,
    "power": (
        r"(electric(al)?|active|net|turbine|gen(erator)?)?(power|pwr|pow)(output|curve)?([km]?w)?|p(el)?([km]?w)?",
        r"output|[km]?w|leistung|puissance|potencia|effekt|vermogen",
    ),
    "ct": (r"ct(value|curve)?s?|(thrust|schub)(coef\w*|beiwert)(ct)?|coefficientofthrust", r"thrust"),
    "density": r"(air)?density|rho",
}
_LARGEST_TURBINE_KW = 40_000
_SMALLEST_FARM_TURBINE_KW = 100


def _find(source: Source) -> Table | None:
    table = find_table(source, VOCABULARY, ("speed", "power"), sheet_hint="power|curve|turbine")
    if table or source.options.kind != "turbine":
        return table
    table = bare_table(source)
    if not table or table.header or len(table.sample[0]) > 3:
        return None
    table.roles = dict(zip(("speed", "power", "ct"), range(len(table.sample[0])), strict=False))
    source.warn(f"The table has no header; its columns were read as {', '.join(table.roles)}. Set `columns` if not.")
    return table


def read(source: Source) -> Reading:
    table = _find(source)
    assert table is not None
    if "ct" in table and re.search(r"(?<![a-z])k?n(?![a-z])", table.title("ct").lower()):
        del table.roles["ct"]  # a force, not a coefficient
    table.show_choices(["speed", "power", "ct"])
    unit = source.options.speed_unit or speed_unit(table.title("speed")) or "m/s"
    speed = table.numbers("speed") * SPEED_FACTORS[unit]
    table.require((speed >= 0) & (speed <= 100), "speed", "between 0 and 100 m/s")
    power = table.numbers("power", blanks=True)
    ct = table.numbers("ct", blanks=True) if "ct" in table else np.full(len(table), np.nan)
    if "ct" in table:
        ct = ct / 100 if "%" in table.title("ct") and np.nanmax(ct, initial=0) > MAX_CT else ct
        table.require(~(ct < 0) & ~(ct > MAX_CT), "ct", f"between 0 and {MAX_CT:g}")
    diameter_m = _stated(table, r"(rotor[ _])?diameter")
    power = power * KW_FACTORS[_power_unit(table, speed, np.nan_to_num(power), source.options.diameter or diameter_m)]
    stated_density = _stated(table, r"(air[ _])?density") or STANDARD_DENSITY_KG_M3
    density = table.numbers("density") if "density" in table else np.full(len(table), stated_density)
    curves = [
        replace(_curve(table, density == each, speed, power, ct), density_kg_m3=float(each))
        for each in np.unique(density)
    ]
    source.propose(speed_unit=unit)
    return turbine_reading(source, table.format, curves, None, diameter_m, _stated(table, r"hub[ _]height"))


def _curve(table: Table, rows: np.ndarray, speed: Floats, power: Floats, ct: Floats) -> Curve:
    has_power, has_ct = rows & ~np.isnan(power), rows & ~np.isnan(ct)
    if (rows & ~has_power).any() or (has_ct.any() and (rows & ~has_ct & (power > 0)).any()):
        table.source.warn(
            "Some cells of the curves are empty; their values are interpolated from the rows around them."
        )
    if not has_ct.any():
        return Curve(speed[has_power], power[has_power])
    idle = rows & ~has_ct & (power == 0)
    return joined(speed[has_power], power[has_power], speed[has_ct | idle], np.nan_to_num(ct)[has_ct | idle])


def _power_unit(table: Table, speed_ms: Floats, power: Floats, diameter_m: float | None) -> str:
    source = table.source
    unit = source.options.power_unit or power_unit(table.title("power"))
    if unit is None and power.max() > 0:
        if diameter_m:
            fits = [each for each, factor in KW_FACTORS.items() if is_plausible(speed_ms, power * factor, diameter_m)]
        else:
            rated_kw = {each: power.max() * factor for each, factor in KW_FACTORS.items()}
            fits = [each for each in rated_kw if _SMALLEST_FARM_TURBINE_KW <= rated_kw[each] <= _LARGEST_TURBINE_KW]
        if len(fits) != 1:
            cause = f"the power column, which reaches {power.max():g}, names no unit"
            raise AmbiguousInputError(cause, key="power_unit", choices=list(KW_FACTORS))
        unit = fits[0]
        source.warn(f"The power column names no unit; only {unit} fits its values. Set `power_unit` if not.")
    source.propose(power_unit=unit)
    return unit or "kW"


def _stated(table: Table, name: str) -> float | None:
    """A figure in the title rows, such as `Rotor diameter: 80 m`."""
    found = re.search(rf"\b{name}\s*([(\[][^)\]]*[)\]])?[\s:=]*(?P<value>\d+([.,]\d+)?) ?\w*", table.notes, re.I)
    return to_number(found["value"].replace(",", ".")) * metres_per_unit(found[0]) if found else None


def write_curves_csv(tables: tuple[CurveTable, ...]) -> bytes:
    rows = [(*row, t.density_kg_m3) for t in tables for row in zip(t.speed_ms, t.power_kw, t.ct, strict=True)]
    return write_csv(["speed", "power_kw", "ct", "density"], rows)


FORMAT = Format("table", "turbine", lambda source: _find(source) is not None, read)
