"""The keys of a case file."""

from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import ConfigDict, Field, field_validator, model_validator

from optimizer.formats.reading import Kind, ReadOptions
from optimizer.layout import MAX_COORDINATE_M
from optimizer.schema import Strict
from optimizer.settings import Settings
from optimizer.terrain.terrain import DEFAULT_ROUGHNESS_M
from optimizer.wind.settings import WindSettings

FORMAT_VERSION = 1
RATED_KEYS = ("rated_kw", "cut_in", "rated_speed", "cut_out")
Metres = Annotated[float, Field(gt=-MAX_COORDINATE_M, lt=MAX_COORDINATE_M)]
_TABLE_OPTIONS = ("decimal", "sheet", "columns")


class FileSection(ReadOptions):
    """A section that names a file, or else gives the same thing in one of its `forms`."""

    model_config = ConfigDict(coerce_numbers_to_str=True)
    forms: ClassVar[tuple[str, ...]] = ("file",)
    takes: ClassVar[tuple[str, ...]] = ()  # the reading options that mean something here
    optional: ClassVar[bool] = False

    file: str | None = Field(None, min_length=1)

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        stray = self.model_fields_set & set(ReadOptions.model_fields) - {"encoding", "entry", *self.takes}
        if stray:
            raise ValueError(f"unknown key `{min(stray)}` for this section")
        given = [form for form in self.forms if getattr(self, form) is not None]
        if len(given) > 1:
            raise ValueError(f"give `{given[0]}` or `{given[1]}`, not both")
        if not given and not self.optional:
            raise ValueError(f"{' or '.join(f'`{form}`' for form in self.forms)} is missing")
        return self

    def options(self, kind: Kind) -> ReadOptions:
        given = self.model_fields_set & set(ReadOptions.model_fields)
        return ReadOptions(kind=kind, **{key: getattr(self, key) for key in given})


class NamedFile(Strict):
    file: str = Field(min_length=1)


class TurbineSection(FileSection):
    forms = ("file", "catalog", "rated_kw")
    takes = (*_TABLE_OPTIONS, "speed_unit", "power_unit", "diameter", "hub_height", "ct")

    catalog: str | None = None
    rated_kw: float | None = None
    cut_in: float | None = None
    rated_speed: float | None = None
    cut_out: float | None = None
    learned_wake: NamedFile | None = None

    @model_validator(mode="after")
    def _whole_rating(self) -> Self:
        if self.rated_kw is None:
            if stray := [key for key in RATED_KEYS if getattr(self, key) is not None]:
                raise ValueError(f"`{stray[0]}` goes with `rated_kw`; a file or the catalogue brings its own curves")
        elif missing := [key for key in (*RATED_KEYS, "ct", "diameter", "hub_height") if getattr(self, key) is None]:
            raise ValueError(f"`{missing[0]}` is missing")
        return self


class TurbineEntry(Strict):
    model_config = ConfigDict(coerce_numbers_to_str=True)

    id: str | None = None
    x: Metres
    y: Metres
    type: str | None = None
    hub_height: float | None = Field(None, gt=0, le=1000)
    fixed: bool = False
    neighbour: bool = False


class LayoutSection(FileSection):
    forms = ("file", "turbines")
    takes = (*_TABLE_OPTIONS, "crs", "axis_order", "features")

    turbines: list[TurbineEntry] | None = None


class WindSection(FileSection, WindSettings):
    takes = (*_TABLE_OPTIONS, "crs", "height", "speed_unit", "date_order")
    optional = True


class TerrainSection(FileSection):
    takes = ("crs", "elevation_unit", "zeros")
    optional = True

    roughness: float = Field(DEFAULT_ROUGHNESS_M, ge=0, le=5)
    resolution: float | None = Field(None, gt=0)
    roughness_file: str | None = None


class FlowSection(FileSection):
    forms = ("model", "file")
    takes = (*_TABLE_OPTIONS, "crs")

    model: Literal["flat", "linear"] | None = None


class Circle(Strict):
    x: Metres
    y: Metres
    radius: float = Field(gt=0, lt=MAX_COORDINATE_M)


class ZoneSection(FileSection):
    forms = ("file", "polygons", "circle", "wkt")
    takes = ("crs", "features")

    polygons: list[Annotated[list[tuple[Metres, Metres]], Field(min_length=3)]] | None = Field(None, min_length=1)
    circle: Circle | None = None
    wkt: str | None = None
    setback: float = Field(0, ge=0, le=100_000)
    name: str = ""


class CaseSections(Settings):
    model_config = ConfigDict(coerce_numbers_to_str=True)

    format: int = FORMAT_VERSION
    name: str = ""
    crs: str | None = None
    turbine_types: dict[str, TurbineSection] = Field(default_factory=dict)
    layout: LayoutSection | None = None
    wind: WindSection = Field(default_factory=WindSection)
    terrain: TerrainSection = Field(default_factory=TerrainSection)
    flow: FlowSection | None = None
    boundary: ZoneSection | list[ZoneSection] = Field(default_factory=list)
    exclusions: ZoneSection | list[ZoneSection] = Field(default_factory=list)

    @model_validator(mode="before")
    @classmethod
    def _without_empty_sections(cls, data: Any) -> Any:
        """A key whose lines are all commented out has no value, and counts as left out."""
        if not isinstance(data, Mapping):
            return data
        return {key: value for key, value in data.items() if value is not None or key not in cls.model_fields}

    @field_validator("format")
    @classmethod
    def _known_format(cls, version: int) -> int:
        if version != FORMAT_VERSION:
            raise ValueError(f"this version of Windrow reads format {FORMAT_VERSION}, not {version}")
        return version

    def settings(self) -> Settings:
        return Settings(**{key: getattr(self, key) for key in self.model_fields_set if key in Settings.model_fields})
