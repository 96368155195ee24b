"""P50, P75 and P90 of the net yield."""

import math
from statistics import NormalDist

import numpy as np

from optimizer.arrays import Floats
from optimizer.case import Case
from optimizer.energy.farm_model import farm_model
from optimizer.studies.uncertainty.cells import Cells
from optimizer.studies.uncertainty.results import Contribution, Exceedance, Levels

_NUDGE = 0.01


def speed_sensitivity(case: Case, cells: Cells, farm_kw: Floats) -> float:
    """d ln(yield) / d ln(wind speed) of this farm, wakes included."""
    mean_kw = (cells.probability * farm_kw).sum()
    if not mean_kw > 0:
        return 0.0
    if cells.edges_ms is None:
        # Downward only: a table's last speed often lies on the cut-out, where any rise would count as a storm.
        flow = farm_model(case).solve(case.layout, cells.direction_deg, cells.speed_ms * (1 - _NUDGE))
        slower_kw = (cells.probability * flow.power_kw[:, ~case.layout.neighbour].sum(axis=1)).sum()
        return math.log(max(slower_kw / mean_kw, 1e-9)) / math.log(1 - _NUDGE)
    # A stronger wind moves time across each edge between bins, at a rate of the edge's speed times the density there.
    density = cells.probability / np.diff(cells.edges_ms)
    rate = cells.edges_ms[1:-1] * (density[:, 1:] + density[:, :-1]) / 2
    return float((rate * np.diff(farm_kw)).sum() / mean_kw)


def exceedance(
    case: Case, net_mwh: float, sampling_percent: float, sensitivity: float, wake_loss_over_yield: float
) -> Exceedance:
    years = case.settings.costs.lifetime_years
    factors = {"wind_speed": abs(sensitivity), "yield": 1.0, "wake_loss": abs(wake_loss_over_yield)}
    parts = [Contribution(name="Sampling", one_year_percent=sampling_percent, lifetime_percent=sampling_percent)]
    for source in case.settings.uncertainty.sources:
        percent = source.percent * factors[source.of]
        lifetime_percent = percent / math.sqrt(years) if source.yearly else percent
        parts.append(Contribution(name=source.name, one_year_percent=percent, lifetime_percent=lifetime_percent))
    return Exceedance(
        speed_sensitivity=sensitivity,
        contributions=parts,
        one_year=_levels(net_mwh, 1, math.hypot(*(part.one_year_percent for part in parts))),
        lifetime=_levels(net_mwh, years, math.hypot(*(part.lifetime_percent for part in parts))),
    )


def _levels(net_mwh: float, years: int, percent: float) -> Levels:
    p75, p90 = (net_mwh * max(1 - NormalDist().inv_cdf(chance) * percent / 100, 0) for chance in (0.75, 0.9))
    return Levels(years=years, deviation_percent=percent, p50_mwh=net_mwh, p75_mwh=p75, p90_mwh=p90)
