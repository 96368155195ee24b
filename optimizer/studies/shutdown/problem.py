"""One direction's wakes as a graph, and what is known about it while some turbines are still undecided.

Turbines are numbered from upwind, so every wake runs from a lower number to a higher one. The last axis of a range
holds its least and its greatest value over all ways of deciding the open turbines.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from optimizer.arrays import Bools, Floats, Ints
from optimizer.compiled import subroutine
from optimizer.studies.shutdown.ranges import deficit_range, drive_range, power_range
from optimizer.wakes.farm import Farm

OFF, ON, OPEN = 0, 1, 2
Choices = NDArray[np.int8]


class WakeGraph(NamedTuple):
    turbine: Ints  # [k] its place in the layout
    first: Ints  # the wakes that k casts are first[k] to first[k + 1]
    target: Ints  # [wake]
    distance_m: Floats  # [wake] along the path
    offset_m: Floats  # [wake] from the centreline
    counted: Bools  # [k] false for a neighbour's turbine
    stoppable: Bools  # [k]
    squared: bool
    thrust_at_waked: bool
    stop_cost_kw: float  # what a stop must gain


class State(NamedTuple):
    free_ms: Floats  # [k]
    choice: Choices  # [k]
    varies: Bools  # [k] false once its wakes are certain, and have moved into `base`
    base: Floats  # [k] the sum of the certain wakes on it
    total: Floats  # [k, 2] the sum of all wakes on it
    speed_ms: Floats  # [k, 2]
    drive: Floats  # [k, 2] the thrust or speed for which its `wake_ms` were found
    wake_ms: Floats  # [wake, 2] if its source runs
    change: Floats  # [k, 2] room for what one stop changes


def blank_state(graph: WakeGraph) -> State:
    count = len(graph.turbine)
    return State(
        free_ms=np.zeros(count),
        choice=np.zeros(count, np.int8),
        varies=np.zeros(count, bool),
        base=np.zeros(count),
        total=np.zeros((count, 2)),
        speed_ms=np.zeros((count, 2)),
        drive=np.zeros((count, 2)),
        change=np.zeros((count, 2)),
        wake_ms=np.zeros((len(graph.target), 2)),
    )


@subroutine
def term(graph: WakeGraph, wake_ms: float) -> float:
    """What a wake adds to the sum on its target."""
    return wake_ms * wake_ms if graph.squared else wake_ms


@subroutine
def slowing_ms(graph: WakeGraph, total: float) -> float:
    return np.sqrt(total) if graph.squared else total


@subroutine
def speeds_under(graph: WakeGraph, free_ms: float, least_total: float, most_total: float) -> tuple[float, float]:
    return max(0.0, free_ms - slowing_ms(graph, most_total)), max(0.0, free_ms - slowing_ms(graph, least_total))


@subroutine
def propagate(farm: Farm, graph: WakeGraph, state: State, members: Ints) -> float:
    """Bring the ranges up to date with the choices, and return a bound on the members' power less their stops' cost.

    With nothing open every range is a point, and the bound is the pattern's exact value.
    """
    for k in members:
        state.total[k, 0] = state.total[k, 1] = state.base[k]
    bound_kw = 0.0
    for k in members:
        turbine, free_ms = graph.turbine[k], state.free_ms[k]
        low_ms, high_ms = speeds_under(graph, free_ms, state.total[k, 0], state.total[k, 1])
        state.speed_ms[k, 0], state.speed_ms[k, 1] = low_ms, high_ms
        if state.choice[k] == OFF:
            bound_kw -= graph.stop_cost_kw
            continue
        if graph.counted[k]:
            most_kw = power_range(farm, turbine, low_ms, high_ms)[1]
            bound_kw += most_kw if state.choice[k] == ON else max(most_kw, -graph.stop_cost_kw)
        if not state.varies[k]:
            continue
        if not graph.thrust_at_waked:
            low_ms = high_ms = free_ms
        low, high = drive_range(farm, turbine, low_ms, high_ms)
        known = low == state.drive[k, 0] and high == state.drive[k, 1]
        state.drive[k, 0], state.drive[k, 1] = low, high
        for wake in range(graph.first[k], graph.first[k + 1]):
            target = graph.target[wake]
            if not known:
                least, most = deficit_range(
                    farm, turbine, graph.turbine[target], low, high, graph.distance_m[wake], graph.offset_m[wake]
                )
                state.wake_ms[wake, 0], state.wake_ms[wake, 1] = least * free_ms, most * free_ms
            state.total[target, 1] += term(graph, state.wake_ms[wake, 1])
            if state.choice[k] == ON:
                state.total[target, 0] += term(graph, state.wake_ms[wake, 0])
    return bound_kw


@subroutine
def root_of(parent: Ints, k: int) -> int:
    """The representative of k's set in a union-find forest."""
    while parent[k] != k:
        parent[k] = parent[parent[k]]
        k = parent[k]
    return k
