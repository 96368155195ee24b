"""The one table of a comparison."""

from collections.abc import Collection, Mapping, Sequence
from functools import reduce
from operator import getitem
from typing import Any, Literal, NamedTuple

from pydantic import Field

from optimizer.schema import Record

Better = Literal["higher", "lower"] | None
Results = Mapping[str, Mapping[str, Any]]  # a calculation's kind, to its JSON


class Cell(Record):
    value: float | None
    difference: float | None = Field(description="From the first scenario.")
    stale: bool = Field(description="The scenario has changed since the run that gave this.")


class Figure(Record):
    key: str
    label: str
    unit: str
    decimals: int
    better: Better
    run_kind: str | None = Field(description="The run that gives it; none for a figure of the evaluation.")
    cells: list[Cell]


class _Source(NamedTuple):
    key: str
    label: str
    unit: str
    decimals: int
    better: Better
    path: str  # the calculation's kind, then the keys in its JSON
    factor: float = 1.0


_SOURCES = (
    _Source("capacity", "Capacity", "MW", 1, None, "evaluate.capacity_kw", 0.001),
    _Source("gross", "Gross yield", "MWh/yr", 0, "higher", "evaluate.gross_aep_mwh"),
    _Source("wake_loss", "Wake loss", "%", 2, "lower", "evaluate.wake_loss_percent"),
    _Source("net", "Net yield", "MWh/yr", 0, "higher", "evaluate.net_aep_mwh"),
    _Source("capacity_factor", "Capacity factor", "%", 2, "higher", "evaluate.capacity_factor_percent"),
    _Source("p50", "P50", "MWh/yr", 0, "higher", "uncertainty.exceedance.one_year.p50_mwh"),
    _Source("p90", "P90, one year", "MWh/yr", 0, "higher", "uncertainty.exceedance.one_year.p90_mwh"),
    _Source("p90_life", "P90, farm's life", "MWh/yr", 0, "higher", "uncertainty.exceedance.lifetime.p90_mwh"),
    _Source("lcoe", "Cost of energy", "{currency}/MWh", 2, "lower", "evaluate.economics.lcoe_per_mwh"),
    _Source("robustness", "Worst direction over the mean", "%", 1, "higher", "robustness.worst_over_mean_percent"),
    _Source("exposure", "Partial-wake exposure", "%", 1, "lower", "partial_wake.exposure", 100),
    _Source("shutdown_gain", "Shutdown gain", "MWh/yr", 1, None, "shutdown.gain_mwh"),
    _Source("violations", "Broken constraints", "", 0, "lower", "evaluate.violations"),
)
STUDIES = ("uncertainty", "robustness", "partial_wake", "shutdown")


def headline(kind: str, result: Mapping[str, Any]) -> dict[str, Any]:
    """As much of a study's result as the table reads."""
    paths = (source.path.split(".") for source in _SOURCES)
    return {path[1]: result[path[1]] for path in paths if path[0] == kind}


def figures_of(results: Sequence[Results], stale: Sequence[Collection[str]] | None = None) -> list[Figure]:
    """One cell a scenario, baseline first. `stale` holds, for each, the kinds whose results are out of date."""
    currencies = {one["evaluate"]["economics"]["currency"] for one in results if "evaluate" in one}
    figures = []
    for source in _SOURCES:
        kind, *keys = source.path.split(".")
        found: list[Any] = [reduce(getitem, keys, one[kind]) if kind in one else None for one in results]
        found = [len(value) if isinstance(value, list) else value for value in found]
        values = [None if value is None else value * source.factor for value in found]
        comparable = values[0] is not None and (len(currencies) == 1 or "{currency}" not in source.unit)
        cells = [
            Cell(
                value=value,
                difference=value - values[0] if place and comparable and value is not None else None,
                stale=stale is not None and kind in stale[place],
            )
            for place, value in enumerate(values)
        ]
        figures.append(
            Figure(
                key=source.key,
                label=source.label,
                unit=source.unit.format(currency=" or ".join(sorted(currencies))),
                decimals=source.decimals,
                better=source.better,
                run_kind=kind if kind in STUDIES else None,
                cells=cells,
            )
        )
    return figures
