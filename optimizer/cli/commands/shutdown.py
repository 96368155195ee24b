"""`windrow shutdown`."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from optimizer.cli.console import (
    CaseFile,
    Json,
    Threads,
    calculate,
    check_writable,
    open_case,
    print_facts,
    print_table,
    show,
)
from optimizer.errors import InputError

if TYPE_CHECKING:
    from optimizer.studies.shutdown.records import ShutdownTable

MAX_PRINTED_RULES = 60


def register(app: typer.Typer) -> None:
    @app.command()
    def shutdown(
        case: CaseFile,
        more_speeds: Annotated[list[float] | None, typer.Argument(hidden=True, metavar="")] = None,
        speed: Annotated[
            list[float] | None, typer.Option(help="One or more speeds, m/s. By default those of the yield calculation.")
        ] = None,
        direction_step: Annotated[float | None, typer.Option(help="Degrees between directions; by default 1.")] = None,
        min_gain: Annotated[float | None, typer.Option(help="The least gain worth stopping a turbine for, kW.")] = None,
        must_run: Annotated[list[str] | None, typer.Option(help="A turbine that is never stopped. Repeatable.")] = None,
        seconds: Annotated[float | None, typer.Option(help="Time limit; by default 60.")] = None,
        threads: Threads = None,
        out: Annotated[Path | None, typer.Option(help="Write the 0/1 matrix to this .csv or .xlsx file.")] = None,
        rules: Annotated[Path | None, typer.Option(help="Write the compact rules to this .csv or .xlsx file.")] = None,
        as_json: Json = False,
    ) -> None:
        """Which turbines to stop, for each wind direction and speed."""
        from optimizer.studies.shutdown.downloads import DOWNLOADS

        # An option takes one value, so those after the first in `--speed 5 6 7` arrive as arguments.
        if more_speeds and not speed:
            raise InputError(f"`{more_speeds[0]:g}` stands alone; speeds follow --speed", file="flags")
        files = {name: path for name, path in (("matrix", out), ("rules", rules)) if path}
        for path in files.values():
            check_writable(path, [".csv", ".xlsx"])
        if out and rules and out.resolve() == rules.resolve():
            raise InputError("--out and --rules need different files", file=str(out))
        table = calculate(
            "shutdown",
            open_case(case),
            speed=[*speed, *(more_speeds or [])] if speed else None,
            direction_step=direction_step,
            min_gain=min_gain,
            must_run=must_run,
            seconds=seconds,
            threads=os.cpu_count() if threads is None else threads,
        )
        for name, path in files.items():
            path.write_bytes(DOWNLOADS[name + path.suffix.lower()](table))
        show(table, as_json, _print_table)


def _print_table(table: "ShutdownTable") -> None:
    from optimizer.studies.shutdown.rules import rules_of

    rules = rules_of(table)
    if rules:
        print_table(
            ["Stop", f"Wind from, ° ({table.north} north)", "Speed, m/s"],
            [
                [
                    rule.turbine,
                    f"{rule.direction_from_deg:g} to {rule.direction_to_deg:g}",
                    f"{rule.speed_from_ms:g} to {rule.speed_to_ms:g}",
                ]
                for rule in rules[:MAX_PRINTED_RULES]
            ],
        )
    if len(rules) > MAX_PRINTED_RULES:
        typer.echo(f"… and {len(rules) - MAX_PRINTED_RULES:,} more rules; --rules FILE writes them all.\n")
    print_facts({"Rows proved best": f"{table.rows_proved:,} of {len(table.rows):,}"})
    typer.echo(table.summary)
