"""Moving one turbine at the cost of its own pairs alone, which `thrust_at: free` makes exact."""

from typing import NamedTuple

import numpy as np

from optimizer.arrays import Bools, Floats, Ints
from optimizer.compiled import inlined, kernel
from optimizer.energy.farm_model import MWH_A_YEAR_PER_KW, FarmModel
from optimizer.lanes import WIDTH, load, store, total, trailing_zeros
from optimizer.layout import Layout
from optimizer.turbines.curves import read_curves
from optimizer.wakes.casting import (
    CT,
    FREE_MS,
    POWER_KW,
    THRUST_SPEED_MS,
    WAKED_MS,
    Batch,
    add_hit,
    block_at,
    cast_hits,
    empty_batch,
    finish_hits,
    prepare_source,
    zero_blocks,
)
from optimizer.wakes.farm import NONE, Farm
from optimizer.wakes.geometry import WEDGE_BITS, downwind_and_left_m, heading_of, in_wedge, locate
from optimizer.wakes.solver import Winds, spread, waked_ms, weight_start

_LEAVES, _CASTS, _MEETS = range(3)  # the old position's wakes, the new one's, and those that fall on the new one
_index = np.uint64


class _Rows(NamedTuple):
    """A row is one turbine in one direction."""

    sums: Floats  # [row, speed]: the wakes that fall on it
    power_kw: Floats  # [row], weighted by probability
    number: Ints  # [row]: direction × slots + turbine


@inlined
def _widest_wedge(farm: Farm) -> tuple[float, float]:
    reach_m = growth = radius_m = 0.0
    for index in range(len(farm.turbines)):
        turbine = farm.turbines[index]
        reach_m, growth = max(reach_m, turbine.reach_m), max(growth, turbine.reach_growth)
        radius_m = max(radius_m, turbine.diameter_m / 2 * farm.wake.over_disc)
    return np.inf if len(farm.paths.offsets) > 0 else reach_m + radius_m + 1e-3, growth


@inlined
def _prepare(farm: Farm, winds: Winds, ratio_row: int, batch: Batch, turbine: int) -> None:
    values = batch.by_speed
    for start in range(0, batch.lanes, WIDTH):
        at, free = block_at(batch, turbine, start), load(winds.speed_ms, start) * winds.ratio[ratio_row, turbine]
        store(values, at + FREE_MS, free)
        store(values, at + THRUST_SPEED_MS, free)
        read_curves(farm.curves, farm.turbines[turbine], values, at + FREE_MS, at + POWER_KW, at + CT)
    prepare_source(farm, batch, turbine, turbine)


@inlined
def _power_rows(farm: Farm, winds: Winds, direction: int, batch: Batch, rows: _Rows, span: tuple[int, int]) -> None:
    """Fill in the power of a span of rows. The batch's rows for a source's own use serve as scratch."""
    lanes, values, slots = batch.lanes, batch.by_speed, len(farm.turbines)
    ratios = winds.ratio[spread(direction, len(winds.ratio))]
    for row in range(*span):
        ratio = ratios[_index(rows.number[_index(row)] - direction * slots)]
        for start in range(0, lanes, WIDTH):
            waked = waked_ms(farm.wake, load(winds.speed_ms, start) * ratio, load(rows.sums, row * lanes + start))
            store(values, block_at(batch, row - span[0], start) + WAKED_MS, waked)
    for row in range(*span):
        index = rows.number[_index(row)] - direction * slots
        weights_at, power_kw = weight_start(winds, direction, index), load(winds.speed_ms, 0) * 0.0
        for start in range(0, lanes, WIDTH):
            at = block_at(batch, row - span[0], start)
            read_curves(farm.curves, farm.turbines[_index(index)], values, at + WAKED_MS, at + POWER_KW, at + CT)
            power_kw = power_kw + load(winds.weight, weights_at + start) * load(values, at + POWER_KW)
        rows.power_kw[_index(row)] = total(power_kw)


@kernel
def _try_last_slot(
    farm: Farm, winds: Winds, batch: Batch, now: _Rows, then: _Rows, others: Ints, leaving: int, counted: Bools
) -> tuple[int, float]:
    """Put the farm's last slot in the place of turbine `leaving`, or beside the others if that is the slot itself.

    The rows that change go into `then`. Returns their number, and the mean power gained.
    """
    slots, lanes, wedge = len(farm.turbines), batch.lanes, _widest_wedge(farm)
    slot, changed, gain_kw = slots - 1, 0, 0.0
    row_of, prepared_for = np.full(slots, -1), np.full(slots, -1)
    east_m, north_m, places_m = np.zeros(slots + WIDTH), np.zeros(slots + WIDTH), np.zeros((2, slots + WIDTH))
    for place, other in enumerate(others):
        east_m[place], north_m[place] = farm.turbines[other].x, farm.turbines[other].y

    for direction in range(len(winds.grid_direction_deg)):
        heading = heading_of(farm.paths, winds.grid_direction_deg[direction])
        for start in range(0, len(others), WIDTH):
            down_m, left_m = downwind_and_left_m(heading, load(east_m, start), load(north_m, start))
            store(places_m, start, down_m)
            store(places_m, places_m.shape[1] + start, left_m)
        first_row, found, ratio_row = changed, 0, spread(direction, len(winds.ratio))
        row_of[slot], then.number[changed] = changed, direction * slots + slot
        for start in range(0, lanes, WIDTH):
            store(then.sums, changed * lanes + start, load(winds.speed_ms, start) * 0.0)
        changed += 1
        for kind in range(_CASTS if leaving == slot else _LEAVES, 0 if farm.wake.model == NONE else 3):
            moving = leaving if kind == _LEAVES else slot
            apex_m = downwind_and_left_m(heading, farm.turbines[moving].x, farm.turbines[moving].y)
            for first in range(0, len(others), WEDGE_BITS):
                inside = in_wedge(places_m, first, len(others), apex_m, wedge, -1.0 if kind == _MEETS else 1.0)
                while inside:
                    other, inside = others[_index(first + trailing_zeros(inside))], inside & inside - 1
                    source, target = (other, slot) if kind == _MEETS else (moving, other)
                    hit = locate(farm, heading, source, farm.turbines[_index(target)])
                    if hit[0] == 0:
                        continue
                    if prepared_for[_index(source)] != ratio_row:
                        prepared_for[_index(source)] = ratio_row
                        _prepare(farm, winds, ratio_row, batch, source)
                    if row_of[_index(target)] < first_row:
                        row_of[_index(target)] = changed
                        then.number[_index(changed)] = number = direction * slots + target
                        for start in range(0, lanes, WIDTH):
                            store(then.sums, changed * lanes + start, load(now.sums, number * lanes + start))
                        changed += 1
                    ends = source, source, target, row_of[_index(target)]
                    add_hit(farm, batch, found, ends, hit, -1.0 if kind == _LEAVES else 1.0)
                    found += 1
        finish_hits(farm.wake, batch, found)
        cast_hits(farm, batch, (0, found), then.sums)
        _power_rows(farm, winds, direction, batch, then, (first_row, changed))
        for row in range(first_row, changed):
            index = then.number[row] - direction * slots
            before_kw = now.power_kw[_index(direction * slots + (leaving if index == slot else index))]
            gain_kw += counted[_index(index)] * (then.power_kw[row] - before_kw)
    return changed, gain_kw


class MovingFarm:
    """A layout whose turbines move one at a time. It is not for several threads at once."""

    def __init__(self, model: FarmModel, layout: Layout) -> None:
        self._model, self.layout, self._slot = model, layout, len(layout)
        rows = np.append(np.arange(len(layout)), 0)  # a last slot holds the position on trial
        farm = model.farm(layout)
        if not farm.wake.thrust_when_free:
            raise ValueError("one turbine can be moved by itself only with `thrust_at: free`")
        offsets = farm.paths.offsets.take(rows, axis=1) if len(farm.paths.offsets) else farm.paths.offsets
        self._farm = farm._replace(turbines=farm.turbines[rows], paths=farm.paths._replace(offsets=offsets))
        self._winds = model.winds(self._farm.turbines, every_speed=True)[0]
        count, lanes = len(self._winds.grid_direction_deg) * len(rows), self._winds.speed_ms.shape[1]
        self._now, self._then = (
            _Rows(zero_blocks(count * lanes).reshape(count, lanes), np.zeros(count), np.arange(count)) for _ in range(2)
        )
        self._batch = empty_batch(farm.wake, lanes, len(rows), 3 * len(rows))
        self._counted = ~layout.neighbour[rows]
        self.total_mwh = 0.0
        for index in range(len(layout)):
            self._copy(index, self._slot)
            self._try(index, np.arange(index), self._slot)
            self.accept()

    def try_move(self, turbine: int, x: float, y: float) -> float:
        """The yield in MWh with this turbine at (x, y). Nothing changes until `accept`."""
        assembly, moved = self._model.assembly, self._farm.turbines[self._slot :]
        moved[0] = self._farm.turbines[turbine]
        assembly.move(moved, np.array([x]), np.array([y]))
        if len(self._farm.paths.offsets):
            self._farm.paths.offsets[:, self._slot] = assembly.paths(moved).offsets[:, 0]
        if self._model.wind.local:
            own = self._model.winds(moved, every_speed=True)[0]
            self._winds.ratio[:, self._slot], self._winds.weight[:, self._slot] = own.ratio[:, 0], own.weight[:, 0]
        elif self._model.wind.flow:
            self._winds.ratio[:, self._slot] = self._model.bin_speed_ratio(moved)[:, 0]
        else:
            self._winds.ratio[:, self._slot] = self._winds.ratio[:, turbine]
        others = np.arange(self._slot - 1)
        others[turbine:] += 1
        return self._try(turbine, others, turbine)

    def accept(self) -> None:
        """Keep the move that was tried last."""
        turbine, changed, self.total_mwh = self._trial
        number = self._then.number[:changed]
        number = np.where(number % (self._slot + 1) == self._slot, number - self._slot + turbine, number)
        self._now.sums[number], self._now.power_kw[number] = self._then.sums[:changed], self._then.power_kw[:changed]
        self._copy(self._slot, turbine)
        self.layout = self.layout.moved_to(self._farm.turbines["x"][:-1], self._farm.turbines["y"][:-1])

    def _try(self, turbine: int, others: Ints, leaving: int) -> float:
        self._counted[self._slot] = self._counted[turbine]
        changed, gain_kw = _try_last_slot(
            self._farm, self._winds, self._batch, self._now, self._then, others, int(leaving), self._counted
        )
        self._trial = turbine, changed, self.total_mwh + gain_kw * MWH_A_YEAR_PER_KW
        return self._trial[2]

    def _copy(self, source: int, target: int) -> None:
        self._farm.turbines[target] = self._farm.turbines[source]
        for by_turbine in (self._farm.paths.offsets, self._winds.ratio, self._winds.weight):
            if by_turbine.shape[1] > 1:
                by_turbine[:, target] = by_turbine[:, source]
