"""`windrow uncertainty` and `windrow difference`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from optimizer.cli.console import (
    CaseFile,
    Json,
    Seed,
    calculate,
    check_writable,
    open_case,
    print_facts,
    print_table,
    show,
)

if TYPE_CHECKING:
    from optimizer.studies.uncertainty.results import Difference, Uncertainty

Samples = Annotated[int | None, typer.Option(help="Records to draw from the climate; by default 10,000.")]


def register(app: typer.Typer) -> None:
    @app.command()
    def uncertainty(
        case: CaseFile,
        samples: Samples = None,
        seed: Seed = None,
        target_percent: Annotated[
            float | None, typer.Option(help="The margin to find the length of record for; by default 2.")
        ] = None,
        out: Annotated[Path | None, typer.Option(help="Write every table to this .xlsx file.")] = None,
        as_json: Json = False,
    ) -> None:
        """95% intervals of power from a limited record of the wind, and P50, P75 and P90."""
        from optimizer.studies.uncertainty.workbook import write_workbook

        check_writable(out, [".xlsx"])
        result = calculate("uncertainty", open_case(case), samples=samples, seed=seed, target_percent=target_percent)
        if out:
            out.write_bytes(write_workbook(result))
        show(result, as_json, _print_uncertainty)

    @app.command()
    def difference(
        baseline: Annotated[Path, typer.Argument(metavar="BASELINE", help="The case to measure from.")],
        case: CaseFile,
        samples: Samples = None,
        seed: Seed = None,
        as_json: Json = False,
    ) -> None:
        """What a case gains over a baseline on the same wind records, with its 95% interval."""
        from optimizer.schema import parse
        from optimizer.studies.uncertainty.difference import paired_difference
        from optimizer.studies.uncertainty.settings import RecordOptions

        options = parse(RecordOptions, {"samples": samples, "seed": seed}, file="flags")
        show(paired_difference(options.applied_to(open_case(baseline)), open_case(case)), as_json, _print_difference)


def _print_uncertainty(result: "Uncertainty") -> None:
    print_table(
        ["Turbine", "Mean power, kW", "Wake loss, kW"],
        [
            [one.id, _within(one.mean_power_kw, one.margin_kw), _within(one.wake_loss_kw, one.wake_loss_margin_kw)]
            for one in result.turbines
        ],
    )
    print_table(
        ["Sector, °", "Frequency, %", "Mean speed, m/s"],
        [
            [
                f"{one.direction:g}",
                _within(100 * one.frequency, 100 * one.frequency_margin, 2),
                _within(one.mean_speed, one.speed_margin, 2),
            ]
            for one in result.sectors
        ],
    )
    levels = (result.exceedance.one_year, result.exceedance.lifetime)
    print_table(
        ["Uncertainty of net yield", "One year", f"{levels[1].years} years"],
        [
            *(
                [part.name, f"{part.one_year_percent:.2f}%", f"{part.lifetime_percent:.2f}%"]
                for part in result.exceedance.contributions
            ),
            ["Together", *(f"{level.deviation_percent:.2f}%" for level in levels)],
            ["P50, MWh a year", *(f"{level.p50_mwh:,.0f}" for level in levels)],
            ["P75, MWh a year", *(f"{level.p75_mwh:,.0f}" for level in levels)],
            ["P90, MWh a year", *(f"{level.p90_mwh:,.0f}" for level in levels)],
        ],
    )
    facts = {
        "Records": _records(result),
        "Mean power": f"{_within(result.mean_power_kw, result.margin_kw)} kW (95%)",
        "Over the whole climate": f"{result.climate_mean_power_kw:,.1f} kW",
        "Wake loss": f"{_within(result.wake_loss_kw, result.wake_loss_margin_kw)} kW",
    }
    if result.margin_kw and (days := result.days_for_target):
        period = f"{days:,.1f} days" if days < 730 else f"{days / 365.25:,.1f} years"
        caveat = ", if they were independent; real wind needs far longer" if result.method == "monte_carlo" else ""
        facts[f"For ±{result.target_percent:g}%"] = f"{result.samples_for_target:,} records: {period}{caveat}"
    print_facts(facts)


def _print_difference(result: "Difference") -> None:
    print_facts(
        {
            "Records": _records(result),
            "Baseline's mean power": f"{result.baseline_mean_power_kw:,.1f} kW",
            "Difference": f"{result.difference_kw:+,.1f} ± {result.margin_kw:,.1f} kW (95%)",
            "In net yield": f"{result.net_difference_mwh:+,.0f} ± {result.net_margin_mwh:,.0f} MWh a year",
            "Verdict": f"{'larger than' if result.significant else 'within'} the sampling error",
        }
    )


def _records(result: "Uncertainty | Difference") -> str:
    if result.method == "monte_carlo":
        return f"{result.samples:,} drawn independently"
    return f"{result.samples:,} measured, worth {result.effective_samples:,.0f} independent ones (block bootstrap)"


def _within(mean: float | None, margin: float | None, digits: int = 1) -> str:
    return "too few records" if mean is None or margin is None else f"{mean:,.{digits}f} ± {margin:,.{digits}f}"
