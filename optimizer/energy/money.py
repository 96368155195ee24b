"""What a farm costs and earns."""

import numpy as np

from optimizer.arrays import Floats
from optimizer.case import Case
from optimizer.energy.costs import Costs
from optimizer.layout import Layout
from optimizer.schema import Record


class Economics(Record):
    """Sums are in `currency`. Neighbours' turbines are left out."""

    currency: str
    cable_m: float
    capital: float
    yearly_cost: float  # the annuity of the capital, and the running cost
    yearly_revenue: float
    yearly_profit: float
    lcoe_per_mwh: float | None  # none without any yield


def economics(case: Case, layout: Layout, net_aep_mwh: float) -> Economics:
    costs = case.settings.costs
    own = layout.take(~layout.neighbour) if layout.neighbour.any() else layout
    rated_kw = sum(case.turbine_types[case.type_name(name)].rated_kw * own.types.count(name) for name in _types(own))
    cable_m = cable_length_m(own.x, own.y)
    cost = yearly_cost(costs, rated_kw, cable_m)
    revenue = costs.price_per_mwh * net_aep_mwh
    return Economics(
        currency=costs.currency,
        cable_m=cable_m,
        capital=capital(costs, rated_kw, cable_m),
        yearly_cost=cost,
        yearly_revenue=revenue,
        yearly_profit=revenue - cost,
        lcoe_per_mwh=cost / net_aep_mwh if net_aep_mwh > 0 else None,
    )


def _types(layout: Layout) -> list[str]:
    return sorted(set(layout.types))


def capital(costs: Costs, rated_kw: float, cable_m: float) -> float:
    return costs.fixed_capital + costs.turbine_per_kw * rated_kw + costs.cable_per_m * cable_m


def yearly_cost(costs: Costs, rated_kw: float, cable_m: float) -> float:
    return annuity_factor(costs) * capital(costs, rated_kw, cable_m) + costs.running_per_kw_year * rated_kw


def annuity_factor(costs: Costs) -> float:
    """The yearly payment that repays a unit of capital: r / (1 − (1 + r)^−n)."""
    rate = costs.discount_rate / 100
    if rate < 1e-9:
        return 1 / costs.lifetime_years
    return rate / (1 - (1 + rate) ** -costs.lifetime_years)


def cable_length_m(x: Floats, y: Floats) -> float:
    """Length in plan of the minimum spanning tree."""
    from optimizer.energy.cable import spanning_tree

    count = len(x)
    order, parent, edge_m = np.empty(count, np.int64), np.empty(count, np.int64), np.empty(count)
    spanning_tree(np.array(x, float), np.array(y, float), np.ones(count, bool), order, parent, edge_m)
    return float(edge_m.sum())


def mosetti_cost(count: int) -> float:
    """Cost of `count` turbines in units of one, with a third off for a large order (Mosetti et al. 1994)."""
    return count * (2 / 3 + float(np.exp(-0.00174 * count**2)) / 3)
