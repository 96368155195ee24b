"""`windrow export`."""

from pathlib import Path
from typing import Annotated

import typer

from optimizer.cli.console import CaseFile, Json, check_writable, open_case, print_json, print_warnings

Out = Annotated[
    Path,
    typer.Option(
        help="The ending chooses what is written: the layout (.csv, .xlsx, .geojson, .kml), a windIO plant (.yaml) "
        "or the case with all its files (.zip)."
    ),
]


def register(app: typer.Typer) -> None:
    @app.command()
    def export(case: CaseFile, out: Out, as_json: Json = False) -> None:
        """Write a case's layout, or the whole case, in another format."""
        from optimizer.formats.exports import BY_SUFFIX
        from optimizer.formats.folders import save

        check_writable(out, BY_SUFFIX)
        loaded = open_case(case)
        save(out, BY_SUFFIX[out.suffix.lower()].write(loaded), never_over=[case])
        if as_json:
            print_json({"file": str(out), "warnings": list(loaded.warnings)})
        else:
            typer.echo(f"Wrote {out}")
            print_warnings(loaded.warnings)
