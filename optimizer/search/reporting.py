"""Runs a search and its restarts, and turns what they find into the result of the `optimize` calculation."""

import math

from optimizer.calculations.evaluate import evaluation_of
from optimizer.case import Case
from optimizer.layout import Layout
from optimizer.monitor import Monitor
from optimizer.search.driver import search_layout
from optimizer.search.results import Optimisation, OptimizeOptions, PlacedTurbine, Position, Step
from optimizer.threads import usable_cores


def optimisation(case: Case, options: OptimizeOptions, monitor: Monitor) -> Optimisation:
    case, threads = options.applied_to(case), min(options.threads or usable_cores(), usable_cores())
    outcome = search_layout(case, threads, monitor, restart=options.restart or 0)
    layout, objective, settings = outcome.layout, outcome.objective, case.settings.search
    evaluation = evaluation_of(case.with_layout(layout), threads)
    return Optimisation(
        **dict(evaluation) | {"warnings": [*outcome.warnings, *evaluation.warnings]},
        objective=outcome.value,
        initial_objective=outcome.initial_value,
        objective_name=case.settings.objective,
        objective_label=objective.label + (", with the partial-wake penalty" if objective.penalty else ""),
        objective_unit=objective.unit,
        maximised=objective.maximised,
        algorithm=settings.algorithm,
        seed=settings.seed,
        evaluations=outcome.evaluations,
        seconds=round(outcome.seconds, 3),
        stopped=outcome.stopped,
        history=[[seconds, value] for seconds, _, value in outcome.points],
        history_evaluations=[evaluations for _, evaluations, _ in outcome.points],
        layout=[_placed(case, layout, row) for row in range(len(layout))],
        steps=[Step(name=name, objective=value, turbines=_positions(step)) for name, step, value in outcome.steps],
    )


def _placed(case: Case, layout: Layout, row: int) -> PlacedTurbine:
    return PlacedTurbine(
        id=layout.ids[row],
        x=layout.x[row],
        y=layout.y[row],
        type=case.type_name(layout.types[row]),
        hub_height=None if math.isnan(layout.hub_height_m[row]) else layout.hub_height_m[row],
        fixed=bool(layout.fixed[row]),
        neighbour=bool(layout.neighbour[row]),
    )


def _positions(layout: Layout) -> list[Position]:
    own = layout.take(~layout.neighbour)
    return [Position(id=name, x=x, y=y) for name, x, y in zip(own.ids, own.x, own.y, strict=True)]
