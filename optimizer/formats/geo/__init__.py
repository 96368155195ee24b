"""Geodata: terrain, wind resource grids, flow fields and zones. `placing` brings them to a site."""

from optimizer.formats.geo.esri_ascii import ESRI_ASCII
from optimizer.formats.geo.flow_netcdf import FLOW_NETCDF
from optimizer.formats.geo.flow_table import FLOW_TABLE
from optimizer.formats.geo.geotiff import GEOTIFF
from optimizer.formats.geo.resource_netcdf import RESOURCE_NETCDF
from optimizer.formats.geo.resource_text import RESOURCE_TEXT
from optimizer.formats.geo.srtm import SRTM
from optimizer.formats.geo.surfer import SURFER
from optimizer.formats.geo.vectors import ZONES
from optimizer.formats.geo.wasp_grids import WASP_GRIDS
from optimizer.formats.geo.wasp_map import WASP_MAP

FORMATS = (
    GEOTIFF,
    SURFER,
    ESRI_ASCII,
    SRTM,
    WASP_GRIDS,
    FLOW_NETCDF,
    RESOURCE_NETCDF,
    ZONES,
    WASP_MAP,
    RESOURCE_TEXT,
    FLOW_TABLE,
)
