"""Every input of a calculation."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np

from optimizer.arrays import Floats
from optimizer.errors import InputError
from optimizer.layout import Layout
from optimizer.settings import Settings
from optimizer.terrain.flow_field import FlowField
from optimizer.terrain.terrain import Terrain
from optimizer.turbines.turbine_type import TurbineType
from optimizer.wind.climates import Climate
from optimizer.wind.settings import WindSettings
from optimizer.zones import Zone


@dataclass(frozen=True, eq=False)
class Case:
    """Immutable, with all positions in metres of `crs`. A calculation needs only the parts that it uses."""

    name: str = ""
    crs: str | None = None
    turbine_types: Mapping[str, TurbineType] = field(default_factory=dict)
    layout: Layout = field(default_factory=lambda: Layout.of([], []))
    climate: Climate | None = None
    wind: WindSettings = field(default_factory=WindSettings)
    terrain: Terrain = field(default_factory=Terrain)
    flow: Literal["flat", "linear"] | FlowField = "linear"  # a field is imported, or a stored run of the linear model
    boundaries: tuple[Zone, ...] = ()  # parcels; a turbine may stand in any of them
    exclusions: tuple[Zone, ...] = ()
    settings: Settings = field(default_factory=Settings)
    warnings: tuple[str, ...] = ()  # from reading the inputs; every result repeats them

    def __post_init__(self) -> None:
        if self.turbine_types:
            self.types_of(self.layout)
        if self.wind.north == "geographic" and self.crs is None:
            raise InputError("`geographic` needs a `crs`; without one, use `grid`", place="wind.north")

    def with_layout(self, layout: Layout) -> "Case":
        return replace(self, layout=layout)

    def with_settings(self, **changes: Any) -> "Case":
        return replace(self, settings=self.settings.changed(**changes))

    def with_wake(self, **changes: Any) -> "Case":
        return self.with_settings(wake=self.settings.wake.changed(**changes))

    def type_name(self, name: str) -> str:
        """The key in `turbine_types` that a layout's `name` stands for."""
        if name in self.turbine_types:
            return name
        if not self.turbine_types:
            raise InputError("there is no turbine type yet", place="turbine_types")
        if not name and len(self.turbine_types) == 1:
            return next(iter(self.turbine_types))
        fault = f"unknown turbine type `{name}`" if name else "a turbine has no `type`"
        raise InputError(f"{fault}; the types are {', '.join(self.turbine_types)}", place="layout")

    def types_of(self, layout: Layout) -> list[TurbineType]:
        by_name = {name: self.turbine_types[self.type_name(name)] for name in set(layout.types)}
        return [by_name[name] for name in layout.types]

    def diameters_m(self, layout: Layout) -> Floats:
        return np.array([kind.diameter_m for kind in self.types_of(layout)], float)

    def hub_heights_m(self, layout: Layout) -> Floats:
        of_type = np.array([kind.hub_height_m for kind in self.types_of(layout)], float)
        return np.where(np.isnan(layout.hub_height_m), of_type, layout.hub_height_m)
