"""Where a climate was measured, and how finely it is integrated."""

from typing import Literal, Self

from pydantic import Field, model_validator

from optimizer.schema import Strict

MAX_SPEEDS = 1000


class WindSettings(Strict):
    height: float | None = Field(None, gt=0, le=1000, description="Height of the wind data above the ground, m.")
    x: float | None = Field(None, description="The mast's easting, m. With no mast the wind is that over flat ground.")
    y: float | None = Field(None, description="The mast's northing, m.")
    north: Literal["geographic", "grid"] | None = Field(
        None, description="The north of the directions. By default geographic where the site has a CRS."
    )
    shear: float | None = Field(
        None, ge=-0.5, le=1, description="Power-law exponent. By default the log law, from the roughness."
    )
    turbulence: float = Field(0.1, ge=0.001, le=0.6, description="Ambient turbulence intensity, as a fraction.")

    @model_validator(mode="after")
    def _whole_position(self) -> Self:
        if (self.x is None) != (self.y is None):
            raise ValueError("a mast needs both `x` and `y`")
        return self


class SpeedRange(Strict):
    start: float = Field(alias="from", ge=0, le=100, description="Centre of the first bin, m/s.")
    to: float = Field(ge=0, le=100, description="Centre of the last bin, m/s.")
    step: float = Field(1.0, gt=0, description="Width of a bin, m/s.")

    @model_validator(mode="after")
    def _usable(self) -> Self:
        if self.to < self.start:
            raise ValueError("`to` is below `from`")
        if (self.to - self.start) / self.step > MAX_SPEEDS:
            raise ValueError(f"this makes more than {MAX_SPEEDS:,} speeds; use a larger `step`")
        return self


class Integration(Strict):
    direction_step: float = Field(1.0, ge=0.1, le=360, description="Degrees between the directions that are solved.")
    speeds: SpeedRange | None = Field(None, description="By default every whole speed at which a turbine can run.")
