"""Where the files named by a case or a windIO plant come from: a folder on disk, or a zip that no path leaves."""

import io
import posixpath
import re
import stat
import zipfile
import zlib
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Protocol

from optimizer.errors import InputError
from optimizer.formats.limits import MAX_ARCHIVE_FILES, MAX_FILE_BYTES, MAX_UNZIPPED_BYTES, check_count, check_size

_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError)
_ABSOLUTE = re.compile(r"/|[A-Za-z][\w+.-]*:/")


class Folder(Protocol):
    def read(self, path: str) -> bytes: ...


def beside(file: str, path: str) -> str:
    """The `path` that `file` names, as seen from their common folder."""
    path = path.replace("\\", "/")
    return path if _ABSOLUTE.match(path) else posixpath.normpath(posixpath.join(posixpath.dirname(file), path))


def leaves_its_folder(path: str) -> bool:
    return bool(_ABSOLUTE.match(path)) or posixpath.normpath(path).split("/")[0] == ".."


class DiskFolder:
    """The user's own files, on the command line."""

    def __init__(self, root: Path) -> None:
        self.root = root

    def read(self, path: str) -> bytes:
        if "://" in path:
            raise InputError("URLs are never followed; download the file and name the copy", file=path)
        target = self.root / path
        try:
            if not target.is_file():
                raise InputError("this is not a file" if target.exists() else "there is no such file")
            check_size(target.stat().st_size, MAX_FILE_BYTES)
            return target.read_bytes()
        except InputError as error:
            raise InputError(error.cause, file=path) from None
        except (OSError, ValueError) as error:
            raise InputError(f"the file cannot be opened ({error})", file=path) from None


def save(path: Path, data: bytes, never_over: Sequence[Path] = ()) -> None:
    """Write a command's output, but not over one of its inputs."""
    if path.exists() and any(path.samefile(other) for other in never_over):
        raise InputError("this is the case itself; choose another name", file=str(path))
    try:
        path.write_bytes(data)
    except OSError as error:
        raise InputError(f"it cannot be written ({error.strerror})", file=str(path)) from None


class Archive:
    """A zip, read in memory. `names` leaves out folders and the litter of macOS."""

    def __init__(self, data: bytes) -> None:
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        except _ZIP_FAULTS:
            raise InputError("this is not a zip file, or it is damaged") from None
        entries = self._zip.infolist()
        check_count(len(entries), MAX_ARCHIVE_FILES, "files in the zip")
        # zipfile never inflates an entry beyond its stated size, so the stated sizes can be trusted.
        check_size(sum(entry.file_size for entry in entries), MAX_UNZIPPED_BYTES, "unzipped, the file")
        self._entries: dict[str, zipfile.ZipInfo] = {}
        for entry in entries:
            name = _name_of(entry)
            if leaves_its_folder(name) or stat.S_ISLNK(entry.external_attr >> 16):
                raise InputError(f"`{name}` points outside the zip, and is never followed")
            if not name.endswith("/") and not re.search(r"(^|/)(__MACOSX/|\._|\.DS_Store$)", name):
                self._entries[posixpath.normpath(name)] = entry
        self.names = sorted(self._entries)

    def ending_in(self, *suffixes: str) -> list[str]:
        return [name for name in self.names if name.lower().endswith(suffixes)]

    def read(self, path: str) -> bytes:
        if leaves_its_folder(path):
            raise InputError("this path points outside the zip, and is never followed", file=path)
        # A case written on Windows may name its files in another letter case.
        alike = [entry for name, entry in self._entries.items() if name.lower() == path.lower()]
        entry = self._entries.get(path) or (alike[0] if len(alike) == 1 else None)
        if entry is None:
            raise InputError("the zip holds no such file", file=path)
        if entry.flag_bits & 1:
            raise InputError("the zip is protected by a password; zip it again without one", file=path)
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError("the zip uses an unusual compression; zip it again with Deflate", file=path)
        try:
            with self._zip.open(entry) as stream:
                return stream.read(entry.file_size + 1)
        except _ZIP_FAULTS:
            raise InputError("this file is damaged inside the zip", file=path) from None


def _name_of(entry: zipfile.ZipInfo) -> str:
    name = entry.filename
    if not entry.flag_bits & 0x800:  # many tools write UTF-8 names without saying so
        as_utf8 = name.encode("cp437", "replace").decode("utf-8", "replace")
        name = name if "\ufffd" in as_utf8 else as_utf8
    return name.replace("\\", "/")


def write_zip(files: Mapping[str, bytes]) -> bytes:
    """The same files always give the same bytes."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED, compresslevel=3)
    return buffer.getvalue()
