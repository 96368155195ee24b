"""One call of each kernel of the search."""

from dataclasses import replace

import shapely

from optimizer.monitor import SILENT
from optimizer.search.driver import search_layout
from optimizer.search.settings import SearchSettings
from optimizer.warm_up import tiny_case
from optimizer.zones import Zone


def warm_up() -> None:
    case = replace(tiny_case(), boundaries=(Zone(shapely.box(-100, -500, 900, 500)),))
    for algorithm in ("auto", "annealing", "grid_coordinate", "random_search"):
        search = SearchSettings(algorithm=algorithm, evaluations=300, start="random")
        search_layout(case.with_settings(search=search), 1, SILENT)
