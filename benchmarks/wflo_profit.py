"""The profit function of the wflo benchmark (Croonenbroeck and Hennecke 2021), as an outside objective."""

from pathlib import Path

import numpy as np
import shapely

from optimizer.arrays import Floats
from optimizer.case import Case
from optimizer.turbines.turbine_type import RatedCurve, TurbineType
from optimizer.zones import Zone

SIDE_M, SPACING_M, RADIUS_M = 5000.0, 500.0, 45.0
GROWTH = 0.5 / np.log(100 / 0.1)
PRICE, TURBINE_COST = 100.0, 100_000.0


def wflo_case() -> Case:
    """The square and its spacing. The function does all the scoring, so the case has no wind."""
    turbine = TurbineType("wflo", 2 * RADIUS_M, 100.0, RatedCurve(2000.0, 3.0, 12.0, 25.0, 8 / 9))
    case = Case(turbine_types={"wflo": turbine}, boundaries=(Zone(shapely.box(0, 0, SIDE_M, SIDE_M)),))
    return case.with_settings(spacing=SPACING_M / (2 * RADIUS_M), search={"count": 20})


def published_layout_m(folder: Path) -> tuple[Floats, Floats]:
    table = np.genfromtxt(folder / "benchmark_solution.csv", delimiter=",", names=True)
    return SIDE_M * table["x"], SIDE_M * table["y"]


class WfloProfit:
    def __init__(self, folder: Path) -> None:
        table = np.genfromtxt(folder / "FarmData.csv", delimiter=",", names=True)
        rows, columns = table["row"].astype(int) - 1, table["col"].astype(int) - 1
        self._cells = np.zeros((rows.max() + 1, columns.max() + 1, 4))
        bearing = np.radians(table["WindDirection"])
        values = (table["AdjustedYield"], np.sin(bearing), np.cos(bearing), table["Elevation"])
        self._cells[rows, columns] = np.column_stack(values)

    def __call__(self, x: Floats, y: Floats) -> float:
        yield_mwh, east, north, ground_m = self._cells[(24 * x / SIDE_M).astype(int), (24 * y / SIDE_M).astype(int)].T
        run, rise = x - x[:, None], y - y[:, None]  # [source, target]
        if np.count_nonzero(run**2 + rise**2 < SPACING_M**2) > len(x):
            return -TURBINE_COST * len(x)
        down, side = run * east[:, None] + rise * north[:, None], run * north[:, None] - rise * east[:, None]
        source, target = np.nonzero((down > 0) & (np.abs(side) < 2 * RADIUS_M + GROWTH * (down + RADIUS_M)))
        down, side = down[source, target], side[source, target]

        # The target's rotor line, in the source's frame.
        line_down = north[target] * east[source] - east[target] * north[source]
        line_side = north[target] * north[source] + east[target] * east[source]
        tips = np.array([[-RADIUS_M], [0.0], [RADIUS_M]])
        tip_down, tip_side = down + tips * line_down, side + tips * line_side
        waked = (tip_down > 0) & (np.abs(tip_side) < RADIUS_M + GROWTH * tip_down)
        deficit = (waked * 2 / 3 * (RADIUS_M / (RADIUS_M + GROWTH * np.hypot(tip_down, tip_side))) ** 2).max(axis=0)

        edges = np.array([[1.0], [-1.0]])
        cuts = (edges * (RADIUS_M + GROWTH * down) - side) / (line_side - edges * GROWTH * line_down)
        apart_m = np.hypot((cuts[0] + cuts[1]) / 2, ground_m[source] - ground_m[target])
        factor = np.ones(len(x))
        np.multiply.at(factor, target, (1 - deficit * _covered(np.abs(cuts[0] - cuts[1]) / 2, apart_m)) ** 3)
        return float(PRICE * yield_mwh @ factor - TURBINE_COST * len(x))


def _covered(wake_m: Floats, apart_m: Floats) -> Floats:
    """The share of a rotor that a wake's circle overlaps."""
    apart_m = np.maximum(apart_m, 1e-9)
    area = 0.0
    for own, other in ((RADIUS_M, wake_m), (wake_m, RADIUS_M)):
        half = np.arccos(np.minimum(np.maximum((apart_m**2 + own**2 - other**2) / (2 * apart_m * own), -1), 1))
        area = area + own**2 * (half - np.sin(2 * half) / 2)
    return area / (np.pi * RADIUS_M**2)
