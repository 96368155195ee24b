"""Small farms and synthetic winds whose truth is known."""

import numpy as np
from scipy.signal import lfilter
from scipy.special import ndtr

from optimizer.case import Case
from optimizer.layout import Layout
from optimizer.turbines.turbine_type import RatedCurve, TurbineType
from optimizer.wind.climates import SectorWeibull, TimeSeries
from optimizer.wind.settings import WindSettings

ROSE = SectorWeibull(
    np.array([0.0, 90, 180, 270]),
    np.array([0.1, 0.2, 0.25, 0.45]),
    np.array([7, 8, 9, 13.0]),
    np.array([2, 2.4, 2, 1.8]),
)
ONE_WEIBULL = SectorWeibull(np.zeros(1), np.ones(1), np.array([9.0]), np.array([2.0]))


def small_farm(climate=ROSE, direction_step=5, **uncertainty):
    return Case(
        turbine_types={"small": TurbineType("small", 80.0, 70.0, RatedCurve(2000.0, 4.0, 13.0, 25.0, 0.8))},
        layout=Layout.of([0, 300, 600, 300], [0, 0, 10, 320]),
        climate=climate,
        wind=WindSettings(height=70),
    ).with_settings(integration={"direction_step": direction_step}, uncertainty=uncertainty)


def persistent_normal(random, count, memory):
    """A stationary first-order autoregression with unit variance; `memory` is the correlation of neighbours."""
    start = [memory * random.standard_normal()]
    return lfilter([np.sqrt(1 - memory**2)], [1, -memory], random.standard_normal(count), zi=start)[0]


def persistent_series(seed, count=8760, memory=0.97, start="2021-01-01"):
    """Hourly wind that in the long run is `ONE_WEIBULL`, equally from all directions."""
    random = np.random.default_rng(seed)
    speed, east, north = (persistent_normal(random, count, memory) for _ in range(3))
    time = np.datetime64(start, "s") + np.arange(count) * np.timedelta64(1, "h")
    return TimeSeries(time, 9 * np.sqrt(-np.log(ndtr(-speed))), np.degrees(np.arctan2(east, north)) % 360)
