"""Recognises a file by its content and reads it."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

from optimizer.errors import AmbiguousInputError, InputError
from optimizer.formats.folders import Archive, DiskFolder, Folder
from optimizer.formats.limits import MAX_FILE_BYTES, check_size
from optimizer.formats.reading import Format, Kind, Reading, ReadOptions
from optimizer.formats.source import Source
from optimizer.monitor import SILENT, Monitor

EXPECTED: dict[Kind, str] = {
    "turbine": "a turbine (.wtg, .pow, .owtg, .trbx, windIO, or a table of speed, power_kw, ct)",
    "wind": "a wind climate (.tab, .lib, .wrg, .rsf, zipped WAsP grids, windIO, or a table of direction, frequency, "
    "A, k; of direction, speed, probability; or of time, speed, direction)",
    "terrain": "terrain (GeoTIFF, .asc, .hgt, .grd, .map)",
    "flow": "a flow field (CSV or NetCDF of direction, x, y, height, ux, uy, uz)",
    "zones": "zones (GeoJSON, KML, KMZ, a zipped shapefile, GeoPackage)",
    "layout": "a layout (GeoJSON, KML, or a table of id, x, y)",
    "plant": "a whole plant (a case file or windIO, alone or zipped with the files that it names)",
}


@cache
def all_formats() -> tuple[Format, ...]:
    """In the order in which they are tried: those with a signature first, bare tables last."""
    return ()


def read(
    data: bytes, name: str, options: ReadOptions | None = None, monitor: Monitor = SILENT, folder: Folder | None = None
) -> Reading:
    """Read a file as `options.kind`, or as whatever it is. Any fault of the file is an `InputError` that names it."""
    source = Source(data, name, options or ReadOptions(), monitor, folder)
    with faults_of(name):
        check_size(len(data), MAX_FILE_BYTES)
        if not data or (len(data) < 1000 and source.head and not source.head.strip()):
            raise InputError("the file is empty")
        wanted = source.options.kind
        found = _recognise(source, wanted)
        if found:
            return found.read(source)
        if source.archive and (entry := _entry_to_read(source)):
            return read(source.archive.read(entry), entry, source.options.changed(entry=None), monitor, source.archive)
        raise InputError(_not_recognised(source, wanted))


def read_path(path: str | Path, options: ReadOptions | None = None, monitor: Monitor = SILENT) -> Reading:
    folder = DiskFolder(Path())
    return read(folder.read(str(path)), str(path), options, monitor, folder)


@contextmanager
def faults_of(name: str) -> Iterator[None]:
    """Put the file's name on every `InputError` that has none."""
    try:
        yield
    except InputError as error:
        error.file = error.file or name
        raise


def _recognise(source: Source, kind: Kind | None) -> Format | None:
    return next((each for each in all_formats() if kind in (None, each.kind) and each.recognises(source)), None)


def _entry_to_read(source: Source) -> str | None:
    """A zip that is no format in itself only wraps a file."""
    names = source.archive.names if source.archive else []
    if "[Content_Types].xml" in names or "mimetype" in names or isinstance(source.folder, Archive):
        return None
    if source.options.entry or len(names) < 2:
        return source.options.entry or next(iter(names), None)
    raise AmbiguousInputError("the zip holds several files", key="entry", choices=names[:30])


def _not_recognised(source: Source, wanted: Kind | None) -> str:
    if source.data.startswith(b"\xd0\xcf\x11\xe0"):
        return "this is an old or password-protected Excel workbook; save it as .xlsx or CSV"
    if wanted is None:
        return f"the content is not recognised. Windrow reads {'; '.join(EXPECTED.values())}"
    other = _recognise(source, None)
    return f"this is not {EXPECTED[wanted]}" + (f"; it looks like a {other.kind} file ({other.name})" if other else "")
