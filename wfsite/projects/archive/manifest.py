"""The table of contents of a project's zip. Ids are the exporting server's, and mean something only within it.

Beside it lie `uploads/ID`, as they were given, and `terrain/ID`, `climate/ID`, `flow/ID` and `turbine_type/ID` in the
optimizer's stored form.
"""

from typing import Annotated, Any, Literal

from pydantic import AwareDatetime, BaseModel, ConfigDict, Field

from wfsite.api.bodies import Id
from wfsite.limits import MAX_NAME_LENGTH, MAX_SCENARIOS
from wfsite.projects.history import ChangeKind
from wfsite.scenarios.inputs import Inputs, TurbineRow
from wfsite.sites.zones import ZoneRow

MANIFEST = "windrow-project.json"
FORMAT = 1

ShortText = Annotated[str, Field(max_length=MAX_NAME_LENGTH)]
Username = Annotated[str, Field(max_length=150)]


class Entry(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False, from_attributes=True)


class UploadEntry(Entry):
    id: Id
    name: ShortText


class DataEntry(UploadEntry):
    upload_id: Id | None
    facts: dict[str, Any]
    warnings: list[str]
    wind: dict[str, Any] = Field(default_factory=dict)  # of a climate
    credit: str = ""  # of a turbine type


class CommentEntry(Entry):
    username: Username
    text: str
    x: float | None
    y: float | None
    resolved: bool
    created: AwareDatetime


class RunEntry(Entry):
    id: Id
    kind: str
    status: Literal["done", "cancelled"]
    username: Username
    options: dict[str, Any]
    inputs: Inputs
    result: dict[str, Any]
    stale: bool
    result_scenario_id: Id | None
    product_version: Annotated[str, Field(max_length=40)]
    created: AwareDatetime
    started: AwareDatetime | None
    finished: AwareDatetime | None


class ScenarioEntry(Entry):
    id: Id
    description: str
    locked: bool
    inputs: Inputs
    comments: list[CommentEntry]
    runs: list[RunEntry]


class LayoutEntry(Entry):
    types: dict[str, Id]
    turbines: list[TurbineRow]


class ChangeEntry(Entry):
    kind: ChangeKind
    scenario_id: Id | None
    summary: str
    username: Username
    created: AwareDatetime
    restorable: bool
    layout: LayoutEntry | None


class Manifest(Entry):
    format: int
    product_version: str
    name: ShortText
    description: str
    crs: str | None
    origin_x: float | None
    origin_y: float | None
    zones: list[ZoneRow]
    uploads: list[UploadEntry]
    data: dict[Literal["terrain", "climate", "flow", "turbine_type"], list[DataEntry]]
    scenarios: list[ScenarioEntry] = Field(max_length=MAX_SCENARIOS)
    history: list[ChangeEntry]
