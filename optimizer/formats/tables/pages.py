"""The rows of a text file or of a workbook's sheets, as text cells."""

import csv
import io
import re
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property, partial
from itertools import islice
from typing import Any

from optimizer.errors import InputError
from optimizer.formats.limits import MAX_SHEET_CELLS, MAX_TABLE_ROWS, check_count
from optimizer.formats.source import Source
from optimizer.formats.tables.numbers import is_number

Row = tuple[int, list[str]]  # the line's number from 1, and its cells
START_ROWS = 1500  # a logger's header runs to hundreds of lines
_BLOCK_CHARACTERS = 2**20
_DELIMITERS = ("\t", ";", "|", ",")
_ANGLE = re.compile(r"[NSEW-]? ?\d[\d.,]* ?([°º].*|[NSEW])|[NSEW] ?\d+[.,]\d+")
_WORD = re.compile(r'"([^"]*)"|((?:\d[\d/.-]{5,9} (?=\d\d?:\d\d))?\S+(?: [(\[][^)\]]{0,20}[)\]])?)')


@dataclass(eq=False)
class Page:
    name: str  # of the sheet; empty for a text file
    rows: Callable[[], Iterator[Row]]
    length: int
    delimiter: str = ""

    @cached_property
    def start(self) -> list[Row]:
        """The first rows that hold anything, trimmed."""
        trimmed = ((line, trim(cells)) for line, cells in islice(self.rows(), START_ROWS))
        return [(line, cells) for line, cells in trimmed if cells]


def trim(cells: list[str]) -> list[str]:
    cells = [cell.strip().strip("\u200b\ufeff") for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def is_data(cells: list[str]) -> bool:
    numbers = (cell for cell in cells if is_number(cell) or _ANGLE.fullmatch(cell.strip()))
    return len(list(islice(numbers, 2))) == 2


def pages_of(source: Source) -> list[Page]:
    if "pages" not in source.cache:
        if source.archive:
            source.cache["pages"] = _sheets(source) if "xl/workbook.xml" in source.archive.names else []
        else:
            is_table = source.head and not re.match(r"\s*(<[?!\w]|[{\[]\s*[\"{\[])", source.head)
            source.cache["pages"] = [_text_page(source.text)] if is_table else []
    pages: list[Page] = source.cache["pages"]
    wanted = source.options.sheet
    if wanted is None or not source.archive or not pages:
        return pages
    chosen = [page for page in pages if page.name.strip().lower() == wanted.strip().lower()]
    if not chosen:
        raise InputError(f"there is no sheet `{wanted}`; the sheets are {', '.join(page.name for page in pages)}")
    return chosen


def _text_page(text: str) -> Page:
    length = text.count("\n") + 1
    check_count(length, MAX_TABLE_ROWS, "lines")
    lines = [line[:2000] for line in islice(_lines(text), START_ROWS) if line.strip()]
    lines = lines[:: len(lines) // 100 + 1]
    splitters = [partial(_delimited, delimiter=delimiter) for delimiter in _DELIMITERS] + [_aligned, _spaced]
    scores = [sum(is_data(cells) for _, cells in split("\n".join(lines))) for split in splitters]
    # Blanks part numbers within names too, and commas part decimals: the first splitter that mostly works is right.
    split = next(each for each, score in zip(splitters, scores, strict=True) if score >= 0.6 * max(scores))
    if not max(scores):
        split = partial(_delimited, delimiter=max(_DELIMITERS, key="".join(lines).count))
    return Page("", partial(split, text), length, getattr(split, "keywords", {}).get("delimiter", " "))


def _lines(text: str) -> Iterator[str]:
    start = 0
    while start < len(text):
        end = text.find("\n", start + _BLOCK_CHARACTERS) + 1 or len(text)
        yield from io.StringIO(text[start:end])
        start = end


def _delimited(text: str, delimiter: str) -> Iterator[Row]:
    # A quote that is never closed would swallow all the rows after it.
    paired = text.count('"') % 2 == 0
    reader = csv.reader(_lines(text if paired else text.replace('"', "")), delimiter=delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            yield reader.line_num, cells
    except csv.Error as error:
        raise InputError(f"the table is damaged ({error})", place=f"line {reader.line_num}") from None


def _aligned(text: str) -> Iterator[Row]:
    """Columns two or more blanks apart, whose cells may hold single blanks."""
    for number, line in enumerate(_lines(text), 1):
        cells = re.split(r"\s{2,}", line.strip())
        crowded = len(cells) == 1 or any(" " in cell and all(map(is_number, cell.split())) for cell in cells)
        yield number, _words(line) if crowded else [cell.strip('"') for cell in cells]


def _spaced(text: str) -> Iterator[Row]:
    return ((number, _words(line)) for number, line in enumerate(_lines(text), 1))


def _words(line: str) -> list[str]:
    return [quoted or word for quoted, word in _WORD.findall(line.removeprefix("# "))]


def _sheets(source: Source) -> list[Page]:
    from openpyxl import load_workbook

    pages, cell_count = [], 0
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which do not matter here
            book = load_workbook(io.BytesIO(source.data), read_only=True, data_only=True, keep_links=False)
            for sheet in book.worksheets:
                stated_rows, rows = sheet.max_row or MAX_TABLE_ROWS, []
                sheet.reset_dimensions()
                for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
                    cell_count += len(values) or 1
                    check_count(cell_count, MAX_SHEET_CELLS, "cells or more")
                    if values:
                        rows.append((number, [_cell_text(value) for value in values]))
                    if number % 5000 == 0:
                        source.monitor.report(min(number / stated_rows, 1) / 2, "Reading the workbook")
                        if source.monitor.stop_requested():
                            break
                if sheet.sheet_state == "visible" or source.options.sheet:
                    pages.append(Page(sheet.title, rows.__iter__, len(rows)))
    except InputError:
        raise
    except Exception as error:  # openpyxl raises whatever its parsers meet
        raise InputError(f"the workbook is damaged ({type(error).__name__})") from None
    source.monitor.raise_if_stopped()
    return pages


def _cell_text(value: Any) -> str:
    if isinstance(value, datetime):  # Excel keeps time as a fraction of a day, a hair off the second
        return (value + timedelta(seconds=0.5)).isoformat(" ", "seconds")
    return "" if value is None else str(value)
