"""From what a turbine file gives, which may be incomplete, to a turbine type."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from optimizer.arrays import Floats
from optimizer.errors import InputError
from optimizer.formats.reading import Reading
from optimizer.formats.source import Source
from optimizer.formats.text import clean_name
from optimizer.turbines.turbine_type import STANDARD_DENSITY_KG_M3, CurveTable, RatedCurve, TurbineType

DEFAULT_CT = 0.8
# A rotor takes at most 16/27 of the wind's power (Betz). These loose bounds only catch a wrong unit or diameter.
_PLAUSIBLE_CP = (0.02, 0.9)


@dataclass(frozen=True, eq=False)
class Curve:
    """Rows in any order. `ct` is None where the file has none."""

    speed_ms: ArrayLike
    power_kw: ArrayLike
    ct: ArrayLike | None = None
    density_kg_m3: float = STANDARD_DENSITY_KG_M3
    running_ms: tuple[float, float] | None = None  # cut-in and cut-out, if the file states them apart from its rows


def joined(power_speed_ms: ArrayLike, power_kw: ArrayLike, ct_speed_ms: ArrayLike, ct: ArrayLike) -> Curve:
    """Curves on different speeds, put on all of them within the power curve's range. Ct holds its end values."""
    power_speed, power = _rising(power_speed_ms, power_kw)
    ct_speed, thrust = _rising(ct_speed_ms, ct)
    speed = np.union1d(power_speed, ct_speed[(ct_speed > power_speed[0]) & (ct_speed < power_speed[-1])])
    return Curve(speed, np.interp(speed, power_speed, power), np.interp(speed, ct_speed, thrust))


def peak_cp(speed_ms: Floats, power_kw: Floats, diameter_m: float) -> float:
    useful = (speed_ms > 0) & (power_kw > 0.2 * power_kw.max())
    wind_kw = 0.5 * STANDARD_DENSITY_KG_M3 * np.pi * diameter_m**2 / 4 * speed_ms[useful] ** 3 / 1000
    return float((power_kw[useful] / wind_kw).max(initial=0))


def is_plausible(speed_ms: Floats, power_kw: Floats, diameter_m: float) -> bool:
    return _PLAUSIBLE_CP[0] < peak_cp(speed_ms, power_kw, diameter_m) < _PLAUSIBLE_CP[1]


def turbine_reading(
    source: Source,
    format_name: str,
    curves: Sequence[Curve] | RatedCurve,
    name: str | None = None,
    diameter_m: float | None = None,
    hub_height_m: float | None = None,
) -> Reading:
    """The options `diameter` and `hub_height` fill in for the file's, or override them."""
    options = source.options
    if options.diameter and diameter_m and abs(options.diameter - diameter_m) > 0.5:
        source.warn(f"The file's rotor diameter is {diameter_m:g} m; {options.diameter:g} m is used, as given.")
    diameter_m, hub_height_m = options.diameter or diameter_m, options.hub_height or hub_height_m
    for key, value in (("diameter", diameter_m), ("hub_height", hub_height_m)):
        if not value:
            source.ask(f"the file gives no {key.replace('_', ' ')}, in metres", key)
    name = clean_name(name or "") or source.path.stem
    source.check_names([name])
    tables = curves if isinstance(curves, RatedCurve) else _tables(source, curves)
    turbine = TurbineType(name, diameter_m or 1, hub_height_m or 1, tables)
    source.propose(diameter=diameter_m or None, hub_height=hub_height_m or None)
    facts = {
        "name": name,
        "diameter": diameter_m or None,
        "hub_height": hub_height_m or None,
        "rated_kw": turbine.rated_kw,
    }
    if isinstance(tables, RatedCurve):
        speed = np.append(np.linspace(tables.cut_in_ms, tables.rated_speed_ms, 20), tables.cut_out_ms + 1e-9)
        power = tables.rated_kw * np.append(np.linspace(0, 1, 20), 1) ** 3
        shown, densities = Curve(speed.round(6), power, np.full(len(speed), tables.ct)), [STANDARD_DENSITY_KG_M3]
    else:
        table = min(tables, key=lambda table: abs(table.density_kg_m3 - STANDARD_DENSITY_KG_M3))
        shown, densities = Curve(table.speed_ms, table.power_kw, table.ct), [each.density_kg_m3 for each in tables]
        if diameter_m and not is_plausible(table.speed_ms, table.power_kw, diameter_m):
            source.warn(
                f"With a rotor of {diameter_m:g} m the power curve means a power coefficient of "
                f"{peak_cp(table.speed_ms, table.power_kw, diameter_m):.3g}. Check `diameter` and `power_unit`."
            )
    curve = {key: np.asarray(getattr(shown, key)).tolist() for key in ("speed_ms", "power_kw", "ct")}
    settled = None if source.questions else turbine
    return source.reading("turbine", format_name, settled, facts | {"densities": densities, "curve": curve})


def _tables(source: Source, curves: Sequence[Curve]) -> tuple[CurveTable, ...]:
    by_density: dict[float, Curve] = {}
    for curve in curves:
        if by_density.setdefault(curve.density_kg_m3, curve) is not curve:
            source.warn(f"The file has several tables for {curve.density_kg_m3:g} kg/m³; the first is used.")
    if not by_density:
        raise InputError("the file holds no power curve")
    return tuple(_table(source, by_density[density]) for density in sorted(by_density))


def _table(source: Source, curve: Curve) -> CurveTable:
    speed, power = _rising(curve.speed_ms, curve.power_kw)
    if curve.ct is None or not np.any(curve.ct):
        table = CurveTable(speed, power, np.zeros(len(speed)), curve.density_kg_m3)
        if curve.ct is None or source.options.ct != 0:
            table = replace(table, ct=_default_ct(source, speed, power))
    else:
        table = CurveTable(speed, power, _rising(curve.speed_ms, curve.ct)[1], curve.density_kg_m3)
    return _while_running(table, *curve.running_ms) if curve.running_ms else table


def _while_running(table: CurveTable, cut_in_ms: float, cut_out_ms: float) -> CurveTable:
    low, high = max(cut_in_ms, table.speed_ms[0]), min(cut_out_ms, table.speed_ms[-1])
    if not low < high:
        return table
    speed = np.union1d([low, high], table.speed_ms[(table.speed_ms > low) & (table.speed_ms < high)])
    power, ct = (np.interp(speed, table.speed_ms, values) for values in (table.power_kw, table.ct))
    return CurveTable(speed, power, ct, table.density_kg_m3)


def _default_ct(source: Source, speed_ms: Floats, power_kw: Floats) -> Floats:
    """Constant until the power nears its rating; beyond that the blades shed thrust as they shed power."""
    level = DEFAULT_CT if source.options.ct is None else source.options.ct
    knee_ms = max(speed_ms[np.argmax(power_kw >= 0.8 * power_kw.max())], 1)
    source.propose(ct=level)
    source.warn(
        f"The file has no Ct (thrust) curve. A default is used: Ct = {level:g} up to the speed of 80% of rated power, "
        "then falling with the cube of the speed. Wake losses are only approximate; set `ct` for another level."
    )
    return np.where(power_kw > 0, level * (knee_ms / np.maximum(speed_ms, knee_ms)) ** 3, 0.0)


def _rising(speed_ms: ArrayLike, values: ArrayLike) -> tuple[Floats, Floats]:
    speed, value = np.asarray(speed_ms, float), np.asarray(values, float)
    if speed.ndim != 1 or speed.shape != value.shape or len(speed) < 2:
        raise InputError("a turbine's curve needs at least two speeds, and one value for each")
    order = np.argsort(speed, kind="stable")
    speed, value = speed[order], value[order]
    repeated = np.diff(speed) == 0
    if (clash := repeated & (np.diff(value) != 0)).any():
        raise InputError(f"the speed {speed[np.argmax(clash)]:g} m/s stands twice, with different values")
    kept = np.append(True, ~repeated)
    return speed[kept], value[kept]
