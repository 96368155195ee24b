"""A search for a better layout."""

from collections.abc import Sequence
from functools import partial

from optimizer.calculation import Calculation
from optimizer.case import Case
from optimizer.monitor import Monitor
from optimizer.search.parts import run_in_turn
from optimizer.search.results import Optimisation, OptimizeOptions


def _split(case: Case, options: OptimizeOptions) -> list[OptimizeOptions]:
    restarts = options.restarts or case.settings.search.restarts
    if restarts == 1 or options.restart is not None:
        return [options]
    return [options.changed(restart=restart) for restart in range(restarts)]


def _merge(case: Case, options: OptimizeOptions, results: Sequence[Optimisation]) -> Optimisation:
    best = max(results, key=lambda result: result.objective if result.maximised else -result.objective)
    stopped = len(results) < len(_split(case, options)) or any(result.stopped for result in results)
    return best.model_copy(update={"evaluations": sum(result.evaluations for result in results), "stopped": stopped})


def _run(case: Case, options: OptimizeOptions, monitor: Monitor) -> Optimisation:
    from optimizer.search.reporting import optimisation

    if len(parts := _split(case, options)) == 1:
        return optimisation(case, options, monitor)
    return _merge(case, options, run_in_turn(partial(optimisation, case), parts, Optimisation, monitor))


CALCULATION = Calculation("optimize", OptimizeOptions, Optimisation, _run, split=_split, merge=_merge)
