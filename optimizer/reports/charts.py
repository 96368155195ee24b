"""The plots of a report, but for its map."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from optimizer.arrays import Floats
from optimizer.calculations.evaluate import Evaluation
from optimizer.reports.drawing import ACCENT, CATEGORIES, DANGER, MUTED, label, with_grid
from optimizer.reports.subject import Subject, lettered
from optimizer.studies.uncertainty.results import Exceedance
from optimizer.turbines.drawing import curve_tables
from optimizer.turbines.turbine_type import STANDARD_DENSITY_KG_M3, TurbineType
from optimizer.wind.rose import WindRose
from optimizer.wind.sectors import nearest_sector

_MOST_PETALS = 36
_LINES = ("-", "--", "-.", ":")


def _compass(figure: Figure, place: int, title: str) -> Axes:
    axes = figure.add_subplot(1, 2, place, projection="polar", theta_offset=np.pi / 2, theta_direction=-1)
    axes.set(title=title, rlabel_position=67.5)
    axes.set_xticks(np.radians(np.arange(0, 360, 45)), ["N", "NE", "E", "SE", "S", "SW", "W", "NW"])
    axes.yaxis.set_major_locator(MaxNLocator(4))
    axes.tick_params(axis="y", labelsize=6)
    axes.tick_params(axis="x", pad=-1)
    axes.set_axisbelow("line")
    axes.spines[:].set_visible(False)
    return axes


def _petals(axes: Axes, direction_deg: Floats, layers: Floats, names: Sequence[str], colours: Sequence) -> None:
    narrowest_deg = min(np.diff(direction_deg, append=direction_deg[0] + 360).min(), 45)
    for below, layer, name, colour in zip(np.cumsum(layers, axis=0) - layers, layers, names, colours, strict=True):
        axes.bar(np.radians(direction_deg), layer, np.radians(0.88 * narrowest_deg), below, color=colour, label=name)
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.08), ncols=3, fontsize=6.5, handlelength=1, columnspacing=1)


def by_sector(evaluation: Evaluation, centres_deg: Floats) -> tuple[Floats, Floats]:
    """The yield after wakes and the gross yield, MWh a year."""
    solved = evaluation.directions
    sector = nearest_sector(centres_deg, np.array(solved.direction_deg))
    waked, gross = (np.bincount(sector, mwh, len(centres_deg)) for mwh in (solved.aep_mwh, solved.gross_aep_mwh))
    return waked.astype(float), gross.astype(float)


def draw_roses(figure: Figure, rose: WindRose, evaluation: Evaluation) -> None:
    direction_deg, edges = np.array(rose.direction_deg), rose.speed_classes_ms
    names = [f"{low:g}–{high:g} m/s" for low, high in pairwise(edges)] + [f"over {edges[-1]:g} m/s"]
    time = _compass(figure, 1, "Share of the time")
    colours = list(colormaps["viridis_r"](np.linspace(0.05, 0.95, len(names))))
    _petals(time, direction_deg, 100 * np.array(rose.frequency_by_class).T, names, colours)
    time.yaxis.set_major_formatter(PercentFormatter(decimals=0))
    waked, gross = by_sector(evaluation, direction_deg)
    layers = np.array([waked, np.maximum(gross - waked, 0)]) / 1000
    _petals(
        _compass(figure, 2, "Yield, GWh/yr"),
        direction_deg,
        layers,
        ["After wakes", "Lost to wakes"],
        ["#7fb5c4", DANGER],
    )


def draw_curves(figure: Figure, types: dict[str, TurbineType]) -> None:
    power, thrust = figure.subplots(1, 2)
    for place, (name, kind) in enumerate(types.items()):
        table = min(curve_tables(kind), key=lambda table: abs(table.density_kg_m3 - STANDARD_DENSITY_KG_M3))
        speed_ms = np.concatenate([table.speed_ms[:1], table.speed_ms, table.speed_ms[-1:]])
        look = {"color": CATEGORIES[place % 4], "linestyle": _LINES[(place + place // 4) % 4], "linewidth": 1.3}
        # The blank keeps a name that begins with an underscore in the legend.
        power.plot(speed_ms, np.pad(table.power_kw, 1), label=f" {label(name)}", **look)
        thrust.plot(speed_ms, np.pad(table.ct, 1), **look)
    for axes, title in ((power, "Power, kW"), (thrust, "Thrust coefficient")):
        with_grid(axes, "Wind speed at the hub, m/s", title).set(xlim=(0, None), ylim=(0, None))
    figure.legend(loc="outside lower center", ncols=3)


def draw_losses(figure: Figure, evaluation: Evaluation) -> None:
    axes, lost = figure.add_subplot(), np.array([step.mwh for step in evaluation.losses])
    names = ["Gross yield", *(label(step.name) for step in evaluation.losses), "Net yield"]
    widths = [evaluation.gross_aep_mwh, *lost, evaluation.net_aep_mwh]
    starts = [0, *(evaluation.gross_aep_mwh - np.cumsum(lost)), 0]
    bars = axes.barh(range(len(names)), widths, 0.65, starts, color=[MUTED, *[DANGER] * len(lost), ACCENT])
    texts = [f"{widths[0]:,.0f} MWh/yr", *(f"{-mwh:z,.0f}" for mwh in lost), f"{widths[-1]:,.0f} MWh/yr"]
    axes.bar_label(bars, texts, padding=3)
    axes.set_yticks(range(len(names)), names)
    axes.set(xticks=[], xlim=(0, 1.2 * max(widths[0], 1)), ylim=(len(names) - 0.5, -0.5))
    axes.spines["bottom"].set_visible(False)


def draw_exceedance(figure: Figure, exceedance: Exceedance) -> None:
    from scipy.special import ndtri

    axes = figure.add_subplot()
    percent, marked = np.linspace(1, 99, 197), [50, 75, 90]
    for levels, colour, line in zip((exceedance.one_year, exceedance.lifetime), CATEGORIES, _LINES, strict=False):
        mwh = np.maximum(levels.p50_mwh * (1 - ndtri(percent / 100) * levels.deviation_percent / 100), 0)
        axes.plot(percent, mwh, line, color=colour, label="One year" if levels.years == 1 else f"{levels.years} years")
        axes.plot(marked, [levels.p50_mwh, levels.p75_mwh, levels.p90_mwh], "o", color=colour, markersize=3.5)
    with_grid(axes, "Probability of being exceeded, %", "Net yield, MWh/yr").set(xticks=[1, 10, 25, *marked, 99])
    axes.legend()


def draw_comparison(figure: Figure, subjects: Sequence[Subject]) -> None:
    by_direction, by_turbine = figure.subplots(1, 2)
    solved_deg = np.unique(np.concatenate([each.evaluation.directions.direction_deg for each in subjects]))
    centres_deg = solved_deg if len(solved_deg) <= _MOST_PETALS else np.arange(_MOST_PETALS) * 360 / _MOST_PETALS
    for place, (subject, name) in enumerate(zip(subjects, lettered(subjects), strict=True)):
        waked, gross = by_sector(subject.evaluation, centres_deg)
        look = {
            "color": CATEGORIES[place],
            "linestyle": _LINES[place],
            "linewidth": 1.2,
            "marker": ".",
            "markersize": 3,
        }
        windy = gross > 0
        by_direction.plot(centres_deg[windy], 100 * (1 - waked[windy] / gross[windy]), label=label(name), **look)
        ranked = sorted((each.net_aep_mwh for each in subject.evaluation.turbines), reverse=True)
        by_turbine.plot(range(1, len(ranked) + 1), ranked, **look)
    with_grid(by_direction, "Wind direction, °", "Wake loss, %").set(xticks=range(0, 361, 90), ylim=(0, None))
    with_grid(by_turbine, "Turbines, best first", "Net yield, MWh/yr").xaxis.set_major_locator(
        MaxNLocator(integer=True)
    )
    figure.legend(loc="outside lower center", ncols=2)
