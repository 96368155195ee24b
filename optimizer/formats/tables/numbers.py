"""Numbers with either decimal mark and any grouping of thousands."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence

import numpy as np

from optimizer.arrays import Floats
from optimizer.errors import AmbiguousInputError

_PLAIN = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(?P<group>[., '’])(\d{2,3}(?P=group))*\d{3}((?!(?P=group))[.,]\d*)?")
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_OTHER_MARK = {".": ",", ",": "."}
MARKS = {"point": ".", "comma": ",", None: None}


def _digits(cell: str) -> str:
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell.replace("º", "°")).replace("−", "-").replace("\u200b", "")
    return cell.strip().lstrip("'").rstrip("%° ")


def is_number(cell: str) -> bool:
    digits = _digits(cell)
    return bool(_PLAIN.fullmatch(digits) or _GROUPED.fullmatch(digits))


def groups_with_points(cells: Sequence[str]) -> bool:
    """Whether a column runs like 696, 996, 1.341: whole hundreds, and three digits after every point."""
    dotted = [cell for cell in cells if "." in cell]
    return bool(dotted) and all(map(_EITHER.fullmatch, dotted)) and any(re.fullmatch(r"\d{3}", cell) for cell in cells)


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The mark that the cells prove. 1,234 proves nothing; 1,23 and 1.234.567 both prove the comma."""
    marks = set()
    for digits in map(_digits, cells):
        if _EITHER.fullmatch(digits):
            continue
        if _PLAIN.fullmatch(digits):
            marks |= {".", ","} & set(digits)
        elif grouped := _GROUPED.fullmatch(digits):
            group = grouped["group"]
            marks |= {_OTHER_MARK[group]} if group in _OTHER_MARK else {".", ","} & set(digits)
    return marks.pop() if len(marks) == 1 else None


def to_number(cell: str, mark: str | None = None) -> float:
    """NaN for what is no finite number. `mark` settles 1,234 and 1.234; without it only the latter is read."""
    digits = _digits(cell)
    if _EITHER.fullmatch(digits):
        if mark is None and "," in digits:
            raise AmbiguousInputError(
                f"the comma in `{cell}` may mark decimals or thousands", key="decimal", choices=("point", "comma")
            )
        digits = digits.replace(_OTHER_MARK[mark or "."], "")
    elif not _PLAIN.fullmatch(digits):
        grouped = _GROUPED.fullmatch(digits)
        if not grouped:
            return math.nan
        digits = digits.replace(grouped["group"], "")
    value = float(digits.replace(",", ".")) / (100 if cell.rstrip().endswith("%") else 1)
    return value if math.isfinite(value) else math.nan


def to_numbers(cells: Sequence[str], mark: str | None = None, mark_elsewhere: str | None = None) -> Floats:
    """A column. Its decimal mark is `mark`, or the one that it proves itself, or that of the rest of the file."""
    if (mark or mark_elsewhere) != ",":
        try:
            values = np.array(cells, float)
            return np.where(np.isfinite(values), values, np.nan)
        except ValueError:
            pass
    distinct = dict.fromkeys(cells)
    mark = mark or decimal_mark(distinct) or mark_elsewhere
    value_of = {cell: to_number(cell, mark) for cell in distinct}
    return np.array([value_of[cell] for cell in cells], float)


def leading_numbers(line: str, mark: str | None = None) -> list[float]:
    """The numbers that begin a line of a WAsP text file, which never groups thousands. Free text may follow them."""
    values = []
    for word in re.split(r"[\s;\"]+" if mark == "," else r"[\s;,\"]+", line):
        digits = _digits(word)
        if digits:
            if not _PLAIN.fullmatch(digits) or not math.isfinite(value := float(digits.replace(",", "."))):
                break
            values.append(value)
    return values


def numeric_lines(lines: Sequence[str], decimal: str | None = None) -> list[tuple[int, list[float]]]:
    """The number, from 1, and the leading numbers of each line that has any."""
    parted_by_blanks = any(re.match(r"[\s\"]*-?\d[\d,]*\"?[\s;]+\"?-?\d", line) for line in lines)
    has_points = sum(bool(re.match(r"[\s\d;,\"-]*\d\.\d", line)) for line in lines) > 1
    mark = MARKS[decimal] or ("," if parted_by_blanks and not has_points else ".")
    found = ((number, leading_numbers(line, mark)) for number, line in enumerate(lines, 1))
    return [(number, values) for number, values in found if values]
