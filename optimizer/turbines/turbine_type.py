"""A turbine's size and its curves."""

from dataclasses import dataclass

import numpy as np

from optimizer.arrays import Floats
from optimizer.errors import InputError
from optimizer.wakes.table import WakeTable

STANDARD_DENSITY_KG_M3 = 1.225
MAX_CURVE_SPEED_MS = 100.0
MAX_CT = 2.0


@dataclass(frozen=True, eq=False)
class CurveTable:
    """Power and thrust at one air density: linear between rows, and zero outside them."""

    speed_ms: Floats
    power_kw: Floats
    ct: Floats
    density_kg_m3: float = STANDARD_DENSITY_KG_M3

    def __post_init__(self) -> None:
        if not len(self.speed_ms) == len(self.power_kw) == len(self.ct) >= 2:
            raise InputError("a turbine's curves need at least two rows, each with a speed, a power and a Ct")
        if not np.isfinite([self.speed_ms, self.power_kw, self.ct]).all():
            raise InputError("a turbine's curves hold a value that is not a number")
        if (np.diff(self.speed_ms) <= 0).any() or self.speed_ms[0] < 0 or self.speed_ms[-1] > MAX_CURVE_SPEED_MS:
            raise InputError(f"a turbine's speeds must rise from row to row, within 0 to {MAX_CURVE_SPEED_MS:g} m/s")
        if self.power_kw.max() <= 0:
            raise InputError("the power curve is nowhere above zero")
        if self.ct.min() < 0 or self.ct.max() > MAX_CT:
            raise InputError(
                f"Ct must lie between 0 and {MAX_CT:g}; it runs from {self.ct.min():g} to {self.ct.max():g}"
            )
        if not 0.3 <= self.density_kg_m3 <= 2:
            raise InputError(f"an air density of {self.density_kg_m3:g} kg/m³ is not plausible")


@dataclass(frozen=True)
class RatedCurve:
    """Power that rises with the cube of (speed − cut-in) to its rating, with a constant Ct while it runs."""

    rated_kw: float
    cut_in_ms: float
    rated_speed_ms: float
    cut_out_ms: float
    ct: float

    def __post_init__(self) -> None:
        if not 0 <= self.cut_in_ms < self.rated_speed_ms <= self.cut_out_ms <= MAX_CURVE_SPEED_MS:
            raise InputError("a turbine needs 0 ≤ cut_in < rated_speed ≤ cut_out ≤ 100 m/s")
        if not (0 < self.rated_kw < np.inf and 0 <= self.ct <= MAX_CT):
            raise InputError(f"a turbine needs a rated power above zero and a Ct between 0 and {MAX_CT:g}")


@dataclass(frozen=True, eq=False)
class TurbineType:
    name: str
    diameter_m: float
    hub_height_m: float
    curves: tuple[CurveTable, ...] | RatedCurve  # tables in any order of density
    learned_wake: WakeTable | None = None

    def __post_init__(self) -> None:
        if not (0 < self.diameter_m <= 1000 and 0 < self.hub_height_m <= 1000):
            raise InputError(f"turbine type `{self.name}` needs a diameter and a hub height between 0 and 1,000 m")
        if self.curves == ():
            raise InputError(f"turbine type `{self.name}` has no power curve")

    @property
    def rated_kw(self) -> float:
        if isinstance(self.curves, RatedCurve):
            return self.curves.rated_kw
        standard = min(self.curves, key=lambda table: abs(table.density_kg_m3 - STANDARD_DENSITY_KG_M3))
        return float(standard.power_kw.max())
