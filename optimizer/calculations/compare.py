"""A comparison of search algorithms at equal budgets."""

from functools import partial

from optimizer.calculation import Calculation
from optimizer.case import Case
from optimizer.monitor import Monitor
from optimizer.search.parts import run_in_turn
from optimizer.studies.comparison.downloads import write_table, write_workbook
from optimizer.studies.comparison.records import CompareOptions, Comparison
from optimizer.studies.comparison.study import merge, one_search, split


def _run(case: Case, options: CompareOptions, monitor: Monitor) -> Comparison:
    if options.searches == 1:
        return merge(case, options, [one_search(case, options, monitor)])
    return merge(case, options, run_in_turn(partial(one_search, case), split(case, options), Comparison, monitor))


CALCULATION = Calculation(
    "compare",
    CompareOptions,
    Comparison,
    _run,
    downloads={"comparison.csv": write_table, "comparison.xlsx": write_workbook},
    split=split,
    merge=merge,
)
