"""The search against published results, on budgets of evaluations."""

import json

import pytest

import optimizer
from benchmarks.wflo_profit import WfloProfit, published_layout_m, wflo_case
from tests.optimizer.search.sites import optimised


def expected(shared, folder, name):
    return json.loads((shared / "cases" / folder / "expected.json").read_text())[name]


@pytest.mark.parametrize("name", ["cs1_16.yaml", "cs1_64.yaml"])
def test_auto_passes_the_best_published_iea37_layouts(shared, name):
    result = optimised(optimizer.load_case(shared / "cases/iea37" / name), evaluations=20_000)
    assert result.aep_mwh > expected(shared, "iea37", name)["best_published_mwh"]
    assert result.violations == []


def test_the_gradient_search_finds_the_optimum_that_topfarm_does(shared):
    result = optimised(
        optimizer.load_case(shared / "cases/iea37/cs1_16.yaml"), algorithm="multistart", evaluations=1500
    )
    assert result.aep_mwh == pytest.approx(407_449, rel=1e-4)


def test_grid_coordinate_passes_huangs_result(shared):
    result = optimised(optimizer.load_case(shared / "cases/mosetti/case2.yaml"), evaluations=3000)
    assert result.objective > expected(shared, "mosetti", "case2.yaml")["best_published_objective"]


def test_the_wflo_record_is_scored_as_published_and_passed(shared):
    profit = WfloProfit(shared / "cases/wflo")
    assert profit(*published_layout_m(shared / "cases/wflo")) == pytest.approx(11_622_939, abs=1)
    assert optimizer.optimize(wflo_case(), profit, evaluations=12_000).objective > 11_673_324
