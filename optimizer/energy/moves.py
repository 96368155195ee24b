"""Moving one turbine at the cost of its own pairs alone, which `thrust_at: free` makes exact."""

from typing import NamedTuple

import numpy as np

from optimizer.arrays import Bools, Floats, Ints
from optimizer.compiled import inlined, kernel
from optimizer.energy.farm_model import MWH_A_YEAR_PER_KW, FarmModel
from optimizer.lanes import WIDTH, load, store
from optimizer.layout import Layout
from optimizer.turbines.curves import power_and_thrust, read_curves
from optimizer.wakes.casting import CT, FREE_MS, POWER_KW, THRUST_SPEED_MS, WAKED_MS, cast, prepare_source, scratch_rows
from optimizer.wakes.farm import NONE, Farm
from optimizer.wakes.geometry import Heading, downwind_and_left_m, heading_of, locate
from optimizer.wakes.solver import Winds, spread, waked_ms, weight_start, weighted_sum

_LEAVES, _CASTS, _MEETS = range(3)  # the old position's wakes, the new one's, and those that fall on the new one


class _Rows(NamedTuple):
    """A row is one turbine in one direction."""

    sums: Floats  # [row, speed]: the wakes that fall on it
    power_kw: Floats  # [row], weighted by probability
    number: Ints  # [row]: direction × slots + turbine


@inlined
def _candidates(
    farm: Farm, heading: Heading, others: Ints, leaving: int, reach: Floats, found: Ints
) -> tuple[int, int, int]:
    """List the turbines that may take part in each kind of pair, with no branch to mispredict."""
    old, new = farm.turbines[leaving], farm.turbines[len(farm.turbines) - 1]
    leaves = casts = meets = np.uint64(0)
    for other in others:
        turbine = farm.turbines[np.uint64(other)]
        found[_LEAVES, leaves] = found[_CASTS, casts] = found[_MEETS, meets] = other
        down_m, left_m = downwind_and_left_m(heading, turbine.x - old.x, turbine.y - old.y)
        leaves += np.uint64((down_m > 0) & (abs(left_m) <= reach[0] + reach[1] * down_m))
        down_m, left_m = downwind_and_left_m(heading, turbine.x - new.x, turbine.y - new.y)
        near = abs(left_m) <= reach[0] + reach[1] * abs(down_m)
        casts, meets = casts + np.uint64(near & (down_m > 0)), meets + np.uint64(near & (down_m < 0))
    return np.int64(leaves), np.int64(casts), np.int64(meets)  # type: ignore[return-value]


@kernel
def _try_last_slot(
    farm: Farm, winds: Winds, free_ct: Floats, now: _Rows, then: _Rows, others: Ints, leaving: int, counted: Bools
) -> tuple[int, float]:
    """Put the farm's last slot in the place of turbine `leaving`, or beside the others if that is the slot itself.

    The rows that change go into `then`. Returns their number, and the mean power gained.
    """
    wake, slots, lanes = farm.wake, len(farm.turbines), winds.speed_ms.shape[1]
    slot, changed, gain_kw = slots - 1, 0, 0.0
    scratch = np.zeros((scratch_rows(wake, lanes), lanes))
    found, row_of, reach = np.empty((3, slots), np.int64), np.full(slots, -1), np.zeros(2)
    for turbine in farm.turbines:
        reach[0], reach[1] = max(reach[0], turbine.reach_m), max(reach[1], turbine.reach_growth)
    reach[0] += np.inf if farm.paths.offsets.shape[0] > 0 else farm.turbines["diameter_m"].max() / 2 + 1e-3
    for row in range(len(winds.ratio)):
        for lane in range(winds.speed_count):
            free_ms = winds.speed_ms[0, lane] * winds.ratio[row, slot]
            free_ct[row, slot, lane] = power_and_thrust(farm.curves, farm.turbines[slot], free_ms)[1]

    for direction in range(len(winds.grid_direction_deg)):
        heading, ratio_row = (
            heading_of(farm.paths, winds.grid_direction_deg[direction]),
            spread(direction, len(free_ct)),
        )
        first_row, prepared, span = changed, -1, (0, 0)
        row_of[slot], then.number[changed] = changed, direction * slots + slot
        for start in range(0, lanes, WIDTH):
            store(then.sums, changed * lanes + start, load(winds.speed_ms, start) * 0.0)
        changed += 1
        counts = _candidates(farm, heading, others, leaving, reach, found)
        for kind in range(_CASTS if leaving == slot else _LEAVES, 0 if wake.model == NONE else 3):
            for candidate in range(counts[kind]):
                other = found[kind, candidate]
                source, target = (other, slot) if kind == _MEETS else (slot if kind == _CASTS else leaving, other)
                distance_m, left_m, above_m = locate(farm, heading, source, farm.turbines[target])
                if distance_m == 0:
                    continue
                if source != prepared:
                    for start in range(0, lanes, WIDTH):
                        free = load(winds.speed_ms, start) * winds.ratio[ratio_row, source]
                        store(scratch, FREE_MS * lanes + start, free)
                        store(scratch, THRUST_SPEED_MS * lanes + start, free)
                        store(scratch, CT * lanes + start, load(free_ct, (ratio_row * slots + source) * lanes + start))
                    prepared, span = source, prepare_source(wake, farm.turbines[source], scratch)
                if span[1] == 0:
                    continue
                if row_of[target] < first_row:
                    row_of[target], then.number[changed] = changed, direction * slots + target
                    for start in range(0, lanes, WIDTH):
                        store(then.sums, changed * lanes + start, load(now.sums, then.number[changed] * lanes + start))
                    changed += 1
                pair, place = (farm.turbines[source], farm.turbines[target]), (distance_m, left_m**2 + above_m**2)
                cast(wake, pair, place, scratch, span, then.sums, row_of[target], -1.0 if kind == _LEAVES else 1.0)

        for row in range(first_row, changed):
            index = then.number[row] - direction * slots
            for start in range(0, lanes, WIDTH):
                free = load(winds.speed_ms, start) * winds.ratio[ratio_row, index]
                store(scratch, WAKED_MS * lanes + start, waked_ms(wake, free, load(then.sums, row * lanes + start)))
            read_curves(farm.curves, farm.turbines[index], scratch, WAKED_MS, POWER_KW, CT)
            then.power_kw[row] = weighted_sum(winds, weight_start(winds, direction, index), scratch, POWER_KW * lanes)
            before_kw = now.power_kw[direction * slots + (leaving if index == slot else index)]
            gain_kw += counted[index] * (then.power_kw[row] - before_kw)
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
        self._now, self._then = (_Rows(np.zeros((count, lanes)), np.zeros(count), np.arange(count)) for _ in range(2))
        self._free_ct = np.zeros((len(self._winds.ratio), len(rows), lanes))
        self._counted = ~layout.neighbour[rows]
        self._singles = [layout.take([index]) for index in range(len(layout))]
        self.total_mwh = 0.0
        for index in range(len(layout)):
            self._copy(index, self._slot)
            self._try(index, np.arange(index), self._slot)
            self.accept()

    def try_move(self, turbine: int, x: float, y: float) -> float:
        """The yield in MWh with this turbine at (x, y). Nothing changes until `accept`."""
        single = self._model.farm(self._singles[turbine].moved_to(x, y))
        self._farm.turbines[self._slot] = single.turbines[0]
        if len(single.paths.offsets):
            self._farm.paths.offsets[:, self._slot] = single.paths.offsets[:, 0]
        if self._model.wind.local:
            own = self._model.winds(single.turbines, every_speed=True)[0]
            self._winds.ratio[:, self._slot], self._winds.weight[:, self._slot] = own.ratio[:, 0], own.weight[:, 0]
        elif self._model.wind.flow:
            self._winds.ratio[:, self._slot] = self._model.bin_speed_ratio(single.turbines)[:, 0]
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
            self._farm, self._winds, self._free_ct, self._now, self._then, others, int(leaving), self._counted
        )
        self._trial = turbine, changed, self.total_mwh + gain_kw * MWH_A_YEAR_PER_KW
        return self._trial[2]

    def _copy(self, source: int, target: int) -> None:
        self._farm.turbines[target] = self._farm.turbines[source]
        for by_turbine in (self._farm.paths.offsets, self._winds.ratio, self._winds.weight, self._free_ct):
            if by_turbine.shape[1] > 1:
                by_turbine[:, target] = by_turbine[:, source]
