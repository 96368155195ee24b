"""Compiling every kernel ahead of its first use."""

import importlib
from collections.abc import Sequence

import numpy as np

from optimizer.case import Case
from optimizer.layout import Layout
from optimizer.turbines.turbine_type import RatedCurve, TurbineType
from optimizer.wind.climates import SectorWeibull
from optimizer.wind.settings import WindSettings

# Each has a `warm_up()` that calls its kernels once.
MODULES = (
    "optimizer.energy.warm_up",
    "optimizer.studies.warm_up",
    "optimizer.search.warm_up",
    "optimizer.terrain.wake_paths",
    "optimizer.terrain.ruggedness",
)


def tiny_case() -> Case:
    """Three turbines in a row on flat ground."""
    return Case(
        turbine_types={"small": TurbineType("small", 80.0, 70.0, RatedCurve(2000.0, 4.0, 13.0, 25.0, 0.8))},
        layout=Layout.of([0, 400, 800], [0, 20, 0]),
        climate=SectorWeibull(np.zeros(1), np.ones(1), np.array([9.0]), np.array([2.0])),
        wind=WindSettings(height=70),
    ).with_settings(integration={"direction_step": 30})


def warm_up(modules: Sequence[str] = MODULES) -> None:
    for name in modules:
        importlib.import_module(name).warm_up()
