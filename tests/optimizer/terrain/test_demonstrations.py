import numpy as np
import pytest

import optimizer
from optimizer.fixture_files import FIXTURES
from optimizer.formats.registry import read_path
from optimizer.search.constraints import violations

HILL = FIXTURES / "demos/30-gaussian-hill"


def test_the_mountain_farm_is_feasible_and_stands_on_the_ridges():
    case = optimizer.load_case(FIXTURES / "demos/10-cumberland-mountains/case.yaml")
    assert (violations(case, case.layout), case.warnings) == ([], ())
    ground = case.terrain.elevation
    assert ground.at(case.layout.x, case.layout.y).mean() > np.percentile(ground.values, 85)


def test_the_gaussian_hill_has_the_shape_and_layouts_of_the_paper():
    case = optimizer.load_case(HILL / "case.yaml")
    assert case.terrain.elevation.at([0, -200, 400], 700) == pytest.approx([200, 100, 12.5])
    for layout, count in [(case.layout, 25), (read_path(HILL / "layout_30.csv").settled(), 30)]:
        assert (len(layout), violations(case, layout)) == (count, [])
