"""What every reader takes and gives."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from pydantic import Field

from optimizer.errors import AmbiguousInputError
from optimizer.schema import Strict

if TYPE_CHECKING:
    from optimizer.formats.source import Source

Kind = Literal["turbine", "wind", "terrain", "flow", "zones", "layout", "plant"]


class ReadOptions(Strict):
    """Everything that a file may leave open. In a case file these keys stand beside `file`."""

    kind: Kind | None = Field(None, description="What the file is to be read as.")
    crs: str | None = Field(None, description="The coordinate system of the file's positions, such as EPSG:32632.")
    encoding: str | None = Field(None, max_length=40, description="The text encoding, such as cp1250 or gb18030.")
    decimal: Literal["point", "comma"] | None = Field(None, description="The decimal mark of the numbers.")
    sheet: str | None = Field(None, description="The sheet of a workbook.")
    entry: str | None = Field(None, description="The file to read inside a zip.")
    columns: dict[str, str | int] | None = Field(
        None, description="The column of each quantity, by its header or its number from 1."
    )
    axis_order: Literal["lon_lat", "lat_lon"] | None = Field(None, description="The order of unlabelled degrees.")
    date_order: Literal["day_first", "month_first", "year_first"] | None = Field(
        None, description="How dates such as 01/02/03 are written."
    )
    speed_unit: Literal["m/s", "km/h", "mph", "knots"] | None = Field(None, description="The unit of wind speeds.")
    power_unit: Literal["W", "kW", "MW"] | None = Field(None, description="The unit of the power curve.")
    height: float | None = Field(None, gt=0, le=1000, description="Height of the wind data above the ground, m.")
    diameter: float | None = Field(None, gt=0, le=1000, description="Rotor diameter, m.")
    hub_height: float | None = Field(None, gt=0, le=1000, description="Hub height, m.")
    elevation_unit: Literal["m", "ft"] | None = Field(None, description="The unit of the terrain's heights.")
    zeros: Literal["keep", "holes"] | None = Field(
        None, description="Whether cells of exactly 0 m are real ground, or missing data to fill."
    )
    features: list[str] | None = Field(
        None, description="The features or layers to use, by name; `*` stands for any text."
    )
    ct: float | None = Field(
        None, ge=0, le=2, description="Thrust coefficient below rated power, if the file has none."
    )


@dataclass(frozen=True, eq=False)
class Reading:
    """A file, understood.

    `value` is a `TurbineType`, a `Climate`, a `Layout`, a `Case` (for a plant) or a piece of geodata, with positions
    in `crs` (None: the file does not say). While `questions` are open it may be None, but `facts` can be shown.
    """

    kind: Kind
    format: str
    value: Any
    crs: str | None = None
    warnings: tuple[str, ...] = ()
    facts: Mapping[str, Any] = field(default_factory=dict)  # JSON, for `windrow inspect` and previews
    options: ReadOptions = field(default_factory=ReadOptions)  # as given, and as proposed where they were not
    choices: Mapping[str, list[str]] = field(default_factory=dict)  # what else an option, or `columns.speed`, can be
    questions: tuple[AmbiguousInputError, ...] = ()

    def settled(self) -> Any:
        """The value, provided that nothing is left to ask."""
        if self.questions:
            raise self.questions[0]
        return self.value


@dataclass(frozen=True)
class Format:
    """`recognises` looks at the content, cheaply. `read` ends with `source.reading(...)`."""

    name: str
    kind: Kind
    recognises: Callable[["Source"], bool]
    read: Callable[["Source"], Reading]
