"""Resampling a wake table onto the even axes that kernels read, averaged over each rotor that it can meet."""

from collections.abc import Mapping
from functools import lru_cache

import numpy as np

from optimizer.arrays import Floats
from optimizer.errors import InputError
from optimizer.lanes import padded
from optimizer.turbines.turbine_type import RatedCurve, TurbineType
from optimizer.wakes.farm import Tables
from optimizer.wakes.settings import WakeSettings
from optimizer.wakes.table import WakeTable

_FARTHEST_D = 400.0  # beyond it the last row holds, under a thousandth of the free speed
_ROOT_DISTANCES = np.linspace(0, np.sqrt(_FARTHEST_D), 161)
_OFFSETS = 48
_NEGLIGIBLE = 1e-6
_MOST_KEYS = 48
_NO_TABLES = Tables(np.zeros((0, 2, 2, 8)), np.zeros((0, 2)), np.zeros((0, 0), np.int64), 0.0, 1.0, 1, 1.0)


def wake_tables(types: Mapping[str, TurbineType], settings: WakeSettings, turbulence: float) -> Tables:
    if settings.model == "eddy_viscosity":
        from optimizer.wakes.eddy_viscosity import wakes_by_thrust

        sources = [wakes_by_thrust(turbulence, _FARTHEST_D)] * len(types)
    elif settings.model == "learned":
        keys_ms = _speed_keys(tuple(types.values()))
        sources = [_at_speeds(kind, keys_ms) for kind in _trained(types)]
    else:
        return _NO_TABLES
    over_disc, numbers = settings.rotor == "disc", dict[tuple[WakeTable, float], int]()
    table_of = np.zeros((len(types), len(types) + 1), np.int64)
    for row, (source, kind) in enumerate(zip(sources, types.values(), strict=True)):
        radii_d = [other.diameter_m / 2 / kind.diameter_m if over_disc else 0.0 for other in types.values()]
        table_of[row] = [numbers.setdefault((source, radius_d), len(numbers)) for radius_d in [*radii_d, 0.0]]
    deficits, reaches_d = zip(*(_resampled(*key) for key in numbers), strict=True)
    keys = sources[0].speed_ms
    first, step, root_step = float(keys[0]), float(keys[1] - keys[0]), float(_ROOT_DISTANCES[1])
    return Tables(np.array(deficits), np.array(reaches_d), table_of, first, step, len(keys) - 1, root_step)


def _trained(types: Mapping[str, TurbineType]) -> list[TurbineType]:
    for name, kind in types.items():
        if kind.learned_wake is None:
            raise InputError(f"turbine type `{name}` has no learned wake; train one first", place="wake.model")
    return list(types.values())


def thrust_curve(kind: TurbineType) -> tuple[Floats, Floats]:
    """Speeds and Ct, at the density nearest the standard."""
    if isinstance(kind.curves, RatedCurve):
        return np.array([kind.curves.cut_in_ms, kind.curves.cut_out_ms], float), np.full(2, kind.curves.ct)
    table = min(kind.curves, key=lambda table: abs(table.density_kg_m3 - 1.225))
    return table.speed_ms, table.ct


def _speed_keys(types: tuple[TurbineType, ...]) -> tuple[float, ...]:
    speeds_ms = np.concatenate([thrust_curve(kind)[0] for kind in types])
    first, last = np.floor(speeds_ms.min()), np.ceil(speeds_ms.max())
    step_ms = 0.5 * np.ceil(2 * (last - first) / (_MOST_KEYS - 1))
    return tuple(np.arange(first, last + step_ms - 1e-9, step_ms))


def linear_weights(nodes: Floats, wanted: Floats) -> Floats:
    """`[wanted, node]`, with the ends held."""
    position = np.interp(wanted, nodes, np.arange(len(nodes)))
    return np.maximum(1 - np.abs(position[..., np.newaxis] - np.arange(len(nodes))), 0)


@lru_cache(maxsize=16)
def _at_speeds(kind: TurbineType, keys_ms: tuple[float, ...]) -> WakeTable:
    """Outside its speeds a learned wake keeps the nearest one's shape, scaled by the turbine's thrust."""
    table, speed_ms = kind.learned_wake, np.array(keys_ms)
    assert table is not None
    nearest_ms = np.clip(speed_ms, table.speed_ms[0], table.speed_ms[-1])
    ct, nearest_ct = (np.interp(speeds, *thrust_curve(kind)) for speeds in (speed_ms, nearest_ms))
    scale = np.where(speed_ms == nearest_ms, 1.0, ct / np.maximum(nearest_ct, 0.01))
    deficit = np.einsum("ks,sdr->kdr", scale[:, np.newaxis] * linear_weights(table.speed_ms, speed_ms), table.deficit)
    return WakeTable(speed_ms, table.distance_d, table.radius_d, np.clip(deficit, 0, 1).astype(np.float32))


def _profile(table: WakeTable, distance_d: float) -> tuple[Floats, Floats]:
    """Radii and `deficit[key, radius]`. Past the table a wake is self-similar: it widens as s^⅓ and fades as s^−⅔."""
    position = float(np.interp(distance_d, table.distance_d, np.arange(len(table.distance_d))))
    nearer, farther = table.deficit[:, int(position)].astype(float), table.deficit[:, int(np.ceil(position))]
    stretch = np.cbrt(max(1.0, distance_d / table.distance_d[-1]))
    return table.radius_d * stretch, (nearer + position % 1 * (farther - nearer)) / stretch**2


def _reach_d(distance_d: Floats, profiles: list[tuple[Floats, Floats]]) -> tuple[float, float]:
    """The straight line over distance, lowest at 15 diameters, beyond which no deficit is left."""
    edges_d = np.array(
        [radii[np.flatnonzero(deficit.max(axis=0) > _NEGLIGIBLE)].max(initial=0.5) for radii, deficit in profiles]
    )
    slopes = np.linspace(0, 0.5, 101)
    starts_d = (1.03 * edges_d - slopes[:, np.newaxis] * distance_d).max(axis=1)
    best = np.argmin(starts_d + 15 * slopes)
    return float(starts_d[best]), float(slopes[best])


@lru_cache(maxsize=32)
def _resampled(table: WakeTable, rotor_radius_d: float) -> tuple[Floats, tuple[float, float]]:
    distance_d = _ROOT_DISTANCES**2
    profiles = [_profile(table, distance) for distance in distance_d]
    start_d, growth = _reach_d(distance_d, profiles)
    start_d += rotor_radius_d
    # Gauss–Legendre rings of equal angles over half the disc; the other half mirrors it.
    nodes, ring_weights = np.polynomial.legendre.leggauss(5)
    rings = rotor_radius_d * np.sqrt((nodes + 1) / 2)[:, np.newaxis] * np.exp(1j * np.pi * (np.arange(8) + 0.5) / 8)
    points_d, weights = (
        (rings.ravel(), np.repeat(ring_weights / 16, 8)) if rotor_radius_d else (np.zeros(1), np.ones(1))
    )
    keys = len(table.speed_ms)
    result = np.zeros((len(distance_d), _OFFSETS, padded(keys)))
    for row, (radii_d, deficit) in enumerate(profiles):
        offsets_d = np.linspace(0, start_d + growth * distance_d[row], _OFFSETS)[:-1]  # the last stays zero
        wanted_d = np.abs(offsets_d[:, np.newaxis] + points_d)
        position = np.interp(wanted_d, radii_d, np.arange(len(radii_d)), right=len(radii_d))
        by_radius, inner = np.pad(deficit.T, ((0, 2), (0, 0))), position.astype(np.int64)
        outer_weights = weights * (position - inner)
        result[row, :-1, :keys] = np.einsum("op,opk->ok", weights - outer_weights, by_radius[inner])
        result[row, :-1, :keys] += np.einsum("op,opk->ok", outer_weights, by_radius[inner + 1])
    return result, (start_d, growth)
