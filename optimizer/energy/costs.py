"""Prices and rates. The defaults are round figures for a farm on land, to be replaced with the project's own."""

from pydantic import Field

from optimizer.schema import Strict


class Costs(Strict):
    currency: str = Field("EUR", min_length=1, max_length=8, description="The label of every sum of money.")
    price_per_mwh: float = Field(60.0, gt=0, le=1e9, description="What a MWh of net yield sells for.")
    turbine_per_kw: float = Field(
        1300.0, ge=0, le=1e9, description="Cost of an installed turbine with its foundation, for each rated kW."
    )
    cable_per_m: float = Field(
        200.0, ge=0, le=1e9, description="Cost of a metre of cable, on the shortest tree that joins the turbines."
    )
    fixed_capital: float = Field(
        0.0, ge=0, le=1e15, description="Investment that does not depend on the layout, such as the grid connection."
    )
    running_per_kw_year: float = Field(40.0, ge=0, le=1e9, description="Running cost a year, for each rated kW.")
    discount_rate: float = Field(6.0, ge=0, le=100, description="Real discount rate, percent a year.")
    lifetime_years: int = Field(25, ge=1, le=100, description="Years over which the investment is paid back.")
