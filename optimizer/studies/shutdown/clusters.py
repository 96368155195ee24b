"""A tight bound for a group too large to enumerate: enumerate its strongly coupled clusters, each on its own.

Inside a cluster every pattern is tried; the weak wakes from outside enter as ranges. So rows of turbines that barely
touch each other cost the sum of their patterns, not the product.
"""

from typing import NamedTuple

import numpy as np

from optimizer.arrays import Floats, Ints
from optimizer.compiled import subroutine
from optimizer.studies.shutdown.problem import (
    OFF,
    ON,
    OPEN,
    Choices,
    State,
    WakeGraph,
    root_of,
    speeds_under,
    term,
)
from optimizer.studies.shutdown.ranges import deficit_range, drive_range, power_range
from optimizer.wakes.farm import Farm

MAX_MEMBERS = 24
STRENGTH_LEVELS = 16


class Clusters(NamedTuple):
    parent: Ints  # [k] a union-find forest
    size: Ints  # [root, 2] members, and open members
    outside: Floats  # [k, 2] the sum of the wakes from other clusters
    reach: Floats  # [k] how strong the wakes are that it casts on other clusters
    best_kw: Floats  # [k, choice] the bound on its cluster when it is off, and when it is on
    guess: Choices  # [k] its choice in the pattern with the highest bound
    # The cluster that is being enumerated, by place p within it.
    members: Ints  # [p]
    wake: Ints  # [p, p] the wake from one member to another, or -1
    total: Floats  # [p + 1, p, 2] the sums once the first p members are decided
    value_kw: Floats  # [p + 1] what those members give at most
    trial: Choices  # [p]


def blank_clusters(count: int) -> Clusters:
    return Clusters(
        parent=np.zeros(count, np.int64),
        size=np.zeros((count, 2), np.int64),
        outside=np.zeros((count, 2)),
        reach=np.zeros(count),
        best_kw=np.zeros((count, 2)),
        guess=np.zeros(count, np.int8),
        members=np.zeros(MAX_MEMBERS, np.int64),
        wake=np.zeros((MAX_MEMBERS, MAX_MEMBERS), np.int64),
        total=np.zeros((MAX_MEMBERS + 1, MAX_MEMBERS, 2)),
        value_kw=np.zeros(MAX_MEMBERS + 1),
        trial=np.zeros(MAX_MEMBERS, np.int8),
    )


@subroutine
def cluster_bound_kw(
    farm: Farm, graph: WakeGraph, state: State, members: Ints, clusters: Clusters, max_open: int
) -> float:
    """Bound the members' value, and fill in `best_kw`, `guess` and `reach`. The ranges must be up to date."""
    _join(graph, state, members, clusters, max_open)
    _sum_outside(graph, state, members, clusters)
    bound_kw = 0.0
    for root in members:
        if clusters.parent[root] == root:
            size = _gather(graph, state, members, clusters, root)
            bound_kw += _enumerate(farm, graph, state, clusters, size)
    return bound_kw


@subroutine
def _doubt_ms(state: State, source: int, wake: int) -> float:
    """How wide the range is that stands for this wake if it is left between clusters."""
    return state.wake_ms[wake, 1] - (state.wake_ms[wake, 0] if state.choice[source] == ON else 0.0)


@subroutine
def _casts(state: State, k: int) -> bool:
    return state.varies[k] and state.choice[k] != OFF


@subroutine
def _join(graph: WakeGraph, state: State, members: Ints, clusters: Clusters, max_open: int) -> None:
    """Join along the most doubtful wakes first, while the clusters stay small."""
    parent, size = clusters.parent, clusters.size
    threshold_ms = 0.0
    for k in members:
        parent[k], size[k, 0], size[k, 1] = k, 1, state.choice[k] == OPEN
        if _casts(state, k):
            for wake in range(graph.first[k], graph.first[k + 1]):
                threshold_ms = max(threshold_ms, _doubt_ms(state, k, wake))
    for level in range(STRENGTH_LEVELS):
        threshold_ms = 0.0 if level == STRENGTH_LEVELS - 1 else 0.7 * threshold_ms
        for k in members:
            if not _casts(state, k):
                continue
            for wake in range(graph.first[k], graph.first[k + 1]):
                if _doubt_ms(state, k, wake) > threshold_ms and state.choice[graph.target[wake]] != OFF:
                    a, b = root_of(parent, k), root_of(parent, graph.target[wake])
                    if a != b and size[a, 0] + size[b, 0] <= MAX_MEMBERS and size[a, 1] + size[b, 1] <= max_open:
                        parent[b] = a
                        size[a, 0] += size[b, 0]
                        size[a, 1] += size[b, 1]


@subroutine
def _sum_outside(graph: WakeGraph, state: State, members: Ints, clusters: Clusters) -> None:
    for k in members:
        clusters.parent[k] = root_of(clusters.parent, k)
        clusters.outside[k, 0] = clusters.outside[k, 1] = state.base[k]
        clusters.reach[k] = 0.0
    for k in members:
        if not _casts(state, k):
            continue
        for wake in range(graph.first[k], graph.first[k + 1]):
            target = graph.target[wake]
            if clusters.parent[target] != clusters.parent[k] and state.choice[target] != OFF:
                clusters.reach[k] += state.wake_ms[wake, 1]
                clusters.outside[target, 1] += term(graph, state.wake_ms[wake, 1])
                if state.choice[k] == ON:
                    clusters.outside[target, 0] += term(graph, state.wake_ms[wake, 0])


@subroutine
def _gather(graph: WakeGraph, state: State, members: Ints, clusters: Clusters, root: int) -> int:
    size = 0
    for k in members:
        if clusters.parent[k] == root:
            clusters.members[size] = k
            clusters.total[0, size, 0], clusters.total[0, size, 1] = clusters.outside[k, 0], clusters.outside[k, 1]
            clusters.best_kw[k, OFF] = clusters.best_kw[k, ON] = -np.inf
            size += 1
    for p in range(size):
        k = clusters.members[p]
        for q in range(p + 1, size):
            clusters.wake[p, q] = -1
            if _casts(state, k):
                for wake in range(graph.first[k], graph.first[k + 1]):
                    if graph.target[wake] == clusters.members[q] and state.wake_ms[wake, 1] > 0:
                        clusters.wake[p, q] = wake
    return size


@subroutine
def _enumerate(farm: Farm, graph: WakeGraph, state: State, clusters: Clusters, size: int) -> float:
    """Count through the patterns from all on; each shares the work for its upwind members with the one before."""
    members, trial = clusters.members, clusters.trial
    best_kw, start = -np.inf, 0
    clusters.value_kw[0] = 0.0
    trial[0] = min(state.choice[members[0]], ON)
    while start >= 0:
        for p in range(start, size):
            if p > start:
                trial[p] = min(state.choice[members[p]], ON)
            _decide(farm, graph, state, clusters, size, p)
        value_kw, start = clusters.value_kw[size], -1
        for p in range(size):
            k = members[p]
            clusters.best_kw[k, trial[p]] = max(clusters.best_kw[k, trial[p]], value_kw)
            if value_kw > best_kw:
                clusters.guess[k] = trial[p]
            if state.choice[k] == OPEN and trial[p] == ON:
                start = p
        best_kw = max(best_kw, value_kw)
        if start >= 0:
            trial[start] = OFF
    return best_kw


@subroutine
def _decide(farm: Farm, graph: WakeGraph, state: State, clusters: Clusters, size: int, p: int) -> None:
    total, k = clusters.total, clusters.members[p]
    for q in range(p + 1, size):
        total[p + 1, q, 0], total[p + 1, q, 1] = total[p, q, 0], total[p, q, 1]
    if clusters.trial[p] == OFF:
        clusters.value_kw[p + 1] = clusters.value_kw[p] - graph.stop_cost_kw
        return
    turbine, free_ms = graph.turbine[k], state.free_ms[k]
    low_ms, high_ms = speeds_under(graph, free_ms, total[p, p, 0], total[p, p, 1])
    most_kw = power_range(farm, turbine, low_ms, high_ms)[1] if graph.counted[k] else 0.0
    clusters.value_kw[p + 1] = clusters.value_kw[p] + most_kw
    if p == size - 1 or not state.varies[k]:
        return
    low, high = state.drive[k, 0], state.drive[k, 1]
    if low < high:
        low, high = drive_range(farm, turbine, low_ms, high_ms)
    known = low == state.drive[k, 0] and high == state.drive[k, 1]
    for q in range(p + 1, size):
        wake = clusters.wake[p, q]
        if wake < 0:
            continue
        least_ms, most_ms = state.wake_ms[wake, 0], state.wake_ms[wake, 1]
        if not known:
            target = graph.turbine[clusters.members[q]]
            least, most = deficit_range(farm, turbine, target, low, high, graph.distance_m[wake], graph.offset_m[wake])
            least_ms, most_ms = least * free_ms, most * free_ms
        total[p + 1, q, 0] += term(graph, least_ms)
        total[p + 1, q, 1] += term(graph, most_ms)
