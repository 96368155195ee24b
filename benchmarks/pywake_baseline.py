"""PyWake (DTU, MIT licence) set up to solve the same Horns Rev problem, as the baseline of speed ratios."""

from collections.abc import Callable
from typing import Any

import numpy as np

from optimizer.arrays import Floats

# Windrow's `wake` section for each set-up.
SET_UPS: dict[str, dict[str, Any]] = {
    "gauss-centre": {"model": "bastankhah", "k": 0.0324555, "rotor": "centre"},
    "gauss-disc": {"model": "bastankhah", "k": 0.0324555, "rotor": "disc"},
    "jensen": {"model": "jensen", "k": 0.04, "rotor": "disc"},
}


def horns_rev_positions() -> tuple[Floats, Floats]:
    from py_wake.examples.data.hornsrev1 import wt_x, wt_y

    return np.array(wt_x, float), np.array(wt_y, float)


def horns_rev_yield(set_up: str = "gauss-centre") -> Callable[[Floats, Floats], float]:
    """A function from positions to MWh a year, over 360 directions and 23 speeds, by PyWake's quickest call."""
    from py_wake.deficit_models.gaussian import BastankhahGaussianDeficit
    from py_wake.deficit_models.noj import NOJDeficit
    from py_wake.deficit_models.utils import ct2a_mom1d
    from py_wake.examples.data.hornsrev1 import V80, Hornsrev1Site
    from py_wake.rotor_avg_models import AreaOverlapAvgModel, GaussianOverlapAvgModel
    from py_wake.superposition_models import SquaredSum
    from py_wake.wind_farm_models import PropagateDownwind

    wake = SET_UPS[set_up]
    if wake["model"] == "jensen":
        deficit = NOJDeficit(ct2a=ct2a_mom1d, k=wake["k"], rotorAvgModel=AreaOverlapAvgModel())
    else:
        average = GaussianOverlapAvgModel() if wake["rotor"] == "disc" else None
        deficit = BastankhahGaussianDeficit(ct2a=ct2a_mom1d, k=wake["k"], rotorAvgModel=average)
    farm = PropagateDownwind(Hornsrev1Site(), V80(), deficit, superpositionModel=SquaredSum())
    return lambda x, y: 1000 * float(farm.aep(x, y, wd=np.arange(360), ws=np.arange(3, 26)))
