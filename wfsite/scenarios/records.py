"""A scenario and its turbines as the API gives them."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any, Literal, Self

from pydantic import Field

from optimizer.schema import Record
from optimizer.settings import Settings
from optimizer.wind.settings import WindSettings
from wfsite.accounts.session_api import RoleName
from wfsite.projects.placement import Placement
from wfsite.scenarios import models
from wfsite.scenarios.cases import warnings_of
from wfsite.scenarios.inputs import COPIED_FIELDS, SITE_DATA, Inputs
from wfsite.sites.zones import zone_rows

_TURBINE_COLUMNS = ("x", "y", "type", "hub_height", "fixed", "neighbour", "version")


class Turbine(Record):
    id: str = Field(description="Its name, unique in the scenario.")
    x: float
    y: float
    lon: float
    lat: float
    type: str = Field(description="A `name` in the scenario's `turbine_types`; empty while there are none.")
    hub_height: float | None = Field(description="m; null for the type's own.")
    fixed: bool = Field(description="A search may not move it.")
    neighbour: bool = Field(description="Another farm's: it casts wakes, and its yield is not counted.")
    version: int = Field(description="Send it back with an edit of this turbine.")


def turbine_records(scenario: models.Scenario, names: Iterable[str] | None = None) -> list[Turbine]:
    turbines = scenario.turbines.all() if names is None else scenario.turbines.filter(name__in=names)
    rows = list(turbines.values("name", *_TURBINE_COLUMNS))
    lons, lats = Placement.of(scenario.project).to_lon_lat([row["x"] for row in rows], [row["y"] for row in rows])
    return [
        Turbine.model_validate(row | {"id": row["name"], "lon": lon, "lat": lat})
        for row, lon, lat in zip(rows, lons.tolist(), lats.tolist(), strict=True)
    ]


class TypeInUse(Record):
    name: str
    turbine_type: int = Field(description="Its id in the catalogue.")
    diameter_m: float
    hub_height_m: float
    rated_kw: float
    has_learned_wake: bool


class ScenarioSummary(Record):
    id: int
    project: int
    name: str
    description: str
    locked: bool
    deleted: bool
    version: int = Field(description="Send it back with a `PATCH`. Editing turbines does not change it.")
    revision: int = Field(description="Rises with every edit, of turbines too.")
    fingerprint: str = Field(description="Changes exactly when the inputs of a calculation do.")
    turbine_count: int = Field(description="Without neighbours.")
    capacity_kw: float
    source_run: int | None = Field(description="The optimisation that made it.")
    created: datetime
    updated: datetime

    @classmethod
    def of(cls, row: models.Scenario, **more: Any) -> Self:
        ids = {"project": row.project_id, "source_run": row.source_run_id}
        return cls(
            **{name: getattr(row, name) for name in ScenarioSummary.model_fields if name not in ids}, **ids, **more
        )


class Scenario(ScenarioSummary):
    role: RoleName
    settings: Settings
    wind: WindSettings
    terrain: int | None
    climate: int | None
    flow: int | None = Field(description="An imported field, which takes the place of `flow_model`.")
    flow_model: Literal["linear", "flat"]
    roughness_m: float = Field(description="Wherever the terrain has no roughness map.")
    turbine_types: list[TypeInUse]
    turbines: list[Turbine]
    missing: list[Literal["turbine_type", "wind", "boundary", "turbines"]]
    warnings: list[str] = Field(description="From reading the files that it uses.")


def whole_scenario(row: models.Scenario, role: str) -> Scenario:
    sizes = ("diameter_m", "hub_height_m", "rated_kw", "has_learned_wake")
    types = [
        TypeInUse(**dict(zip(("name", "turbine_type", *sizes), values, strict=True)))
        for values in row.types.values_list("name", "turbine_type_id", *(f"turbine_type__{size}" for size in sizes))
    ]
    data = {name: getattr(row, f"{name}_id") for name in SITE_DATA}
    inputs = Inputs(types={kind.name: kind.turbine_type for kind in types}, warnings=row.warnings, **data)
    present = {
        "turbine_type": types,
        "wind": row.climate_id,
        "boundary": any(zone.use == "boundary" for zone in zone_rows(row.project)),
        "turbines": row.turbine_count,
    }
    return Scenario.of(
        row,
        **data,
        **{name: getattr(row, name) for name in COPIED_FIELDS} | {"warnings": warnings_of(inputs)},
        role=role,
        turbine_types=types,
        turbines=turbine_records(row),
        missing=[name for name, value in present.items() if not value],
    )
