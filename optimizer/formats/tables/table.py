"""A table whose columns have been given their roles."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from operator import itemgetter

import numpy as np

from optimizer.arrays import Floats
from optimizer.errors import AmbiguousInputError, InputError
from optimizer.formats.sheets import unguard
from optimizer.formats.source import Source
from optimizer.formats.tables.numbers import MARKS, decimal_mark, groups_with_points, is_number, to_numbers
from optimizer.formats.tables.pages import Page, is_data, trim

_SUMMARY = re.compile(r"(grand )?totals?:?|sum|all( sectors)?|overall|mean|average|omni\w*", re.IGNORECASE)
_REPORT_EVERY_ROWS = 20_000


@dataclass(eq=False)
class Table:
    source: Source
    page: Page
    header: list[str]  # with any rows of units joined on; empty if there is none
    first: int  # where the data begin in `page.start`
    preamble: list[list[str]]  # the rows above the header
    roles: dict[str, int] = field(default_factory=dict)
    keys: Sequence[str] = ()  # the roles that every row of data fills; a row with a number in none of them is a note
    lenient: bool = False  # keep faulty rows, for a reader that counts them itself
    below_thousand: bool = False  # of all its numbers, so that no comma can group thousands
    _lines: list[int] = field(default_factory=list)

    def __contains__(self, role: str) -> bool:
        return role in self.roles

    def __bool__(self) -> bool:
        return True  # without this, a test for None would read all the rows to count them

    def __len__(self) -> int:
        return len(self._columns[next(iter(self.roles))])

    @property
    def sample(self) -> list[list[str]]:
        return [cells for _, cells in self.page.start[self.first : self.first + 200]]

    @property
    def notes(self) -> str:
        return "\n".join(" ".join(cells) for cells in self.preamble)

    @property
    def format(self) -> str:
        return "xlsx" if self.page.name else "table"

    def title(self, role: str) -> str:
        column = self.roles[role]
        return self.header[column] if column < len(self.header) else ""

    def label(self, column: int) -> str | int:
        """What the option `columns` calls this column."""
        title = self.header[column] if column < len(self.header) else ""
        return title if title and self.header.count(title) == 1 else column + 1

    def show_choices(self, roles: Sequence[str] = ()) -> None:
        """Tell the user which column has which role, and what else each could be."""
        self.source.propose(columns={role: self.label(column) for role, column in self.roles.items()})
        self.source.propose(sheet=self.page.name or None)
        width = len(self.header) or max(map(len, self.sample), default=0)
        for role in roles or self.roles:
            self.source.choices[f"columns.{role}"] = [str(self.label(column)) for column in range(width)]

    def cells(self, role: str) -> Sequence[str]:
        return self._columns[role]

    def texts(self, role: str) -> list[str]:
        return [unguard(cell) for cell in self.cells(role)]

    def numbers(self, role: str, *, blanks: bool = False) -> Floats:
        """With `blanks`, an empty cell is NaN. Any other cell that is no number is an error, unless `lenient`."""
        cells = self.cells(role)
        values = self._parsed(cells)
        for row in () if self.lenient else np.flatnonzero(np.isnan(values)).tolist():
            if not blanks or cells[row].lower() not in ("", "-", "–", "na", "n/a", "#n/a", "nan", "null", "none"):
                found = f"`{cells[row][:40]}`, not a number" if cells[row] else "empty"
                raise self.fault(row, f"`{self.title(role) or role}` is {found}")
        return values

    def _parsed(self, cells: Sequence[str]) -> Floats:
        mark, elsewhere = MARKS[self.source.options.decimal], self._decimal_mark
        if not (mark or elsewhere) and self.page.delimiter in (";", "\t") and groups_with_points(cells[:200]):
            cause = "the points in numbers such as 1.341 may mark decimals or thousands"
            raise AmbiguousInputError(cause, key="decimal", choices=("point", "comma"))
        try:
            return to_numbers(cells, mark, elsewhere)
        except AmbiguousInputError:
            if self.page.delimiter != ";" and not self.below_thousand:
                raise
        self.source.warn("The commas in numbers such as 1,234 were read as decimal marks. Set `decimal` if not.")
        return to_numbers(cells, ",")

    def require(self, valid: np.ndarray, role: str, expectation: str) -> None:
        if not valid.all():
            row = int(np.argmin(valid))
            raise self.fault(row, f"`{self.title(role) or role}` is {self.cells(role)[row]}; it must be {expectation}")

    def fault(self, row: int, cause: str) -> InputError:
        return InputError(cause, place=self._place(self._lines[row]))

    def _place(self, line: int) -> str:
        return f"sheet {self.page.name}, row {line}" if self.page.name else f"line {line}"

    @cached_property
    def _decimal_mark(self) -> str | None:
        if self.page.name:  # a workbook's true numbers always come with a point, whatever its text cells use
            return None
        return decimal_mark(cell for cells in self.sample for cell in cells[:60])

    @cached_property
    def _columns(self) -> dict[str, Sequence[str]]:
        pick = itemgetter(*self.roles.values(), 0)
        picked = [pick(cells) for cells in self._data_rows()]
        if not picked:
            raise InputError("the table has a header, but no rows of data")
        return {role: [row[place].strip() for row in picked] for place, role in enumerate(self.roles)}

    def _data_rows(self) -> Iterator[list[str]]:
        if self.first >= len(self.page.start):
            return
        first_line, monitor = self.page.start[self.first][0], self.source.monitor
        needed, width = max(self.roles.values()) + 1, len(self.header)
        keys = [self.roles[role] for role in self.keys or self.roles if role in self.roles]
        for line, cells in self.page.rows():
            if line < first_line:
                continue
            if line % _REPORT_EVERY_ROWS == 0:
                monitor.raise_if_stopped()
                done = min(line / self.page.length, 1)
                monitor.report(0.5 + 0.3 * done if self.page.name else 0.8 * done, f"Read {line:,} rows")
            if len(cells) < needed:
                cells = cells + [""] * (needed - len(cells))
            # Long tables pass through here row by row, so the usual row meets only this cheap test.
            usual = cells[keys[0]][-1:].isdigit() and not cells[0][:1].isalpha() and cells[0][:1] not in "#"
            if not usual and self._is_note(line, trim(cells), [cells[key] for key in keys]):
                continue
            if width and len(cells) > width and not self.page.name:
                self._check_overflow(line, cells[width:])
            self._lines.append(line)
            yield cells

    def _is_note(self, line: int, cells: list[str], key_cells: list[str]) -> bool:
        filled = [cell for cell in cells if cell]
        if not filled:
            return True
        has_number = is_data(key_cells) or any(map(is_number, key_cells))
        is_comment = filled[0].startswith(("# ", "//") if has_number else ("#", "//")) and not self.page.name
        if is_comment or (_SUMMARY.fullmatch(filled[0]) and all(map(is_number, filled[1:]))):
            return self._leave_out(line, filled) if all(map(is_number, key_cells)) else True
        if has_number or (self.lenient and filled[0][:1].isdigit()):
            return False
        if all(title.startswith(cell) for cell, title in zip(cells, self.header, strict=False)) and self.header:
            return True
        if len(filled) > 2 and all(key_cells):
            return False
        return self._leave_out(line, filled)

    def _leave_out(self, line: int, filled: list[str]) -> bool:
        if self.source.cache.setdefault("first note", line) == line:
            text = " ".join(filled)[:60]
            self.source.warn(f"Rows that are not data were left out; the first is {self._place(line)}: `{text}`.")
        return True

    def _check_overflow(self, line: int, extra: list[str]) -> None:
        if any(map(is_number, extra)):
            raise InputError(
                f"the row has more cells than the {len(self.header)} of the header; a comma inside a name or a number "
                "needs quotes, or semicolons between the columns",
                place=self._place(line),
            )
