"""Wake fields with a closed form, standing in for a user's CFD."""

import numpy as np

from optimizer.wakes.table import WakeTable
from tests.optimizer import twin
from tests.optimizer.farms import TABLED, case_of

DISTANCES_D, RADII_D = np.arange(2, 20.1, 0.5), np.arange(0, 3.01, 0.125)


def gaussian_fields(speed_ms):
    case = case_of([0], [0], rotor="centre")
    deficit = [
        [
            [twin.deficit(case, ct, 80, 70, 80 * distance, 80 * radius, 80) for radius in RADII_D]
            for distance in DISTANCES_D
        ]
        for ct in (twin.curve(TABLED, speed)[1] for speed in speed_ms)
    ]
    return WakeTable(speed_ms, DISTANCES_D, RADII_D, np.array(deficit, np.float32))


def fields_csv(fields, header="speed,distance,radius,deficit"):
    nodes = np.meshgrid(fields.speed_ms, fields.distance_d, fields.radius_d, indexing="ij")
    rows = np.random.default_rng(0).permutation(np.column_stack([part.ravel() for part in (*nodes, fields.deficit)]))
    return "\n".join([header, *(",".join(f"{value:.8f}" for value in row) for row in rows), ""]).encode()
