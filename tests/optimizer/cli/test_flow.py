import json

import pytest
from typer.testing import CliRunner

from optimizer.cli.app import build_app

CORNERS = [(x, y) for x in (0, 1000) for y in (0, 1000)]
# From the west, turned to the south-east, climbing, and faster towards the east.
FLOW = "direction,x,y,height,ux,uy,uz\n" + "".join(
    f"270,{x},{y},80,{0.8 * (1 + x / 1000)},{-0.6 * (1 + x / 1000)},{0.1 * (1 + x / 1000)}\n" for x, y in CORNERS
)


@pytest.fixture
def flow(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in {
        "case.yaml": "flow: {file: cfd.csv}",
        "cfd.csv": FLOW,
        "masts.csv": "id,x,y\nM1,250,400\n",
    }.items():
        (tmp_path / name).write_text(text)
    return lambda flags: CliRunner().invoke(build_app(), f"flow case.yaml --direction 270 {flags}".split())


def test_an_imported_flow_is_read_back_at_a_point(flow):
    (point,) = json.loads(flow("--height 80 --points masts.csv --json").stdout)["points"]
    assert point["id"] == "M1"
    assert [point[key] for key in ("elevation", "speed_up", "turning", "inclination")] == pytest.approx(
        [0, 1.25, 36.87, 5.71], abs=0.01
    )
    assert "1.250" in flow("--height 80 --points masts.csv").stdout


@pytest.mark.parametrize(
    ("flags", "cause"),
    [("--height 80", "give some points"), ("--height 0", "height"), ("--height 80 --points none.csv", "none.csv")],
)
def test_bad_flags_are_named(flow, flags, cause):
    result = flow(flags)
    assert result.exit_code == 2
    assert cause in result.stderr
