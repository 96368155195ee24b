"""What the uncertainty study reports. Every margin is half a 95% interval."""

from typing import Literal

from pydantic import Field

from optimizer.calculation import Result
from optimizer.schema import Record


class TurbineInterval(Record):
    id: str
    mean_power_kw: float
    margin_kw: float
    wake_loss_kw: float
    wake_loss_margin_kw: float


class SectorInterval(Record):
    """Figures that need more records than the sector has, or a climate behind a measured series, are null."""

    direction: float
    frequency: float
    frequency_margin: float
    mean_speed: float | None
    speed_margin: float | None
    climate_frequency: float | None
    climate_mean_speed: float | None
    distribution_rmse: float | None = Field(description="Of the shares of the sector's time in each speed bin.")


class SpeedShare(Record):
    speed: float
    share: float
    climate_share: float | None


class LengthInterval(Record):
    """The study as it would have stood after the first `samples` records."""

    samples: int
    days: float
    mean_power_kw: float
    margin_kw: float
    distribution_rmse: float | None


class Contribution(Record):
    """One standard deviation, in percent of the net yield."""

    name: str
    one_year_percent: float
    lifetime_percent: float


class Levels(Record):
    """Net yields a year that are exceeded with 50, 75 and 90% probability, as a mean over `years`."""

    years: int
    deviation_percent: float
    p50_mwh: float
    p75_mwh: float
    p90_mwh: float


class Exceedance(Record):
    speed_sensitivity: float = Field(description="Percent of yield for each percent of wind speed.")
    contributions: list[Contribution] = Field(description="The sampling error, then the case's table.")
    one_year: Levels
    lifetime: Levels


class Uncertainty(Result):
    method: Literal["monte_carlo", "block_bootstrap"]
    samples: int
    seed: int | None
    record_minutes: float
    effective_samples: float = Field(description="Independent records that would give the same standard error.")
    block_samples: int | None
    mean_power_kw: float = Field(description="Of the records, after wakes and before other losses.")
    margin_kw: float
    climate_mean_power_kw: float = Field(description="What `evaluate` gives.")
    wake_loss_kw: float
    wake_loss_margin_kw: float
    distribution_rmse: float | None = Field(description="Of the shares of all time in each sector and speed bin.")
    target_percent: float
    samples_for_target: int | None = Field(description="Records that narrow the margin to `target_percent`.")
    days_for_target: float | None
    exceedance: Exceedance
    turbines: list[TurbineInterval]
    sectors: list[SectorInterval]
    speeds: list[SpeedShare]
    lengths: list[LengthInterval]


class Difference(Result):
    """The other farm less the baseline. Margins are half the 95% interval of the sampling error alone."""

    method: Literal["monte_carlo", "block_bootstrap"]
    samples: int
    effective_samples: float
    baseline_mean_power_kw: float
    difference_kw: float = Field(description="Of mean power, after wakes and before other losses.")
    margin_kw: float
    unpaired_margin_kw: float = Field(description="The margin if each farm had been studied on records of its own.")
    net_difference_mwh: float = Field(description="Of net yield a year.")
    net_margin_mwh: float
    significant: bool = Field(description="The interval of the net yield leaves out zero.")
