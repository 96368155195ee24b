"""What a report says, apart from how it is set. A PDF and a workbook of one document hold the same figures."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Number:
    """A figure that brings its own rounding, for a column whose rows differ in kind."""

    value: float | None
    decimals: int
    signed: bool = False


Cell = str | float | Number | None


@dataclass(frozen=True)
class Column:
    title: str
    unit: str = ""
    decimals: int | None = None  # none for text
    grouped: bool = True  # coordinates have no commas, so that they can be copied


@dataclass(frozen=True)
class Table:
    name: str  # of its sheet
    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]
    notes: Sequence[str] = ()
    printed: bool = True  # else it is the data behind a plot, for the workbook only


@dataclass(frozen=True)
class Plot:
    caption: str
    height_mm: float
    draw: Callable[["Figure"], None]


@dataclass(frozen=True)
class Headline:
    """The few figures that a reader looks for first: label, number and unit."""

    figures: Sequence[tuple[str, Number, str]]


Block = str | Table | Plot | Headline


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Chapter:
    sections: Sequence[Section]
    title: str = ""
    sheet_prefix: str = ""


@dataclass(frozen=True)
class Document:
    title: str
    subtitle: str
    chapters: Sequence[Chapter]


def as_number(cell: float | Number | None, column: Column) -> Number:
    return cell if isinstance(cell, Number) else Number(cell, column.decimals or 0)


def number_text(number: Number, grouped: bool = True) -> str:
    if number.value is None:
        return "–"
    sign = "+" if number.signed and round(number.value, number.decimals) else ""
    return f"{number.value:{sign}z{',' if grouped else ''}.{number.decimals}f}"
