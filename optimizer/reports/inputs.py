"""The part of a report from which its figures can be worked out again."""

import hashlib
from dataclasses import fields, is_dataclass
from importlib.metadata import PackageNotFoundError, version
from typing import Any

import numpy as np

from optimizer.case import Case
from optimizer.crs import crs_name
from optimizer.grid import Grid
from optimizer.reports.document import Column, Section, Table
from optimizer.reports.subject import Subject
from optimizer.terrain.flow_field import FlowField
from optimizer.wind import climates


def product_version() -> str:
    try:
        return f"Windrow {version('windrow')}"
    except PackageNotFoundError:
        return "Windrow, unreleased"


def inputs_section(subject: Subject) -> Section:
    case = subject.case
    imported = case.flow if isinstance(case.flow, FlowField) and not case.flow.linear else None
    described = [
        ("Wind climate", _climate(case.climate), case.climate),
        ("Terrain", _terrain(case), case.terrain if case.terrain.elevation or case.terrain.roughness_map else None),
        ("Flow", _flow(case, imported), imported),
        *(("Turbine type", name, (kind.curves, kind.learned_wake)) for name, kind in case.turbine_types.items()),
        (
            "Layout",
            f"turbines: {len(subject.evaluation.turbines)}; of other farms: {case.layout.neighbour.sum()}",
            None,
        ),
        ("Zones", f"parts of the boundary: {len(case.boundaries)}; exclusions: {len(case.exclusions)}", None),
        ("Coordinates", crs_name(case.crs), None),
        ("Program", product_version(), None),
    ]
    rows = [
        [name, ": ".join(filter(None, (subject.data_names.get(name), text))), _checksum(value) if value else ""]
        for name, text, value in described
    ]
    settings = {"wind": case.wind.model_dump(exclude_none=True), "terrain": {"roughness": case.terrain.roughness_m}}
    settings |= case.settings.model_dump(mode="json", exclude_none=True, exclude={"search", "objective"})
    how = "To repeat the calculation, give the scenario's zipped case to windrow evaluate or windrow report."
    return Section(
        "Inputs and settings",
        [
            Table("Inputs", [Column("Input"), Column("Description"), Column("Checksum")], rows, [how]),
            Table(
                "Settings",
                [Column("Setting"), Column("Value")],
                [[key, _written(value)] for key, value in settings.items() if value != {}],
                ["These are the keys of a case file. A key that is not listed has this version's default."],
            ),
        ],
    )


def _written(value: Any, nested: bool = False) -> str:
    if isinstance(value, dict):
        members = ", ".join(f"{key}: {_written(member, True)}" for key, member in value.items())
        return f"{{{members}}}" if nested else members
    if isinstance(value, list):
        return f"[{', '.join(_written(member, True) for member in value)}]"
    return (
        f"{value:.12g}" if isinstance(value, float) else str(value).lower() if isinstance(value, bool) else str(value)
    )


def _checksum(value: Any) -> str:
    """Of the numbers, to single precision: equal for the same data from any file."""
    digest = hashlib.sha256()

    def add(part: Any) -> None:
        if is_dataclass(part) or isinstance(part, tuple):
            for member in part if isinstance(part, tuple) else (getattr(part, each.name) for each in fields(part)):
                add(member)
        elif isinstance(part, np.ndarray | float | int):
            numbers = np.asarray(part)
            digest.update(numbers.astype("<M8[s]" if numbers.dtype.kind == "M" else "<f4").tobytes())

    add(value)
    return digest.hexdigest()[:12]


def _cells(grid: Grid) -> str:
    return f"{grid.nx} × {grid.ny} cells of {grid.dx:.4g} m"


def _climate(climate: climates.Climate | None) -> str:
    if isinstance(climate, climates.TimeSeries):
        first, last = np.datetime_as_string(climate.time[[0, -1]], "D")
        return f"time series of {len(climate.time):,} records, {first} to {last}"
    assert climate is not None
    sectors = f"{len(climate.direction_deg)} sectors"
    if isinstance(climate, climates.ProbabilityTable):
        return f"probability table of {len(climate.direction_deg)} × {len(climate.speed_ms)} directions and speeds"
    if isinstance(climate, climates.ResourceGrid):
        return f"resource grid of {_cells(climate.grid)}, {sectors}"
    kinds: dict[type, str] = {
        climates.SectorWeibull: "Weibull distributions",
        climates.Histogram: "measured histogram",
        climates.GeneralisedClimate: "generalised climate",
        climates.ResourcePoints: "resource at points",
    }
    return f"{kinds[type(climate)]}, {sectors}"


def _terrain(case: Case) -> str:
    ground = case.terrain.elevation
    text = f"{_cells(ground.grid)}, {ground.values.min():.0f} to {ground.values.max():.0f} m high" if ground else "flat"
    return text + (", with a roughness map" if case.terrain.roughness_map else "")


def _flow(case: Case, imported: FlowField | None) -> str:
    if imported:
        return f"imported field of {_cells(imported.grid)}, {len(imported.direction_deg)} sectors"
    if isinstance(case.climate, climates.ResourceGrid | climates.ResourcePoints):
        return "terrain effects are part of the wind resource"
    has_ground = case.terrain.elevation or case.terrain.roughness_map
    return "linear spectral model" if has_ground and case.flow != "flat" else "uniform"
