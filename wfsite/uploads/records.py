"""What an import is told, and what a preview and an import answer."""

from typing import Any, Literal

from pydantic import Field

from optimizer.formats.reading import Kind, ReadOptions
from optimizer.schema import Record, Strict
from wfsite.api.bodies import Id, Name
from wfsite.limits import MAX_ZONES

FeatureRole = Literal["boundary", "exclusion", "skip"]


class ImportOptions(Strict):
    scenario: Id | None = Field(None, description="The scenario that is to use the file. A layout needs one.")
    read: ReadOptions = Field(default_factory=ReadOptions, description="The keys that settle how a file is read.")
    name: Name | None = Field(None, description="Of the terrain, wind, flow or turbine type. By default the file's.")
    local: bool = Field(False, description="Positions with no CRS are metres with no place on Earth.")
    roles: list[FeatureRole] | None = Field(None, max_length=MAX_ZONES, description="Zones: one for each feature.")
    setback_m: float = Field(0, ge=0, le=1e5, description="Zones: how far turbines keep from the exclusions.")
    boundary_setback_m: float = Field(0, ge=0, le=1e5, description="Zones: how far turbines keep inside the boundary.")
    resolution_m: float | None = Field(None, ge=0.1, le=1e4, description="Terrain: cell size. By default the file's.")
    crop: bool = Field(True, description="Terrain: keep only the site and 4 km around it.")
    neighbours: bool = Field(False, description="Layout: add it as another farm's, instead of replacing the turbines.")


class UploadRunOptions(ImportOptions):
    upload: Id


class UploadQuestion(Record):
    key: str = Field(description="The option that settles it: of `read`, or of the import itself.")
    cause: str
    choices: list[str]


class UploadFeature(Record):
    name: str
    shape: Literal["point", "line", "area"]
    area_km2: float
    role: FeatureRole = Field(description="As given in `roles`, or else as proposed.")


class UploadSketch(Record):
    """A rough picture of the file beside the site, in metres."""

    bounds: list[float] = Field(description="West, south, east and north edges of the file, as it will be stored.")
    site_bounds: list[float] | None = None
    relief_png: str | None = Field(None, description="A data URL that fills `bounds`.")
    points: list[list[float]] = Field(default_factory=list)
    outlines: list[list[list[list[float]]]] = Field(default_factory=list, description="Each feature's rings or lines.")


class UploadPreview(Record):
    """Nothing is stored. The same options can be imported once there are no `questions` and no `problem`."""

    kind: Kind | None = None
    format: str = ""
    facts: dict[str, Any] = Field(default_factory=dict, description="As `windrow inspect` gives them.")
    read: ReadOptions = Field(description="As given, and as proposed where they were not.")
    choices: dict[str, list[str]] = Field(default_factory=dict, description="What else a key of `read` can be.")
    questions: list[UploadQuestion] = Field(default_factory=list)
    problem: str | None = Field(None, description="Why the file cannot be imported like this.")
    warnings: list[str] = Field(default_factory=list)
    has_positions: bool = False
    file_crs: str | None = Field(None, description="The name of the CRS that the file is read in.")
    site_crs: str | None = Field(None, description="The name of the CRS that the project will have.")
    features: list[UploadFeature] = Field(default_factory=list)
    sketch: UploadSketch | None = None


class UploadImport(Record):
    kind: Kind
    ids: list[int] = Field(description="Of the new terrain, climate, flow, turbine type or zones.")
    project: int | None = Field(description="A plant makes a project of its own, unless this one is still empty.")
    scenario: int | None
    summary: str
    warnings: list[str]
