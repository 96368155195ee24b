"""`windrow learn-wake`."""

from pathlib import Path
from typing import Annotated

import typer

from optimizer.cli import console
from optimizer.cli.console import CaseFile, Json
from optimizer.errors import InputError


def register(app: typer.Typer) -> None:
    @app.command(name="learn-wake")
    def learn_wake(
        case: CaseFile,
        out: Annotated[Path | None, typer.Option(help="Write the model here (.nc), for `learned_wake`.")] = None,
        fields: Annotated[
            Path | None, typer.Option(help="Wake fields from CFD, as CSV or NetCDF. By default eddy-viscosity ones.")
        ] = None,
        turbine_type: Annotated[str, typer.Option(help="Which of the case's types, if it has several.")] = "",
        seed: Annotated[int, typer.Option(min=0, help="Makes the training repeatable.")] = 0,
        as_json: Json = False,
    ) -> None:
        """Train a neural network on a turbine's wake fields, and check it at speeds that it never saw."""
        from optimizer.formats.turbines.wake_fields import read_wake_fields
        from optimizer.formats.turbines.wake_table import write_wake_table
        from optimizer.wakes import learning

        console.check_writable(out, [".nc"])
        loaded = console.open_case(case)
        if not turbine_type and len(loaded.turbine_types) > 1:
            raise InputError(f"choose one of {', '.join(loaded.turbine_types)}", place="--turbine-type")
        kind = loaded.turbine_types[loaded.type_name(turbine_type)]
        with console.terminal_monitor("Learning the wake") as monitor:
            if fields:
                given = read_wake_fields(fields.read_bytes(), str(fields), kind.diameter_m)
            else:
                given = learning.eddy_viscosity_fields(kind, loaded.wind.turbulence)
            table, training = learning.learn_wake(kind, given, seed, monitor)
        if out:
            out.write_bytes(write_wake_table(table))
        if as_json:
            console.print_json(training.model_dump(mode="json"))
            return
        console.print_table(
            ["Held-back speed, m/s", "Error beyond 4 D, %", "Error nearer, %"],
            [
                [f"{row.speed:g}", f"{row.far_error_percent:.2f}", f"{row.near_error_percent:.2f}"]
                for row in training.held_back
            ],
            title=f"Trained on {len(training.trained_speeds)} speeds; greatest errors, over the inflow speed",
        )
        console.print_warnings(training.warnings)
