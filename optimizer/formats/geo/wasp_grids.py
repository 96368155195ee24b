"""A zip of Surfer grids as WAsP exports a resource: one for each sector, height and variable, told apart by name."""

import re
from pathlib import PurePosixPath

import numpy as np

from optimizer.arrays import Floats
from optimizer.errors import InputError
from optimizer.formats.folders import Archive
from optimizer.formats.geo.resource import check_weibulls, resource_reading
from optimizer.formats.geo.stated_crs import crs_of
from optimizer.formats.geo.surfer import parse_surfer
from optimizer.formats.limits import MAX_FIELD_VALUES, check_count
from optimizer.formats.reading import Format, Reading
from optimizer.formats.source import Source
from optimizer.grid import Grid
from optimizer.wind.climates import ResourceGrid

_NAME = re.compile(r"sector[ _]+(\d{1,3}|all)[ _]+height[ _]+(\d+(?:[.,]\d+)?)[ _]?m[ _]+(.+)\.grd$", re.IGNORECASE)
_WEIBULL = ("sector frequency", "weibull a", "weibull k")
_ANGLES = ("orographic turn", "flow inclination")

Key = tuple[str, float, int]  # variable, height, sector from 1 (0 stands for all)


def _recognises(source: Source) -> bool:
    archive = source.archive
    return bool(
        archive
        and sum(bool(_NAME.search(name)) for name in archive.names) > 1
        and not archive.ending_in(".yaml", ".yml")
    )


def _index(archive: Archive) -> dict[Key, str]:
    files: dict[Key, str] = {}
    for name in archive.names:
        if parts := _NAME.search(PurePosixPath(name).name):
            variable = " ".join(re.split(r"[ _-]+", parts[3].lower()))
            key = variable, float(parts[2].replace(",", ".")), int(parts[1]) if parts[1].isdigit() else 0
            if files.setdefault(key, name) != name:
                raise InputError(f"`{files[key]}` and `{name}` give the same grid; zip one area at a time")
    return files


def _read(source: Source) -> Reading:
    archive = source.archive or Archive(source.data)
    files = _index(archive)
    needed = [key for key in files if key[0] in _WEIBULL and key[2]]
    if not needed:
        raise InputError("the zip needs the grids `Sector frequency`, `Weibull-A` and `Weibull-k` of each sector")
    heights, sectors = sorted({key[1] for key in needed}), max(key[2] for key in needed)
    grid, _ = _parse(archive, files[needed[0]])
    check_count(len(heights) * sectors * grid.nx * grid.ny, MAX_FIELD_VALUES, "sector values in the grids")

    def stack(variable: str) -> Floats:
        source.monitor.raise_if_stopped()
        source.monitor.report((_WEIBULL + _ANGLES).index(variable) / 5, f"Reading {variable}")
        keys = [(variable, height, sector) for height in heights for sector in range(1, sectors + 1)]
        if missing := next((key for key in keys if key not in files), None):
            raise InputError(f"there is no `{variable}` grid for sector {missing[2]} at {missing[1]:g} m")
        return np.reshape([_parse(archive, files[key], grid)[1] for key in keys], (-1, sectors, grid.ny, grid.nx))

    frequency, scale_ms, shape = map(stack, _WEIBULL)
    total = frequency.sum(axis=1, keepdims=True)
    blank = ~(total > 0) | np.isnan(scale_ms + shape).any(axis=1, keepdims=True)
    if blank.all():
        raise InputError("every node of the grids is blank")
    typical = float(np.median(total[~blank]))
    if not any(abs(typical / whole - 1) < 0.015 for whole in (1, 100)):
        raise InputError(f"the frequencies of sectors 1 to {sectors} sum to {typical:.3g}; is a sector missing?")
    hide = np.where(blank, np.nan, 1)
    weibulls = check_weibulls(frequency / (total * hide), scale_ms * hide, shape * hide, np.array(heights))
    turning_deg, inclination_deg = (
        stack(variable) if any(key[0] == variable and key[2] for key in files) else None for variable in _ANGLES
    )
    ground = next((name for key, name in files.items() if key[0] == "elevation"), None)
    elevation_m = _parse(archive, ground, grid)[1] if ground else None
    direction_deg = np.arange(sectors) * 360 / sectors
    climate = ResourceGrid(grid, direction_deg, np.array(heights), *weibulls, turning_deg, inclination_deg, elevation_m)
    return resource_reading(source, "WAsP resource grids", climate, crs_of(source, None))


def _parse(archive: Archive, name: str, expected: Grid | None = None) -> tuple[Grid, Floats]:
    try:
        grid, values = parse_surfer(archive.read(name))
    except InputError as error:
        raise InputError(error.cause, place=", ".join(filter(None, (name, error.place)))) from None
    if expected not in (None, grid):
        raise InputError("this grid has other nodes than the rest", place=name)
    return grid, values


WASP_GRIDS = Format("WAsP resource grids", "wind", _recognises, _read)
