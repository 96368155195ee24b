"""Multistart: a gradient search from the given layout, and then from one random layout after another."""

from optimizer.search.context import Search
from optimizer.search.gradient import GradientSearch
from optimizer.search.problem import Placement
from optimizer.search.starts import random_like


def run(search: Search, start: Placement) -> None:
    local = GradientSearch(search, start)
    while True:
        local.climb(start)
        start = random_like(search.problem, start, search.rng)
