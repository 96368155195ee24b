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
from optimizer.formats.tables import bare_table
from optimizer.formats.tables.pages import pages_of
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
_TABLES = "speed, power; or x, y; or time, speed, direction; or direction with frequency, A, k or speed, probability"


@cache
def _formats() -> tuple[tuple[Format, ...], tuple[Format, ...]]:
    """Those that have a signature, and the plain tables; each in the order in which they are tried."""
    from optimizer.formats import case_file, geo
    from optimizer.formats.layouts import points
    from optimizer.formats.layouts import table as layout_table
    from optimizer.formats.turbines import pow, xml_formats
    from optimizer.formats.turbines import table as turbine_table
    from optimizer.formats.wind import lib, series, tab, tables
    from optimizer.formats.windio.plant import PART_FORMATS

    turbines = (xml_formats.GENERATOR, xml_formats.OPENWIND, pow.WASP, pow.QUOTED)
    signed = (*turbines, tab.FORMAT, lib.FORMAT, points.FORMAT, *geo.FORMATS, case_file.FORMAT, *PART_FORMATS)
    return signed, (
        tables.WEIBULL_FORMAT,
        series.FORMAT,
        tables.FLOW_CASES_FORMAT,
        tables.MATRIX_FORMAT,
        turbine_table.FORMAT,
        layout_table.FORMAT,
    )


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
    def first(formats: tuple[Format, ...], kind: Kind | None) -> Format | None:
        return next((each for each in formats if kind in (None, each.kind) and each.recognises(source)), None)

    signed, tables = _formats()
    found = first(signed, kind) or first(tables, kind)
    # Any block of numbers would pass for a table with no header, even that of a .tab or of a terrain grid.
    mistaken = kind and found in tables and first(signed, None)
    return None if mistaken else found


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
    if wanted and (other := _recognise(source, None)):
        return f"this is not {EXPECTED[wanted]}; it looks like a {other.kind} file ({other.name})"
    verdict = (
        f"this is not {EXPECTED[wanted]}" if wanted else "the content is not that of any format that Windrow reads"
    )
    header = _header(source)
    if header is None or wanted not in (None, "turbine", "wind", "layout"):
        return verdict
    needs = "" if wanted else f" A table needs {_TABLES}."
    return f"{verdict}. Its header is `{header:.200}`.{needs} If the columns are there under other names, set `columns`"


def _header(source: Source) -> str | None:
    table = bare_table(source)
    starts = [page.start[0][1] for page in pages_of(source) if len(page.start) > 1 and len(page.start[0][1]) > 1]
    return ", ".join(table.header if table else next(iter(starts), [])) or None
