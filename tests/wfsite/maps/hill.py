"""One turbine on top of a round hill, in the middle of its boundary, on a UTM zone's central meridian."""

import numpy as np

from tests.stack import SMALL_CASE, SMALL_FILES

X, Y, HILL_M, WIDTH_M = 500_000, 6_200_000, 150, 600
_AXIS_M = np.arange(-3000, 3001, 100)
_ROWS = HILL_M * np.exp(-(_AXIS_M**2 + _AXIS_M[:, None] ** 2) / WIDTH_M**2)
_HEADER = f"ncols 61\nnrows 61\nxllcenter {X - 3000}\nyllcenter {Y - 3000}\ncellsize 100\n"

FLAT_CASE = SMALL_CASE | {
    "layout": {"turbines": [{"id": "T1", "x": X, "y": Y}]},
    "boundary": {"circle": {"x": X, "y": Y, "radius": 700}},
}
HILL_CASE = FLAT_CASE | {"terrain": {"file": "hill.asc"}}
HILL_FILES = SMALL_FILES | {"hill.asc": _HEADER + "\n".join(" ".join(f"{z + 10:.2f}" for z in row) for row in _ROWS)}
