"""The `uncertainty` section of a case."""

from typing import TYPE_CHECKING, Literal

from pydantic import Field

from optimizer.schema import Strict

if TYPE_CHECKING:
    from optimizer.case import Case

MIN_SAMPLES = 30
MAX_SAMPLES = 10**12
MAX_SEED = 2**32 - 1


class Source(Strict):
    """One cause of uncertainty, taken to be normal and independent of the others."""

    name: str = Field(min_length=1, max_length=80)
    percent: float = Field(ge=0, le=100, description="One standard deviation, in percent of `of`.")
    of: Literal["wind_speed", "yield", "wake_loss"] = Field("yield", description="What the percentage is of.")
    yearly: bool = Field(False, description="It is drawn anew each year, so it averages out over the farm's life.")


# Starting points of a usual size, for the user to replace with the site's own.
DEFAULT_SOURCES = (
    Source(name="Measurement", percent=2, of="wind_speed"),
    Source(name="Year-to-year variation", percent=5, of="wind_speed", yearly=True),
    Source(name="Flow model", percent=3, of="wind_speed"),
    Source(name="Wakes", percent=25, of="wake_loss"),
    Source(name="Power curve", percent=2.5, of="yield"),
)


class UncertaintySettings(Strict):
    samples: int = Field(
        10_000, ge=MIN_SAMPLES, le=MAX_SAMPLES, description="Records drawn from the climate, unless it is a series."
    )
    seed: int = Field(0, ge=0, le=MAX_SEED, description="The same seed draws the same records.")
    record_minutes: float = Field(5, gt=0, le=1e6, description="The time that one drawn record stands for, minutes.")
    sources: tuple[Source, ...] = Field(
        DEFAULT_SOURCES, max_length=50, description="Uncertainties besides the sampling error, for P75 and P90."
    )


class RecordOptions(Strict):
    """Flags that override the section."""

    samples: int | None = Field(None, ge=MIN_SAMPLES, le=MAX_SAMPLES, description="Records to draw from the climate.")
    seed: int | None = Field(None, ge=0, le=MAX_SEED, description="The same seed draws the same records.")

    def applied_to(self, case: "Case") -> "Case":
        given = self.model_dump(include={"samples", "seed"}, exclude_none=True)
        return case.with_settings(uncertainty=case.settings.uncertainty.changed(**given))
