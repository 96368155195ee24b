import numpy as np
import pytest
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.spatial.distance import pdist, squareform

from optimizer.energy.costs import Costs
from optimizer.energy.money import annuity_factor, cable_length_m, economics, mosetti_cost
from optimizer.layout import Layout
from tests.optimizer.farms import case_of


@pytest.mark.parametrize("count", [2, 3, 40])
def test_cable_is_the_minimum_spanning_tree(count):
    points = np.random.default_rng(count).uniform(0, 5000, (count, 2))
    assert cable_length_m(*points.T) == pytest.approx(minimum_spanning_tree(squareform(pdist(points))).sum())


def test_the_annuity_repays_its_capital():
    payment = annuity_factor(Costs(discount_rate=7, lifetime_years=20))
    assert sum(payment / 1.07**year for year in range(1, 21)) == pytest.approx(1)


def test_mosettis_cost_is_that_of_huangs_table():
    assert [mosetti_cost(count) for count in (30, 39)] == pytest.approx([22.0888, 26.9216], abs=1e-4)


def test_neighbours_cost_nothing():
    case = case_of([0], [0]).with_settings(costs={"turbine_per_kw": 1000, "cable_per_m": 100, "fixed_capital": 5})
    money = economics(case, Layout.of([0, 300, 9000], [0, 400, 0], neighbour=[False, False, True]), 1e4)
    assert (money.cable_m, money.capital) == (500, 4000 * 1000 + 500 * 100 + 5)


def test_a_farm_without_yield_has_no_cost_of_energy():
    assert economics(case_of([0], [0]), Layout.of([], []), 0).lcoe_per_mwh is None
