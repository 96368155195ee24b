"""A turbine's curves as points to plot."""

import numpy as np

from optimizer.turbines.turbine_type import CurveTable, RatedCurve, TurbineType

_POINTS_ON_THE_RAMP = 41


def curve_tables(kind: TurbineType) -> list[CurveTable]:
    """One table for each air density, rising. A turbine given by rated values is sampled."""
    curve = kind.curves
    if not isinstance(curve, RatedCurve):
        return sorted(curve, key=lambda table: table.density_kg_m3)
    ramp_ms = np.linspace(curve.cut_in_ms, curve.rated_speed_ms, _POINTS_ON_THE_RAMP)
    speed_ms = np.unique(np.append(ramp_ms, curve.cut_out_ms))
    share = np.minimum((speed_ms - curve.cut_in_ms) / (curve.rated_speed_ms - curve.cut_in_ms), 1)
    return [CurveTable(speed_ms, curve.rated_kw * share**3, np.full(len(speed_ms), float(curve.ct)))]
