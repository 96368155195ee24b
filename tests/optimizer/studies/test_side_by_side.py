import copy
from dataclasses import replace

import pytest

from optimizer.calculations.evaluate import evaluation_of
from optimizer.studies.side_by_side import differing_inputs, figures_of
from tests.optimizer.studies.farms import RATED, WESTERLY, farm, hill


def test_layouts_alone_are_no_difference_even_with_copies_of_the_data():
    first = replace(farm([0, 400], [0, 0]), terrain=hill())
    second = replace(farm([0, 0], [0, 900], climate=copy.deepcopy(WESTERLY)), terrain=hill())
    assert differing_inputs([first, second.with_settings(objective="lcoe")]) == []


def test_names_each_input_that_differs():
    first = farm([0, 400], [0, 0])
    windier = replace(first, climate=replace(WESTERLY, scale_ms=WESTERLY.scale_ms + 0.01))
    other = farm([0], [0], kind=RATED, wake={"k": 0.05}).with_settings(losses={"icing": 1.5})
    assert {one.name: one.values for one in differing_inputs([first, windier, other])} == {
        "Wind climate": ["given (version 1)", "given (version 2)", "given (version 1)"],
        "Turbine types": ["tabulated", "tabulated", "rated"],
        "Hub heights, m": ["70", "70", "85"],
        "Number of turbines": ["2", "2", "1"],
        "wake.k": ["not set", "not set", "0.05"],
        "losses.icing": ["not set", "not set", "1.5"],
    }


def test_figures_differ_from_the_first_only_where_both_are_known_and_alike():
    cases = [farm([0, 400], [0, 0]), farm([0], [0]).with_settings(costs={"currency": "NOK"})]
    results = [{"evaluate": evaluation_of(case).model_dump()} for case in cases]
    results[1]["partial_wake"] = {"exposure": 0.25}
    cells = {figure.key: figure.cells for figure in figures_of(results, [[], ["partial_wake"]])}
    assert [(cell.value, cell.difference) for cell in cells["capacity"]] == [(4, None), (2, -2)]
    assert cells["gross"][1].difference == pytest.approx(-cells["gross"][0].value / 2)
    assert [(cell.value, cell.difference, cell.stale) for cell in cells["exposure"]] == [
        (None, None, False),
        (25, None, True),
    ]
    assert cells["lcoe"][1].value > 0
    assert cells["lcoe"][1].difference is None
