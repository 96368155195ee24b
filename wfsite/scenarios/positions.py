"""A position in a request: metres, or degrees."""

from typing import Self

from pydantic import Field, model_validator

from optimizer.layout import MAX_COORDINATE_M
from optimizer.schema import Strict
from wfsite.projects.placement import Placement


class Position(Strict):
    x: float | None = Field(None, gt=-MAX_COORDINATE_M, lt=MAX_COORDINATE_M, description="Wins over `lon`.")
    y: float | None = Field(None, gt=-MAX_COORDINATE_M, lt=MAX_COORDINATE_M, description="Wins over `lat`.")
    lon: float | None = Field(None, ge=-360, le=360)
    lat: float | None = Field(None, ge=-90, le=90)

    @model_validator(mode="after")
    def _in_pairs(self) -> Self:
        if (self.x is None) != (self.y is None) or (self.lon is None) != (self.lat is None):
            raise ValueError("a position is `x` with `y`, or `lon` with `lat`")
        return self

    def in_metres(self, placement: Placement) -> dict[str, float]:
        """`x` and `y`, or nothing where no position was given."""
        if self.x is not None and self.y is not None:
            return {"x": self.x, "y": self.y}
        if self.lon is None or self.lat is None:
            return {}
        x, y = placement.to_xy(self.lon, self.lat)
        return {"x": float(x), "y": float(y)}
