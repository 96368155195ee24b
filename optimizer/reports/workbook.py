"""A report as xlsx: a sheet for each table, with its figures unrounded."""

from typing import Any

from optimizer.formats.sheets import Formatted, Sheet, write_xlsx
from optimizer.reports.document import Cell, Column, Document, Table, as_number


def write_workbook(document: Document) -> bytes:
    sheets: list[Sheet] = []
    for chapter in document.chapters:
        for section in chapter.sections:
            said = [block for block in section.blocks if isinstance(block, str)]
            tables = [block for block in section.blocks if isinstance(block, Table)]
            if said and not tables:
                tables, said = [Table(section.title, [Column(section.title)], [[text] for text in said])], []
            for table in tables:
                title = " · ".join(filter(None, (document.title, chapter.title, section.title)))
                header = [f"{each.title} ({each.unit})" if each.unit else each.title for each in table.columns]
                rows = [list(map(_cell, row, table.columns)) for row in table.rows]
                notes = [title, *([] if sheets else [document.subtitle]), *said, *table.notes]
                sheets.append(Sheet(f"{chapter.sheet_prefix}{table.name}", header, rows, notes))
                said = []
    return write_xlsx(sheets)


def _cell(cell: Cell, column: Column) -> Any:
    if cell is None or isinstance(cell, str):
        return cell
    number = as_number(cell, column)
    digits = ("#,##0" if column.grouped else "0") + ("." + "0" * number.decimals if number.decimals else "")
    return Formatted(number.value, f"+{digits};-{digits};{digits}" if number.signed else digits)
