"""One call of each kernel of the search."""

from optimizer.search.driver import compile_for


def warm_up() -> None:
    for algorithm in ("auto", "annealing", "genetic", "grid_coordinate", "random_search"):
        compile_for(algorithm, True)
