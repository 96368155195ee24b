"""The best pattern for one direction and speed: split the farm into groups, then branch and bound in each."""

from typing import NamedTuple

import numpy as np

from optimizer.arrays import Floats, Ints
from optimizer.compiled import kernel, subroutine
from optimizer.studies.shutdown.clusters import Clusters, cluster_bound_kw
from optimizer.studies.shutdown.dominance import keep_on_where_safe
from optimizer.studies.shutdown.problem import OFF, ON, OPEN, Choices, State, WakeGraph, propagate, root_of, term
from optimizer.wakes.farm import Farm

ROUNDING_KW = 1e-7


class Effort(NamedTuple):
    max_open: int  # undecided turbines in a cluster
    max_nodes: int  # in each group's tree
    halt: Ints  # another thread sets its one value to end the search at once


class Tree(NamedTuple):
    """The nodes that are still to be searched, as a stack."""

    choices: Choices  # [node, place in the group]
    bound_kw: Floats  # [node]


@kernel
def best_pattern(
    farm: Farm, graph: WakeGraph, state: State, clusters: Clusters, effort: Effort, best: Choices
) -> tuple[float, float]:
    """Improve `best` in place, for the speeds in `state.free_ms`.

    Returns its power less the cost of its stops, and how much any pattern could add to that: 0 once it is proved.
    """
    count = len(graph.turbine)
    everyone = np.arange(count)
    for k in everyone:
        state.choice[k] = OPEN if graph.stoppable[k] else ON
        state.varies[k], state.base[k], state.drive[k, 0] = True, 0.0, -1.0
    keep_on_where_safe(farm, graph, state, everyone, effort.halt)
    group, members = np.arange(count), np.arange(count)
    tree = Tree(np.empty((count + 1, count), np.int8), np.empty(count + 1))
    _separate(graph, state, group)
    gap_kw = 0.0
    for first in everyone:
        if state.choice[first] != OPEN:
            best[first] = state.choice[first]
            continue
        size = 0
        for k in everyone:
            if group[k] == group[first]:
                members[size] = k
                size += 1
        gap_kw += _search(farm, graph, state, members[:size], clusters, effort, tree, best)
        for k in members[:size]:
            state.choice[k] = best[k]
    return propagate(farm, graph, state, everyone), gap_kw


@subroutine
def _separate(graph: WakeGraph, state: State, group: Ints) -> None:
    """Move the wakes that are certain into `base`, and label the groups that the other wakes connect."""
    count = len(graph.turbine)
    for k in range(count):
        state.varies[k] = state.choice[k] == OPEN or state.drive[k, 0] < state.drive[k, 1]
        for wake in range(graph.first[k], graph.first[k + 1]):
            if not state.varies[k]:
                state.base[graph.target[wake]] += term(graph, state.wake_ms[wake, 0])
            elif state.wake_ms[wake, 1] > 0:
                group[root_of(group, graph.target[wake])] = root_of(group, k)
    for k in range(count):
        group[k] = root_of(group, k)


@subroutine
def _search(
    farm: Farm,
    graph: WakeGraph,
    state: State,
    members: Ints,
    clusters: Clusters,
    effort: Effort,
    tree: Tree,
    best: Choices,
) -> float:
    """Depth first through one group. Returns how much any pattern could add to the one left in `best`."""
    waiting, waiting_kw = tree
    _save(state.choice, members, waiting[0])
    waiting_kw[0] = propagate(farm, graph, state, members)
    for k in members:
        if state.choice[k] != OPEN:
            best[k] = state.choice[k]
    best_kw = _value_kw(farm, graph, state, members, best)
    top = nodes = 0
    while top >= 0 and nodes < effort.max_nodes and not effort.halt[0]:
        if waiting_kw[top] <= best_kw + ROUNDING_KW:
            top -= 1
            continue
        nodes += 1
        _restore(waiting[top], members, state.choice)
        keep_on_where_safe(farm, graph, state, members, effort.halt)
        bound_kw = cluster_bound_kw(farm, graph, state, members, clusters, effort.max_open)
        _save(state.choice, members, waiting[top])
        waiting_kw[top] = min(waiting_kw[top], bound_kw)
        if bound_kw <= best_kw + ROUNDING_KW:
            continue
        guess_kw = _value_kw(farm, graph, state, members, clusters.guess)
        if guess_kw > best_kw + ROUNDING_KW:
            best_kw = guess_kw
            for k in members:
                best[k] = clusters.guess[k]
        if nodes == 1 and bound_kw > best_kw + ROUNDING_KW:
            best_kw = _polish(farm, graph, state, members, waiting[0], best, effort.halt)
        top = _narrow_or_branch(members, clusters, waiting, waiting_kw, top, bound_kw, best_kw)
    bound_kw = best_kw
    for node in range(top + 1):
        if waiting_kw[node] > bound_kw + ROUNDING_KW:
            bound_kw = waiting_kw[node]
    return bound_kw - best_kw


@subroutine
def _narrow_or_branch(
    members: Ints, clusters: Clusters, waiting: Choices, waiting_kw: Floats, top: int, bound_kw: float, best_kw: float
) -> int:
    """Decide the turbines whose other choice cannot beat `best_kw`; failing that, split the node. Returns the top."""
    narrowed, split = False, -1
    for place, k in enumerate(members):
        if waiting[top, place] != OPEN:
            continue
        if bound_kw - abs(clusters.best_kw[k, ON] - clusters.best_kw[k, OFF]) <= best_kw + ROUNDING_KW:
            waiting[top, place] = clusters.guess[k]
            narrowed = True
        elif split < 0 or clusters.reach[k] > clusters.reach[members[split]]:
            split = place
    if narrowed:
        return top
    if split < 0:
        return top - 1
    k = members[split]
    for place in range(len(members)):
        waiting[top + 1, place] = waiting[top, place]
    waiting[top + 1, split], waiting[top, split] = clusters.guess[k], 1 - clusters.guess[k]
    waiting_kw[top + 1] = waiting_kw[top]
    waiting_kw[top] = min(waiting_kw[top], bound_kw - abs(clusters.best_kw[k, ON] - clusters.best_kw[k, OFF]))
    return top + 1


@subroutine
def _polish(
    farm: Farm, graph: WakeGraph, state: State, members: Ints, choices: Choices, best: Choices, halt: Ints
) -> float:
    """Switch one open turbine at a time for as long as that helps."""
    best_kw, improved = _value_kw(farm, graph, state, members, best), True
    while improved:
        improved = False
        for place, k in enumerate(members):
            if choices[place] == OPEN and not halt[0]:
                best[k] = 1 - best[k]
                value_kw = _value_kw(farm, graph, state, members, best)
                if value_kw > best_kw + ROUNDING_KW:
                    best_kw, improved = value_kw, True
                else:
                    best[k] = 1 - best[k]
    return best_kw


@subroutine
def _value_kw(farm: Farm, graph: WakeGraph, state: State, members: Ints, pattern: Choices) -> float:
    for k in members:
        state.choice[k] = pattern[k]
    return propagate(farm, graph, state, members)


@subroutine
def _save(choice: Choices, members: Ints, saved: Choices) -> None:
    for place, k in enumerate(members):
        saved[place] = choice[k]


@subroutine
def _restore(saved: Choices, members: Ints, choice: Choices) -> None:
    for place, k in enumerate(members):
        choice[k] = saved[place]
