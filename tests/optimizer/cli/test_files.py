"""`windrow inspect` and `windrow export`."""

import json

import pytest
from typer.testing import CliRunner

from optimizer.cli.app import build_app
from tests.optimizer.formats import examples


@pytest.fixture
def windrow(tmp_path, monkeypatch):
    for name, data in examples.case_files(mast_tab=examples.TAB).items():
        (tmp_path / name).write_bytes(data)
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: CliRunner().invoke(build_app(), arguments)


def test_inspect_tells_each_kind(windrow):
    def facts(*arguments):
        assert windrow("inspect", *arguments).exit_code == 0
        return json.loads(windrow("inspect", *arguments, "--json").stdout)

    turbine = facts("turbine.csv")
    assert (turbine["kind"], turbine["diameter"], turbine["rated_kw"]) == ("turbine", None, 2000)
    assert "no diameter" in turbine["warnings"][0]
    assert facts("turbine.csv", "--set", "diameter=80")["diameter"] == 80
    assert facts("mast.tab")["mean_speed"] == pytest.approx(0.04 * 0.25 + 0.3102 * 2.5 + 0.6498 * 8.5)
    assert facts("layout.csv")["turbines"][1] == {"id": "T2", "x": 424542, "y": 6150891}
    assert facts("layout.csv", "--set", "columns.x=y", "--set", "columns.y=x")["turbines"][1]["x"] == 6150891
    assert facts("case.yaml")["kind"] == "plant"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["inspect", "absent.csv"], "absent.csv: there is no such file"),
        (["inspect", "."], "this is not a file"),
        (["inspect", "wind.csv", "--set", "hight=3"], "did you mean `height`"),
        (["export", "case.yaml", "--out", "farm.pdf"], "must end in"),
        (["export", "case.yaml", "--out", "case.yaml"], "the case itself"),
    ],
)
def test_bad_input_exits_with_one_message(windrow, arguments, message):
    outcome = windrow(*arguments)
    assert (outcome.exit_code, outcome.stdout) == (2, "")
    assert message in outcome.stderr


@pytest.mark.parametrize("name", ["farm.zip", "farm.yaml"])
def test_an_exported_case_evaluates_the_same(windrow, name):
    assert windrow("export", "case.yaml", "--out", name).exit_code == 0
    first, second = (json.loads(windrow("evaluate", case, "--json").stdout) for case in ("case.yaml", name))
    assert second["gross_aep_mwh"] == pytest.approx(first["gross_aep_mwh"], rel=1e-9)
