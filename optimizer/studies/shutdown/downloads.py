"""The table as files for a farm controller: the full matrix, and compact rules."""

from optimizer.formats.sheets import Sheet, write_csv, write_xlsx
from optimizer.studies.shutdown.records import ShutdownTable
from optimizer.studies.shutdown.rules import rules_of, stopped_matrix


def matrix_sheet(table: ShutdownTable) -> Sheet:
    running = (1 - stopped_matrix(table)).reshape(len(table.rows), -1).tolist()
    return Sheet(
        "Matrix",
        ["direction_deg", "speed_ms", "direction_north", "proved_best", *(turbine.id for turbine in table.turbines)],
        [
            [row.direction, row.speed, table.north, int(row.proved), *pattern]
            for row, pattern in zip(table.rows, running, strict=True)
        ],
        notes=["1: the turbine runs. 0: it is stopped.", _wind_note(table)],
    )


def rules_sheet(table: ShutdownTable) -> Sheet:
    return Sheet(
        "Rules",
        ["turbine", "direction_from_deg", "direction_to_deg", "speed_from_ms", "speed_to_ms", "direction_north"],
        [
            [
                rule.turbine,
                rule.direction_from_deg,
                rule.direction_to_deg,
                rule.speed_from_ms,
                rule.speed_to_ms,
                table.north,
            ]
            for rule in rules_of(table)
        ],
        notes=[
            "Stop the turbine while direction and speed both lie in their ranges. Otherwise it runs.",
            "A range includes its start and not its end. Directions run clockwise, so 355 to 5 crosses north.",
            _wind_note(table),
        ],
    )


def _wind_note(table: ShutdownTable) -> str:
    return (
        f"Directions are where the wind comes from, in degrees from {table.north} north. "
        "Speeds are the undisturbed wind's at the height and place of the wind data."
    )


def _csv(sheet: Sheet) -> bytes:
    # A controller reads these, so the header is the first line and the north is a column.
    return write_csv(sheet.header, sheet.rows)


DOWNLOADS = {
    "matrix.csv": lambda table: _csv(matrix_sheet(table)),
    "matrix.xlsx": lambda table: write_xlsx([matrix_sheet(table)]),
    "rules.csv": lambda table: _csv(rules_sheet(table)),
    "rules.xlsx": lambda table: write_xlsx([rules_sheet(table)]),
}
