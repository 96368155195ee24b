"""Wind as a table of sector Weibulls, or of flow cases with their probabilities."""

import re

import numpy as np

from optimizer.arrays import Floats
from optimizer.errors import InputError
from optimizer.formats.reading import Format, Reading
from optimizer.formats.sheets import write_csv
from optimizer.formats.source import Source
from optimizer.formats.tables import Table, bare_table, find_table
from optimizer.formats.tables.headers import SPEED_FACTORS, header_name, speed_unit
from optimizer.formats.tables.numbers import to_numbers
from optimizer.formats.tables.pages import pages_of
from optimizer.formats.wind.facts import rose_facts, weibull_mean_ms, wind_reading
from optimizer.formats.wind.sectors import MAX_SPEED_MS, SHAPE_RANGE, probability_table, sector_weibull
from optimizer.formats.wind.vocabulary import COMPASS, COMPASS_OF_TWELVE, DIRECTION, FREQUENCY, SPEED
from optimizer.wind.climates import ProbabilityTable, SectorWeibull

WEIBULL = {
    "direction": DIRECTION,
    "frequency": FREQUENCY,
    "A": r"(weibull|wb)?(a|c|lambda|scale(factor|param\w*)?[ac]?)(param\w*|weibull|scale)?",
    "k": r"(weibull|wb)?(k|shape(factor|param\w*)?k?)(param\w*|weibull|shape)?",
    "mean": (r"(mean|average|avg)(wind)?(speed|ws)?|[uv](mean|ave?g?)", *SPEED),
}
FLOW_CASES = {"direction": DIRECTION, "speed": SPEED, "probability": FREQUENCY}
_SHEET_HINT = "wind|rose|weibull|climate"
_RANGE = re.compile(r"(-?\d+(?:[.,]\d+)?)°? ?(?:-|–|to) ?(\d+(?:[.,]\d+)?)°?")


def _find_weibull(source: Source) -> Table | None:
    for scale in ("A", "mean"):
        if table := find_table(source, WEIBULL, ("frequency", "direction", scale, "k"), sheet_hint=_SHEET_HINT):
            return table
    return _headless(source, ("direction", "frequency", "A", "k"))


def _find_flow_cases(source: Source) -> Table | None:
    table = find_table(source, FLOW_CASES, ("probability", "direction", "speed"), sheet_hint=_SHEET_HINT)
    return table or _headless(source, tuple(FLOW_CASES))


def _headless(source: Source, roles: tuple[str, ...]) -> Table | None:
    table = bare_table(source) if source.options.kind == "wind" and not source.options.columns else None
    if not table or table.header or len(table.sample[0]) != len(roles) or not _is_angle(table.sample[0][0]):
        return None
    table.roles = {role: column for column, role in enumerate(roles)}
    source.warn(f"The table has no header; its columns were read as {', '.join(roles)}. Set `columns` if not.")
    return table


def _is_angle(cell: str) -> bool:
    return cell.upper() in COMPASS or bool(re.fullmatch(r"\d{1,3}([.,]\d*)?°?", cell))


def read_weibull(source: Source) -> Reading:
    table = _find_weibull(source)
    assert table is not None
    if "A" in table:
        table.roles.pop("mean", None)
    table.show_choices()
    frequency, shape = table.numbers("frequency"), table.numbers("k")
    table.require(frequency >= 0, "frequency", "0 or more")
    valid_shape = (shape >= SHAPE_RANGE[0]) & (shape <= SHAPE_RANGE[1])
    table.require(valid_shape | (frequency == 0), "k", "between 0.2 and 100")
    scale_ms = _speeds(table, "A" if "A" in table else "mean")
    if "A" not in table:
        scale_ms = scale_ms / weibull_mean_ms(np.ones(len(table)), np.where(valid_shape, shape, 2))
    climate = sector_weibull(source, _directions(table), frequency, scale_ms, shape)
    return wind_reading(source, "weibull table", climate, rose_facts(climate), _stated_height(table))


def read_flow_cases(source: Source) -> Reading:
    table = _find_flow_cases(source)
    assert table is not None
    table.show_choices()
    probability = table.numbers("probability")
    table.require(probability >= 0, "probability", "0 or more")
    climate = probability_table(source, _directions(table), _speeds(table, "speed"), probability)
    return wind_reading(source, "probability table", climate, rose_facts(climate), _stated_height(table))


def _find_matrix(source: Source) -> Table | None:
    """A row for each speed, and a column for each direction."""
    for page in pages_of(source):
        for index, (_, cells) in enumerate(page.start[:20]):
            is_speed = any(re.fullmatch(pattern, header_name(cells[0])) for pattern in SPEED)
            if is_speed and len(cells) > 4 and all(map(_is_angle, cells[1:])):
                roles = {"speed": 0} | {f"direction {column}": column for column in range(1, len(cells))}
                return Table(source, page, cells, index + 1, [row for _, row in page.start[:index]], roles, ("speed",))
    return None


def read_matrix(source: Source) -> Reading:
    table = _find_matrix(source)
    assert table is not None
    titles = [title.upper() for title in table.header[1:]]
    direction_deg = _compass_points(titles) if set(titles) <= set(COMPASS) else to_numbers(titles)
    if not (direction_deg <= 360).all() or direction_deg.max() < 180:
        raise InputError("the columns after the speed must be headed by directions all round the compass")
    probability = np.nan_to_num([table.numbers(role, blanks=True) for role in table.roles if role != "speed"])
    cases = np.meshgrid(direction_deg, _speeds(table, "speed"), indexing="ij")
    climate = probability_table(source, cases[0].ravel(), cases[1].ravel(), probability.ravel())
    return wind_reading(source, "probability table", climate, rose_facts(climate), _stated_height(table))


def _compass_points(cells: list[str]) -> Floats:
    points = COMPASS_OF_TWELVE if set(cells) == set(COMPASS_OF_TWELVE) else COMPASS
    return np.array([points.index(cell) * 360 / len(points) for cell in cells])


def _speeds(table: Table, role: str) -> Floats:
    unit = table.source.options.speed_unit or speed_unit(table.title(role)) or "m/s"
    table.source.propose(speed_unit=unit)
    speed_ms = table.numbers(role) * SPEED_FACTORS[unit]
    table.require((speed_ms >= 0) & (speed_ms <= MAX_SPEED_MS), role, f"between 0 and {MAX_SPEED_MS:g} m/s")
    return speed_ms


def _directions(table: Table) -> Floats:
    """From degrees, compass points, ranges such as 345-15, or sector numbers."""
    cells = [cell.upper() for cell in table.cells("direction")]
    if set(cells) <= set(COMPASS):
        return _compass_points(cells)
    ranges = [found for cell in cells if (found := _RANGE.fullmatch(cell.lower()))]
    if len(ranges) == len(cells):
        start, end = np.array([[float(limit.replace(",", ".")) for limit in each.groups()] for each in ranges]).T
        return start + (end - start) % 360 / 2
    values = table.numbers("direction")
    table.require((values >= -180) & (values <= 360), "direction", "between 0 and 360°")
    distinct = np.unique(values)
    counted = 4 <= len(distinct) <= 72 and distinct[0] in (0, 1) and (np.diff(distinct) == 1).all()
    if counted and re.search("se[ck]tor", header_name(table.title("direction"))):
        table.source.warn(f"The sectors are numbered; sector {distinct[0]:g} is taken to be centred on north.")
        return (values - distinct[0]) * 360 / len(distinct)
    if len(distinct) >= 4 and np.abs(distinct).max() <= max(len(distinct), 2 * np.pi) < 180:
        table.source.warn(f"All directions lie within {distinct.max():g}° of north. They must be in degrees.")
    return values


def _stated_height(table: Table) -> float | None:
    found = re.search(r"\bheight\s*([(\[]m[)\]])?[\s:=]*(\d+([.,]\d+)?)(?![\d.,]| ?f)", table.notes, re.IGNORECASE)
    return float(found[2].replace(",", ".")) if found else None


def write_weibull_csv(climate: SectorWeibull) -> bytes:
    columns = (climate.direction_deg, climate.frequency, climate.scale_ms, climate.shape)
    return write_csv(["direction", "frequency", "A", "k"], zip(*columns, strict=True))


def write_flow_cases_csv(climate: ProbabilityTable) -> bytes:
    rows = (
        (climate.direction_deg[direction], climate.speed_ms[speed], probability)
        for (direction, speed), probability in np.ndenumerate(climate.probability)
    )
    return write_csv(list(FLOW_CASES), rows)


WEIBULL_FORMAT = Format("weibull table", "wind", lambda source: _find_weibull(source) is not None, read_weibull)
MATRIX_FORMAT = Format("probability table", "wind", lambda source: _find_matrix(source) is not None, read_matrix)
FLOW_CASES_FORMAT = Format(
    "probability table", "wind", lambda source: _find_flow_cases(source) is not None, read_flow_cases
)
