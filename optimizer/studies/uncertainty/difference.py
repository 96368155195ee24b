"""The difference between two farms on the same records, where the luck of the wind all but cancels."""

import math
from dataclasses import fields

import numpy as np

from optimizer.case import Case
from optimizer.energy.farm_model import MWH_A_YEAR_PER_KW
from optimizer.energy.losses import net_factor
from optimizer.errors import InputError
from optimizer.studies.uncertainty.cells import cells_of, power_in
from optimizer.studies.uncertainty.records import MeasuredRecords, records_of
from optimizer.studies.uncertainty.results import Difference
from optimizer.studies.uncertainty.study import effective_samples, require_own_turbines, series_warnings
from optimizer.wind.climates import Climate


def paired_difference(baseline: Case, other: Case) -> Difference:
    """The records are those of the baseline's uncertainty settings."""
    for case in (baseline, other):
        require_own_turbines(case)
    cells = cells_of(baseline)
    if not _same_content(baseline.climate, other.climate):
        raise InputError("the two have different wind climates, so no records hold for both", place="wind")
    records = records_of(baseline, cells)
    first_kw, second_kw = (power_in(cells, case, case.layout).farm_kw() for case in (baseline, other))
    first, second, gain = map(records.estimate, (first_kw, second_kw, second_kw - first_kw))
    net_kw = second_kw * net_factor(other.settings.losses) - first_kw * net_factor(baseline.settings.losses)
    net, effective = records.estimate(net_kw), effective_samples(records, gain)
    return Difference(
        method="block_bootstrap" if isinstance(records, MeasuredRecords) else "monte_carlo",
        samples=records.count,
        effective_samples=effective,
        baseline_mean_power_kw=first.mean,
        difference_kw=gain.mean,
        margin_kw=gain.margin,
        unpaired_margin_kw=math.hypot(first.margin, second.margin),
        net_difference_mwh=net.mean * MWH_A_YEAR_PER_KW,
        net_margin_mwh=net.margin * MWH_A_YEAR_PER_KW,
        significant=abs(net.mean) > net.margin + 1e-9 * first.mean,
        warnings=list(dict.fromkeys([*baseline.warnings, *other.warnings, *series_warnings(baseline, effective)])),
    )


def _same_content(first: Climate | None, second: Climate | None) -> bool:
    if first is second:
        return True
    if first is None or type(first) is not type(second):
        return False
    return all(_equal(getattr(first, part.name), getattr(second, part.name)) for part in fields(first))


def _equal(first: object, second: object) -> bool:
    if isinstance(first, np.ndarray) and isinstance(second, np.ndarray):
        return np.array_equal(first, second, equal_nan=True)
    return type(first) is type(second) and first == second
