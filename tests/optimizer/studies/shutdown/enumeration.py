"""The slow, obvious twin of the shutdown solver: try every pattern with the yield calculation's kernel."""

import numpy as np

from optimizer.energy.farm_model import farm_model

PATTERNS_AT_ONCE = 1024


def pattern_powers_kw(case, direction, speed):
    """The farm's power for each pattern; bit i of a pattern's number is set when turbine i is stopped."""
    model, layout = farm_model(case), case.layout
    powers = []
    for start in range(0, 2 ** len(layout), PATTERNS_AT_ONCE):
        numbers = np.arange(start, min(start + PATTERNS_AT_ONCE, 2 ** len(layout)), dtype=np.int32)
        running = numbers & (1 << np.arange(len(layout), dtype=np.int32))[:, None] == 0
        flow = model.solve(layout, np.array([direction], float), np.full(len(numbers), float(speed)), running[None])
        powers.append(~layout.neighbour @ flow.power_kw[0])
    return np.concatenate(powers)


def best_by_enumeration(case, direction, speed, min_gain=0.0, must_run=()):
    """The stopped turbines' names and the power; among equals, the pattern with the fewest stops."""
    layout, power_kw = case.layout, pattern_powers_kw(case, direction, speed)
    stopped = np.arange(len(power_kw))[:, None] >> np.arange(len(layout)) & 1 == 1
    value_kw = power_kw - max(min_gain, 1e-6) * stopped.sum(axis=1)
    value_kw[stopped[:, layout.neighbour | np.isin(layout.ids, must_run)].any(axis=1)] = -np.inf
    best = value_kw.argmax()
    return [layout.ids[i] for i in np.flatnonzero(stopped[best])], power_kw[best]
