import json
from pathlib import Path

import pytest
from typer.testing import CliRunner

from optimizer.cli.app import build_app

CASE = str(Path(__file__).parents[3] / "docs/example/case.yaml")


def windrow(*words):
    return CliRunner().invoke(build_app(), [str(word) for word in words])


def test_the_written_case_evaluates_to_the_reported_yield(tmp_path):
    out = tmp_path / "better.zip"
    found = json.loads(windrow("optimize", CASE, "--evaluations", 40, "--count", 7, "--out", out, "--json").stdout)
    assert (len(found["turbines"]), found["violations"], found["objective"]) == (7, [], found["aep_mwh"])
    assert json.loads(windrow("evaluate", out, "--json").stdout)["aep_mwh"] == pytest.approx(found["aep_mwh"], rel=1e-9)


def test_the_tables_name_the_steps_and_the_algorithms():
    steps = windrow("optimize", CASE, "--algorithm", "grid_coordinate", "--count", "4-6", "--evaluations", 30).stdout
    assert "Rows and columns moved" in steps
    table = windrow("compare", CASE, "--algorithm", "annealing", "--seeds", 2, "--evaluations", 10).stdout
    assert "annealing" in table
    assert "Deviation" in table


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--algorithm", "magic"], "random_search"),
        (["--count", "many"], "such as 20-40"),
        (["--count", "9-3"], "`max` is below `min`"),
        (["--count", 500], "fit"),
        (["--seconds", 0], "greater than 0"),
        (["--out", "layout.pdf"], ".csv"),
    ],
)
def test_bad_flags_exit_with_their_cause(flags, message):
    outcome = windrow("optimize", CASE, *flags)
    assert (outcome.exit_code, outcome.stdout) == (2, "")
    assert message in outcome.stderr
