import json
import shutil

import pytest
from typer.testing import CliRunner

from optimizer.cli.app import build_app
from tests.stack import ROOT


@pytest.fixture
def windrow(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "docs/example", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return lambda line: CliRunner().invoke(build_app(), line.split(), catch_exceptions=False)


def test_the_interval_holds_what_evaluate_gives_and_a_seed_repeats_it(windrow):
    first, again = (
        json.loads(windrow("uncertainty case.yaml --samples 5000 --seed 3 --json").stdout) for _ in range(2)
    )
    evaluated = json.loads(windrow("evaluate case.yaml --json").stdout)
    assert first == again
    assert abs(first["mean_power_kw"] - evaluated["mean_power_kw"]) < first["margin_kw"] < 0.03 * first["mean_power_kw"]
    assert first["exceedance"]["lifetime"]["p50_mwh"] == pytest.approx(evaluated["net_aep_mwh"])
    assert [one["id"] for one in first["turbines"]] == [one["id"] for one in evaluated["turbines"]]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("uncertainty case.yaml --samples 1", "samples: should be greater than or equal to 30"),
        ("difference case.yaml case.yaml --seed -1", "seed: should be greater than or equal to 0"),
        ("record-study case.yaml --seconds 1 --evaluations 5", "not both"),
    ],
)
def test_bad_flags_are_named(windrow, line, cause):
    outcome = windrow(line)
    assert (outcome.exit_code, outcome.stdout) == (2, "")
    assert cause in outcome.stderr
