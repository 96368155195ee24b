"""Proving that a turbine stays on: it makes more than its stop could ever give the others."""

from optimizer.arrays import Ints
from optimizer.compiled import subroutine
from optimizer.studies.shutdown.problem import OFF, ON, OPEN, State, WakeGraph, propagate, slowing_ms, term
from optimizer.studies.shutdown.ranges import greatest_gain_kw, power_range
from optimizer.wakes.farm import Farm


@subroutine
def keep_on_where_safe(farm: Farm, graph: WakeGraph, state: State, members: Ints, halt: Ints) -> float:
    """Turn on every open turbine that no pattern is better without. Returns the bound of `propagate`."""
    while True:
        bound_kw = propagate(farm, graph, state, members)
        decided = False
        for place, k in enumerate(members):
            if state.choice[k] == OPEN and not halt[0] and _never_worth_stopping(farm, graph, state, members[place:]):
                state.choice[k] = ON
                decided = True
        if not decided:
            return bound_kw


@subroutine
def _never_worth_stopping(farm: Farm, graph: WakeGraph, state: State, members: Ints) -> bool:
    """Whether that holds for `members[0]`, however the other open turbines are decided.

    A stop lifts its own wakes (`change[k, 0]`). The turbines in them then meet another speed, so their wakes may drift
    either way within their ranges (`change[k, 1]`), and so on downwind.
    """
    stopped, change = members[0], state.change
    own_kw = power_range(farm, graph.turbine[stopped], state.speed_ms[stopped, 0], state.speed_ms[stopped, 1])[0]
    margin_kw = own_kw + graph.stop_cost_kw
    for k in members:
        change[k, 0] = change[k, 1] = 0.0
    for wake in range(graph.first[stopped], graph.first[stopped + 1]):
        change[graph.target[wake], 0] = term(graph, state.wake_ms[wake, 1])
    for k in members[1:]:
        if state.choice[k] == OFF or change[k, 0] + change[k, 1] == 0:
            continue
        if graph.counted[k]:
            # The triangle inequality splits the change in two; a lifted wake counts most where it stands alone.
            drift_ms = slowing_ms(graph, change[k, 1])
            lifted_ms = slowing_ms(graph, state.total[k, 0] + change[k, 0]) - slowing_ms(graph, state.total[k, 0])
            margin_kw -= greatest_gain_kw(
                farm, graph.turbine[k], state.speed_ms[k, 0], state.speed_ms[k, 1], lifted_ms + drift_ms, drift_ms
            )
            if margin_kw < 0:
                return False
        if state.varies[k] and state.drive[k, 0] < state.drive[k, 1]:
            for wake in range(graph.first[k], graph.first[k + 1]):
                change[graph.target[wake], 1] += term(graph, state.wake_ms[wake, 1] - state.wake_ms[wake, 0])
    return margin_kw >= 0
