"""From bytes to text, whichever way the file was saved."""

import codecs
import re
import unicodedata

from optimizer.errors import InputError

_COLOUR_CODE = re.compile(r"\x1b\[[\d;]*m")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_AS_WESTERN = "windrow.western"


def _as_western(error: UnicodeError) -> tuple[str, int]:
    """Byte by byte, so that one stray letter does not spoil the rest of a UTF-8 file."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.start + 1].decode("cp1252", "replace"), error.start + 1


codecs.register_error(_AS_WESTERN, _as_western)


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
    control = sum(character < "\t" or "\x0e" <= character < "\x1a" for character in start)
    return control <= min(1 + len(start) // 100, len(start) // 10)  # fixed-width exports leave the odd NUL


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
        text, assumed = data.decode("utf-8", _AS_WESTERN), True
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.lstrip("\ufeff").replace("\0", "").rstrip("\x1a"), assumed


def clean_name(name: str) -> str:
    """One line of printable text, so that names that look the same are the same."""
    printable = (each if each.isprintable() or each == "\u200d" else " " for each in _COLOUR_CODE.sub("", name))
    return " ".join(unicodedata.normalize("NFC", "".join(printable)).split())
