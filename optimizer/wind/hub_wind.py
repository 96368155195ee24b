"""From the wind at the mast to the free wind at any hub: north, turning, speed-up and shear."""

from dataclasses import dataclass

import numpy as np

from optimizer.arrays import Floats, Ints
from optimizer.case import Case
from optimizer.crs import grid_convergence_deg
from optimizer.errors import InputError
from optimizer.terrain.background import background_flow, flow_at, speed_up_at
from optimizer.wind.air import shear_ratio
from optimizer.wind.local_weibull import local_weibull
from optimizer.wind.sectors import between_sectors, nearest_sector

_STILL = 0.02  # a mast in air this slow says nothing about the site


@dataclass(frozen=True, eq=False)
class Bearings:
    """What follows from a set of directions, wherever the turbines stand."""

    direction_deg: Floats  # as the climate labels them
    grid_direction_deg: Floats  # of the far field, from grid north
    flow_sectors: tuple[Ints, Ints, Floats]
    mast_speed_up: Floats


class HubWind:
    def __init__(self, case: Case, centre: tuple[float, float] | None, usual_hub_height_m: float) -> None:
        """`centre` is where the grid convergence is taken; None if the directions are from grid north already."""
        self._wind, self._roughness_m = case.wind, case.terrain.roughness_m
        self._convergence_deg = float(grid_convergence_deg(case.crs, *centre)) if centre and case.crs else 0.0
        height_m = case.wind.height or usual_hub_height_m
        climate = case.climate
        self.local = local_weibull(climate, usual_hub_height_m, self._roughness_m, self._shear) if climate else None
        self.flow = None if self.local and self.local.includes_terrain else background_flow(case)
        self._mast: tuple[Floats, Floats] | None = None
        if self.flow and not self.local and case.wind.x is not None and case.wind.y is not None:
            x, y = np.array([case.wind.x]), np.array([case.wind.y])
            if not self.flow.grid.covers(x, y).all():
                west, south, east, north = self.flow.grid.bounds
                raise InputError(
                    f"the mast at ({x[0]:,.0f}, {y[0]:,.0f}) lies outside the background flow, which covers "
                    f"x {west:,.0f} to {east:,.0f} and y {south:,.0f} to {north:,.0f}",
                    place="wind",
                )
            speed_up, turning_deg, _ = flow_at(self.flow, x, y, np.array([height_m]))
            if speed_up.min() < _STILL:
                raise InputError("the background flow has still air at the mast", place="wind")
            self._mast = np.asarray(speed_up[:, 0], float), np.asarray(turning_deg[:, 0], float)

    def _shear(self, from_m: Floats, to_m: Floats) -> Floats:
        return shear_ratio(from_m, to_m, self._roughness_m, self._wind.shear)

    def bearings(self, direction_deg: Floats) -> Bearings:
        measured_deg = far_deg = direction_deg - self._convergence_deg
        centres_deg = self.flow.direction_deg if self.flow else np.zeros(1)
        mast_speed_up = np.ones(len(direction_deg))
        if self._mast:
            for _ in range(12):  # the turning at the mast depends on the far-field direction that is sought
                far_deg = (far_deg + measured_deg - np.interp(far_deg, centres_deg, self._mast[1], period=360)) / 2
            mast_speed_up = np.interp(far_deg, centres_deg, self._mast[0], period=360)
        return Bearings(direction_deg, far_deg % 360, between_sectors(centres_deg, far_deg), mast_speed_up)

    def speed_ratio(self, x: Floats, y: Floats, height_m: Floats, bearings: Bearings) -> Floats:
        """Free speed over the climate's speed, `[direction, point]`; one row if no direction differs."""
        if self.local:
            reference = self.local.reference
            by_sector = self.local.at(x, y, height_m)[1] / reference.scale_ms[:, np.newaxis]
            ratio = by_sector[nearest_sector(reference.direction_deg, bearings.direction_deg)]
        elif self._wind.height is None:
            ratio = np.ones((1, len(x)))
        else:
            ratio = self._shear(np.array(self._wind.height), height_m)[np.newaxis]
        if self.flow:
            speed_up = np.maximum(speed_up_at(self.flow, x, y, height_m), 0)
            before, after, share_after = bearings.flow_sectors
            blended = speed_up[before] + share_after[:, np.newaxis] * (speed_up[after] - speed_up[before])
            ratio = ratio * blended / bearings.mast_speed_up[:, np.newaxis]
        return np.ascontiguousarray(ratio)
