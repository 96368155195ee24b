"""The map of a report: ground, zones and turbines, with a scale bar and a north arrow."""

import math
from collections.abc import Sequence

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import FuncFormatter, MaxNLocator
from shapely.geometry.base import BaseGeometry
from shapely.plotting import patch_from_polygon

from optimizer.case import Case
from optimizer.grid import Raster
from optimizer.reports.drawing import ACCENT, CATEGORIES, DANGER, INK, MUTED, label
from optimizer.reports.subject import Subject, lettered
from optimizer.zones import Zone

_ASPECT = 1.3  # of the frame: width over height
_GROUND_NODES = 260
_MOST_LABELS = 100
_MARKERS = ("o", "s", "^", "D")
_PLATE = {"boxstyle": "square,pad=0.25", "facecolor": "white", "alpha": 0.8, "linewidth": 0}
_LABEL_PLATE = _PLATE | {"boxstyle": "round,pad=0.08", "alpha": 0.7}


def draw_site(figure: Figure, subject: Subject) -> None:
    case, turbines = subject.case, subject.evaluation.turbines
    axes = _base(figure, [case])
    x, y, net_mwh = np.array([(each.x, each.y, each.net_aep_mwh) for each in turbines]).T
    dots = axes.scatter(x, y, _dot_size(len(x)), net_mwh, cmap="viridis", edgecolors=INK, linewidths=0.5, zorder=5)
    bar = figure.colorbar(dots, shrink=0.6, aspect=28, pad=0.02, format=FuncFormatter(lambda value, _: f"{value:,.6g}"))
    bar.set_label("Net yield, MWh/yr")
    for each in turbines if len(turbines) <= _MOST_LABELS else ():
        where = {"textcoords": "offset points", "xytext": (0, 4.5), "ha": "center", "bbox": _LABEL_PLATE}
        axes.annotate(label(each.id, 16), (each.x, each.y), fontsize=5.5, zorder=6, **where).set_in_layout(False)  # type: ignore[arg-type]
    _legend(figure, axes, case)


def draw_overlay(figure: Figure, subjects: Sequence[Subject]) -> None:
    """Arrows lead from each turbine of the baseline to the one of the same name."""
    axes = _base(figure, [subject.case for subject in subjects])
    start = {each.id: (each.x, each.y) for each in subjects[0].evaluation.turbines}
    for place, (subject, name) in enumerate(zip(subjects, lettered(subjects), strict=True)):
        turbines, colour = subject.evaluation.turbines, CATEGORIES[place]
        x, y = [each.x for each in turbines], [each.y for each in turbines]
        size = _dot_size(len(x)) * (1.3 if place == 0 else 0.55)
        look = {"facecolors": colour if place else "white", "edgecolors": colour, "zorder": 5}
        axes.scatter(x, y, size, marker=_MARKERS[place], label=label(name), **look)  # type: ignore[arg-type]
        moves = np.array([(*start[each.id], each.x, each.y) for each in turbines if each.id in start]).reshape(-1, 4)
        moves = moves[np.hypot(*(moves[:, 2:] - moves[:, :2]).T) > 1]
        if len(moves):
            steps = (moves[:, 2:] - moves[:, :2]).T
            axes.quiver(*moves[:, :2].T, *steps, color=colour, angles="xy", scale_units="xy", scale=1, width=0.002)
    _legend(figure, axes, subjects[0].case)


def _dot_size(count: int) -> float:
    return float(np.clip(3000 / count, 6, 34))


def _shape(zone: Zone, setback_m: float = 0) -> BaseGeometry:
    distance_m = zone.radius_m + setback_m
    return zone.geometry.buffer(distance_m) if distance_m else zone.geometry


def _base(figure: Figure, cases: Sequence[Case]) -> Axes:
    case, axes = cases[0], figure.add_subplot()
    points = [np.column_stack([each.layout.x, each.layout.y])[~each.layout.neighbour] for each in cases]
    points += [shapely.get_coordinates(_shape(zone)) for zone in case.boundaries]
    low, high = np.vstack(points).min(axis=0), np.vstack(points).max(axis=0)
    half_m = 0.6 * max((high - low)[0] / _ASPECT, (high - low)[1], 400) * np.array([_ASPECT, 1])
    centre = (low + high) / 2
    (west, south), (east, north) = centre - half_m, centre + half_m
    if case.terrain.elevation:
        _ground(axes, case.terrain.elevation, (west, south, east, north))
    for zones, sign in ((case.boundaries, 0), (case.exclusions, 1)):
        parts = [part for zone in zones for part in shapely.get_parts(_shape(zone, sign * zone.setback_m)) if part.area]
        if parts:
            areas = shapely.orient_polygons(shapely.union_all(parts).simplify(half_m[0] / 2000))
            axes.add_patch(patch_from_polygon(areas, zorder=3, **_zone_look(bool(sign))))
    beside = case.layout.take(case.layout.neighbour)
    if len(beside):
        axes.scatter(beside.x, beside.y, 14, MUTED, marker="x", linewidths=0.9, label="Neighbouring farm", zorder=4)
    if (
        case.wind.x is not None
        and case.wind.y is not None
        and (abs([case.wind.x, case.wind.y] - centre) < half_m).all()
    ):
        axes.scatter(case.wind.x, case.wind.y, 45, "white", marker="*", edgecolors=INK, lw=0.7, label="Mast", zorder=7)
    axes.set(xlim=(west, east), ylim=(south, north), aspect="equal", xlabel="x (east), m", ylabel="y (north), m")
    axes.xaxis.set_major_locator(MaxNLocator(6))
    axes.spines[:].set_visible(True)
    _scale_and_north(axes, east - west)
    return axes


def _zone_look(excluded: bool) -> dict:
    if excluded:
        return {"facecolor": (DANGER, 0.2), "edgecolor": DANGER, "linewidth": 0.5}
    return {"facecolor": (ACCENT, 0.05), "edgecolor": ACCENT, "linewidth": 1.1}


def _ground(axes: Axes, elevation: Raster, view: tuple[float, float, float, float]) -> None:
    (west, south), (east, north) = (
        np.maximum(view, elevation.grid.bounds)[:2],
        np.minimum(view, elevation.grid.bounds)[2:],
    )
    if west >= east or south >= north:
        return
    x, y = np.linspace(west, east, _GROUND_NODES), np.linspace(south, north, _GROUND_NODES)
    z = elevation.at(*np.meshgrid(x, y))
    if np.ptp(z) < 1:
        return
    rise_north, rise_east = np.gradient(z, y, x)
    light = np.tanh((rise_east - rise_north) / max(np.percentile(np.hypot(rise_east, rise_north), 95), 0.1))
    extent = (west, east, south, north)
    axes.imshow(light, cmap="gray", vmin=-6, vmax=1, extent=extent, origin="lower", interpolation="bilinear")
    lines = axes.contour(x, y, z, 9, colors="#8a7358", linewidths=0.35)
    axes.clabel(lines, list(lines.levels)[::2], fmt="%g m", fontsize=5)


def _scale_and_north(axes: Axes, width_m: float) -> None:
    decade_m = 10 ** math.floor(math.log10(width_m / 4))
    length_m = max(factor * decade_m for factor in (1, 2, 5) if factor * decade_m <= width_m / 4)
    ends = (0.03, 0.03 + length_m / width_m)
    axes.add_line(Line2D(ends, (0.025, 0.025), transform=axes.transAxes, color=INK, marker="|", zorder=7))
    length = f"{length_m / 1000:g} km" if length_m >= 1000 else f"{length_m:g} m"
    axes.text(sum(ends) / 2, 0.042, length, transform=axes.transAxes, ha="center", zorder=7, bbox=_PLATE)
    arrow = {"arrowstyle": "-|>", "color": INK}
    axes.annotate("N", (0.965, 0.98), (0.965, 0.885), "axes fraction", arrowprops=arrow, ha="center", weight="bold")


def _legend(figure: Figure, axes: Axes, case: Case) -> None:
    handles = axes.get_legend_handles_labels()[0]
    for zones, name, excluded in (
        (case.boundaries, "Boundary", False),
        (case.exclusions, "Exclusion, with setback", True),
    ):
        handles += [Patch(label=name, **_zone_look(excluded))] if zones else []
    if handles:
        figure.legend(handles=handles, loc="outside lower center", ncols=3)
