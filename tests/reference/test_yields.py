"""Yields against PyWake, the IEA Wind Task 37 case studies, and Grady et al."""

import json

import numpy as np
import pytest
from typer.testing import CliRunner

import optimizer
from optimizer.cli.app import build_app

HORNS_REV = ["jensen.yaml", "gauss-centre.yaml", "gauss-disc.yaml"]


def expected_of(shared, folder, name):
    return json.loads((shared / "cases" / folder / "expected.json").read_text())[name]


def evaluated(path, *flags):
    run = CliRunner().invoke(build_app(), ["evaluate", str(path), "--json", *map(str, flags)])
    assert run.exit_code == 0, run.output
    return json.loads(run.stdout)


@pytest.mark.parametrize("name", HORNS_REV)
def test_horns_rev_yields(shared, name):
    expected, result = expected_of(shared, "hornsrev", name), evaluated(shared / "cases/hornsrev" / name)
    assert result["aep_mwh"] == pytest.approx(expected["aep_mwh"], rel=1e-6)
    assert result["gross_aep_mwh"] == pytest.approx(expected["gross_aep_mwh"], rel=1e-9)
    np.testing.assert_allclose([one["aep_mwh"] for one in result["turbines"]], expected["turbine_aep_mwh"], rtol=1e-6)
    dataset = optimizer.evaluate(optimizer.load_case(shared / "cases/hornsrev" / name))
    assert float(dataset.aep_mwh.sum()) == pytest.approx(result["aep_mwh"], rel=1e-14)


@pytest.mark.parametrize("name", HORNS_REV)
def test_horns_rev_flow_cases(shared, name):
    for flow in expected_of(shared, "hornsrev", name)["flow_cases"]:
        result = evaluated(shared / "cases/hornsrev" / name, "--direction", flow["direction"], "--speed", flow["speed"])
        assert result["power_kw"] == pytest.approx(flow["power_kw"], rel=1e-6)
        np.testing.assert_allclose([one["speed"] for one in result["turbines"]], flow["turbine_speed"], rtol=1e-6)


@pytest.mark.parametrize("name", ["cs1_16.yaml", "cs1_36.yaml", "cs1_64.yaml", "cs3_25.yaml", "cs4_81.yaml"])
def test_iea37_yields(shared, name):
    expected, result = expected_of(shared, "iea37", name), evaluated(shared / "cases/iea37" / name)
    assert result["aep_mwh"] == pytest.approx(expected["aep_mwh"], rel=1e-6)
    assert result["gross_aep_mwh"] == pytest.approx(expected["gross_aep_mwh"], rel=1e-6)


def test_gradys_layout(shared):
    expected_kw = expected_of(shared, "mosetti", "case1.yaml")["mean_power_kw"]
    assert evaluated(shared / "cases/mosetti/case1.yaml")["mean_power_kw"] == pytest.approx(expected_kw, rel=1e-6)
