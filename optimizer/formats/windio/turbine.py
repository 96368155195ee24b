"""A windIO turbine: a power curve, a Cp curve or rated values, with a Ct curve. Power is in watts."""

from dataclasses import replace

import numpy as np

from optimizer.arrays import Floats
from optimizer.formats.reading import Reading
from optimizer.formats.source import Source
from optimizer.formats.turbines.draft import Curve, joined, turbine_reading
from optimizer.formats.windio.documents import Node
from optimizer.turbines.turbine_type import STANDARD_DENSITY_KG_M3, RatedCurve

_STEPS = 400  # of a table that stands for a cubic; it is then within 0.001% of rated power


def read_turbine(source: Source, turbine: Node) -> Reading:
    performance, diameter_m = turbine["performance"], turbine.get("rotor_diameter").optional_number()
    thrust = _curve(performance, "Ct") if "Ct_curve" in performance else None
    if "power_curve" in performance:
        speed_ms, power_w = _curve(performance, "power")
        power_kw = power_w / 1000
    elif "Cp_curve" in performance:
        speed_ms, power_kw = _from_cp(performance, turbine["rotor_diameter"].number())
    else:
        rated = _rated(performance)
        speed_ms = np.union1d(np.linspace(rated.cut_in_ms, rated.rated_speed_ms, _STEPS + 1), [rated.cut_out_ms])
        power_kw = rated.rated_kw * np.interp(speed_ms, [rated.cut_in_ms, rated.rated_speed_ms], [0, 1]) ** 3
    curve = joined(speed_ms, power_kw, *thrust) if thrust else Curve(speed_ms, power_kw)
    cut_in_ms, cut_out_ms = (performance.get(f"{key}_wind_speed").optional_number() for key in ("cutin", "cutout"))
    curves: list[Curve] | RatedCurve = [replace(curve, running_ms=(cut_in_ms or 0, cut_out_ms or np.inf))]
    if "power_curve" not in performance and "Cp_curve" not in performance and thrust and not np.ptp(np.array(curve.ct)):
        curves = replace(_rated(performance), ct=float(np.array(curve.ct)[0]))
    hub_height_m = turbine.get("hub_height").optional_number()
    return turbine_reading(source, "windIO", curves, turbine.get("name").text(), diameter_m, hub_height_m)


def _curve(performance: Node, name: str) -> tuple[Floats, Floats]:
    curve = performance[f"{name}_curve"]
    speed_ms, values = curve[f"{name}_wind_speeds"].array(1), curve[f"{name}_values"].array(1)
    if len(speed_ms) != len(values):
        raise curve.fault(f"there are {len(speed_ms)} speeds but {len(values)} values")
    order = np.argsort(speed_ms)
    return speed_ms[order], values[order]


def _rated(performance: Node) -> RatedCurve:
    cut_in_ms, rated_ms, cut_out_ms = (
        performance[f"{key}_wind_speed"].number() for key in ("cutin", "rated", "cutout")
    )
    return RatedCurve(performance["rated_power"].number() / 1000, cut_in_ms, rated_ms, cut_out_ms, 0)


def _from_cp(performance: Node, diameter_m: float) -> tuple[Floats, Floats]:
    known_ms, cp = _curve(performance, "Cp")
    speed_ms = np.union1d(known_ms, np.linspace(known_ms[0], min(known_ms[-1], 30), _STEPS + 1).round(6))
    wind_w = 0.5 * STANDARD_DENSITY_KG_M3 * np.pi * diameter_m**2 / 4
    # Between rows Cp is smooth below rated power, and the power itself above it; the lower of the two is right.
    power_w = wind_w * np.minimum(
        np.interp(speed_ms, known_ms, cp) * speed_ms**3, np.interp(speed_ms, known_ms, cp * known_ms**3)
    )
    power_w *= performance.get("generator_efficiency").optional_number() or 1
    return speed_ms, np.minimum(power_w, performance.get("rated_power").optional_number() or np.inf) / 1000
