"""`windrow inspect`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from optimizer.cli.console import Json, print_facts, print_json, print_table, print_warnings, terminal_monitor
from optimizer.errors import InputError

Options = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="A reading option, such as crs=EPSG:32632 or columns.speed=WS80."),
]
_MOST_ROWS = 100


def register(app: typer.Typer) -> None:
    @app.command()
    def inspect(
        file: Annotated[Path, typer.Argument(help="A turbine, wind, terrain, flow, zone, layout or plant file.")],
        options: Options = None,
        as_json: Json = False,
    ) -> None:
        """What a file holds, and how Windrow reads it."""
        from optimizer.formats.reading import ReadOptions
        from optimizer.formats.registry import read_path
        from optimizer.schema import parse

        with terminal_monitor("Reading") as monitor:
            reading = read_path(file, parse(ReadOptions, _keys(options or []), file="--set"), monitor)
        # A turbine's size can be left for the case file; any other open question puts the facts in doubt.
        if reading.questions and reading.kind != "turbine":
            raise reading.questions[0]
        warnings = [*reading.warnings, *map(str, reading.questions)]
        content = {"kind": reading.kind, "format": reading.format, "crs": reading.crs, **reading.facts}
        used = reading.options.model_dump(exclude_none=True)
        if as_json:
            print_json(content | {"options": used, "warnings": warnings})
            return
        _print_readable(content | {key: value for key, value in used.items() if key not in content})
        print_warnings(warnings)


def _keys(assignments: list[str]) -> dict[str, Any]:
    keys: dict[str, Any] = {}
    for assignment in assignments:
        key, equals, value = assignment.partition("=")
        if not equals:
            raise InputError(f"`{assignment}` should be KEY=VALUE", file="--set")
        if key.startswith("columns."):
            keys.setdefault("columns", {})[key.removeprefix("columns.")] = value
        elif key == "columns":
            raise InputError("name the quantity too, as in columns.speed=WS80", file="--set")
        else:
            keys[key] = [*keys.get(key, []), value] if key == "features" else value
    return keys


def _print_readable(content: dict[str, Any]) -> None:
    tables = {key: rows for key, value in content.items() if (rows := _as_rows(value))}
    print_facts({_label(key): _text(value) for key, value in content.items() if key not in tables and _text(value)})
    for key, rows in tables.items():
        title = _label(key) + (f" (the first {_MOST_ROWS} of {len(rows):,})" if len(rows) > _MOST_ROWS else "")
        print_table(list(rows[0]), [list(map(_text, row.values())) for row in rows[:_MOST_ROWS]], title=title)


def _as_rows(value: Any) -> list[dict[str, Any]]:
    if isinstance(value, dict) and all(isinstance(column, list) for column in value.values()):
        return [dict(zip(value, row, strict=True)) for row in zip(*value.values(), strict=False)]
    return value if isinstance(value, list) and all(isinstance(row, dict) for row in value) else []


def _label(key: str) -> str:
    return "CRS" if key == "crs" else key.replace("_", " ").capitalize().replace(" kw", " kW")


def _text(value: Any) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{key} {_text(member)}" for key, member in value.items())
    if isinstance(value, list):
        return ", ".join(map(_text, value))
    return (
        ""
        if value is None
        else f"{round(value, 3 if abs(value) > 360 else 6):.10g}"
        if isinstance(value, float)
        else str(value)
    )
