"""Turning a case and a layout into the arrays that kernels read."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from optimizer.arrays import Floats
from optimizer.case import Case
from optimizer.errors import InputError
from optimizer.grid import Grid
from optimizer.layout import Layout
from optimizer.terrain.wake_paths import wake_paths
from optimizer.turbines.curves import CurveSet
from optimizer.turbines.turbine_type import MAX_CT, STANDARD_DENSITY_KG_M3
from optimizer.wakes.farm import BASTANKHAH, EDDY_VISCOSITY, ISHIHARA, JENSEN, LEARNED, NONE, TURBINE, Farm, Paths, Wake
from optimizer.wakes.reach import find_cutoff_radii, set_reach
from optimizer.wakes.tabulation import wake_tables
from optimizer.wind.air import standard_density_kg_m3

_MODELS = {
    "none": NONE,
    "bastankhah": BASTANKHAH,
    "ishihara": ISHIHARA,
    "jensen": JENSEN,
    "eddy_viscosity": EDDY_VISCOSITY,
    "learned": LEARNED,
}
_CUTOFF_KEYS = 201
_FASTEST_KEY_MS = 50.0


class FarmAssembly:
    def __init__(self, case: Case) -> None:
        if not case.turbine_types:
            raise InputError("there is no turbine type yet", place="turbine_types")
        self._case, settings = case, case.settings.wake
        self.types = list(case.turbine_types.values())
        self._kind_of = {name: kind for kind, name in enumerate(case.turbine_types)}
        self.curves = CurveSet(self.types)
        self._by_kind = self._type_records()
        model = _MODELS[settings.model]
        self._wake = Wake(
            model=model,
            over_disc=settings.rotor == "disc",
            squared=settings.superposition == "squared",
            thrust_when_free=settings.thrust_at == "free",
            expanded=settings.initial_radius == "expanded",
            initial_width_d=float(settings.initial_width or 0),
            turbulence=float(case.wind.turbulence),
            cutoff_d=np.zeros((len(self.types), 0)),
            cutoff_key_step=(_FASTEST_KEY_MS if model == LEARNED else MAX_CT) / (_CUTOFF_KEYS - 1),
            tables=wake_tables(case.turbine_types, settings, case.wind.turbulence),
        )
        if settings.cutoff:
            radii_d = np.zeros((len(self.types), _CUTOFF_KEYS))
            set_reach(self._wake, self._by_kind, False)
            find_cutoff_radii(self._wake, self._by_kind, float(settings.cutoff), radii_d)
            self._wake = self._wake._replace(cutoff_d=radii_d)
        self._traced = None if model == NONE else wake_paths(case)
        self._straight = self._straight_paths()

    def farm(self, layout: Layout) -> Farm:
        turbines = self.turbines(layout)
        return Farm(turbines, self.curves.compiled, self._wake, self.paths(turbines))

    def paths(self, turbines: NDArray[Any]) -> Paths:
        if not (self._traced and len(turbines)):
            return self._straight
        offsets = self._traced.offsets(turbines["x"], turbines["y"], turbines["hub_height_m"])
        return self._straight._replace(offsets=np.ascontiguousarray(offsets, float))

    def turbines(self, layout: Layout) -> NDArray[Any]:
        kinds = {name: self._kind_of[self._case.type_name(name)] for name in set(layout.types)}
        turbines = self._by_kind.take(np.fromiter(map(kinds.__getitem__, layout.types), np.intp, len(layout)))
        if not (usual := np.isnan(layout.hub_height_m)).all():
            turbines["hub_height_m"] = np.where(usual, turbines["hub_height_m"], layout.hub_height_m)
            turbines["growth"] = self._growth(turbines["hub_height_m"])
        self.move(turbines, layout.x, layout.y)
        set_reach(self._wake, turbines, self._case.settings.wake.cutoff == 0)
        return turbines

    def move(self, turbines: NDArray[Any], x: Floats, y: Floats) -> None:
        """Renew all that depends on the turbines' positions."""
        self.place(turbines, x, y)
        if self._case.settings.air_density == "auto":
            self.curves.set_density(turbines, standard_density_kg_m3(turbines["z"]))

    def place(self, turbines: NDArray[Any], x: Floats, y: Floats) -> None:
        elevation = self._case.terrain.elevation
        turbines["x"], turbines["y"] = x, y
        turbines["z"] = turbines["hub_height_m"] + (elevation.at(x, y) if elevation else 0.0)

    def _type_records(self) -> NDArray[Any]:
        records = np.zeros(len(self.types), TURBINE)
        records["kind"] = np.arange(len(self.types))
        records["diameter_m"] = [kind.diameter_m for kind in self.types]
        records["hub_height_m"] = [kind.hub_height_m for kind in self.types]
        records["growth"] = self._growth(records["hub_height_m"])
        self.curves.describe(records)
        density = self._case.settings.air_density
        self.curves.set_density(
            records, np.full(len(records), STANDARD_DENSITY_KG_M3 if density == "auto" else density)
        )
        return records

    def _growth(self, hub_height_m: Floats) -> Floats | float:
        settings, roughness_m = self._case.settings.wake, self._case.terrain.roughness_m
        if settings.k is not None:
            return settings.k
        if settings.model != "jensen":
            return 0.38 * self._case.wind.turbulence + 0.004
        if (hub_height_m <= roughness_m).any():
            raise InputError(f"a hub is no higher than the roughness length of {roughness_m:g} m", place="wake.k")
        return 0.5 / np.log(hub_height_m / roughness_m)

    def _straight_paths(self) -> Paths:
        elevation = self._case.terrain.elevation
        grid, ground_m = (elevation.grid, elevation.values) if elevation else (Grid(0, 0, 1, 1, 1, 1), np.zeros((1, 1)))
        first_deg, step_m = (self._traced.direction_deg[0], self._traced.step_m) if self._traced else (0, 1)
        return Paths(
            np.zeros((0, 0, 2, 4)),
            float(first_deg),
            float(step_m),
            np.require(ground_m, np.float32, ["C", "W", "A"]),
            *map(float, (grid.x0, grid.y0, grid.dx, grid.dy)),
        )
