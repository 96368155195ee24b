"""What every layout reader ends with."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from optimizer.arrays import Floats
from optimizer.formats.reading import Reading
from optimizer.formats.source import Source
from optimizer.formats.text import clean_name
from optimizer.layout import Layout, unused_ids

LON_LAT = "EPSG:4326"
TRUTH = dict.fromkeys(("1", "1.0", "true", "yes", "y", "x", "wahr", "ja", "vrai"), True) | dict.fromkeys(
    ("", "0", "0.0", "false", "no", "n", "falsch", "nein", "faux"), False
)
_WIDEST_FARM_DEG = 3


def looks_like_degrees(lon: Floats, lat: Floats) -> bool:
    """Turbines never stand within a few metres of each other, so such positions cannot be metres."""
    if len(lon) < 2 or not (np.abs(lon).max() <= 180 and np.abs(lat).max() <= 90):
        return False
    return bool(0 < max(np.ptp(lon), np.ptp(lat)) < _WIDEST_FARM_DEG and np.hypot(lon, lat).min() > _WIDEST_FARM_DEG)


def with_names(names: Sequence[str | None]) -> list[str]:
    spare = iter(unused_ids(len(names), [name for name in names if name]))
    return [name or next(spare) for name in names]


def layout_reading(
    source: Source, format_name: str, x: Floats, y: Floats, crs: str | None, names: Sequence[str] | None, **columns: Any
) -> Reading:
    """`columns` are those of `Layout.of`. Positions stay in the file's CRS."""
    columns["types"] = [clean_name(name) for name in columns["types"]] if columns.get("types") else None
    layout = Layout.of(x, y, ids=with_names([clean_name(name) for name in names or [""] * len(x)]), **columns)
    source.check_names([*layout.ids, *layout.types])
    if crs:
        from optimizer.crs import normalise

        crs = normalise(crs)
    source.propose(crs=crs)
    turbines = [
        {"id": name, "x": float(east), "y": float(north)} for name, east, north in zip(layout.ids, x, y, strict=True)
    ]
    facts = {"count": len(layout), "types": sorted(set(layout.types) - {""}), "turbines": turbines}
    return source.reading("layout", format_name, layout, facts, crs)
