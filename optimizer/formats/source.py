"""A file on its way through a reader."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import PurePosixPath
from typing import Any
from xml.etree.ElementTree import Element

from optimizer.errors import AmbiguousInputError, InputError
from optimizer.formats.folders import Archive, Folder
from optimizer.formats.reading import Kind, Reading, ReadOptions
from optimizer.formats.safe_xml import parse_xml
from optimizer.formats.text import decode, is_text, marked_encoding
from optimizer.monitor import SILENT, Monitor

HEAD_BYTES = 2**16


@dataclass(eq=False)
class Source:
    """The bytes with their views, each made once, and what the reader has to say about them."""

    data: bytes
    name: str
    options: ReadOptions = field(default_factory=ReadOptions)
    monitor: Monitor = SILENT
    folder: Folder | None = None  # where `name` lies, if files beside it may be read
    warnings: list[str] = field(default_factory=list)
    questions: list[AmbiguousInputError] = field(default_factory=list)
    proposed: dict[str, Any] = field(default_factory=dict)
    choices: dict[str, list[str]] = field(default_factory=dict)
    cache: dict[str, Any] = field(default_factory=dict)  # for views that several formats share

    @property
    def path(self) -> PurePosixPath:
        return PurePosixPath(self.name.replace("\\", "/"))

    @cached_property
    def head(self) -> str:
        """The start of the text, for recognising a format; empty for a binary file."""
        if not is_text(self.data):
            return ""
        start = self.data[:HEAD_BYTES].decode(marked_encoding(self.data) or "utf-8", "replace")
        return start.lstrip("\ufeff").replace("\0", "").replace("\r\n", "\n").replace("\r", "\n")

    @cached_property
    def text(self) -> str:
        """All of the text, with plain line ends."""
        if not self.head:
            raise InputError("this is not a text file")
        text, self.cache["encoding assumed"] = decode(self.data, self.options.encoding)
        return text

    @cached_property
    def xml(self) -> Element:
        return parse_xml(self.data)

    @cached_property
    def archive(self) -> Archive | None:
        return Archive(self.data) if self.data.startswith((b"PK\3\4", b"PK\5\6")) else None

    def warn(self, message: str) -> None:
        if message not in self.warnings:
            self.warnings.append(message)

    def ask(self, cause: str, key: str, choices: Sequence[str] = ()) -> None:
        """Note what the user must settle. The file can be previewed meanwhile, but not used."""
        self.questions.append(AmbiguousInputError(cause, key=key, choices=choices, file=self.name))

    def propose(self, **options: Any) -> None:
        """Note how the file was read, so that the user can see it and choose otherwise."""
        self.proposed |= {key: value for key, value in options.items() if value is not None}

    def check_names(self, names: Sequence[str]) -> None:
        """Warn if names that the user will see depend on a code page that had to be assumed."""
        odd = next((name for name in names if not name.isascii()), None)
        if odd and self.cache.get("encoding assumed"):
            self.warn(f"The text is not UTF-8 and was read as Western European. If `{odd}` is wrong, set `encoding`.")

    def reading(
        self, kind: Kind, format_name: str, value: Any, facts: Mapping[str, Any], crs: str | None = None
    ) -> Reading:
        return Reading(
            kind,
            format_name,
            value,
            crs,
            tuple(self.warnings),
            facts,
            self.options.changed(**self.proposed),
            self.choices,
            tuple(self.questions),
        )
