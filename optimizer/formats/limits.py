"""How much a file may hold. Each limit lies well above real use, and is checked before the work is done."""

from optimizer.errors import InputError

MAX_FILE_BYTES = 500 * 2**20
MAX_UNZIPPED_BYTES = 2**30
MAX_ARCHIVE_FILES = 5000
MAX_XML_BYTES = 50 * 2**20
MAX_YAML_BYTES = 20 * 2**20
MAX_YAML_VALUES = 5_000_000
MAX_TABLE_ROWS = 6_000_000
MAX_SHEET_CELLS = 10_000_000
MAX_RASTER_CELLS = 120_000_000
MAX_TERRAIN_CELLS = 17_000_000  # after cropping to a site
MAX_CONTOUR_GRID_CELLS = 4_000_000
MAX_MAP_POINTS = 10_000_000
MAX_FIELD_VALUES = 40_000_000  # nodes × sectors × heights of a resource or a flow field
MAX_FEATURES = 100_000
MAX_VERTICES = 2_000_000
MAX_SECTORS = 3600
MAX_FLOW_CASES = 1_000_000


def check_size(size_bytes: int, limit_bytes: int, what: str = "the file") -> None:
    if size_bytes > limit_bytes:
        raise InputError(f"{what} is {size_bytes / 2**20:,.0f} MB; the limit is {limit_bytes / 2**20:,.0f} MB")


def check_count(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise InputError(f"there are {count:,} {what}; the limit is {limit:,}")
