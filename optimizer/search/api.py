"""The search, for scripts."""

from typing import Any

import xarray as xr

from optimizer.case import Case
from optimizer.energy.dataset import evaluate
from optimizer.monitor import SILENT
from optimizer.schema import parse
from optimizer.search.driver import search_layout
from optimizer.search.objectives import LayoutFunction
from optimizer.search.results import OptimizeOptions
from optimizer.threads import usable_cores


def optimize(case: Case, objective: str | LayoutFunction | None = None, **options: Any) -> xr.Dataset:
    """Search for the best layout that keeps the case's constraints.

    `objective` is an objective's name, or a function of the arrays `(x, y)` of the farm's own turbines, in metres,
    whose value is to be maximised. It is called from one thread, and the case then needs no wind. `options` are the
    flags of `windrow optimize`, such as `algorithm`, `seconds` or `evaluations`, `seed`, `threads` and `count`; each
    overrides the case's `search` section.

    Returns what `evaluate` gives for the best layout (without wind, only `x` and `y`), with the numbers `objective`,
    `initial_objective` (NaN without a starting layout) and `evaluations`, the curve `history` over `seconds`, and
    `attrs["warnings"]`.
    """
    function = objective if callable(objective) else None
    chosen = parse(OptimizeOptions, options | {"objective": None if function else objective})
    case, threads = chosen.applied_to(case), min(chosen.threads or usable_cores(), usable_cores())
    restarts = range(case.settings.search.restarts) if chosen.restart is None else [chosen.restart]
    outcomes = [search_layout(case, threads, SILENT, function, restart) for restart in restarts]
    best = max(outcomes, key=lambda outcome: outcome.objective.shown(outcome.value))
    if case.climate is None:
        own = best.layout.take(~best.layout.neighbour)
        found = xr.Dataset({"x": ("turbine", own.x), "y": ("turbine", own.y)}, {"turbine": list(own.ids)})
    else:
        found = evaluate(case.with_layout(best.layout), threads=threads)
    seconds, _, values = zip(*best.points, strict=True)
    return found.assign(
        objective=best.value,
        initial_objective=float("nan") if best.initial_value is None else best.initial_value,
        evaluations=sum(outcome.evaluations for outcome in outcomes),
        history=xr.DataArray(list(values), {"seconds": list(seconds)}, "seconds"),
    ).assign_attrs(warnings=[*case.warnings, *best.warnings])
