"""`windrow partial-wake`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from optimizer.cli.console import CaseFile, Json, calculate, check_writable, open_case, print_facts, print_table, show

if TYPE_CHECKING:
    from optimizer.studies.partial_wake.records import PartialWakes


def register(app: typer.Typer) -> None:
    @app.command("partial-wake")
    def partial_wake(
        case: CaseFile,
        direction: Annotated[float | None, typer.Option(help="Also list every rotor's wakes in this wind, °.")] = None,
        speed: Annotated[
            float | None, typer.Option(help="The speed for covered fractions, m/s. By default about the mean.")
        ] = None,
        out: Annotated[
            Path | None, typer.Option(help="Write the covered fraction of each pair and direction to this .csv file.")
        ] = None,
        as_json: Json = False,
    ) -> None:
        """How often each rotor stands partly in a wake, and how unevenly it is loaded."""
        from optimizer.calculations.partial_wake import overlaps_csv

        check_writable(out, [".csv"])
        result = calculate("partial_wake", open_case(case), direction=direction, speed=speed)
        if out:
            out.write_bytes(overlaps_csv(result))
        show(result, as_json, _print_partial_wakes)


def _print_partial_wakes(result: "PartialWakes") -> None:
    print_table(
        ["Turbine", "Exposure, %", "Hours a year", "Mean imbalance, %", "Greatest, %", "In wind from, °"],
        [
            [
                turbine.id,
                f"{100 * turbine.exposure:.1f}",
                f"{turbine.partial_hours:,.0f}",
                f"{100 * turbine.mean_imbalance:.2f}",
                f"{100 * turbine.max_imbalance:.1f}",
                f"{turbine.max_imbalance_direction:g}",
            ]
            for turbine in result.turbines
        ],
    )
    print_facts({"Mean exposure": f"{100 * result.exposure:.1f}% of running time"})
    if result.case:
        print_table(
            ["Turbine", "State", "Imbalance, %", "Covered by"],
            [
                [
                    rotor.id,
                    rotor.state,
                    f"{100 * rotor.imbalance:.1f}",
                    ", ".join(f"{cut.source} {100 * cut.covered:.1f}%" for cut in rotor.cuts),
                ]
                for rotor in result.case.rotors
            ],
            title=f"Wind from {result.case.direction:g}° at {result.case.speed:g} m/s",
        )
