"""Where a case's background flow comes from."""

from typing import Literal

from optimizer.case import Case
from optimizer.schema import Record
from optimizer.terrain.flow_field import FlowField
from optimizer.wind.climates import ResourceGrid, ResourcePoints

Source = Literal["none", "linear", "imported", "resource"]


class FieldFacts(Record):
    sectors: int
    heights_m: list[float]
    cell_m: float

    @classmethod
    def of(cls, field: FlowField) -> "FieldFacts":
        cell_m = max(field.grid.dx, field.grid.dy)
        return cls(sectors=len(field.direction_deg), heights_m=field.height_m.tolist(), cell_m=cell_m)


def speed_up_source(case: Case, field: FlowField | None) -> Source:
    if isinstance(case.climate, ResourceGrid | ResourcePoints):
        return "resource"
    return "none" if field is None else "linear" if field.linear else "imported"
