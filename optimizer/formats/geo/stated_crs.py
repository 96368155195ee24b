"""Which CRS a file's coordinates are in."""

from optimizer.crs import crs_name, normalise, same_crs
from optimizer.errors import InputError
from optimizer.formats.source import Source
from optimizer.formats.text import decode


def crs_of(source: Source, stated: str | None) -> str | None:
    """The user's `crs` if there is one, or else what the file states."""
    try:
        stated = normalise(stated) if stated else None
    except InputError:
        source.warn("The CRS that the file states is not understood.")
        stated = None
    if source.options.crs is None:
        return stated
    given = normalise(source.options.crs)
    if stated and not same_crs(stated, given):
        source.warn(f"The file states {crs_name(stated)}, but was read as {crs_name(given)}, as asked.")
    return given


def companion(source: Source, suffix: str) -> bytes | None:
    """The file of the same name beside this one, such as its .prj."""
    if source.folder is not None and source.path.name:
        for spelling in (suffix, suffix.upper()):
            try:
                return source.folder.read(str(source.path.with_suffix(spelling)))
            except InputError:
                continue
    return None


def companion_crs(source: Source) -> str | None:
    prj = companion(source, ".prj")
    return crs_of(source, decode(prj)[0] if prj else None)
