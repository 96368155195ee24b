"""The local solver of the gradient-based algorithms: SciPy's SLSQP, with the rules as constraints."""

from dataclasses import replace

import numpy as np
import shapely
from scipy.optimize import minimize
from threadpoolctl import ThreadpoolController

from optimizer.arrays import Floats
from optimizer.errors import InputError
from optimizer.search.buildable import land_with_data
from optimizer.search.constraints import close_pairs
from optimizer.search.context import Search, Walk
from optimizer.search.problem import Placement
from optimizer.search.space import snap, space_of
from optimizer.search.starts import repair
from optimizer.search.vectors import placement_at, vector_of

MAX_TURBINES = 200  # each step of SLSQP costs the cube of their number
DIFFERENCE_D = 1e-3
ITERATIONS = 25
ROUNDS = 8
MOVE_LIMIT_D = 3.0  # in each round, so that only nearby pairs need a constraint


class GradientSearch:
    """Works in rotor diameters, on the objective without a wake cutoff, whose steps would mislead a gradient."""

    def __init__(self, search: Search, start: Placement) -> None:
        self._search, self._problem = search, search.problem
        self._turbines = self._problem.moving(start)
        if len(self._turbines) > MAX_TURBINES:
            raise InputError(
                f"the gradient-based algorithms move at most {MAX_TURBINES} turbines; use `auto`",
                place="search.algorithm",
            )
        self._smooth = replace(search, objective=search.objective.without_cutoff())
        self._unit_m = self._problem.diameter_m
        self._blas = ThreadpoolController()
        self._edge = self._problem.area.boundary
        known, space = land_with_data(self._problem.case), self._problem.space
        self._known = None if known is None else space_of(known, space.metric, space.diameter_m)

    def climb(self, start: Placement) -> Placement:
        """The best allowed layout met on the way from `start` to a local optimum."""
        search = self._search.apart(start, self._search.evaluate(start))
        for _ in range(ROUNDS):
            before = search.best.score
            with self._blas.limit(limits=1):  # on matrices this small its threads only wait for each other
                self._solve(search, search.best.placement)
            if search.best.score <= before + 1e-7 * abs(before):
                break
        return search.best.placement

    def _solve(self, search: Search, start: Placement) -> None:
        problem, origin = self._problem, vector_of(self._problem, start)

        def at(step: Floats) -> Placement:
            return placement_at(problem, start, origin + step * self._unit_m)

        def keep(step: Floats) -> None:
            placement = at(step)
            if repair(problem, placement, search.rng):
                search.evaluate(placement)

        base, slope = self._slope(start)
        # Scaled so that the first step moves the most eager turbine by one diameter.
        scale = float(np.abs(slope).max())
        if not 0 < scale < np.inf:
            return
        pairs = self._pairs(start)
        minimize(
            lambda step: (base - self._smooth.score(self._on_data(at(step)))) / scale,
            np.zeros(len(origin)),
            jac=lambda step: -(self._slope(at(step))[1] if step.any() else slope) / scale,
            method="SLSQP",
            bounds=[(-MOVE_LIMIT_D, MOVE_LIMIT_D)] * len(origin),
            constraints={
                "type": "ineq",
                "fun": lambda step: self._slack(at(step), pairs)[0],
                "jac": lambda step: self._slack(at(step), pairs)[1],
            },
            callback=keep,
            options={"maxiter": ITERATIONS, "ftol": 1e-5},
        )

    def _on_data(self, placement: Placement) -> Placement:
        """SLSQP steps outside the area, where there may be no terrain or wind to look up."""
        if self._known is not None:
            for turbine in self._turbines:
                placement.x[turbine], placement.y[turbine] = snap(
                    self._known, placement.x[turbine], placement.y[turbine]
                )
        return placement

    def _slope(self, placement: Placement) -> tuple[float, Floats]:
        """The score, and its forward differences for each diameter moved."""
        walk = Walk(self._smooth, self._on_data(placement.copy()), allowed=False)
        slope = np.zeros((2, len(self._turbines)))
        for column, turbine in enumerate(self._turbines.tolist()):
            x, y = walk.position(turbine)
            for axis in range(2):
                for sign in (1, -1):
                    step_m = sign * DIFFERENCE_D * self._unit_m
                    moved = (x + step_m, y) if axis == 0 else (x, y + step_m)
                    if self._known is None or snap(self._known, *moved) == moved:
                        slope[axis, column] = sign * (walk.try_move(turbine, *moved) - walk.score) / DIFFERENCE_D
                        break
        return walk.score, np.nan_to_num(slope.ravel(), posinf=0, neginf=0)

    def _pairs(self, placement: Placement) -> np.ndarray:
        present = np.flatnonzero(placement.present)
        widest = self._problem.space.diameter_m.max() / self._unit_m
        reach_m = widest * self._problem.spacing_m + 2 * np.sqrt(2) * MOVE_LIMIT_D * self._unit_m
        pairs = present[np.array(close_pairs(np.array([placement.x[present], placement.y[present]]), reach_m))]
        return pairs[:, self._problem.movable[pairs].any(axis=0)]

    def _slack(self, placement: Placement, pairs: np.ndarray) -> tuple[Floats, Floats]:
        """How far each turbine is inside the area and each pair beyond its spacing, with the Jacobian."""
        space, count = self._problem.space, len(self._turbines)
        place = np.array([placement.x, placement.y])
        jacobian = np.zeros((count + pairs.shape[1], 2, len(placement.x)))

        depth_m, inward = self._depth(place[:, self._turbines])
        jacobian[np.arange(count), :, self._turbines] = inward.T

        apart = space.metric @ (place[:, pairs[0]] - place[:, pairs[1]])
        distance, needed = np.maximum(np.hypot(*apart), 1e-9), space.diameter_m[pairs].max(axis=0)
        widening = (space.metric.T @ apart * self._unit_m / (distance * needed)).T
        rows = count + np.arange(pairs.shape[1])
        jacobian[rows, :, pairs[0]], jacobian[rows, :, pairs[1]] = widening, -widening
        slack = np.concatenate([depth_m / self._unit_m, distance / needed - 1])
        return slack, jacobian[:, :, self._turbines].reshape(len(slack), -1)

    def _depth(self, place: Floats) -> tuple[Floats, Floats]:
        """Signed distance from the area's edge, and the direction in which it grows."""

        def measure(points: Floats) -> tuple[Floats, Floats]:
            nearest = shapely.get_coordinates(shapely.shortest_line(shapely.points(*points), self._edge))[1::2].T
            side = np.where(shapely.contains_xy(self._problem.area, *points), 1.0, -1.0)
            distance_m = np.hypot(*(points - nearest))
            return side * distance_m, side * (points - nearest) / np.maximum(distance_m, 1e-12)

        depth_m, inward = measure(place)
        # On the edge itself there is no direction to it, so look from a little way off.
        if (touching := np.abs(depth_m) < 1e-4).any():
            inward[:, touching] = measure(place[:, touching] + [[0.0071], [0.0043]])[1]
        return depth_m, inward
