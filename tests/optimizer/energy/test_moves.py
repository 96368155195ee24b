from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from optimizer.energy.farm_model import farm_model
from optimizer.energy.moves import MovingFarm
from optimizer.terrain.terrain import Terrain
from tests.optimizer.farms import hill, mixed_farm
from tests.optimizer.wind.test_hub_wind import resource_grid

SITES = {"flat": {}, "hill": {"terrain": Terrain(hill())}, "grid": {"climate": resource_grid()}}
MOVES = st.lists(
    st.tuples(st.integers(0, 6), st.floats(0, 900), st.floats(0, 900), st.booleans()), min_size=1, max_size=6
)


@pytest.mark.parametrize("site", SITES)
@settings(max_examples=12)
@given(
    model=st.sampled_from(["bastankhah", "jensen", "ishihara", "eddy_viscosity"]),
    superposition=st.sampled_from(["squared", "linear"]),
    moves=MOVES,
)
def test_a_move_gives_what_a_full_evaluation_gives(site, model, superposition, moves):
    case = replace(mixed_farm(6, model=model, superposition=superposition, thrust_at="free"), **SITES[site])
    case = case.with_settings(integration={"direction_step": 10}, air_density="auto")
    full = farm_model(case)
    farm = MovingFarm(full, replace(case.layout, neighbour=np.arange(7) == 3))
    for turbine, x, y, kept in moves:
        all_x, all_y = farm.layout.x.copy(), farm.layout.y.copy()
        all_x[turbine], all_y[turbine] = x, y
        expected_mwh = full.energy(farm.layout.moved_to(all_x, all_y)).total_mwh
        assert farm.try_move(turbine, x, y) == pytest.approx(expected_mwh, rel=1e-8)
        if kept:
            farm.accept()
        assert farm.total_mwh == pytest.approx(full.energy(farm.layout).total_mwh, rel=1e-8)
