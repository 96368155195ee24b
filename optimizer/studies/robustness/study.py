"""How a layout's power depends on the wind's direction, and its yield on the direction of the whole rose."""

import numpy as np

from optimizer.arrays import Floats
from optimizer.case import Case
from optimizer.energy.farm_model import FarmModel, farm_model
from optimizer.layout import Layout
from optimizer.monitor import SILENT, Monitor
from optimizer.studies.compass import (
    HOURS_PER_YEAR,
    batches,
    compass_deg,
    go_on,
    north_of,
    require_own_turbines,
    typical_speed_ms,
)
from optimizer.studies.robustness.records import DirectionPower, Robustness, RobustnessOptions, TurnedRose, WakedCount

ROSE_TURNS_DEG = (-20.0, -10.0, -5.0, 0.0, 5.0, 10.0, 20.0)


def robustness_of(case: Case, options: RobustnessOptions, monitor: Monitor = SILENT) -> Robustness:
    require_own_turbines(case)
    model = farm_model(case)
    waked_at_ms = options.speed or typical_speed_ms(model.bins, model.running_speeds_ms(case.layout))
    directions = _around_the_compass(case, options, waked_at_ms, monitor)
    turned_mwh = _turned_yields_mwh(model, case.layout, monitor)
    aep_mwh = turned_mwh[ROSE_TURNS_DEG.index(0)]
    mean_kw = float(np.mean([row.power_kw for row in directions]))
    worst = min(directions, key=lambda row: row.power_kw)
    counts = [row.waked_turbines for row in directions]
    return Robustness(
        north=north_of(case),
        speed=options.speed,
        waked_at_speed=waked_at_ms,
        directions=directions,
        best=max(directions, key=lambda row: row.power_kw),
        worst=worst,
        mean_power_kw=mean_kw,
        worst_over_mean_percent=100 + _change_percent(worst.power_kw, mean_kw),
        waked_turbines=WakedCount(least=min(counts), mean=float(np.mean(counts)), most=max(counts)),
        aep_mwh=aep_mwh,
        turned_roses=[
            TurnedRose(turn=turn, aep_mwh=mwh, change_percent=_change_percent(mwh, aep_mwh))
            for turn, mwh in zip(ROSE_TURNS_DEG, turned_mwh, strict=True)
        ],
        warnings=list(case.warnings),
    )


def _around_the_compass(
    case: Case, options: RobustnessOptions, waked_at_ms: float, monitor: Monitor
) -> list[DirectionPower]:
    model, unwaked, layout = farm_model(case), farm_model(case.with_wake(model="none")), case.layout
    own = ~layout.neighbour
    if options.speed is None:
        speed_ms, weight = model.bins.speed_ms, model.probability(layout).sum(axis=0)
    else:
        speed_ms, weight = np.array([options.speed]), np.ones((1, 1))
    weight = weight * own[:, None]
    counted = int(np.argmin(np.abs(speed_ms - waked_at_ms)))
    compass = compass_deg(options.direction_step)
    rows = []
    for batch in batches(len(compass), weight.size):
        go_on(monitor, 0.5 * batch.start / len(compass), "Power around the compass")
        flow = model.solve(layout, compass[batch], speed_ms)
        power_kw = np.einsum("dil,il->d", flow.power_kw, weight)
        gross_kw = np.einsum("dil,il->d", unwaked.solve(layout, compass[batch], speed_ms).power_kw, weight)
        limit_ms = (1 - options.waked_percent / 100) * flow.free_speed_ms[:, own, counted]
        waked = (flow.speed_ms[:, own, counted] < limit_ms).sum(axis=1)
        rows += [
            DirectionPower(
                direction=direction,
                power_kw=power,
                gross_power_kw=gross,
                wake_loss_percent=0 - _change_percent(power, gross),
                waked_turbines=count,
            )
            for direction, power, gross, count in zip(compass[batch], power_kw, gross_kw, waked, strict=True)
        ]
    return rows


def _turned_yields_mwh(model: FarmModel, layout: Layout, monitor: Monitor) -> list[float]:
    """Each direction keeps its probabilities and blows from a little further round."""
    bins, probability = model.bins, model.probability(layout)
    turned_deg = np.round(np.add.outer(ROSE_TURNS_DEG, bins.direction_deg), 9) % 360
    # With whole-degree bins, the seven roses share their directions.
    distinct_deg, position = np.unique(turned_deg, return_inverse=True)
    position = position.reshape(turned_deg.shape)
    mean_kw: Floats = np.zeros(len(ROSE_TURNS_DEG))
    for batch in batches(len(distinct_deg), len(layout) * len(bins.speed_ms)):
        go_on(monitor, 0.5 + 0.5 * batch.start / len(distinct_deg), "Turning the rose")
        power_kw = model.solve(layout, distinct_deg[batch], bins.speed_ms).power_kw * ~layout.neighbour[:, None]
        for turn, rows in enumerate(position):
            here = (batch.start <= rows) & (rows < batch.stop)
            mean_kw[turn] += (power_kw[rows[here] - batch.start] * probability[here]).sum()
    return (mean_kw * HOURS_PER_YEAR / 1000).tolist()


def _change_percent(value: float, base: float) -> float:
    return 100 * (value / base - 1) if base else 0.0
