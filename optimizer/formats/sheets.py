"""CSV and xlsx in which a user's text stays text: no cell is ever a formula."""

import csv
import io
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

_FORMULA = re.compile(r"'*(\s*[=+\-@]|[\t\r]|# |//)")
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_WIDEST_COLUMN = 70


@dataclass(frozen=True)
class Sheet:
    """`notes` stand above the header. `formats` gives columns, by header, an Excel number format such as `#,##0.0`."""

    name: str
    header: Sequence[str]
    rows: Iterable[Sequence[Any]]
    notes: Sequence[str] = ()
    formats: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Formatted:
    """A number with an Excel format of its own, in a workbook."""

    value: float | None
    format: str


def guard(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run, or that would pass for a comment."""
    return f"'{text}" if _FORMULA.match(text) else text


def unguard(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def write_csv(header: Sequence[str], rows: Iterable[Sequence[Any]], notes: Sequence[str] = ()) -> bytes:
    """Each note becomes a line `# note` above the header. Text beyond ASCII brings the byte-order mark Excel needs."""
    buffer = io.StringIO()
    writer = csv.writer(buffer, lineterminator="\r\n")
    writer.writerows([f"# {' '.join(note.split())}"] for note in notes)
    for block in ([header], rows):
        writer.writerows([guard(cell) if isinstance(cell, str) else _plain(cell) for cell in row] for row in block)
    text = buffer.getvalue()
    return text.encode("ascii" if text.isascii() else "utf-8-sig", "replace")


def write_xlsx(sheets: Sequence[Sheet]) -> bytes:
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    book.properties.creator = "Windrow"
    for sheet in sheets:
        _fill(book.create_sheet(re.sub(r"[\\/*?:\[\]'\x00-\x1f]", " ", sheet.name)[:28].strip() or "Sheet"), sheet)
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def _fill(page: Any, sheet: Sheet) -> None:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    def cell(value: Any, number_format: str | None = None, font: Font | None = None) -> Any:
        if isinstance(value, Formatted):
            value, number_format = value.value, value.format
        if not isinstance(value, str) and not number_format:
            return _plain(value)
        made = WriteOnlyCell(page, _CONTROL.sub("", value) if isinstance(value, str) else _plain(value))
        if isinstance(value, str):
            made.data_type = "s"  # openpyxl would take a leading = for a formula
        else:
            made.number_format = number_format
        if font:
            made.font = font
        return made

    rows = list(sheet.rows)
    for column, title in enumerate(sheet.header):
        texts = [title, *(row[column] for row in rows[:200] if column < len(row) and isinstance(row[column], str))]
        width = min(max(12, *map(len, texts)) + 2, _WIDEST_COLUMN)
        page.column_dimensions[get_column_letter(column + 1)].width = width
    page.freeze_panes = f"A{len(sheet.notes) + 2}"
    for note in sheet.notes:
        page.append([cell(note, font=Font(italic=True))])
    page.append([cell(title, font=Font(bold=True)) for title in sheet.header])
    formats = {column: sheet.formats.get(title) for column, title in enumerate(sheet.header)}
    for row in rows:
        page.append([cell(value, formats.get(column)) for column, value in enumerate(row)])


def _plain(value: Any) -> Any:
    value = value.item() if isinstance(value, np.generic) else value
    return None if isinstance(value, float) and not math.isfinite(value) else value
