"""Finds a table, and the role of each column, by its header."""

import re
from collections.abc import Callable, Mapping, Sequence

from optimizer.errors import AmbiguousInputError, InputError
from optimizer.formats.source import Source
from optimizer.formats.tables.headers import header_name
from optimizer.formats.tables.numbers import is_number
from optimizer.formats.tables.pages import Page, is_data, pages_of
from optimizer.formats.tables.table import Table

# A role, and the patterns of `header_name`s that stand for it: the earlier pattern wins.
Vocabulary = Mapping[str, str | Sequence[str]]
_MOST_UNIT_ROWS = 3
_MOST_COLUMNS = 2000


def find_table(
    source: Source, vocabulary: Vocabulary, required: Sequence[str], *, sheet_hint: str = "$^"
) -> Table | None:
    """The table that has all `required` roles. Of several sheets, one whose title matches `sheet_hint` is preferred."""
    chosen = source.options.columns or {}

    def has_roles(header: list[str]) -> bool:
        return all(
            column_of(header, chosen[role]) is not None if role in chosen else _matches(header, vocabulary[role])
            for role in required
        )

    table = first_table(source, has_roles, sheet_hint, set(required) <= set(chosen))
    if table is None:
        return None
    table.keys = required
    table.roles = chosen_columns(table, list(vocabulary))
    for role, patterns in vocabulary.items():
        found = [column for column in _matches(table.header, patterns) if column not in table.roles.values()]
        if role in chosen or not found:
            continue
        if len(found) > 1 and (role in required or table.header[found[0]] == table.header[found[1]]):
            labels = [str(table.label(column)) for column in found]
            raise AmbiguousInputError(f"several columns could be the {role}", key=f"columns.{role}", choices=labels)
        table.roles[role] = found[0]
    return table if all(role in table for role in required) else None


def first_table(
    source: Source, is_header: Callable[[list[str]], bool], sheet_hint: str = "$^", numbered: bool = False
) -> Table | None:
    """The table under the first row that `is_header`, with no roles yet. `numbered` columns need no header."""
    tables = [table for page in pages_of(source) if (table := _under_header(source, page, is_header))]
    if numbered and all(str(column).isdecimal() for column in (source.options.columns or {}).values()):
        tables = [table for page in pages_of(source) if (table := _around_data(source, page))]
    if len(tables) < 2:
        return next(iter(tables), None)
    hinted = [table for table in tables if re.search(sheet_hint, f"{table.page.name} {table.notes}", re.IGNORECASE)]
    table = max(hinted or tables, key=lambda table: table.page.length)
    names = source.choices["sheet"] = [each.page.name for each in tables]
    source.warn(f"The sheets {', '.join(names)} all fit; `{table.page.name}` was read. Set `sheet` to read another.")
    return table


def bare_table(source: Source) -> Table | None:
    """The first block of numbers, with whatever header stands above it, and no roles yet."""
    return next((table for page in pages_of(source) if (table := _around_data(source, page))), None)


def chosen_columns(table: Table, roles: Sequence[str]) -> dict[str, int]:
    """The roles that the option `columns` gives. An empty name or 0 leaves a role without a column."""
    found = {}
    width = max([len(table.header), *map(len, table.sample)])
    for role, label in (table.source.options.columns or {}).items():
        if role not in roles:
            raise InputError(f"unknown key `{role}`; the keys are {', '.join(roles)}", place="columns")
        if label not in ("", 0):
            column = column_of(table.header, label)
            if column is None or column >= width:
                raise InputError(f"there is no column `{label}`; the header is {', '.join(table.header)}")
            found[role] = column
    return found


def column_of(header: list[str], label: str | int) -> int | None:
    wanted = str(label).strip().lower()
    titles = [title.lower() for title in header]
    # The label or the header may come with a row of units joined on, or without.
    for fits in (wanted.__eq__, lambda title: title.startswith(f"{wanted} ") or wanted.startswith(f"{title} (")):
        if isinstance(label, str) and (found := [column for column, title in enumerate(titles) if fits(title)]):
            return found[0]
    if wanted.isdecimal() and 0 < int(wanted[:9]) <= _MOST_COLUMNS:
        return int(wanted) - 1
    return None


def _matches(header: list[str], patterns: str | Sequence[str]) -> list[int]:
    for pattern in (patterns,) if isinstance(patterns, str) else patterns:
        if found := [column for column, title in enumerate(header) if re.fullmatch(pattern, header_name(title))]:
            return found
    return []


def _under_header(source: Source, page: Page, is_header: Callable[[list[str]], bool]) -> Table | None:
    rows, found = [cells for _, cells in page.start], None
    data_run = 0
    for index, cells in enumerate(rows):
        data_run = data_run + 1 if is_data(cells) else 0
        if data_run > 20 or (found and data_run):
            break
        if data_run or not 2 <= len(cells) <= _MOST_COLUMNS or (found and index < found.first):
            continue
        if is_header(cells):  # a title can name the columns too, so the search goes on down to the data
            header, first = _with_units(rows, index)
            found = Table(source, page, header, first, rows[:index])
    return found


def _with_units(rows: list[list[str]], index: int) -> tuple[list[str], int]:
    header, first = list(rows[index]), index + 1
    while first < min(len(rows), index + 1 + _MOST_UNIT_ROWS) and _is_unit_row(rows[first], header):
        for column, unit in enumerate(rows[first][: len(header)]):
            if unit.strip("-=:[]() "):
                header[column] += f" ({unit.strip('[]()')})"
        first += 1
    return header, first


def _is_unit_row(cells: list[str], header: list[str]) -> bool:
    if any(is_number(cell) or re.match(r"\d{2}|#", cell) for cell in cells):
        return False
    return 2 <= len(cells) <= len(header) and not set(filter(None, cells)) & set(header)


def _is_faulty_data(cells: list[str], below: list[str]) -> bool:
    """A row with a number like the one below it is data that lacks a value, and must not pass for a title."""
    pairs = ((one, other) for one, other in zip(cells, below, strict=False) if is_number(one) and is_number(other))
    return len(cells) > 1 and cells[0][:1] != "#" and any(len(one) == len(other) > 4 for one, other in pairs)


def _around_data(source: Source, page: Page) -> Table | None:
    rows = [cells for _, cells in page.start]
    first = next((index for index, cells in enumerate(rows) if is_data(cells) and cells[0][:2] != "# "), None)
    if first is None:
        return None
    while first and _is_faulty_data(rows[first - 1], rows[first]):
        first -= 1
    above = first
    while above and first - above <= _MOST_UNIT_ROWS and len(rows[above - 1]) == len(rows[first]):
        above -= 1
    header = _with_units(rows, above)[0] if above < first else []
    return Table(source, page, header, first, rows[:above])
