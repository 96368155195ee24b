"""GeoTIFF. Only that driver of GDAL ever sees the bytes, and it sees no other file."""

import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING

import numpy as np

from optimizer.arrays import Singles
from optimizer.crs import parse_crs
from optimizer.errors import InputError
from optimizer.formats.geo.elevation import as_singles, checked_grid, elevation_reading, raster_facts
from optimizer.formats.geo.stated_crs import crs_of
from optimizer.formats.limits import MAX_RASTER_CELLS, check_count
from optimizer.formats.reading import Format, Reading
from optimizer.formats.source import Source
from optimizer.grid import Grid, Raster
from optimizer.terrain.terrain import Terrain

if TYPE_CHECKING:
    from rasterio import Affine
    from rasterio.io import DatasetReader

_SIGNATURES = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
_SITE_TERRAIN_TAG = "WINDROW_SITE_TERRAIN"  # already cropped and filled, so that it must be used as it is
_CELLS_A_STEP = 2**21


def north_up_transform(grid: Grid) -> "Affine":
    from rasterio import Affine

    return Affine(grid.dx, 0, grid.bounds[0], 0, -grid.dy, grid.bounds[3])


def write_terrain(terrain: Terrain) -> bytes:
    """A site's elevation and roughness map as two bands, which read back unchanged."""
    elevation, roughness = terrain.elevation, terrain.roughness_map
    frame = elevation or roughness
    if frame is None:
        raise InputError("flat, uniform ground has no raster to write")
    bands = {"elevation": elevation.values} if elevation else {}
    if roughness:
        own, wanted = roughness.grid, frame.grid
        rows = np.clip(np.rint((wanted.y - own.y0) / own.dy), 0, own.ny - 1).astype(int)
        columns = np.clip(np.rint((wanted.x - own.x0) / own.dx), 0, own.nx - 1).astype(int)
        bands["roughness"] = roughness.values[np.ix_(rows, columns)]
    return _write(frame, bands)


def _write(frame: Raster, bands: Mapping[str, Singles]) -> bytes:
    from rasterio.io import MemoryFile

    with MemoryFile() as memory:
        with memory.open(
            driver="GTiff",
            width=frame.grid.nx,
            height=frame.grid.ny,
            count=len(bands),
            dtype="float32",
            crs=parse_crs(frame.crs).to_wkt() if frame.crs else None,
            transform=north_up_transform(frame.grid),
            nodata=np.nan,
            compress="deflate",
            predictor=3,
            zlevel=1,
        ) as dataset:
            for band, (name, values) in enumerate(bands.items(), 1):
                dataset.write(values[::-1], band)
                dataset.set_band_description(band, name)
                dataset.set_band_unit(band, "m")
            dataset.update_tags(**{_SITE_TERRAIN_TAG: "1"})
        return bytes(memory.read())


@contextmanager
def _opened(data: bytes) -> Iterator["DatasetReader"]:
    import rasterio
    from rasterio._err import CPLE_BaseError
    from rasterio.errors import CRSError, NotGeoreferencedWarning, RasterioError

    try:
        with (
            warnings.catch_warnings(action="ignore", category=NotGeoreferencedWarning),
            rasterio.Env(GDAL_DISABLE_READDIR_ON_OPEN="EMPTY_DIR", GDAL_PAM_ENABLED="NO"),
            rasterio.MemoryFile(data) as memory,
            memory.open(driver="GTiff") as dataset,
        ):
            yield dataset
    except (RasterioError, CPLE_BaseError, CRSError, UnicodeDecodeError):
        raise InputError("the GeoTIFF is damaged or cut short") from None


def _read(source: Source) -> Reading:
    with _opened(source.data) as dataset:
        grid = _grid_of(dataset)
        crs = crs_of(source, dataset.crs.to_wkt() if dataset.crs else None)
        if _SITE_TERRAIN_TAG in dataset.tags() and dataset.count <= 2:
            names = enumerate(dataset.descriptions, 1)
            bands = {name: Raster(grid, _band(source, dataset, band), crs) for band, name in names}
            if terrain := _site_terrain(bands):
                facts = raster_facts(terrain.elevation) if terrain.elevation else {"min": None, "max": None}
                return source.reading("terrain", "GeoTIFF", terrain, facts | {"bounds": list(grid.bounds)}, crs)
        if dataset.count > 1:
            source.warn(f"The file has {dataset.count} bands; the first was taken as the elevation.")
        return elevation_reading(source, "GeoTIFF", grid, _band(source, dataset, 1), crs, _unit_of(dataset))


def _site_terrain(bands: Mapping[str, Raster]) -> Terrain | None:
    """None if another program has changed the file since."""
    elevation, roughness = bands.get("elevation"), bands.get("roughness")
    whole = all(np.isfinite(band.values).all() for band in bands.values())
    if whole and (elevation or roughness) and (roughness is None or roughness.values.min() > 0):
        return Terrain(elevation, roughness_map=roughness)
    return None


def _grid_of(dataset: "DatasetReader") -> Grid:
    place = dataset.transform
    if dataset.dtypes[0] == "uint8" and (dataset.count >= 3 or dataset.colorinterp[0].name == "palette"):
        raise InputError("this is a picture, not an elevation model")
    if "complex" in dataset.dtypes[0]:
        raise InputError("the TIFF holds complex numbers, not elevations")
    if place.is_identity:
        raise InputError("the TIFF does not say where it lies; export it as a GeoTIFF")
    if place.b or place.d:
        raise InputError("the GeoTIFF's grid is rotated; export it with north up")
    rows, columns = dataset.block_shapes[0]
    check_count(rows * columns * dataset.count, 2 * MAX_RASTER_CELLS, "values in one block of the GeoTIFF")
    south = min(place.f, place.f + place.e * dataset.height)
    return checked_grid(
        place.c + place.a / 2, south + abs(place.e) / 2, place.a, abs(place.e), dataset.width, dataset.height
    )


def _band(source: Source, dataset: "DatasetReader", band: int) -> Singles:
    values = np.empty(dataset.shape, np.float32)
    in_file_order = values[::-1] if dataset.transform.e < 0 else values
    scale, offset = dataset.scales[band - 1], dataset.offsets[band - 1]
    step = max(_CELLS_A_STEP // dataset.width, dataset.block_shapes[0][0])
    for row in range(0, dataset.height, step):
        source.monitor.raise_if_stopped()
        source.monitor.report(row / dataset.height, "Reading the raster")
        rows = dataset.read(band, window=((row, min(row + step, dataset.height)), (0, dataset.width)), masked=True)
        numbers = rows.data if (scale, offset) == (1, 0) else rows.data * scale + offset
        in_file_order[row : row + step] = np.where(np.ma.getmaskarray(rows), np.nan, as_singles(numbers))
    return values


def _unit_of(dataset: "DatasetReader") -> str | None:
    unit = (dataset.units[0] or "").lower()
    if any(word in unit for word in ("ft", "foot", "feet")):
        return "ft"
    return "m" if unit == "m" or unit.startswith("met") else None


GEOTIFF = Format("GeoTIFF", "terrain", lambda source: source.data.startswith(_SIGNATURES), _read)
