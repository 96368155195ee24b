import json

import pytest
from typer.testing import CliRunner

from optimizer.cli.app import build_app
from tests.optimizer.studies.shutdown.controller import assert_rules_match_matrix

COLUMN = """
turbine_types: {T: {rated_kw: 2400, cut_in: 4, rated_speed: 11, cut_out: 24, ct: 0.85, diameter: 90, hub_height: 85}}
layout: {turbines: [{id: north, x: 0, y: 540}, {id: middle, x: 0, y: 270}, {id: south, x: 0, y: 0}]}
wind: {file: wind.csv, height: 85}
wake: {model: jensen, k: 0.05, superposition: linear}
"""


@pytest.fixture
def windrow(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "case.yaml").write_text(COLUMN)
    (tmp_path / "wind.csv").write_text("direction,speed,probability\n0,8,0.5\n10,8,0.25\n90,8,0.25\n")
    return lambda line: CliRunner().invoke(build_app(), line.split())


@pytest.mark.parametrize("speeds", ["--speed 8 9", "--speed 9 --speed 8"])
def test_shutdown_prints_rows_and_writes_both_files(windrow, tmp_path, speeds):
    rows = json.loads(windrow(f"shutdown case.yaml {speeds} --out m.csv --rules r.csv --json").stdout)["rows"]
    assert [(row["direction"], row["speed"], row["off"]) for row in rows[:2]] == [
        (0, 8, ["middle"]),
        (0, 9, ["middle"]),
    ]
    stops = assert_rules_match_matrix((tmp_path / "r.csv").read_bytes(), (tmp_path / "m.csv").read_bytes())
    assert stops == sum(len(row["off"]) for row in rows)


def test_shutdown_says_when_nothing_need_stop(windrow):
    assert "middle" in windrow("shutdown case.yaml").stdout
    assert "needs no shutdowns" in windrow("shutdown case.yaml --must-run middle --min-gain 50").stdout


@pytest.mark.parametrize(
    ("flags", "cause"),
    [("--must-run west", "`west`"), ("--out table.pdf", ".xlsx"), ("7", "--speed"), ("--speed -1", "speed")],
)
def test_shutdown_refuses_bad_flags(windrow, flags, cause):
    result = windrow(f"shutdown case.yaml {flags}")
    assert result.exit_code == 2
    assert cause in result.stderr


def test_robustness(windrow, tmp_path):
    assert "least 0" in windrow("robustness case.yaml --out power.csv").stdout
    assert len((tmp_path / "power.csv").read_text().splitlines()) == 361
    result = json.loads(windrow("robustness case.yaml --direction-step 90 --json").stdout)
    assert [row["waked_turbines"] for row in result["directions"]] == [2, 0, 2, 0]


def test_partial_wake(windrow, tmp_path):
    assert "north 100.0%" in windrow("partial-wake case.yaml --direction 0 --out overlaps.csv").stdout
    assert "north,middle,0,grid,8.0,1.0" in (tmp_path / "overlaps.csv").read_text()
    turbines = json.loads(windrow("partial-wake case.yaml --json").stdout)["turbines"]
    # In wind from due north the last one is slowed below cut-in, so it runs only half of the time.
    assert [turbine["exposure"] for turbine in turbines] == pytest.approx([0, 0.25, 0.5])
