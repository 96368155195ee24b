"""The uncertainty study: what a limited record of the wind leaves unknown about a farm's power."""

import math

import numpy as np

from optimizer.case import Case
from optimizer.energy.farm_model import MWH_A_YEAR_PER_KW, farm_model
from optimizer.energy.losses import net_factor
from optimizer.errors import InputError
from optimizer.monitor import SILENT, Monitor
from optimizer.studies.uncertainty.cells import Power, cells_of, point_climate, power_in
from optimizer.studies.uncertainty.exceedance import exceedance, speed_sensitivity
from optimizer.studies.uncertainty.intervals import Z95, Estimate
from optimizer.studies.uncertainty.records import MeasuredRecords, Records, records_of
from optimizer.studies.uncertainty.results import LengthInterval, TurbineInterval, Uncertainty
from optimizer.studies.uncertainty.sampled_wind import SampledWind
from optimizer.studies.uncertainty.seasons import season_warnings
from optimizer.wind.climates import TimeSeries

MINUTES_A_DAY = 1440
FEW_EFFECTIVE_SAMPLES = 30


def study_uncertainty(case: Case, target_percent: float = 2.0, monitor: Monitor = SILENT) -> Uncertainty:
    require_own_turbines(case)
    cells = cells_of(case)
    records, wind = records_of(case, cells), SampledWind(point_climate(case), cells)
    waked = power_in(cells, case, case.layout)
    gross = power_in(cells, case.with_wake(model="none"), case.layout)
    farm_kw = waked.farm_kw()
    power, loss = records.estimate(farm_kw), records.estimate(gross.farm_kw() - farm_kw)
    energy = farm_model(case).energy(case.layout)
    gross_mwh = float(energy.gross_aep_mwh[energy.counted].sum())
    effective = effective_samples(records, power)
    needed = _samples_for(records, power, target_percent)
    series = records if isinstance(records, MeasuredRecords) else None
    return Uncertainty(
        method="block_bootstrap" if series else "monte_carlo",
        samples=records.count,
        seed=None if series else case.settings.uncertainty.seed,
        record_minutes=records.minutes,
        effective_samples=effective,
        block_samples=series.block if series else None,
        mean_power_kw=power.mean,
        margin_kw=power.margin,
        climate_mean_power_kw=energy.total_mwh / MWH_A_YEAR_PER_KW,
        wake_loss_kw=loss.mean,
        wake_loss_margin_kw=loss.margin,
        distribution_rmse=wind.distribution_rmse(records),
        target_percent=target_percent,
        samples_for_target=needed,
        days_for_target=None if needed is None else needed * records.minutes / MINUTES_A_DAY,
        exceedance=exceedance(
            case,
            net_mwh=energy.total_mwh * net_factor(case.settings.losses),
            sampling_percent=100 * power.standard_error / power.mean if power.mean > 0 else 0.0,
            sensitivity=speed_sensitivity(case, cells, farm_kw),
            wake_loss_over_yield=gross_mwh / energy.total_mwh - 1 if energy.total_mwh > 0 else 0.0,
        ),
        turbines=_by_turbine(case, records, waked, gross, monitor),
        sectors=wind.sectors(records),
        speeds=wind.speeds(records),
        lengths=[_by_length(part, part.estimate(farm_kw), wind) for part in records.beginnings()],
        warnings=[*case.warnings, *series_warnings(case, effective)],
    )


def require_own_turbines(case: Case) -> None:
    if case.layout.neighbour.all():
        raise InputError("there are no turbines yet", place="layout")


def effective_samples(records: Records, estimate: Estimate) -> float:
    if not isinstance(records, MeasuredRecords) or not estimate.standard_error > 0:
        return records.count
    return min((estimate.deviation / estimate.standard_error) ** 2, records.count)


def series_warnings(case: Case, effective: float) -> list[str]:
    if not isinstance(case.climate, TimeSeries):
        return []
    warnings = season_warnings(case.climate)
    if effective < FEW_EFFECTIVE_SAMPLES:
        warnings.append(
            f"The series is worth only about {effective:.0f} independent records. With so few, the interval is "
            "itself uncertain and tends to be too narrow."
        )
    return warnings


def _samples_for(records: Records, power: Estimate, target_percent: float) -> int | None:
    if not power.mean > 0:
        return None
    return max(math.ceil(records.count * (100 * Z95 * power.standard_error / power.mean / target_percent) ** 2), 1)


def _by_turbine(case: Case, records: Records, waked: Power, gross: Power, monitor: Monitor) -> list[TurbineInterval]:
    rows = []
    for turbine in np.flatnonzero(waked.counted).tolist():
        monitor.raise_if_stopped()
        monitor.report(turbine / len(case.layout), "Intervals by turbine")
        power_kw = waked.turbine_kw(turbine)
        power, loss = records.estimate(power_kw), records.estimate(gross.turbine_kw(turbine) - power_kw)
        rows.append(
            TurbineInterval(
                id=case.layout.ids[turbine],
                mean_power_kw=power.mean,
                margin_kw=power.margin,
                wake_loss_kw=loss.mean,
                wake_loss_margin_kw=loss.margin,
            )
        )
    return rows


def _by_length(records: Records, power: Estimate, wind: SampledWind) -> LengthInterval:
    return LengthInterval(
        samples=records.count,
        days=records.count * records.minutes / MINUTES_A_DAY,
        mean_power_kw=power.mean,
        margin_kw=power.margin,
        distribution_rmse=wind.distribution_rmse(records),
    )
