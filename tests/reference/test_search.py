"""The search against published results, on budgets of evaluations."""

import json

import numpy as np
import pytest

import optimizer
from benchmarks import iea37_referee
from benchmarks.wflo_profit import WfloProfit, published_layout_m, wflo_case
from tests.optimizer.search.sites import optimised


def expected(shared, folder, name):
    return json.loads((shared / "cases" / folder / "expected.json").read_text())[name]


@pytest.mark.parametrize("name", ["cs1_36.yaml", "cs4_81.yaml"])
def test_the_referee_gives_the_published_yield_and_sees_breaches(shared, name):
    case_file = shared / "cases/iea37" / name
    layout = optimizer.load_case(case_file).layout
    points_m = np.column_stack([layout.x, layout.y])
    published_mwh = expected(shared, "iea37", name)["aep_mwh"]
    assert iea37_referee.yield_mwh(case_file, points_m) == pytest.approx(published_mwh, rel=1e-9)
    assert iea37_referee.breach_m(case_file, points_m) < 1  # the published positions are rounded
    assert iea37_referee.breach_m(case_file, points_m + 500) > 100
    assert iea37_referee.breach_m(case_file, points_m[[0, 0]]) >= 260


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
