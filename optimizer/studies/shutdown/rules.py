"""The table as a few rules: stop this turbine in this range of directions and speeds."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from optimizer.arrays import Bools
from optimizer.studies.shutdown.records import ShutdownTable


@dataclass(frozen=True)
class Rule:
    """Each range includes its start and not its end. Directions run clockwise, across north if they end lower."""

    turbine: str
    direction_from_deg: float
    direction_to_deg: float
    speed_from_ms: float
    speed_to_ms: float


def stopped_matrix(table: ShutdownTable) -> Bools:
    """`[direction, speed, turbine]`, true where the turbine is stopped."""
    column = {turbine.id: index for index, turbine in enumerate(table.turbines)}
    stopped = np.zeros((len(table.rows), len(column)), bool)
    for index, row in enumerate(table.rows):
        stopped[index, [column[name] for name in row.off]] = True
    return stopped.reshape(-1, len(table.speeds), len(column))


def rules_of(table: ShutdownTable) -> list[Rule]:
    """Rules that do not overlap, and together stop exactly what the table stops."""
    stopped = stopped_matrix(table)
    rules = []
    for index, turbine in enumerate(table.turbines):
        # Each arc of directions keeps the speed ranges in which it holds; touching ranges are joined.
        ranges: dict[tuple[float, float], list[list[float]]] = {}
        for band, by_direction in zip(table.speeds, stopped[:, :, index].T, strict=True):
            for arc in _arcs_deg(by_direction, table.direction_step):
                known = ranges.setdefault(arc, [])
                if known and known[-1][1] == band.low:
                    known[-1][1] = band.high
                else:
                    known.append([band.low, band.high])
        rules += [Rule(turbine.id, *arc, low, high) for arc in sorted(ranges) for low, high in ranges[arc]]
    return rules


def _arcs_deg(stopped: Bools, step_deg: float) -> Iterator[tuple[float, float]]:
    if stopped.all():
        yield 0.0, 360.0
        return
    starts = np.flatnonzero(stopped & ~np.roll(stopped, 1))
    ends = np.flatnonzero(stopped & ~np.roll(stopped, -1))
    if stopped[0] and stopped[-1]:
        ends = np.roll(ends, -1)
    for start, end in zip(starts.tolist(), ends.tolist(), strict=True):
        yield round((start - 0.5) * step_deg % 360, 9), round((end + 0.5) * step_deg % 360, 9)
