"""A report as PDF. The template reads all text from JSON, so no name is ever taken for Typst's markup."""

import json
import re
import shutil
import tempfile
import threading
from functools import cache
from pathlib import Path
from typing import Any

import matplotlib
import typst

from optimizer.reports.document import Block, Cell, Column, Document, Headline, Plot, as_number, number_text
from optimizer.reports.drawing import svg_of

_TEMPLATE = Path(__file__).with_name("report.typ")
_UNBROKEN = re.compile(r"\S{24}(?=\S{4})")
_WIDE_TEXT = 22  # characters beyond which a column wraps
_TYPESETTING = threading.Lock()


def write_pdf(document: Document) -> bytes:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        chapters = [
            {
                "title": _breakable(chapter.title),
                "sections": [
                    {
                        "title": each.title,
                        "blocks": list(filter(None, (_block(block, folder) for block in each.blocks))),
                    }
                    for each in chapter.sections
                ],
            }
            for chapter in document.chapters
        ]
        content = {"title": _breakable(document.title), "subtitle": document.subtitle, "chapters": chapters}
        (folder / "report.json").write_bytes(json.dumps(content, ensure_ascii=False).encode(errors="replace"))
        with _TYPESETTING:
            return bytes(typst.compile(str(shutil.copy(_TEMPLATE, folder)), root=name, font_paths=_fonts()))


@cache
def _fonts() -> typst.Fonts:
    """Matplotlib's DejaVu Sans is always there; the system's fonts supply other scripts."""
    return typst.Fonts(font_paths=[str(Path(matplotlib.get_data_path(), "fonts", "ttf"))])


def _block(block: Block, folder: Path) -> dict[str, Any] | None:
    if isinstance(block, str):
        return {"kind": "text", "text": _breakable(block)}
    if isinstance(block, Headline):
        figures = [{"label": label, "value": number_text(value), "unit": unit} for label, value, unit in block.figures]
        return {"kind": "headline", "figures": figures}
    if isinstance(block, Plot):
        file = f"{len(list(folder.iterdir()))}.svg"
        (folder / file).write_bytes(svg_of(block))
        return {"kind": "plot", "file": file, "caption": block.caption}
    if not block.printed:
        return None
    rows = [list(map(_text, row, block.columns)) for row in block.rows]
    columns = [
        {
            "title": _breakable(column.title),
            "unit": column.unit,
            "numeric": column.decimals is not None,
            "length": max([0, *(len(row[place]) for row in rows)]),
        }
        for place, column in enumerate(block.columns)
    ]
    return {"kind": "table", "columns": columns, "rows": rows, "notes": list(block.notes), "wide": _WIDE_TEXT}


def _text(cell: Cell, column: Column) -> str:
    return _breakable(cell) if isinstance(cell, str) else number_text(as_number(cell, column), column.grouped)


def _breakable(text: str) -> str:
    """A very long word may be broken, rather than run over its neighbours."""
    return _UNBROKEN.sub("\\g<0>\u200b", text)
