"""From bytes to text, whichever way the file was saved."""

import codecs

from optimizer.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
FALLBACK_ENCODING = "cp1252"


def marked_encoding(data: bytes) -> str | None:
    """The encoding that a byte-order mark names, or that the zero bytes of UTF-16 betray."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:400:2], data[1:400:2]
    for zeros, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > 0.7 * len(zeros) and others.count(0) < 0.1 * len(others):
            return encoding
    return None


def is_text(data: bytes) -> bool:
    start = data[:4000].decode(marked_encoding(data) or "latin-1", "replace").rstrip("\0\x1a")
    return not any(character < "\t" or "\x0e" <= character < "\x1a" for character in start)


def decode(data: bytes, encoding: str | None = None) -> tuple[str, bool]:
    """The text with plain line ends, and whether its encoding had to be assumed."""
    known, assumed = marked_encoding(data) or encoding, False
    try:
        text = data.decode(known or "utf-8")
    except LookupError:
        raise InputError(f"there is no text encoding named `{encoding}`", place="encoding") from None
    except ValueError:
        if known not in (None, "utf-8"):
            raise InputError(f"the text is damaged, or is not {known}") from None
        text, assumed = data.decode(FALLBACK_ENCODING, "replace"), True
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.lstrip("\ufeff").rstrip("\0\x1a"), assumed
