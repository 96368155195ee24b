"""Made-up sites for tests of the search."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import shapely

from optimizer.calculations.optimize import CALCULATION
from optimizer.layout import Layout
from optimizer.monitor import SILENT
from optimizer.terrain.terrain import Terrain
from optimizer.zones import Zone
from tests.optimizer.farms import case_of, hill

HOLED = shapely.Polygon(
    [(0, 0), (1400, 0), (1400, 500), (600, 500), (600, 1200), (0, 1200)], [[(200, 200), (400, 200), (300, 400)]]
)
ROAD = shapely.LineString([(900, -100), (1000, 700)])


def square(side_m=1200.0, columns=3, rows=2, **wake):
    """Turbines of 80 m in a tight block, three diameters apart at least."""
    x, y = np.meshgrid(100 + 250 * np.arange(columns), 100 + 250 * np.arange(rows))
    case = case_of(x.ravel(), y.ravel(), **{"thrust_at": "free"} | wake)
    case = replace(case, boundaries=(Zone(shapely.box(0, 0, side_m, side_m)),))
    return case.with_settings(integration={"direction_step": 15, "speeds": {"from": 5, "to": 17, "step": 3}})


def on_hill(case):
    return replace(case, terrain=Terrain(hill()))


def awkward():
    """A concave parcel with a hole, a round one, a road, a fixed turbine, a neighbour and a start that breaks rules."""
    layout = Layout.of(
        [100, 300, 300, 950, 2500, 500, -150],
        [900, 250, 260, 300, 2500, 100, 600],
        fixed=[True, *[False] * 6],
        neighbour=[*[False] * 6, True],
    )
    boundaries = (Zone(HOLED, setback_m=20), Zone(shapely.Point(1300, 1100), radius_m=200))
    return replace(square(), layout=layout, boundaries=boundaries, exclusions=(Zone(ROAD, setback_m=90, name="Road"),))


def assert_allowed_on_awkward(turbines):
    """The rules of `awkward`, checked without the product's own code."""
    for one in turbines:
        point = shapely.Point(one.x, one.y)
        in_parcel = HOLED.contains(point) and HOLED.boundary.distance(point) >= 20 - 1e-3
        assert one.neighbour or in_parcel or np.hypot(one.x - 1300, one.y - 1100) <= 200 + 1e-3
        assert ROAD.distance(point) >= 90 - 1e-3
    assert least_distance_m(turbines) >= 240 - 1e-3


def least_distance_m(turbines):
    return min(np.hypot(one.x - two.x, one.y - two.y) for one, two in combinations(turbines, 2))


def optimised(case, monitor=SILENT, **options):
    budget = {} if "seconds" in options else {"evaluations": 300}
    return CALCULATION.run(case, CALCULATION.options(**budget | options), monitor)
