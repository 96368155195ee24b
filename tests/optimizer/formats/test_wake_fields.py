import numpy as np
import pytest

from optimizer.errors import InputError
from optimizer.formats.turbines.wake_fields import read_wake_fields


def fields(header, per_diameter=1, deficits=("0.4", "0")):
    rows = [f"8,{s * per_diameter},{r * per_diameter},{deficits[r]}" for s in (2, 5) for r in (0, 1)]
    return read_wake_fields("\n".join([header, *rows]).encode(), "cfd.csv", 80)


@pytest.mark.parametrize(
    "saved",
    [
        ("speed,distance (D),radius [-],deficit",),
        ("speed,distance\uff08m\uff09,radius\uff08m\uff09,deficit", 80),
        ("speed,distance (km),radius_km,deficit", 0.08),
        ("speed,distance [ft],radius in feet,deficit", 80 / 0.3048),
        ("speed,distance,radius,deficit (%)", 1, ("40", "0")),
        ("speed,distance,radius,deficit (%)", 1, ("40%", "0%")),
    ],
)
def test_stated_units_are_applied_once(saved):
    read = fields(*saved)
    np.testing.assert_allclose([read.distance_d, read.radius_d, read.deficit[0, 0]], [[2, 5], [0, 1], [0.4, 0]])


def test_an_unknown_unit_is_not_taken_for_diameters():
    with pytest.raises(InputError, match="the unit `r` of the radius is not understood"):
        fields("speed,distance,radius (R),deficit")
