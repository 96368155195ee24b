"""A grid of rows and columns over the buildable area, at any angle."""

from dataclasses import dataclass

import numpy as np
import shapely

from optimizer.arrays import Bools, Floats, Ints
from optimizer.errors import InputError
from optimizer.search.packing import allowed_share, keeps_rules
from optimizer.search.problem import Placement, Problem
from optimizer.search.space import CLEARANCE, allows

USUAL_CELL_D = 5.0
MAX_CELLS = 40_000


@dataclass(frozen=True, eq=False)
class Rows:
    problem: Problem
    cell_m: float
    axes: Floats  # [(across the columns, along them), (east, north)]
    lines_m: Floats  # where each column lies on the first axis, and then each row on the second
    column: Ints  # [usable cell], into `lines_m`
    row: Ints

    def centres_m(self) -> Floats:
        """[(x, y), usable cell]"""
        return self.axes.T @ [self.lines_m[self.column], self.lines_m[self.row]]

    def placement(self, bits: Bools, lines_m: Floats) -> Placement:
        placement = self.problem.emptied()
        across_m, along_m = lines_m[self.column[bits]], lines_m[self.row[bits]]
        turbines = np.flatnonzero(self.problem.movable)[: len(across_m)]
        placement.x[turbines], placement.y[turbines] = self.axes.T @ [across_m, along_m]
        placement.present[turbines] = True
        return placement

    def allows(self, bits: Bools, lines_m: Floats) -> bool:
        placement = self.placement(bits, lines_m)
        return keeps_rules(self.problem.space, placement.x, placement.y, placement.present, self.problem.movable)

    def shifted(self, bits: Bools, lines_m: Floats, line: int, shift_m: float) -> Floats:
        """Move one line by `shift_m`, or as far as the rules let it go."""
        now, moved = self.placement(bits, lines_m), lines_m.copy()
        moved[line] += shift_m
        aim = self.placement(bits, moved)
        share = allowed_share(self.problem.space, now.x, now.y, now.present, aim.x - now.x, aim.y - now.y)
        moved[line] = lines_m[line] + share * shift_m
        return moved


def rows_for(problem: Problem) -> Rows:
    """The grid that the settings ask for; by default the widest, up to five diameters, with cells to spare."""
    settings = problem.case.settings.search
    angle = np.radians(settings.grid_angle)
    axes = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
    steps = np.array([(one, two) for one in range(5) for two in range(-4, 5) if one or two]) @ axes
    least_m = problem.diameter_m / np.hypot(*(problem.space.metric @ steps.T)).min()
    if settings.cell is not None and settings.cell < least_m - 1e-6:
        raise InputError(f"cells must be at least the spacing, {least_m:,.0f} m", place="search.cell")
    least_m = max(least_m, problem.diameter_m / 10)
    clear_m, wanted = least_m * CLEARANCE**100, max(1, problem.fewest * (1 if settings.cell else 1.5))
    rows = _rows(problem, max(settings.cell or USUAL_CELL_D * problem.diameter_m, clear_m), axes)
    while settings.cell is None and len(rows.row) < wanted and rows.cell_m > clear_m:
        rows = _rows(problem, max(0.95 * rows.cell_m, clear_m), axes)
    if len(rows.row) < wanted:
        # A site that is a whole number of cells wide holds one more line, if the outer ones run along its edges.
        edge_to_edge = _rows(problem, max(settings.cell or 0, least_m), axes, overhang=1e-6)
        rows = max(rows, edge_to_edge, key=lambda grid: len(grid.row))
    if len(rows.row) < max(problem.fewest, 1):
        raise InputError(
            f"a grid of {rows.cell_m:,.0f} m has {len(rows.row)} usable cells, too few for {max(problem.fewest, 1)} "
            "turbines; try a smaller cell, another angle or another algorithm",
            place="search.cell",
        )
    return rows


def _rows(problem: Problem, cell_m: float, axes: Floats, overhang: float = -1e-6) -> Rows:
    corners_m = axes @ shapely.get_coordinates(problem.area).T
    counts = np.maximum(np.ceil(np.ptp(corners_m, axis=1) / cell_m + overhang), 1).astype(int)
    if counts.prod() > MAX_CELLS:
        raise InputError(f"cells of {cell_m:,.0f} m make more than {MAX_CELLS:,}; enlarge them", place="search.cell")
    middles_m = (corners_m.min(axis=1) + corners_m.max(axis=1)) / 2
    lines = [middle + cell_m * (np.arange(n) - (n - 1) / 2) for middle, n in zip(middles_m, counts, strict=True)]
    lines_m = np.concatenate(lines)
    row, column = np.divmod(np.arange(counts.prod()), counts[0])
    row += counts[0]
    stay, largest = problem.emptied(), int(np.argmax(problem.space.diameter_m * problem.movable))
    centres = (axes.T @ [lines_m[column], lines_m[row]]).T.tolist()
    usable = np.array([allows(problem.space, stay.x, stay.y, stay.present, largest, x, y) for x, y in centres])
    return Rows(problem, cell_m, axes, lines_m, column[usable], row[usable])
