"""Prices and rates."""

from optimizer.schema import Strict


class Costs(Strict):
    pass
