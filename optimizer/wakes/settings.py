"""The `wake` section of a case."""

from typing import Literal

from pydantic import Field

from optimizer.schema import Strict


class WakeSettings(Strict):
    model: Literal["bastankhah", "jensen", "ishihara", "eddy_viscosity", "learned", "none"] = Field(
        "bastankhah", description="The shape of a single wake."
    )
    k: float | None = Field(
        None,
        gt=0,
        le=1,
        description="Wake growth a metre downwind. By default from the turbulence (Bastankhah) or roughness (Jensen).",
    )
    initial_width: float | None = Field(
        None, ge=0.05, le=2, description="Bastankhah: σ/D at the rotor. By default from the thrust."
    )
    initial_radius: Literal["rotor", "expanded"] = Field(
        "rotor", description="Jensen: the wake starts at the rotor's radius, or at the expanded stream tube's."
    )
    rotor: Literal["disc", "centre"] = Field(
        "disc", description="Average each wake over the rotor that it meets, or take it at the hub."
    )
    path: Literal["streamline", "terrain", "straight"] = Field(
        "streamline", description="A wake follows the background flow, follows the ground, or keeps its altitude."
    )
    thrust_at: Literal["waked", "free"] = Field(
        "waked", description="Take a turbine's thrust at the speed that it really meets, or at its free speed."
    )
    superposition: Literal["squared", "linear"] = Field(
        "squared", description="Combine wakes as the root of the sum of squares, or as the plain sum."
    )
    cutoff: float | None = Field(
        None,
        ge=0,
        lt=1,
        description="Ignore turbines beyond the widest reach of this deficit (0.01 is Brogna's). 0 ignores none.",
    )
