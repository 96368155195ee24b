"""The choices of a calculation, as against its data. They are top-level keys of a case file."""

from typing import Annotated, Literal

from pydantic import Field

from optimizer.energy.costs import Costs
from optimizer.schema import Strict
from optimizer.search.settings import EllipticalSpacing, ObjectiveName, SearchSettings, SiteLimits
from optimizer.studies.uncertainty.settings import UncertaintySettings
from optimizer.turbines.turbine_type import STANDARD_DENSITY_KG_M3
from optimizer.wakes.settings import WakeSettings
from optimizer.wind.settings import Integration


class Settings(Strict):
    spacing: Annotated[float, Field(ge=0, le=100)] | EllipticalSpacing = Field(
        3.0, description="Least distance between turbines, in diameters of the larger rotor."
    )
    limits: SiteLimits = Field(default_factory=SiteLimits)
    flow_sectors: int = Field(24, ge=12, le=36, description="Wind directions for which the linear model is solved.")
    wake: WakeSettings = Field(default_factory=WakeSettings)
    integration: Integration = Field(default_factory=Integration)
    air_density: Annotated[float, Field(ge=0.3, le=2)] | Literal["auto"] = Field(
        STANDARD_DENSITY_KG_M3, description="kg/m³, or `auto` for the standard atmosphere at each hub's altitude."
    )
    losses: dict[str, Annotated[float, Field(ge=0, lt=100)]] = Field(
        default_factory=dict, description="Named losses after wakes, in percent. They multiply."
    )
    costs: Costs = Field(default_factory=Costs)
    uncertainty: UncertaintySettings = Field(default_factory=UncertaintySettings)
    objective: ObjectiveName = Field("aep", description="What a search improves.")
    search: SearchSettings = Field(default_factory=SearchSettings)
