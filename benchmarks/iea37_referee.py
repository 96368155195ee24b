"""Judges a layout for an IEA Task 37 case straight from its files, with none of Windrow's code."""

from pathlib import Path

import numpy as np
import shapely
import yaml
from numpy.typing import NDArray


def yield_mwh(case_file: Path, points_m: NDArray[np.float64]) -> float:
    """The task's simplified Gaussian wake: constant thrust, hub speeds, and the root of the summed squares."""
    case = yaml.safe_load(case_file.read_text())
    turbine, wake = case["turbine_types"]["reference"], case["wake"]
    rose = np.loadtxt(case_file.with_name(case["wind"]["file"]), delimiter=",", skiprows=1)
    east_d, north_d = (points_m.T[:, :, None] - points_m.T[:, None, :]) / turbine["diameter"]
    mean_kw = 0.0
    for direction_deg in np.unique(rose[:, 0]):
        _, free_ms, probability = rose[rose[:, 0] == direction_deg].T
        sin, cos = np.sin(np.radians(direction_deg)), np.cos(np.radians(direction_deg))
        behind_d, aside_d = -east_d * sin - north_d * cos, east_d * cos - north_d * sin
        width_d = wake["k"] * np.maximum(behind_d, 0) + wake["initial_width"]
        deficit = (1 - np.sqrt(1 - turbine["ct"] / (8 * width_d**2))) * np.exp(-((aside_d / width_d) ** 2) / 2)
        speed_ms = np.outer(1 - np.linalg.norm(deficit * (behind_d > 0), axis=1), free_ms)
        ramp = np.clip((speed_ms - turbine["cut_in"]) / (turbine["rated_speed"] - turbine["cut_in"]), 0, 1)
        mean_kw += (turbine["rated_kw"] * ramp**3 * (speed_ms < turbine["cut_out"]) * probability).sum()
    return float(mean_kw * 8.76)


def breach_m(case_file: Path, points_m: NDArray[np.float64]) -> float:
    """The furthest that a turbine stands outside the boundary or inside another's spacing."""
    case = yaml.safe_load(case_file.read_text())
    if circle := case["boundary"].get("circle"):
        outside_m = np.linalg.norm(points_m - [circle["x"], circle["y"]], axis=1) - circle["radius"]
    else:
        parcels = [shapely.Polygon(ring) for ring in case["boundary"]["polygons"]]
        outside_m = np.min([shapely.distance(parcel, shapely.points(points_m)) for parcel in parcels], axis=0)
    one, other = np.triu_indices(len(points_m), 1)
    nearest_m = np.linalg.norm(points_m[one] - points_m[other], axis=1).min()
    return float(max(0, outside_m.max(), case["spacing"] * case["turbine_types"]["reference"]["diameter"] - nearest_m))
