"""`windrow flow`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from optimizer.cli.console import CaseFile, Json, calculate, open_case, print_table, show

if TYPE_CHECKING:
    from optimizer.calculations.flow import FlowAtPoints


def register(app: typer.Typer) -> None:
    @app.command()
    def flow(
        case: CaseFile,
        direction: Annotated[float, typer.Option(help="Where the far-field wind comes from, degrees.")],
        height: Annotated[float, typer.Option(help="Height above the ground, m.")],
        points: Annotated[
            Path | None, typer.Option(help="A table of id, x, y, or any other layout file. By default the turbines.")
        ] = None,
        as_json: Json = False,
    ) -> None:
        """Speed-up, turning and inclination of the wind over the terrain."""
        loaded = open_case(case)
        places, warnings = _read_points(points, loaded.crs) if points else (None, ())
        result = calculate("flow", loaded, direction=direction, height=height, points=places)
        show(result.model_copy(update={"warnings": [*warnings, *result.warnings]}), as_json, _print_flow)


def _read_points(path: Path, crs: str | None) -> tuple[list[dict[str, object]], tuple[str, ...]]:
    from optimizer.formats.geo.placing import place_points
    from optimizer.formats.reading import ReadOptions
    from optimizer.formats.registry import faults_of, read_path

    reading = read_path(path, ReadOptions(kind="layout"))
    with faults_of(str(path)):
        layout = reading.settled()
        x, y = place_points(layout.x, layout.y, reading.crs, crs)
    places = [{"id": name, "x": east, "y": north} for name, east, north in zip(layout.ids, x, y, strict=True)]
    return places, tuple(f"{path.name}: {warning}" for warning in reading.warnings)


def _print_flow(result: "FlowAtPoints") -> None:
    print_table(
        ["Point", "Elevation, m", "Speed-up", "Turning, °", "Inclination, °", "Slope, °", "RIX, %"],
        [
            [
                point.id,
                f"{point.elevation:.1f}",
                f"{point.speed_up:.3f}",
                *(f"{value:z.1f}" for value in (point.turning, point.inclination, point.slope_deg, point.rix_percent)),
            ]
            for point in result.points
        ],
        title=f"Wind from {result.direction:g}°, {result.height:g} m above the ground",
    )
