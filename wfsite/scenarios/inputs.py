"""All that a scenario feeds into a calculation, as plain data that a run can keep."""

import math
from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple, Self

from optimizer.layout import Layout
from optimizer.terrain.terrain import DEFAULT_ROUGHNESS_M
from wfsite.scenarios.models import Scenario
from wfsite.sites.zones import ZoneRow, zone_rows

COPIED_FIELDS = ("settings", "wind", "flow_model", "roughness_m", "warnings")
SITE_DATA = ("terrain", "climate", "flow")


class TurbineRow(NamedTuple):
    name: str
    x: float
    y: float
    type: str = ""
    hub_height: float | None = None
    fixed: bool = False
    neighbour: bool = False


@dataclass(frozen=True)
class Inputs:
    """Terrain, climate, flow and turbine types never change, so their ids stand for them."""

    name: str = ""
    crs: str | None = None
    types: dict[str, int] = field(default_factory=dict)
    turbines: list[TurbineRow] = field(default_factory=list)
    zones: tuple[ZoneRow, ...] = ()
    terrain: int | None = None
    climate: int | None = None
    flow: int | None = None
    flow_model: str = "linear"
    roughness_m: float = DEFAULT_ROUGHNESS_M
    wind: dict[str, Any] = field(default_factory=dict)
    settings: dict[str, Any] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    def as_json(self) -> dict[str, Any]:
        return {each.name: getattr(self, each.name) for each in fields(self)}

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Self:
        rows: dict[str, Any] = {
            "turbines": [TurbineRow(*row) for row in data["turbines"]],
            "zones": tuple(ZoneRow(*row) for row in data["zones"]),
        }
        return cls(**(data | rows))


def inputs_of(scenario: Scenario) -> Inputs:
    return Inputs(
        name=scenario.name,
        crs=scenario.project.crs,
        types=types_of(scenario),
        turbines=[TurbineRow(*row) for row in scenario.turbines.values_list(*TurbineRow._fields)],
        zones=zone_rows(scenario.project),
        **{name: getattr(scenario, f"{name}_id") for name in SITE_DATA},
        **{name: getattr(scenario, name) for name in COPIED_FIELDS},
    )


def types_of(scenario: Scenario) -> dict[str, int]:
    return dict(scenario.types.values_list("name", "turbine_type_id"))


def rows_of(layout: Layout) -> list[TurbineRow]:
    heights_m = [None if math.isnan(height) else height for height in layout.hub_height_m.tolist()]
    columns = (layout.x.tolist(), layout.y.tolist(), layout.types, heights_m)
    flags = (layout.fixed.tolist(), layout.neighbour.tolist())
    return [TurbineRow(*row) for row in zip(layout.ids, *columns, *flags, strict=True)]


def layout_of(rows: list[TurbineRow]) -> Layout:
    ids, x, y, types, heights_m, fixed, neighbour = zip(*rows, strict=True) if rows else [()] * 7
    # NumPy turns a height of None into the NaN that stands for the type's own.
    return Layout.of(x, y, ids=ids, types=types, hub_height_m=heights_m, fixed=fixed, neighbour=neighbour)
