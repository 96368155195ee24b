"""Shapefiles and GeoPackages, through GDAL.

GDAL is only shown copies under names chosen here, whose signatures select its Shapefile or GPKG driver and no other.
"""

import sqlite3
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import shapely
from shapely.errors import ShapelyError

from optimizer.crs import crs_name, same_crs
from optimizer.errors import InputError
from optimizer.formats.geo.features import Feature, Features, name_among, repaired
from optimizer.formats.geo.site import converted_shape
from optimizer.formats.geo.stated_crs import companion, companion_crs, crs_of
from optimizer.formats.limits import MAX_FEATURES
from optimizer.formats.source import Source

_SHP_SIGNATURE = b"\0\0\x27\x0a"
_SQLITE_SIGNATURE = b"SQLite format 3\0"

Layer = tuple[list[Feature], str | None]


def is_shapefile(source: Source) -> bool:
    if archive := source.archive:
        return bool(archive.ending_in(".shp")) and not archive.ending_in(".yaml", ".yml")
    return source.data.startswith(_SHP_SIGNATURE)


def is_geopackage(source: Source) -> bool:
    return source.data.startswith(_SQLITE_SIGNATURE)


def read_shapefiles(source: Source) -> Features:
    """Every shapefile of a zip, or one on disk with its companions."""
    archive = source.archive
    if archive is None:
        return _merged(source, [_shapefile(source)])
    # Each shares the zip's warnings and options.
    members = (
        replace(source, data=archive.read(name), name=name, folder=archive) for name in archive.ending_in(".shp")
    )
    return _merged(source, [_shapefile(member) for member in members])


def _shapefile(source: Source) -> Layer:
    if not source.data.startswith(_SHP_SIGNATURE):
        raise InputError(f"`{source.path.name}` is not a shapefile")
    parts = {suffix: data for suffix in (".shx", ".dbf", ".cpg") if (data := companion(source, suffix))}
    if ".shx" not in parts:
        raise InputError("a shapefile is several files; zip the .shp together with its .shx, .dbf and .prj")
    with TemporaryDirectory() as folder:
        for suffix, data in {".shp": source.data, **parts}.items():
            Path(folder, f"layer{suffix}").write_bytes(data)
        features, _ = _layer(f"{folder}/layer.shp", "layer", source.path.stem, source.options.encoding)
    return features, companion_crs(source)


def read_geopackage(source: Source) -> Features:
    with TemporaryDirectory() as folder:
        path = Path(folder, "layers.gpkg")
        path.write_bytes(source.data)
        layers = [_layer(str(path), table, table) for table in _feature_tables(path)]
    return _merged(source, [(features, crs_of(source, stated)) for features, stated in layers])


def _feature_tables(path: Path) -> list[str]:
    """Plain tables only: a view or a virtual table can run queries or name other files."""
    try:
        with closing(sqlite3.connect(f"{path.as_uri()}?immutable=1", uri=True)) as database:
            schema = database.execute("SELECT lower(name), type, lower(sql) FROM sqlite_master").fetchall()
            plain = {name for name, kind, sql in schema if kind == "table" and str(sql).startswith("create table")}
            for name, kind, sql in schema:
                is_index = str(name).startswith("rtree_") and "using rtree(" in str(sql)
                if (kind == "table" and name not in plain and not is_index) or (kind == "view" and "gpkg" in str(name)):
                    raise InputError(f"`{name}` is a virtual table, which is never followed")
            rows = database.execute("SELECT table_name FROM gpkg_contents WHERE data_type = 'features'").fetchall()
    except (sqlite3.Error, UnicodeDecodeError):
        raise InputError("this database is not a GeoPackage, or it is damaged") from None
    tables = [name for (name,) in rows if isinstance(name, str) and name.lower() in plain]
    if not tables:
        raise InputError("the GeoPackage has no table of features; export an elevation raster as GeoTIFF")
    return tables


def _layer(path: str, layer: str, title: str, encoding: str | None = None) -> Layer:
    from pyogrio import raw

    try:
        with warnings.catch_warnings(action="ignore"):
            meta, _, shapes, columns = raw.read(
                path,
                layer=layer,
                encoding=encoding,
                force_2d=True,
                max_features=MAX_FEATURES + 1,
                datetime_as_string=True,
            )
            geometries = shapely.from_wkb(shapes, on_invalid="fix")
    except (RuntimeError, ValueError, LookupError, ShapelyError):
        raise InputError(f"layer `{title}` is damaged, or its text has another `encoding`") from None
    if shapes is None:
        return [], None
    table = dict(zip(meta["fields"], (column.tolist() for column in columns), strict=True))
    return list(_features(geometries, table, title)), meta["crs"]


def _features(
    geometries: Sequence[shapely.Geometry], table: Mapping[str, list[object]], title: str
) -> Iterator[Feature]:
    for row, geometry in enumerate(geometries):
        properties = {key: column[row] for key, column in table.items()}
        yield Feature(name_among(properties), geometry or shapely.Point(), title, properties)


def _merged(source: Source, layers: Sequence[Layer]) -> Features:
    """All layers, in the CRS of the first that states one."""
    crs = next((own for _, own in layers if own), None)
    merged: list[Feature] = []
    for features, own in layers:
        if crs and own and not same_crs(own, crs):
            features = [replace(each, geometry=converted_shape(each.geometry, own, crs)) for each in features]
        elif crs and not own and features:
            source.warn(f"Layer `{features[0].layer}` states no CRS; it was taken to be in {crs_name(crs)} too.")
        merged += features
    return repaired(source, merged, crs)
