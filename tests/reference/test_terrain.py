import numpy as np
import pytest

from benchmarks.terrain_validation import Askervein, hawaii_error_percent, parque_error_percent


def test_askervein_matches_its_windward_and_crest_masts(shared):
    hill = Askervein.load(shared / "cases")
    speed_up = hill.modelled(hill.xy)[0]
    assert speed_up[hill.names.index("HT")] == pytest.approx(0.884, abs=0.10)
    assert np.abs(speed_up - hill.measured)[hill.windward].mean() <= 0.07


def test_hawaii_has_the_mean_speeds_of_its_resource_file(shared):
    assert np.abs(hawaii_error_percent(shared / "cases")).max() <= 4


def test_parque_ficticio_has_the_gross_yields_of_its_grids(shared):
    assert np.abs(parque_error_percent(shared / "cases")).max() <= 1
