import csv
import io

import numpy as np
import pytest
from openpyxl import load_workbook

from optimizer.calculations.shutdown import CALCULATION
from optimizer.studies.shutdown.records import ShutdownOptions
from optimizer.studies.shutdown.rules import Rule, rules_of
from optimizer.studies.shutdown.table import shutdown_table
from tests.optimizer.studies.farms import RATED, farm
from tests.optimizer.studies.shutdown.controller import assert_rules_match_matrix


@pytest.fixture(scope="module")
def table():
    case = farm([0, 0, 0], [0, 270, 540], kind=RATED, ids=["Ærø 风电场", "=1+1", "C"], wake={"thrust_at": "free"})
    return shutdown_table(case, ShutdownOptions(speed=[5, 6, 7, 9], direction_step=2))


def with_pattern(table, stopped):
    names = np.array([turbine.id for turbine in table.turbines])
    rows = [row.model_copy(update={"off": names[off].tolist()}) for row, off in zip(table.rows, stopped, strict=True)]
    return table.model_copy(update={"rows": rows})


def test_a_rule_crosses_north_and_joins_only_speeds_that_touch(table):
    stopped = np.array([[row.direction in (356, 358, 0, 2), row.speed == 6, False] for row in table.rows])
    assert rules_of(with_pattern(table, stopped)) == [
        Rule("Ærø 风电场", 355, 3, 4.5, 7.5),
        Rule("Ærø 风电场", 355, 3, 8.5, 9.5),
        Rule("=1+1", 0, 360, 5.5, 6.5),
    ]


@pytest.mark.parametrize("share", [None, 0.1, 0.5, 0.97])
def test_rules_stop_what_the_matrix_stops(table, share):
    if share:
        table = with_pattern(table, np.random.default_rng(0).random((len(table.rows), 3)) < share)
    stops = assert_rules_match_matrix(*(CALCULATION.downloads[name](table) for name in ("rules.csv", "matrix.csv")))
    assert stops == sum(len(row.off) for row in table.rows) > 0


@pytest.mark.parametrize("name", ["matrix", "rules"])
def test_workbooks_equal_the_csv_and_keep_names_as_text(table, name):
    lines = list(csv.reader(io.StringIO(CALCULATION.downloads[f"{name}.csv"](table).decode("utf-8-sig"))))
    page = load_workbook(io.BytesIO(CALCULATION.downloads[f"{name}.xlsx"](table))).active
    cells = list(page.iter_rows())[-len(lines) :]
    assert any("grid north" in str(row[0].value) for row in page.iter_rows())
    assert "=1+1" in [cell.value for row in cells for cell in row]
    for row, line in zip(cells, lines, strict=True):
        for cell, text in zip(row, line, strict=True):
            assert cell.data_type != "f"
            assert cell.value == (text.removeprefix("'") if cell.data_type == "s" else float(text))
