"""Learning a turbine's wake from given fields: a multilayer perceptron from inflow speed to the whole field."""

import warnings
from collections.abc import Callable, Iterator

import numpy as np
from scipy.interpolate import RegularGridInterpolator
from threadpoolctl import threadpool_limits

from optimizer.arrays import Bools, Floats
from optimizer.errors import InputError
from optimizer.monitor import SILENT, Monitor
from optimizer.schema import Record
from optimizer.turbines.turbine_type import TurbineType
from optimizer.wakes.eddy_viscosity import START_D, solve_wakes
from optimizer.wakes.table import WakeTable
from optimizer.wakes.tabulation import linear_weights, thrust_curve

LEAST_SPEEDS = 5
FAR_WAKE_D = 4.0
GOOD_ERROR_PERCENT = 2.0
_MOST_MODES = 16
_NETWORKS = 4
_SHOWN_SPEEDS = 6
_SHOWN_DISTANCE_D, _SHOWN_RADIUS_D = 20.0, 2.0


class HeldBackSpeed(Record):
    """The greatest errors of the prediction, in percent of the inflow speed."""

    speed: float
    far_error_percent: float  # from 4 diameters on
    near_error_percent: float


class FieldComparison(Record):
    """Relative deficits as [distance][radius], on the report's two axes."""

    speed: float
    given: list[list[float]]
    predicted: list[list[float]]


class WakeTraining(Record):
    trained_speeds: list[float]
    held_back: list[HeldBackSpeed]
    far_error_percent: float  # the greatest of any held-back speed
    distance_d: list[float]
    radius_d: list[float]
    fields: list[FieldComparison]  # of some held-back speeds, the worst among them
    warnings: list[str]


def eddy_viscosity_fields(kind: TurbineType, turbulence: float) -> WakeTable:
    """A training set for those who have no CFD, at every quarter of a metre a second at which the turbine runs."""
    curve_ms, curve_ct = thrust_curve(kind)
    speed_ms = np.arange(np.ceil(4 * curve_ms[0]), np.floor(4 * curve_ms[-1]) + 1) / 4
    ct = np.interp(speed_ms, curve_ms, curve_ct)
    distance_d = np.geomspace(START_D, 100, 64)
    radius_d = 0.5 * np.sinh(np.linspace(0, np.arcsinh(30), 64))
    deficit = solve_wakes(ct[ct > 0], turbulence, distance_d, radius_d) if ct.any() else np.zeros((0, 64, 64))
    return WakeTable(speed_ms[ct > 0], distance_d, radius_d, deficit.astype(np.float32))


def learn_wake(
    kind: TurbineType, given: WakeTable, seed: int = 0, monitor: Monitor = SILENT
) -> tuple[WakeTable, WakeTraining]:
    """The learned wake, sampled for the kernels, and how it does at speeds that it never saw."""
    count = len(given.speed_ms)
    if count < LEAST_SPEEDS:
        raise InputError(f"learning a wake needs fields at {LEAST_SPEEDS} or more inflow speeds; there are {count}")
    held = (np.arange(count) % 5 == 2) & (np.arange(count) < count - 1)
    with threadpool_limits(1):  # on matrices so small, threads only wait for each other
        predict = _train(kind, given.speed_ms[~held], given.deficit[~held].astype(float), seed, monitor)
    first, last = given.speed_ms[0], given.speed_ms[-1]
    speed_ms = np.unique(np.clip(np.arange(np.floor(2 * first), np.ceil(2 * last) + 1) / 2, first, last))
    # Fitted and not sampled, which lessens the error where Ct bends between two of the table's speeds.
    fine_ms = np.union1d(speed_ms, np.linspace(first, last, 4 * len(speed_ms) - 3))
    fitted = np.tensordot(np.linalg.pinv(linear_weights(speed_ms, fine_ms)), predict(fine_ms), 1)
    table = WakeTable(speed_ms, given.distance_d, given.radius_d, np.clip(fitted, 0, 1).astype(np.float32))
    return table, _report(kind, given, held, table)


def _train(
    kind: TurbineType, speed_ms: Floats, deficit: Floats, seed: int, monitor: Monitor
) -> Callable[[Floats], Floats]:
    """The outputs are the weights of the fields' principal components, which takes seconds instead of a GPU.

    The inputs are the speed and the turbine's Ct at that speed. A straight line in Ct bypasses the hidden layers, and
    several networks are averaged: both keep a few fields from being fitted by a curve that swings between them.
    """
    from sklearn.exceptions import ConvergenceWarning
    from sklearn.linear_model import Ridge
    from sklearn.neural_network import MLPRegressor

    def inputs(speeds_ms: Floats) -> Floats:
        scaled = 2 * (speeds_ms - speed_ms[0]) / np.ptp(speed_ms) - 1
        return np.column_stack([4 * np.interp(speeds_ms, *thrust_curve(kind)) - 2, scaled])

    mean = deficit.mean(axis=0)
    spread = (deficit - mean).reshape(len(deficit), -1)
    modes = np.linalg.svd(spread, full_matrices=False)[2][:_MOST_MODES]
    weights, known = spread @ modes.T, inputs(speed_ms)
    line = Ridge(alpha=1e-3).fit(known[:, :1], weights)
    rest = weights - line.predict(known[:, :1])
    scale, networks = max(float(np.abs(rest).max()), 1e-9), []
    for number in range(_NETWORKS):
        monitor.raise_if_stopped()
        monitor.report(number / _NETWORKS, f"Training network {number + 1} of {_NETWORKS}")
        network = MLPRegressor(
            hidden_layer_sizes=(16, 16),
            activation="tanh",
            solver="lbfgs",
            alpha=1e-4,
            max_iter=400,
            tol=1e-7,
            random_state=(seed * _NETWORKS + number) % 2**32,
        )
        with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):  # the held-back speeds judge it
            networks.append(network.fit(known, rest / scale))

    def predict(speeds_ms: Floats) -> Floats:
        wanted = inputs(speeds_ms)
        mixed = line.predict(wanted[:, :1]) + scale * np.mean([each.predict(wanted) for each in networks], axis=0)
        return np.clip(mean + (mixed @ modes).reshape(-1, *mean.shape), 0, 1)

    return predict


def _report(kind: TurbineType, given: WakeTable, held: Bools, table: WakeTable) -> WakeTraining:
    """The errors are those of the table that will be used, so they include its sampling."""
    speed_ms, truth = given.speed_ms[held], given.deficit[held].astype(float)
    predicted = RegularGridInterpolator([table.speed_ms], table.deficit.astype(float))(speed_ms[:, np.newaxis])
    error_percent, far = 100 * np.abs(predicted - truth).max(axis=2), given.distance_d >= FAR_WAKE_D
    far_percent, near_percent = (error_percent[:, part].max(axis=1, initial=0) for part in (far, ~far))
    distance_d = np.linspace(
        given.distance_d[0], min(given.distance_d[-1], given.distance_d[0] + _SHOWN_DISTANCE_D), 61
    )
    radius_d = np.linspace(given.radius_d[0], min(given.radius_d[-1], given.radius_d[0] + _SHOWN_RADIUS_D), 21)

    def drawn(field: Floats) -> list[list[float]]:
        between = RegularGridInterpolator((given.distance_d, given.radius_d), field)
        return between((distance_d[:, np.newaxis], radius_d)).round(5).tolist()

    shown = np.union1d(np.linspace(0, len(speed_ms) - 1, _SHOWN_SPEEDS - 1).round(), far_percent.argmax()).astype(int)
    return WakeTraining(
        trained_speeds=given.speed_ms[~held].tolist(),
        held_back=[
            HeldBackSpeed(speed=speed, far_error_percent=far_error, near_error_percent=near_error)
            for speed, far_error, near_error in zip(speed_ms, far_percent, near_percent, strict=True)
        ],
        far_error_percent=far_percent.max(),
        distance_d=distance_d.tolist(),
        radius_d=radius_d.tolist(),
        fields=[
            FieldComparison(speed=speed_ms[n], given=drawn(truth[n]), predicted=drawn(predicted[n])) for n in shown
        ],
        warnings=list(_warnings(kind, given, float(far_percent.max()))),
    )


def _warnings(kind: TurbineType, given: WakeTable, far_error_percent: float) -> Iterator[str]:
    if far_error_percent > GOOD_ERROR_PERCENT:
        yield (
            f"At a held-back speed the field beyond {FAR_WAKE_D:g} D is off by {far_error_percent:.1f}% of the inflow "
            "speed. Give fields at more speeds, above all where the thrust changes quickly."
        )
    curve_ms, first, last = thrust_curve(kind)[0], given.speed_ms[0], given.speed_ms[-1]
    if first > curve_ms[0] + 1 or last < curve_ms[-1] - 1:
        yield (
            f"The fields cover {first:g} to {last:g} m/s, and the turbine runs from {curve_ms[0]:g} to "
            f"{curve_ms[-1]:g} m/s. Outside them the nearest field is used, scaled by the turbine's thrust."
        )
    if (edge := given.deficit[:, :, -1].max()) > 0.01:
        yield (
            f"At the fields' edge, {given.radius_d[-1]:g} D from the centre line, the deficit is still "
            f"{100 * edge:.1f}%. Further out it is taken as zero, which understates the wake losses."
        )
    if given.distance_d[-1] < 10:
        yield f"The fields end {given.distance_d[-1]:g} D downwind. The far wake is extrapolated from there."
