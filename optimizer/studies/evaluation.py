"""Everything that is reported about one layout."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from optimizer.arrays import Floats
from optimizer.calculations.evaluate import DirectionYields, EvaluateOptions, Evaluation, LossStep, TurbineYield
from optimizer.case import Case
from optimizer.energy.farm_model import MWH_A_YEAR_PER_KW, FarmModel, farm_model
from optimizer.energy.losses import net_factor
from optimizer.energy.money import economics
from optimizer.layout import named_few
from optimizer.monitor import Monitor
from optimizer.search.constraints import violations
from optimizer.terrain.background import background_flow
from optimizer.terrain.siting import siting
from optimizer.threads import usable_cores
from optimizer.wind.climates import ProbabilityTable


def evaluation(case: Case, options: EvaluateOptions, monitor: Monitor) -> Evaluation:
    if options.direction is not None and options.speed is not None and case.climate is None:
        always = ProbabilityTable(np.array([options.direction % 360]), np.array([options.speed]), np.ones((1, 1)))
        warning = "The case has no wind climate, so its yields are those of this one wind all year."
        case = replace(case, climate=always, warnings=(*case.warnings, warning))
    background_flow(case, monitor)  # the one slow step, so it gets the progress bar
    model, layout = farm_model(case), case.layout
    energy = model.energy(layout, options.threads or usable_cores())
    own, ground, to_net = energy.counted, siting(case, layout), net_factor(case.settings.losses)
    columns = {
        "x": layout.x,
        "y": layout.y,
        "hub_height": case.hub_heights_m(layout),
        "aep_mwh": energy.aep_mwh,
        "gross_aep_mwh": energy.gross_aep_mwh,
        "net_aep_mwh": energy.aep_mwh * to_net,
        "wake_loss_percent": _percent(energy.gross_aep_mwh - energy.aep_mwh, energy.gross_aep_mwh),
        "mean_free_speed": energy.mean_free_speed_ms,
        "mean_waked_speed": energy.mean_speed_ms,
        "elevation_m": ground.elevation_m,
        "slope_deg": ground.slope_deg,
        "rix_percent": ground.rix_percent,
        "inflow_deg": ground.inflow_deg,
    }
    power_kw = None
    if options.direction is not None and options.speed is not None:
        flow = model.solve(layout, options.direction, options.speed)
        columns |= {"free_speed": flow.free_speed_ms, "speed": flow.speed_ms, "power_kw": flow.power_kw}
        power_kw = float(flow.power_kw[0, own, 0].sum())
    rows = np.column_stack([np.ravel(column) for column in columns.values()]).tolist()
    aep_mwh, gross_mwh = energy.total_mwh, float(energy.gross_aep_mwh[own].sum())
    rated_kw = {name: case.turbine_types[case.type_name(name)].rated_kw for name in set(layout.types)}
    capacity_kw = sum(rated_kw[layout.types[row]] for row in np.flatnonzero(own))
    return Evaluation(
        aep_mwh=aep_mwh,
        gross_aep_mwh=gross_mwh,
        net_aep_mwh=aep_mwh * to_net,
        mean_power_kw=aep_mwh / MWH_A_YEAR_PER_KW,
        capacity_kw=capacity_kw,
        capacity_factor_percent=float(_percent(aep_mwh * to_net, capacity_kw * MWH_A_YEAR_PER_KW)),
        wake_loss_percent=float(_percent(gross_mwh - aep_mwh, gross_mwh)),
        losses=list(_loss_steps(case, gross_mwh, aep_mwh)),
        economics=economics(case, layout, aep_mwh * to_net),
        violations=violations(case, layout),
        turbines=[
            TurbineYield(
                id=layout.ids[row], type=case.type_name(layout.types[row]), **dict(zip(columns, rows[row], strict=True))
            )
            for row in np.flatnonzero(own)
        ],
        directions=DirectionYields(
            direction_deg=model.bins.direction_deg.tolist(),
            frequency=model.bins.frequency.tolist(),
            aep_mwh=energy.by_direction_mwh[:, own].sum(axis=1).tolist(),
            gross_aep_mwh=energy.gross_by_direction_mwh[:, own].sum(axis=1).tolist(),
        ),
        power_kw=power_kw,
        warnings=[*case.warnings, *_wind_warnings(case, model), *ground.warnings],
    )


def _percent(part: Floats | float, whole: Floats | float) -> Floats:
    return np.where(np.greater(whole, 0), 100 * part / np.maximum(whole, 1e-300), 0.0)


def _loss_steps(case: Case, gross_mwh: float, left_mwh: float) -> Iterator[LossStep]:
    yield LossStep(name="Wakes", percent=float(_percent(gross_mwh - left_mwh, gross_mwh)), mwh=gross_mwh - left_mwh)
    for name, percent in case.settings.losses.items():
        yield LossStep(name=name, percent=percent, mwh=left_mwh * percent / 100)
        left_mwh *= 1 - percent / 100


def _wind_warnings(case: Case, model: FarmModel) -> Iterator[str]:
    layout, local = case.layout, model.wind.local
    if local is None and case.wind.height is None:
        yield "The wind has no `height`, so it is taken to be the wind at every hub's own height."
    if local and (outside := ~local.covers(layout.x, layout.y)).any():
        yield f"The wind resource has no values at {named_few(layout.ids, outside)}; the nearest ones are used."
    if isinstance(case.climate, ProbabilityTable) and not 0.99 <= (whole := case.climate.probability.sum()) <= 1.001:
        yield f"The wind's probabilities sum to {whole:.4g}; they are scaled to sum to 1."
