"""What WAsP's text files share: a title, then lines that begin with numbers."""

from collections.abc import Sequence

from optimizer.formats.source import Source
from optimizer.formats.tables.numbers import leading_numbers, numeric_lines

_START_LINES = 40


def titled_numbers(source: Source, start_only: bool = False) -> tuple[str, list[tuple[int, list[float]]]]:
    """The title, and the number and values of each line after it. A title may be empty, or begin with a number."""
    lines = source.head.split("\n", _START_LINES)[:_START_LINES] if start_only else source.text.split("\n")
    title = ""
    for index, line in enumerate(lines[:_START_LINES]):
        if title and line.strip() and len(leading_numbers(line)) >= 2:
            break
        if any(character.isalpha() for character in line) or index == 0:
            title, lines[index] = line.strip(' \t;,"') or title, ""
        elif len(leading_numbers(line)) >= 2:
            break
    return title, numeric_lines(lines, source.options.decimal)


def write_titled_numbers(title: str, rows: Sequence[Sequence[float]]) -> bytes:
    return "\r\n".join([title, *("\t".join(map(str, row)) for row in rows), ""]).encode()
