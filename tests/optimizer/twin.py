"""The yield calculation written the slow, obvious way: one turbine, one wake and one wind at a time.

It shares no code with the kernels. Ground is flat, or wakes are straight.
"""

import math

import numpy as np
from scipy.stats import ncx2

from optimizer.turbines.turbine_type import RatedCurve


def curve(kind, speed, density=1.225):
    """Power and Ct."""
    if isinstance(kind.curves, RatedCurve):
        rated, speed = kind.curves, speed * (density / 1.225) ** (1 / 3)
        if not rated.cut_in_ms <= speed <= rated.cut_out_ms:
            return 0.0, 0.0
        share = min(1, (speed - rated.cut_in_ms) / (rated.rated_speed_ms - rated.cut_in_ms))
        return rated.rated_kw * share**3, rated.ct
    tables = sorted(kind.curves, key=lambda table: table.density_kg_m3)
    densities = [table.density_kg_m3 for table in tables]
    speed *= (density / min(max(density, densities[0]), densities[-1])) ** (1 / 3)
    power = [np.interp(speed, table.speed_ms, table.power_kw, left=0, right=0) for table in tables]
    ct = [np.interp(speed, table.speed_ms, table.ct, left=0, right=0) for table in tables]
    return float(np.interp(density, densities, power)), float(np.interp(density, densities, ct))


def covered_share(wake_radius, offset, rotor_radius):
    if offset >= wake_radius + rotor_radius:
        return 0.0
    if offset <= abs(wake_radius - rotor_radius):
        return min(1.0, (wake_radius / rotor_radius) ** 2)
    area = 0.0
    for one, other in ((wake_radius, rotor_radius), (rotor_radius, wake_radius)):
        angle = 2 * math.acos((offset**2 + one**2 - other**2) / (2 * offset * one))
        area += one**2 * (angle - math.sin(angle)) / 2
    return area / (math.pi * rotor_radius**2)


def deficit(case, ct, diameter, hub_height, distance, offset, target_diameter):
    wake, turbulence, rotor_radius = case.settings.wake, case.wind.turbulence, target_diameter / 2
    if ct == 0 or wake.model == "none":
        return 0.0
    if wake.model == "jensen":
        k = wake.k or 0.5 / math.log(hub_height / case.terrain.roughness_m)
        induction, start = (1 - math.sqrt(1 - ct)) / 2, diameter / 2
        if wake.initial_radius == "expanded":
            start *= math.sqrt((1 - induction) / (1 - 2 * induction))
        radius = start + k * distance
        share = covered_share(radius, offset, rotor_radius) if wake.rotor == "disc" else offset < radius
        return 2 * induction * (start / radius) ** 2 * share
    if wake.model == "bastankhah":
        q = math.sqrt(1 - min(ct, 0.899))
        epsilon = wake.initial_width or 0.2 * math.sqrt((1 + q) / (2 * q))
        sigma = (wake.k or 0.38 * turbulence + 0.004) * distance + epsilon * diameter
        centre = 1 - math.sqrt(1 - min(1, ct * diameter**2 / (8 * sigma**2)))
    else:
        sigma = 0.11 * ct**1.07 * turbulence**0.2 * distance + 0.23 * ct**-0.25 * turbulence**0.17 * diameter
        a, b = 0.93 * ct**-0.75 * turbulence**0.17, 0.42 * ct**0.6 * turbulence**0.2
        c = 0.15 * ct**-0.25 * turbulence**-0.7
        centre = 1 / (a + b * distance / diameter + c / (1 + distance / diameter) ** 2) ** 2
    if wake.rotor == "centre":
        return centre * math.exp(-(offset**2) / (2 * sigma**2))
    if offset > rotor_radius + 12 * sigma:
        return 0.0
    return centre * 2 * sigma**2 / rotor_radius**2 * ncx2.cdf(rotor_radius**2 / sigma**2, 2, offset**2 / sigma**2)


def flow_case(case, direction, speed, running=None):
    """Free speed, waked speed and power of each turbine."""
    layout, wake, density = case.layout, case.settings.wake, case.settings.air_density
    kinds, hubs = case.types_of(layout), case.hub_heights_m(layout)
    altitude = hubs + (case.terrain.elevation.at(layout.x, layout.y) if case.terrain.elevation else 0)
    if case.wind.shear is None:
        free = speed * np.log(hubs / case.terrain.roughness_m) / math.log(case.wind.height / case.terrain.roughness_m)
    else:
        free = speed * (hubs / case.wind.height) ** case.wind.shear
    sine, cosine = math.sin(math.radians(direction)), math.cos(math.radians(direction))
    downwind, across = -layout.x * sine - layout.y * cosine, layout.x * cosine - layout.y * sine
    waked, power, ct = np.zeros((3, len(layout)))
    for target in np.argsort(downwind):
        lost = []
        for source in np.flatnonzero(downwind < downwind[target] - 1e-6):
            offset = math.hypot(across[target] - across[source], altitude[target] - altitude[source])
            geometry = (hubs[source], downwind[target] - downwind[source], offset, kinds[target].diameter_m)
            lost.append(free[source] * deficit(case, ct[source], kinds[source].diameter_m, *geometry))
        waked[target] = max(0, free[target] - (math.hypot(*lost) if wake.superposition == "squared" else sum(lost)))
        if running is None or running[target]:
            power[target] = curve(kinds[target], waked[target], density)[0]
            ct[target] = curve(kinds[target], (free if wake.thrust_at == "free" else waked)[target], density)[1]
    return free, waked, power


def yearly_mwh(case, speeds):
    """By turbine, for a sector Weibull of evenly spaced sectors and speed bins 1 m/s wide."""
    climate = case.climate
    directions = np.arange(0, 360, case.settings.integration.direction_step)
    width = 360 / len(climate.direction_deg)
    sectors = ((directions + width / 2) // width).astype(int) % len(climate.direction_deg)
    total = np.zeros(len(case.layout))
    for direction, sector in zip(directions, sectors, strict=True):
        frequency = climate.frequency[sector] / climate.frequency.sum() / (sectors == sector).sum()
        for speed in speeds:
            low, high = (max(0, speed + half) / climate.scale_ms[sector] for half in (-0.5, 0.5))
            share = math.exp(-(low ** climate.shape[sector])) - math.exp(-(high ** climate.shape[sector]))
            total += 8.76 * frequency * share * flow_case(case, direction, speed)[2]
    return total
