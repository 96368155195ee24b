"""One search from a case to a checked layout."""

import importlib
import math
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
import shapely

from optimizer.case import Case
from optimizer.errors import InputError
from optimizer.layout import Layout, named_few
from optimizer.monitor import SILENT, Monitor
from optimizer.search.budget import Budget
from optimizer.search.checking import broken_turbines, legalised
from optimizer.search.context import Algorithm, Best, Search
from optimizer.search.counting import with_free_count
from optimizer.search.objectives import Function, LayoutFunction, Objective, objective_of
from optimizer.search.problem import Placement, Problem, problem_of
from optimizer.search.progress import Progress
from optimizer.search.settings import DEFAULT_SECONDS, AlgorithmName, SearchSettings
from optimizer.search.starts import first_placement
from optimizer.terrain.background import background_flow
from optimizer.warm_up import tiny_case
from optimizer.zones import Zone

FIRST_STAGE_SHARE = 0.2  # Brogna's 5,000 s of 25,000
CHOOSE_THEIR_COUNT = ("auto", "annealing", "grid_coordinate")


@dataclass(frozen=True, eq=False)
class Outcome:
    layout: Layout
    objective: Objective
    value: float
    initial_value: float | None  # of the case's own layout, if it has one
    evaluations: int
    seconds: float
    stopped: bool
    points: list[tuple[float, int, float]]  # (seconds, evaluations, objective) as the best improved
    steps: list[tuple[str, Layout, float]]
    warnings: list[str]


def search_layout(
    case: Case, threads: int, monitor: Monitor, function: LayoutFunction | None = None, restart: int = 0
) -> Outcome:
    """Search as `case.settings` say. The clock starts once the flow is computed and there is an allowed start."""
    problem = problem_of(case)
    if function is None:
        background_flow(case, monitor)
    compile_for(case.settings.search.algorithm, function is None)
    return _search(problem, threads, monitor, function, restart)


@cache
def compile_for(algorithm: AlgorithmName, with_wakes: bool) -> None:
    """Search a tiny case once, so that compiling the kernels never comes out of a budget."""
    case = replace(tiny_case(), boundaries=(Zone(shapely.box(-100, -500, 900, 500)),)).with_wake(thrust_at="free")
    search = SearchSettings(
        algorithm=algorithm, evaluations=300 if algorithm in CHOOSE_THEIR_COUNT else 40, start="random"
    )
    _search(problem_of(case.with_settings(search=search)), 1, SILENT, None if with_wakes else lambda x, y: x.sum(), 0)


def _search(problem: Problem, threads: int, monitor: Monitor, function: LayoutFunction | None, restart: int) -> Outcome:
    case, settings = problem.case, problem.case.settings.search
    objective, rng = objective_of(case, function), np.random.default_rng([settings.seed, restart])
    initial = None if case.layout.neighbour.all() else objective.score(case.layout, threads)
    start = first_placement(problem, rng, monitor)
    first, warnings = _first_best(problem, start, rng)
    score = objective.score(problem.layout(first), threads)

    seconds = settings.seconds or (math.inf if settings.evaluations else DEFAULT_SECONDS)
    budget = Budget(seconds, settings.evaluations or math.inf, monitor.stop_requested)
    progress = Progress(problem, objective, budget, monitor)
    if resumed := monitor.checkpoint():
        first = start = progress.resume(resumed)
        score, rng = objective.score(problem.layout(first), threads), rng.spawn(1)[0]
    progress.improved(first, score)
    search = Search(problem, objective, budget, rng, Best(first, score, progress.improved), threads, progress.pulse)
    algorithm = _algorithm(problem)
    if settings.two_stage and not resumed:
        start = _first_stage(search, algorithm, start, progress)
    search.part(1).run(algorithm, start)

    best = legalised(problem, search.best.placement, rng)
    final = objective.score(problem.layout(best), threads)
    if final < score and settings.algorithm != "grid_coordinate":
        best, final = first, score
    if not math.isfinite(final):
        raise InputError("no layout that was tried has a finite value of the objective", place="objective")
    if initial is not None and final <= initial and not warnings:
        warnings.append("The search found no layout better than the present one.")
    value = objective.shown(final)
    return Outcome(
        layout=problem.layout(best),
        objective=objective,
        value=value,
        initial_value=objective.shown(initial) if initial is not None and math.isfinite(initial) else None,
        evaluations=budget.used,
        seconds=budget.elapsed_s,
        stopped=monitor.stop_requested() and budget.progress < 1,
        points=[*progress.points, (round(budget.elapsed_s, 3), budget.used, value)],
        steps=_steps(search),
        warnings=[*warnings, *_notes(problem, best)],
    )


def _algorithm(problem: Problem) -> Algorithm:
    name = problem.case.settings.search.algorithm
    run: Algorithm = importlib.import_module(f"optimizer.search.algorithms.{name}").run
    return run if problem.fewest == problem.most or name in CHOOSE_THEIR_COUNT else with_free_count(run)


def _first_best(problem: Problem, start: Placement, rng: np.random.Generator) -> tuple[Placement, list[str]]:
    """The layout to beat: the user's own to the last digit if it keeps the rules, or else the start."""
    case, given = problem.case, np.arange(len(problem.slots)) < len(problem.case.layout)
    if case.settings.search.start == "layout" and given.any():
        own = Placement(problem.slots.x, problem.slots.y, given)
        if (broken := broken_turbines(problem, own) & problem.movable).any():
            repaired = (
                f"The starting layout broke the rules at {named_few(problem.slots.ids, broken)}, so it was repaired."
            )
            return legalised(problem, start, rng), [repaired]
        if (start.present == given).all():
            return own.copy(), []
    return legalised(problem, start, rng), []


def _first_stage(search: Search, algorithm: Algorithm, start: Placement, progress: Progress) -> Placement:
    if isinstance(search.objective, Function):
        raise InputError("wakes cannot be left out of an objective function", place="search.two_stage")
    problem = search.problem
    without_wakes = search.objective.for_case(problem.case.with_wake(model="none", thrust_at="free"))
    best = Best(start, without_wakes.score(problem.layout(start)), None)
    progress.stage = "Searching without wakes"
    found = replace(search.part(FIRST_STAGE_SHARE), objective=without_wakes, best=best, steps=[]).run(algorithm, start)
    progress.stage = "Searching with wakes"
    search.best.offer(found, search.objective.score(problem.layout(found), search.threads))
    search.steps.append(("Without wakes", found))
    return found


def _steps(search: Search) -> list[tuple[str, Layout, float]]:
    steps, objective = list(search.steps), search.objective
    if len(steps) == 1:
        steps.append(("With wakes", search.best.placement))
    layouts = [(name, search.problem.layout(placement)) for name, placement in steps]
    valued = [(name, layout, objective.shown(objective.score(layout, search.threads))) for name, layout in layouts]
    return [step for step in valued if math.isfinite(step[2])]


def _notes(problem: Problem, best: Placement) -> list[str]:
    notes, case = [], problem.case
    if (stuck := broken_turbines(problem, best)).any():
        notes.append(
            f"Fixed turbines break the rules, and were left as they are: {named_few(problem.slots.ids, stuck)}."
        )
    if problem.fewest < problem.most and case.settings.objective not in ("power_per_cost", "profit", "lcoe"):
        notes.append("This objective puts no cost on a turbine, so a free count tends to the most that fit.")
    return notes
