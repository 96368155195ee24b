"""Numbers in plain text, parted by blanks, commas or semicolons."""

import re

import numpy as np

from optimizer.arrays import Floats
from optimizer.errors import InputError

NUMBER = r"[-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eEdD][-+]?\d+)?"
_PADDING = re.compile(r",+[ \t]*$", re.MULTILINE)
_BLANK_BETWEEN_VALUES = re.compile(r"\d[ \t;]+[-+.\d]")
_PARTING_COMMA = re.compile(r",-?\d*(?=[,.])|\.\d*,")
_PLAIN = str.maketrans({";": " ", '"': " ", "\u00a0": " ", "\u2212": "-"})
_BLOCK_CHARACTERS = 2**22


def with_plain_numbers(text: str) -> str:
    """The same lines, with blanks between values and points for decimal commas."""
    if not text.isascii() or ";" in text or '"' in text:
        text = text.translate(_PLAIN)
    if "," not in text:
        return text
    text = _PADDING.sub("", text).replace(", ", "  ")
    sample = text[-20_000:]
    # Commas that part values come in runs, or beside decimal points; decimal commas leave the parting to blanks.
    is_decimal = len(_BLANK_BETWEEN_VALUES.findall(sample)) > len(_PARTING_COMMA.findall(sample))
    return text.replace(",", "." if is_decimal else " ")


def parse_numbers(text: str, first_line: int = 1) -> Floats:
    """Every value of text that `with_plain_numbers` has cleaned."""
    blocks, start = [np.empty(0)], 0
    while start < len(text):
        end = text.find("\n", start + _BLOCK_CHARACTERS) + 1 or len(text)
        words = text[start:end].split()
        try:
            blocks.append(np.array(words, float))
        except ValueError:
            word = next(word for word in words if not is_number(word))
            found = re.compile(rf"(?<!\S){re.escape(word)}(?!\S)").search(text, start)
            line = first_line + text.count("\n", 0, found.start() if found else start)
            raise InputError(f"`{word:.30}` is not a number", place=f"line {line}") from None
        start = end
    return np.concatenate(blocks)


def is_number(word: str) -> bool:
    try:
        float(word)
    except ValueError:
        return False
    return True
