"""Huang et al.'s grid–coordinate search (2024).

A binary genetic algorithm chooses the cells of a grid that get a turbine. A second, real-coded one then shifts whole
rows and columns, so the farm stays regular.
"""

import math
from contextlib import suppress

import numpy as np

from optimizer.arrays import Bools, Floats
from optimizer.search.budget import BudgetSpentError
from optimizer.search.cells import CellChoice
from optimizer.search.context import Search
from optimizer.search.problem import Placement
from optimizer.search.rows import Rows, rows_for

GRID_SHARE = 0.45
POPULATION = 12


def run(search: Search, start: Placement) -> None:
    rows = rows_for(search.problem)
    cells = CellChoice(search.part(GRID_SHARE), rows)
    with suppress(BudgetSpentError):
        cells.evolve()
    search.steps.append(("Grid", search.best.placement))
    with suppress(BudgetSpentError):
        _shift_lines(search, rows, cells.best)
    search.steps.append(("Rows and columns moved", search.best.placement))


def _shift_lines(search: Search, rows: Rows, bits: Bools) -> None:
    """Evolve the positions of the rows and columns that hold a turbine."""
    rng, used = search.rng, np.unique([rows.row[bits], rows.column[bits]])
    members: list[Floats] = [rows.lines_m] * POPULATION
    scores = np.full(POPULATION, search.best.score)
    while len(used):
        mother, father = (max(rng.integers(POPULATION, size=2), key=scores.__getitem__) for _ in range(2))
        child = np.where(rng.random(len(rows.lines_m)) < 0.3, members[father], members[mother])
        if not rows.allows(bits, child):
            child = members[mother]
        for line in rng.choice(used, rng.geometric(0.6)):
            child = rows.shifted(bits, child, int(line), rng.normal(0, rows.cell_m * math.pow(0.01, rng.random())))
        score, worst = search.evaluate(rows.placement(bits, child)), int(scores.argmin())
        if score > scores[worst] and score not in scores:
            members[worst], scores[worst] = child, score
