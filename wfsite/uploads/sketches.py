"""Small pictures for a preview."""

import base64
import io
from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from optimizer.grid import Raster

_RELIEF_PIXELS = 320
_OUTLINE_STEPS = 400  # across the whole picture
_MOST_VERTICES = 30_000


def relief_png(raster: Raster) -> str:
    from matplotlib import colormaps, colors, image

    step = max(1, max(raster.values.shape) // _RELIEF_PIXELS)
    heights = raster.values[::-step, ::step] if min(raster.values.shape) >= 2 * step else raster.values[::-1]
    light = colors.LightSource(azdeg=315, altdeg=45)
    shaded = light.shade(
        heights.astype(float),
        colormaps["cividis"],
        blend_mode="soft",
        dx=step * raster.grid.dx,
        dy=step * raster.grid.dy,
    )
    buffer = io.BytesIO()
    image.imsave(buffer, np.clip(shaded, 0, 1), format="png")
    return "data:image/png;base64," + base64.b64encode(buffer.getvalue()).decode()


def outlines(shapes: Sequence[BaseGeometry]) -> list[list[list[list[float]]]]:
    """The rings, lines or points of each shape, as far as they would show."""
    west, south, east, north = shapely.total_bounds(shapes)
    simple = shapely.simplify(shapes, max(east - west, north - south) / _OUTLINE_STEPS)
    if shapely.get_num_coordinates(simple).sum() > _MOST_VERTICES:
        simple = shapely.envelope(simple)
    edges = (shapely.get_parts(shape.boundary if shape.area else shape) for shape in simple)
    return [[shapely.get_coordinates(part).round(1).tolist() for part in parts] for parts in edges]
