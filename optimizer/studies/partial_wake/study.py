"""Partial wakes in one wind, and each turbine's exposure to them over a year."""

import numpy as np

from optimizer.arrays import Bools, Floats
from optimizer.case import Case
from optimizer.energy.farm_model import farm_model
from optimizer.monitor import SILENT, Monitor
from optimizer.studies.compass import HOURS_PER_YEAR, go_on, north_of, require_own_turbines, typical_speed_ms
from optimizer.studies.partial_wake.overlap import CLEAR, FULL, PARTIAL, Crossings, covers, deficits, imbalances
from optimizer.studies.partial_wake.records import (
    Cut,
    PairCover,
    PartialWakeOptions,
    PartialWakes,
    Rotor,
    RotorsInWind,
    RotorState,
    TurbineExposure,
)

STATE_NAMES: dict[int, RotorState] = {CLEAR: "clear", PARTIAL: "partial", FULL: "full"}
MAX_LISTED_PAIRS = 10_000


class _Wind:
    """The wakes from one direction, at several speeds. Arrays are `[speed, turbine]`."""

    def __init__(self, case: Case, direction_deg: float, speed_ms: Floats) -> None:
        model = farm_model(case)
        # At the hub alone, the engine skips a wake that only grazes the rotor; its circle still covers part of it.
        pairs = farm_model(case.with_wake(rotor="disc")).pairs(case.layout, direction_deg)
        flow = model.solve(case.layout, np.array([direction_deg], float), speed_ms)
        self.crossings = Crossings(
            source=pairs.source,
            target=pairs.target,
            distance_m=pairs.distance_m,
            right_m=pairs.lateral_m,
            up_m=-pairs.vertical_m,
            rotor_radius_m=case.diameters_m(case.layout) / 2,
        )
        self.free_ms: Floats = flow.free_speed_ms[0].T.copy()
        self.thrust_speed_ms: Floats = (
            flow.speed_ms[0].T.copy() if case.settings.wake.thrust_at == "waked" else self.free_ms
        )
        self.running: Bools = flow.power_kw[0].T > 0


class PartialWakeStudy:
    def __init__(self, case: Case) -> None:
        require_own_turbines(case)
        self.case, self.model = case, farm_model(case)
        self._farm = self.model.farm(case.layout)
        self._at_points = farm_model(case.with_wake(rotor="centre")).farm(case.layout)
        self._squared = case.settings.wake.superposition == "squared"

    def rotors(self, direction_deg: float, speed_ms: float) -> RotorsInWind:
        """Every rotor, the neighbours' too, with the wakes that cut it."""
        layout, wind = self.case.layout, _Wind(self.case, direction_deg, np.array([speed_ms], float))
        crossings = wind.crossings
        covered, radius_m, state = covers(self._farm, crossings, wind.thrust_speed_ms[0])
        deficit = deficits(self._farm, crossings, wind.thrust_speed_ms[0])
        cuts: list[list[Cut]] = [[] for _ in layout.ids]
        for pair in sorted(np.flatnonzero(covered), key=lambda pair: crossings.distance_m[pair]):
            cuts[crossings.target[pair]].append(
                Cut(
                    source=layout.ids[crossings.source[pair]],
                    covered=covered[pair],
                    right_m=crossings.right_m[pair],
                    up_m=crossings.up_m[pair],
                    radius_m=radius_m[pair],
                    distance_m=crossings.distance_m[pair],
                    deficit=deficit[pair],
                )
            )
        imbalance, hub_height_m = self._imbalances(wind, 0), self.case.hub_heights_m(layout)
        rotors = [
            Rotor(
                id=name,
                state=STATE_NAMES[state[i]],
                running=bool(wind.running[0, i]),
                radius_m=crossings.rotor_radius_m[i],
                hub_height_m=hub_height_m[i],
                imbalance=imbalance[i],
                cuts=cuts[i],
            )
            for i, name in enumerate(layout.ids)
        ]
        grid_deg = float(self.model.grid_direction_deg(direction_deg))
        return RotorsInWind(direction=direction_deg, grid_direction=grid_deg, speed=speed_ms, rotors=rotors)

    def exposures(self, monitor: Monitor = SILENT) -> list[TurbineExposure]:
        """Over the same directions and speeds as the yield."""
        layout, bins = self.case.layout, self.model.bins
        probability = self.model.probability(layout)
        running, partial, imbalance, worst, worst_deg = np.zeros((5, len(layout)))
        for d, direction_deg in enumerate(bins.direction_deg):
            go_on(monitor, 0.9 * d / len(bins.direction_deg), "Exposure by turbine")
            wind = _Wind(self.case, direction_deg, bins.speed_ms)
            weights = probability[d].T * wind.running
            for s in np.flatnonzero(weights.any(axis=1)).tolist():
                state = covers(self._farm, wind.crossings, wind.thrust_speed_ms[s])[2]
                uneven = self._imbalances(wind, s) * (weights[s] > 0)
                running += weights[s]
                partial += weights[s] * (state == PARTIAL)
                imbalance += weights[s] * uneven
                worst_deg[uneven > worst] = direction_deg
                np.maximum(worst, uneven, out=worst)
        running[running == 0] = 1
        return [
            TurbineExposure(
                id=layout.ids[i],
                exposure=partial[i] / running[i],
                partial_hours=partial[i] * HOURS_PER_YEAR,
                mean_imbalance=imbalance[i] / running[i],
                max_imbalance=worst[i],
                max_imbalance_direction=worst_deg[i],
            )
            for i in np.flatnonzero(~layout.neighbour)
        ]

    def pair_covers(self, speed_ms: float, reach_m: float, monitor: Monitor = SILENT) -> list[PairCover]:
        """The covered fraction at each whole degree, for the pairs that stand within `reach_m` of each other."""
        layout = self.case.layout
        found: dict[tuple[int, int], dict[int, float]] = {}
        for direction_deg in range(360):
            go_on(monitor, 0.9 + 0.1 * direction_deg / 360, "Covered fractions")
            wind = _Wind(self.case, float(direction_deg), np.array([speed_ms], float))
            source, target = wind.crossings.source, wind.crossings.target
            covered = covers(self._farm, wind.crossings, wind.thrust_speed_ms[0])[0]
            apart_m = np.hypot(layout.x[source] - layout.x[target], layout.y[source] - layout.y[target])
            kept = (covered > 0) & (apart_m <= reach_m) & ~layout.neighbour[target]
            for j, i, share in zip(source[kept].tolist(), target[kept].tolist(), covered[kept].tolist(), strict=True):
                found.setdefault((j, i), {})[direction_deg] = round(share, 4)
        return [
            PairCover(
                source=layout.ids[j], target=layout.ids[i], directions=list(shares), covered=list(shares.values())
            )
            for (j, i), shares in sorted(found.items())
        ]

    def _imbalances(self, wind: _Wind, s: int) -> Floats:
        return imbalances(self._at_points, wind.crossings, wind.thrust_speed_ms[s], wind.free_ms[s], self._squared)


def partial_wakes_of(case: Case, options: PartialWakeOptions, monitor: Monitor = SILENT) -> PartialWakes:
    study = PartialWakeStudy(case)
    speed_ms = options.speed or typical_speed_ms(study.model.bins, study.model.running_speeds_ms(case.layout))
    turbines, reach_m = study.exposures(monitor), _listed_reach_m(case)
    warnings = list(case.warnings)
    if np.isfinite(reach_m):
        warnings.append(
            f"Covered fractions are listed for pairs up to {reach_m:,.0f} m apart. Exposure and imbalance count all."
        )
    return PartialWakes(
        north=north_of(case),
        speed=speed_ms,
        exposure=float(np.mean([turbine.exposure for turbine in turbines])),
        mean_imbalance=float(np.mean([turbine.mean_imbalance for turbine in turbines])),
        turbines=turbines,
        pairs=study.pair_covers(speed_ms, reach_m, monitor),
        case=None if options.direction is None else study.rotors(options.direction, speed_ms),
        warnings=warnings,
    )


def _listed_reach_m(case: Case) -> float:
    """Every pair overlaps in some direction, so a large farm lists only its nearest."""
    x, y, count = case.layout.x, case.layout.y, len(case.layout)
    if count * (count - 1) <= MAX_LISTED_PAIRS:
        return np.inf
    apart_m = np.hypot(x[:, None] - x, y[:, None] - y).ravel()
    return float(np.partition(apart_m, MAX_LISTED_PAIRS + count - 1)[MAX_LISTED_PAIRS + count - 1])
