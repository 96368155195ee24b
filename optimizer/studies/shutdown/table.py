"""The shutdown table of a case."""

from collections.abc import Sequence

import numpy as np

from optimizer.arrays import Bools, Floats
from optimizer.case import Case
from optimizer.energy.farm_model import FarmModel, farm_model
from optimizer.errors import InputError
from optimizer.layout import Layout
from optimizer.monitor import SILENT, Monitor
from optimizer.studies.compass import HOURS_PER_YEAR, batches, compass_deg, north_of, require_own_turbines
from optimizer.studies.shutdown.records import (
    ShutdownOptions,
    ShutdownRow,
    ShutdownTable,
    ShutdownTurbine,
    SpeedBand,
)
from optimizer.studies.shutdown.solver import TableSolver
from optimizer.turbines.turbine_type import RatedCurve

MAX_ROWS = 50_000
DECIMALS = 6


def shutdown_table(case: Case, options: ShutdownOptions, monitor: Monitor = SILENT) -> ShutdownTable:
    require_own_turbines(case)
    model, layout = farm_model(case), case.layout
    direction_deg = compass_deg(options.direction_step)
    speed_ms = np.unique(np.array(options.speed or model.bins.speed_ms, float))
    if len(direction_deg) * len(speed_ms) > MAX_ROWS:
        raise InputError(
            f"{len(direction_deg):,} directions at {len(speed_ms):,} speeds make more than {MAX_ROWS:,} rows; "
            "choose fewer speeds or a larger direction step"
        )
    solver = TableSolver(case, direction_deg, speed_ms, _stoppable(layout, options.must_run), options.min_gain)
    solver.solve(options.seconds, options.threads, monitor)
    bands = _bands(speed_ms, case.settings.integration.speeds.step if case.settings.integration.speeds else 1.0)
    rows = _rows(model, layout, solver, _greatest_power_kw(case))
    all_on_mwh = gain_mwh = gain_percent = None
    stopped_hours: Sequence[float | None] = [None] * len(layout)
    if case.climate is not None:
        all_on_mwh = model.energy(layout).total_mwh
        gain_mwh, stopped_hours = _year_by_the_table(model, layout, solver.stopped, options.direction_step, bands)
        gain_percent = 100 * gain_mwh / all_on_mwh if all_on_mwh else 0.0
    with_stops, proved = sum(bool(row.off) for row in rows), sum(row.proved for row in rows)
    return ShutdownTable(
        north=north_of(case),
        direction_step=options.direction_step,
        speeds=bands,
        turbines=[
            ShutdownTurbine(
                id=layout.ids[i], stopped_rows=solver.stopped[:, :, i].sum(), stopped_hours=stopped_hours[i]
            )
            for i in np.flatnonzero(~layout.neighbour).tolist()
        ],
        rows=rows,
        min_gain_kw=options.min_gain,
        rows_with_stops=with_stops,
        rows_proved=proved,
        all_on_aep_mwh=all_on_mwh,
        gain_mwh=gain_mwh,
        gain_percent=gain_percent,
        summary=_summary(len(rows), with_stops, proved, gain_mwh, gain_percent),
        warnings=[*case.warnings, *_warnings(len(rows) - proved, gain_mwh or 0.0)],
    )


def _stoppable(layout: Layout, must_run: list[str]) -> Bools:
    for name in must_run:
        if name not in layout.ids:
            raise InputError(f"the layout has no turbine `{name}`", place="must_run")
    return ~layout.neighbour & np.array([name not in must_run for name in layout.ids])


def _bands(speed_ms: Floats, width_ms: float) -> list[SpeedBand]:
    """A row stands for one speed bin, or less where rows are closer. Between such bands everything runs."""
    between = np.concatenate([[0], (speed_ms[1:] + speed_ms[:-1]) / 2, [np.inf]])
    low = np.maximum(speed_ms - width_ms / 2, between[:-1]).round(DECIMALS)
    high = np.minimum(speed_ms + width_ms / 2, between[1:]).round(DECIMALS)
    return [SpeedBand(speed=speed, low=a, high=b) for speed, a, b in zip(speed_ms, low, high, strict=True)]


def _greatest_power_kw(case: Case) -> float:
    """A bound for any row, even one that the search never reached."""
    kinds = case.types_of(case.layout.take(~case.layout.neighbour))
    return sum(
        kind.curves.rated_kw
        if isinstance(kind.curves, RatedCurve)
        else max(float(table.power_kw.max()) for table in kind.curves)
        for kind in kinds
    )


def _rows(model: FarmModel, layout: Layout, solver: TableSolver, greatest_kw: float) -> list[ShutdownRow]:
    """Powers come from the yield calculation's own kernel, so that they equal those of `evaluate`."""
    own, speed_ms = ~layout.neighbour, solver.speed_ms
    rows = []
    for batch in batches(len(solver.direction_deg), len(layout) * len(speed_ms)):
        direction_deg, stopped = solver.direction_deg[batch], solver.stopped[batch]
        all_on_kw = power_kw = model.solve(layout, direction_deg, speed_ms).power_kw[:, own].sum(axis=1)
        if stopped.any():
            running = ~stopped.transpose(0, 2, 1)
            power_kw = model.solve(layout, direction_deg, speed_ms, running).power_kw[:, own].sum(axis=1)
        gap_kw = np.clip(greatest_kw - power_kw, 0, solver.gap_kw[batch])
        rows += [
            ShutdownRow(
                direction=direction_deg[d],
                speed=speed_ms[s],
                off=[layout.ids[i] for i in stopped[d, s].nonzero()[0]],
                power_kw=round(float(power_kw[d, s]), DECIMALS),
                all_on_power_kw=round(float(all_on_kw[d, s]), DECIMALS),
                proved=bool(gap_kw[d, s] == 0),
                bound_kw=round(float(power_kw[d, s] + gap_kw[d, s]), DECIMALS),
            )
            for d, s in np.ndindex(gap_kw.shape)
        ]
    return rows


def _year_by_the_table(
    model: FarmModel, layout: Layout, stopped: Bools, step_deg: float, bands: list[SpeedBand]
) -> tuple[float, list[float]]:
    """The yield gained, and each turbine's hours stopped, when every wind of the climate obeys the row it falls in."""
    bins, probability = model.bins, model.probability(layout)
    row_of_direction = np.floor(bins.direction_deg / step_deg + 0.5).astype(int) % len(stopped)
    covers = np.array([(band.low <= bins.speed_ms) & (bins.speed_ms < band.high) for band in bands])
    with_stops = np.flatnonzero(stopped.sum(axis=(1, 2))[row_of_direction])
    row_of_speed, in_table = covers.argmax(axis=0), covers.sum(axis=0) > 0
    gain_kw, share_stopped = 0.0, np.zeros(len(layout))
    for batch in batches(len(with_stops), len(layout) * len(bins.speed_ms)):
        here = with_stops[batch]
        off = (stopped[row_of_direction[here]][:, row_of_speed] & in_table[:, None]).swapaxes(1, 2)
        change_kw = (
            model.solve(layout, bins.direction_deg[here], bins.speed_ms, ~off).power_kw
            - model.solve(layout, bins.direction_deg[here], bins.speed_ms).power_kw
        )
        gain_kw += float((change_kw * probability[here])[:, ~layout.neighbour].sum())
        share_stopped += (off * probability[here]).sum(axis=(0, 2))
    return gain_kw * HOURS_PER_YEAR / 1000, (share_stopped * HOURS_PER_YEAR).tolist()


def _summary(rows: int, with_stops: int, proved: int, gain_mwh: float | None, gain_percent: float | None) -> str:
    if with_stops:
        year = f", and changes the yield by {gain_mwh:+,.2f} MWh a year ({gain_percent:+.4f}%)" if gain_mwh else ""
        return f"Stopping turbines pays in {with_stops:,} of {rows:,} rows{year}."
    if proved == rows:
        return "This layout needs no shutdowns: in every direction and speed of the table, all turbines should run."
    return f"No shutdown that pays was found, but {rows - proved:,} of {rows:,} rows are not proved."


def _warnings(unproved: int, gain_mwh: float) -> list[str]:
    warnings = []
    if unproved:
        warnings.append(
            f"The search ended before {unproved:,} rows were proved best. They hold the best pattern found, and a "
            "bound. More time may prove them."
        )
    if gain_mwh < 0:
        warnings.append(
            "Following this table loses energy: its rows are too far apart for the winds between them. "
            "Use a smaller direction step, or the default speeds."
        )
    return warnings
