"""`windrow evaluate`."""

from typing import TYPE_CHECKING, Annotated

import typer

from optimizer.cli.console import CaseFile, Json, Threads, calculate, open_case, print_facts, print_table, show

if TYPE_CHECKING:
    from optimizer.calculations.evaluate import Evaluation


def register(app: typer.Typer) -> None:
    @app.command()
    def evaluate(
        case: CaseFile,
        direction: Annotated[float | None, typer.Option(help="With --speed: solve this one wind, degrees.")] = None,
        speed: Annotated[float | None, typer.Option(help="Its speed at the climate's height and mast, m/s.")] = None,
        threads: Threads = None,
        as_json: Json = False,
    ) -> None:
        """The yearly yield of a layout, or its power in one wind."""
        result = calculate("evaluate", open_case(case), direction=direction, speed=speed, threads=threads)
        show(result, as_json, print_evaluation if direction is None else _print_flow_case)


def print_evaluation(result: "Evaluation") -> None:
    print_table(
        ["Turbine", "x, m", "y, m", "Free, m/s", "Waked, m/s", "Gross, MWh", "Yield, MWh", "Wake loss, %"],
        [
            [
                turbine.id,
                *(f"{metres:.1f}" for metres in (turbine.x, turbine.y)),
                *(f"{speed:.2f}" for speed in (turbine.mean_free_speed, turbine.mean_waked_speed)),
                *(f"{mwh:,.0f}" for mwh in (turbine.gross_aep_mwh, turbine.aep_mwh)),
                f"{turbine.wake_loss_percent:.1f}",
            ]
            for turbine in result.turbines
        ],
    )
    print_facts(
        {
            "Capacity": f"{result.capacity_kw / 1000:,.2f} MW in {len(result.turbines)} turbines",
            "Gross yield": f"{result.gross_aep_mwh:,.1f} MWh a year",
            "Yield after wakes": f"{result.aep_mwh:,.1f} MWh a year (wake loss {result.wake_loss_percent:.2f}%)",
            "Net yield": f"{result.net_aep_mwh:,.1f} MWh a year",
            "Capacity factor": f"{result.capacity_factor_percent:.1f}% net",
            "Mean power": f"{result.mean_power_kw:,.2f} kW after wakes",
        }
    )
    for violation in result.violations:
        typer.echo(f"Broken constraint: {violation.message}")


def _print_flow_case(result: "Evaluation") -> None:
    print_table(
        ["Turbine", "Free, m/s", "Waked, m/s", "Power, kW"],
        [[one.id, f"{one.free_speed:.3f}", f"{one.speed:.3f}", f"{one.power_kw:,.1f}"] for one in result.turbines],
    )
    print_facts({"Farm power": f"{result.power_kw:,.2f} kW"})
