"""How the air changes with height."""

import numpy as np
from numpy.typing import ArrayLike

from optimizer.arrays import Floats
from optimizer.errors import InputError
from optimizer.turbines.turbine_type import STANDARD_DENSITY_KG_M3


def standard_density_kg_m3(altitude_m: ArrayLike) -> Floats:
    """The International Standard Atmosphere, valid to 11 km."""
    return STANDARD_DENSITY_KG_M3 * (1 - 2.25577e-5 * np.minimum(np.asarray(altitude_m, float), 11_000)) ** 4.25588


def shear_ratio(from_m: ArrayLike, to_m: ArrayLike, roughness_m: float, exponent: float | None) -> Floats:
    """Speed at `to_m` over speed at `from_m`: a power law if there is an exponent, or else the log law."""
    from_m, to_m = np.asarray(from_m, float), np.asarray(to_m, float)
    if exponent is not None:
        return (to_m / from_m) ** exponent
    if (from_m <= roughness_m).any() or (to_m <= roughness_m).any():
        raise InputError(f"the log law needs heights above the roughness length of {roughness_m:g} m", place="wind")
    return np.log(to_m / roughness_m) / np.log(from_m / roughness_m)
