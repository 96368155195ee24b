"""A comparison as spreadsheets."""

from optimizer.formats.sheets import Sheet, write_csv, write_xlsx
from optimizer.studies.comparison.records import Comparison

_TABLE = ("algorithm", "stages", "searches", "mean", "least", "most", "deviation", "change_percent", "mean_evaluations")
_TRIALS = ("algorithm", "stages", "seed", "objective", "evaluations", "seconds")


def _notes(result: Comparison) -> list[str]:
    objective = ", ".join(filter(None, (result.objective_label, result.objective_unit)))
    return [f"Objective: {objective}", f"Budget of each search: {result.spent[-1]:,.10g} {result.budget_unit}"]


def _table(result: Comparison) -> list[list[object]]:
    return [[getattr(standing, name) for name in _TABLE] for standing in result.standings]


def write_table(result: Comparison) -> bytes:
    return write_csv(_TABLE, _table(result), _notes(result))


def write_workbook(result: Comparison) -> bytes:
    trials = [[getattr(trial, name) for name in _TRIALS] for trial in result.trials]
    names = [standing.algorithm + (", two stages" if standing.stages == 2 else "") for standing in result.standings]
    curves = list(zip(result.spent, *(standing.mean_curve for standing in result.standings), strict=True))
    return write_xlsx(
        [
            Sheet("Table", _TABLE, _table(result), _notes(result)),
            Sheet("Searches", _TRIALS, trials),
            Sheet("Mean curves", [result.budget_unit, *names], curves),
        ]
    )
