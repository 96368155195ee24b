"""Small geodata files, written without the code under test."""

import json
import struct
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import rasterio
import shapely
import xarray as xr
from pyogrio import raw

from optimizer.formats import registry
from optimizer.formats.folders import write_zip
from optimizer.formats.reading import ReadOptions

UTM = "EPSG:32632"
X0, Y0 = 500_000, 6_100_000
SOUTH_FIRST = np.array([[101.5, 102, 103, 104], [105, np.nan, 107, 108], [109, 110, 111, 112.25]])
SQUARE = [[9.0, 55.0], [9.01, 55.0], [9.01, 55.01], [9.0, 55.01], [9.0, 55.0]]


def read(data, name="file", **options):
    return registry.read(data.encode() if isinstance(data, str) else data, name, ReadOptions(**options))


def rows(values, blank):
    return "".join(" ".join(f"{value:g}" for value in row) + "\n" for row in np.nan_to_num(values, nan=blank))


def asc(values=SOUTH_FIRST, x0=X0, y0=Y0, cell=50):
    header = f"ncols {values.shape[1]}\nnrows {values.shape[0]}\nxllcorner {x0 - cell / 2}\nyllcorner {y0 - cell / 2}\n"
    return f"{header}cellsize {cell}\nNODATA_value -9999\n{rows(values[::-1], -9999)}"


def surfer_text(values=SOUTH_FIRST):
    ny, nx = values.shape
    return f"DSAA\n{nx} {ny}\n{X0} {X0 + 50 * (nx - 1)}\n{Y0} {Y0 + 50 * (ny - 1)}\n0 1\n{rows(values, 1.70141e38)}"


def surfer_6():
    header = struct.pack("<4s2h6d", b"DSBB", 4, 3, X0, X0 + 150, Y0, Y0 + 100, 0, 1)
    return header + np.nan_to_num(SOUTH_FIRST, nan=1.70141e38).astype("<f4").tobytes()


def surfer_7():
    header = struct.pack("<4s2i4s3i8d", b"DSRB", 4, 1, b"GRID", 72, 3, 4, X0, Y0, 50, 50, 0, 1, 0, 1.70141e38)
    return header + struct.pack("<4si", b"DATA", 96) + np.nan_to_num(SOUTH_FIRST, nan=1.70141e38).tobytes()


def geotiff(values=SOUTH_FIRST, x0=X0, y0=Y0, cell=50, crs=UTM, **profile):
    ny, nx = values.shape
    place = rasterio.Affine(cell, 0, x0 - cell / 2, 0, -cell, y0 + (ny - 0.5) * cell)
    profile = {"dtype": "float32", "nodata": -9999, "transform": place, "count": 1} | profile
    with rasterio.MemoryFile() as memory:
        with memory.open(driver="GTiff", width=nx, height=ny, crs=crs, **profile) as dataset:
            dataset.write(np.nan_to_num(values[::-1], nan=-9999), 1)
        return memory.read()


def wasp_map(*lines, header="0 0 0 0\n1 0 1 0\n1.0 0.0"):
    """Each line is its leading numbers and its points."""
    records = (f"{lead} {len(points)}\n" + "".join(f"{x:.1f} {y:.1f}\n" for x, y in points) for lead, points in lines)
    return f"+ A map\n{header}\n{''.join(records)}"


def ring(radius, x=X0, y=Y0):
    """Anticlockwise, so that its inside is on the left."""
    angle = np.linspace(0, 2 * np.pi, 73)
    return np.column_stack([x + radius * np.cos(angle), y + radius * np.sin(angle)])


def resource_line(name, x, y, ground=65, height=60, scale=7.5, sectors=4):
    lead = f"{name:<10}{x:10.1f}{y:10.1f}{ground:8.0f}{height:5.1f}{scale:5.2f}{2:6.3f}{0:15.4f}{sectors:3d}"
    return lead + f"{1000 // sectors:4d}{round(scale * 10):4d}{200:5d}" * sectors + "\n"


def wrg():
    nodes = [(column, row) for column in range(3) for row in range(2)]
    lines = (resource_line("GridPoint", X0 + 100 * i, Y0 + 100 * j, scale=4 + i + 3 * j) for i, j in nodes)
    return f"3 2 {X0} {Y0} 100\n{''.join(lines)}"


def wasp_grids(leave_out=()):
    files = {
        f"Area   Sector {sector}   Height {height}m   {variable}.grd": surfer_text(np.full((2, 3), value)).encode()
        for sector in (1, 2, 3, 4)
        for height in (50, 100)
        for variable, value in (("Sector frequency", sector / 10), ("Weibull-A", height / 10), ("Weibull-k", 2))
    }
    return write_zip({name: data for name, data in files.items() if not any(part in name for part in leave_out)})


def flow_dataset():
    """Wind from 270° that is veered by atan(0.1), rises by atan(0.2) and gains 10% at each step east."""
    gain = np.broadcast_to(1 + 0.1 * np.arange(3), (1, 2, 2, 3))
    over = ("direction", "height", "y", "x")
    parts = {"ux": gain, "uy": -0.1 * gain, "uz": 0.2 * np.hypot(1, 0.1) * gain}
    axes = {"direction": [270.0], "height": [50.0, 100.0], "y": [Y0, Y0 + 100], "x": X0 + 100 * np.arange(3)}
    return xr.Dataset({name: (over, part.copy()) for name, part in parts.items()}, axes)


def netcdf(dataset, engine="h5netcdf"):
    return bytes(dataset.to_netcdf(engine=engine))


def flow_csv(dataset=None):
    return (flow_dataset() if dataset is None else dataset).to_dataframe().to_csv()


def geojson(*features, **members):
    listed = [
        {"type": "Feature", "properties": {"name": name}, "geometry": {"type": kind, "coordinates": coordinates}}
        for name, kind, coordinates in features
    ]
    return json.dumps({"type": "FeatureCollection", **members, "features": listed}, ensure_ascii=False, indent=1)


def kml(points=SQUARE, name="Site"):
    coordinates = " ".join(f"{lon},{lat},0" for lon, lat in points)
    shape = f"<Polygon><outerBoundaryIs><LinearRing><coordinates>{coordinates}</coordinates></LinearRing></outerBoundaryIs></Polygon>"  # noqa: E501
    return f'<kml xmlns="http://www.opengis.net/kml/2.2">\n<Placemark><name>{name}</name>\n{shape}</Placemark></kml>'


def gis_files(file_name, layers):
    """The files that GDAL writes for `{layer: (polygon, crs)}`."""
    with TemporaryDirectory() as folder:
        for layer, (polygon, crs) in layers.items():
            shapes, names = np.array([shapely.to_wkb(polygon)], object), [np.array(["Site"], object)]
            raw.write(f"{folder}/{file_name}", shapes, names, ["NAME"], layer=layer, crs=crs, geometry_type="Polygon")
        return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def shapefile_zip():
    return write_zip(gis_files("site.shp", {"site": (shapely.Polygon(SQUARE), "EPSG:4326")}))


def geopackage():
    return gis_files("site.gpkg", {"site": (shapely.Polygon(SQUARE), "EPSG:4326")})["site.gpkg"]
