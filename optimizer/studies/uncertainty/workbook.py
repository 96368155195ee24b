"""An uncertainty study as a workbook."""

from collections.abc import Sequence

from optimizer.formats.sheets import Sheet, write_xlsx
from optimizer.schema import Record
from optimizer.studies.uncertainty.results import Uncertainty


def write_workbook(result: Uncertainty) -> bytes:
    figures = [[name, value] for name, value in result if isinstance(value, str | int | float)]
    figures.append(["speed_sensitivity", result.exceedance.speed_sensitivity])
    notes = ["Every margin is half a 95% interval. Speeds are in m/s, and directions in degrees.", *result.warnings]
    return write_xlsx(
        [
            Sheet("Summary", ["figure", "value"], figures, notes),
            _sheet("P50 to P90", [result.exceedance.one_year, result.exceedance.lifetime]),
            _sheet("Contributions", result.exceedance.contributions),
            _sheet("Turbines", result.turbines),
            _sheet("Sectors", result.sectors),
            _sheet("Length of record", result.lengths),
        ]
    )


def _sheet(name: str, rows: Sequence[Record]) -> Sheet:
    return Sheet(name, list(type(rows[0]).model_fields), [[value for _, value in row] for row in rows])
