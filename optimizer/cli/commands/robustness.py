"""`windrow robustness`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from optimizer.cli.console import CaseFile, Json, calculate, check_writable, open_case, print_facts, print_table, show

if TYPE_CHECKING:
    from optimizer.studies.robustness.records import Robustness


def register(app: typer.Typer) -> None:
    @app.command()
    def robustness(
        case: CaseFile,
        speed: Annotated[float | None, typer.Option(help="One speed, m/s. By default the climate's mix.")] = None,
        direction_step: Annotated[float | None, typer.Option(help="Degrees between directions; by default 1.")] = None,
        waked_percent: Annotated[
            float | None, typer.Option(help="The loss of speed above which a turbine counts as waked; by default 1.")
        ] = None,
        out: Annotated[Path | None, typer.Option(help="Write each direction's power to this .csv file.")] = None,
        as_json: Json = False,
    ) -> None:
        """Power around the compass, and the yield when the wind rose turns."""
        from optimizer.calculations.robustness import directions_csv

        check_writable(out, [".csv"])
        result = calculate(
            "robustness", open_case(case), speed=speed, direction_step=direction_step, waked_percent=waked_percent
        )
        if out:
            out.write_bytes(directions_csv(result))
        show(result, as_json, _print_robustness)


def _print_robustness(result: "Robustness") -> None:
    waked = result.waked_turbines
    print_facts(
        {
            "Mean over directions": f"{result.mean_power_kw:,.1f} kW",
            "Best direction": f"{result.best.direction:g}°, {result.best.power_kw:,.1f} kW",
            "Worst direction": f"{result.worst.direction:g}°, {result.worst.power_kw:,.1f} kW "
            f"({result.worst_over_mean_percent:.1f}% of the mean)",
            f"Waked turbines at {result.waked_at_speed:g} m/s": f"least {waked.least}, mean {waked.mean:.1f}, "
            f"most {waked.most}",
        }
    )
    print_table(
        ["Rose turned by, °", "Yield, MWh", "Change, %"],
        [[f"{row.turn:+g}", f"{row.aep_mwh:,.1f}", f"{row.change_percent:+.3f}"] for row in result.turned_roses],
    )
