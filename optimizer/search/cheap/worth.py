"""A turbine's free worth at any place, and the cubic that gives its loss from its combined deficit."""

import numpy as np
from scipy.sparse import csr_array

from optimizer.arrays import Floats, Singles
from optimizer.energy.farm_model import farm_model
from optimizer.layout import Layout
from optimizer.search.cheap.model import CUBE, DEEPEST_DEFICIT, GROSS, LINEAR, RATIO, SQUARE
from optimizer.search.cheap.sampling import sample_curves, sum_winds
from optimizer.search.objectives import Outline
from optimizer.wakes.farm import Farm

RATIOS = np.linspace(0, 4, 801)  # of the free speed to the climate's
FITTED_DEFICITS = np.array([0.02, 0.04, 0.07, 0.1, 0.14, 0.19, 0.25, 0.32, 0.45, DEEPEST_DEFICIT])


def worth_at(farm: Farm, turbine: int, speed_ms: Floats, outline: Outline) -> Floats:
    """What the outline weights: the power at these speeds, or the speeds themselves."""
    if outline.of_speed:
        return speed_ms
    return sample_curves(farm, turbine, speed_ms.ravel(), False).reshape(speed_ms.shape)


class Worth:
    def __init__(self, outline: Outline, mix: Floats, probes: Layout, typical_ms: list[float], uniform: bool) -> None:
        """`mix[group, direction]` sums the outline's directions; `probes` has one turbine of each kind."""
        self._outline, self._engine, self._mix = outline, farm_model(outline.case), csr_array(mix)
        self._farm = self._engine.farm(probes)
        self._ratios = [RATIOS] * len(probes)
        if uniform:
            ratios = self._engine.speed_ratio(probes.x, probes.y, probes.hub_height_m, 0.0)[0]
            self._ratios = [np.array([ratio, ratio + 1]) for ratio in ratios]
        self._terms = [self._fitted(kind, speed_ms)[np.newaxis] for kind, speed_ms in enumerate(typical_ms)]
        if self._engine.wind.local is None:  # one climate for all, so the speeds are summed once
            weight = outline.weight(probes)[:, 0]
            summed = (np.tensordot(weight, terms[0], (1, 1))[:, :, np.newaxis] for terms in self._terms)
            self._terms = [np.ascontiguousarray(terms) for terms in summed]

    def _fitted(self, kind: int, typical_ms: float) -> Floats:
        """[speed ratio, speed, (free worth, three coefficients)]. A deficit scales with its wake's strength."""
        free_ms = np.outer(self._ratios[kind], self._outline.speed_ms)
        tenths, which = np.unique(np.ceil(10 * free_ms - 1e-6), return_inverse=True)
        strength = sample_curves(self._farm, kind, np.append(tenths / 10, typical_ms), True)
        strength = (strength[which] / max(strength[-1], 1e-12)).reshape(*free_ms.shape, 1)
        waked_ms = free_ms[..., np.newaxis] * np.maximum(1 - strength * FITTED_DEFICITS, 0)
        free = worth_at(self._farm, kind, free_ms, self._outline)[..., np.newaxis]
        losses = free - worth_at(self._farm, kind, waked_ms, self._outline)
        care = 1 / (FITTED_DEFICITS + 0.05) ** 1.5
        fit = np.linalg.pinv(FITTED_DEFICITS[:, np.newaxis] ** [1, 2, 3] * care[:, np.newaxis]) * care
        return np.concatenate([free, losses @ fit.T], axis=2)

    def at(self, places: Layout, kind: int) -> Singles:
        """The site's values at each place, as `CheapModel.site` holds them."""
        outline, ratios, turbines = self._outline, self._ratios[kind], self._engine.assembly.turbines(places)
        ratio = self._engine.speed_ratio(places.x, places.y, places.hub_height_m, outline.direction_deg)
        denser = 1.0 if outline.of_speed else turbines["speed_scale"] / self._farm.turbines["speed_scale"][kind]
        level = np.clip((ratio * denser - ratios[0]) / (ratios[1] - ratios[0]), 0, len(ratios) - 1)
        weight = np.array(outline.weight(places), order="C") if self._engine.wind.local else np.ones((len(ratio), 1, 1))
        sums = np.zeros((*ratio.shape, 4))
        sum_winds(weight, self._terms[kind], level, sums)

        values = np.empty((len(places), self._mix.shape[0], 5), np.float32)
        by_group = (self._mix @ sums.reshape(len(ratio), -1)).reshape(-1, len(places), 4)
        values[:, :, [GROSS, LINEAR, SQUARE, CUBE]] = by_group.transpose(1, 0, 2)
        values[:, :, RATIO] = np.maximum((self._mix @ ratio).T / np.maximum(self._mix.sum(axis=1), 1e-12), 0.01)
        level_m = turbines["z" if outline.case.settings.wake.path == "straight" else "hub_height_m"]
        return np.column_stack([values.reshape(len(places), -1), level_m.astype(np.float32)])
