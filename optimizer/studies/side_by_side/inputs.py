"""Where cases differ in more than their turbines' positions."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np
from pydantic import Field

from optimizer.case import Case
from optimizer.schema import Record


class DifferingInput(Record):
    name: str
    values: list[str] = Field(description="One for each scenario.")


def differing_inputs(cases: Sequence[Case], names: Sequence[Mapping[str, str]] | None = None) -> list[DifferingInput]:
    """Data is compared by content. `names` may say, for each case, what its data is called, such as its `Terrain`."""
    found = []
    data = [_data(case) for case in cases]
    for name in data[0]:
        values = [one[name][0] for one in data]
        firsts = [next(place for place, other in enumerate(values) if same(value, other)) for value in values]
        if any(firsts):
            called = [(names[place] if names else {}).get(name, one[name][1]) for place, one in enumerate(data)]
            if len(set(zip(firsts, called, strict=True))) > len(set(called)):  # one name for different data
                called = [
                    f"{text} (version {sorted(set(firsts)).index(n) + 1})"
                    for text, n in zip(called, firsts, strict=True)
                ]
            found.append(DifferingInput(name=name, values=called))
    settings = [dict(_settings(case)) for case in cases]
    for key in dict.fromkeys(key for one in settings for key in one):
        values = [one.get(key) for one in settings]
        if any(value != values[0] for value in values):
            found.append(DifferingInput(name=key, values=[_text(value) for value in values]))
    return found


def same(a: Any, b: Any) -> bool:
    """Equality for records that hold arrays."""
    if a is b or type(a) is not type(b):
        return a is b or (isinstance(a, int | float) and a == b)
    if is_dataclass(a):
        return all(same(getattr(a, field.name), getattr(b, field.name)) for field in fields(a))
    if isinstance(a, np.ndarray):
        return np.array_equal(a, b, equal_nan=True)
    if isinstance(a, tuple | list):
        return len(a) == len(b) and all(map(same, a, b))
    return bool(a == b)


def _data(case: Case) -> dict[str, tuple[Any, str]]:
    """Each input that is more than a setting, with a word for it."""
    layout, terrain = case.layout, case.terrain
    kinds = sorted(set(case.types_of(layout)) if case.turbine_types else (), key=lambda kind: kind.name)
    heights_m = sorted(set(case.hub_heights_m(layout).tolist())) if case.turbine_types else []
    beside = sorted(zip(layout.x[layout.neighbour].tolist(), layout.y[layout.neighbour].tolist(), strict=True))
    count = Counter(layout.neighbour.tolist())
    return {
        "Wind climate": (case.climate, "given" if case.climate else "none"),
        "Terrain": ((terrain.elevation, terrain.roughness_map), "given" if terrain.elevation else "flat"),
        "Flow": (case.flow, case.flow if isinstance(case.flow, str) else "stored field"),
        "Turbine types": (kinds, ", ".join(kind.name for kind in kinds) or "none"),
        "Hub heights, m": (heights_m, _span(heights_m)),
        "Number of turbines": (count[False], str(count[False])),
        "Neighbours' turbines": (beside, str(count[True])),
        "Zones": ((case.boundaries, case.exclusions), f"{len(case.boundaries) + len(case.exclusions)} zones"),
    }


def _span(values: Sequence[float]) -> str:
    return f"{values[0]:g} to {values[-1]:g}" if len(values) > 3 else ", ".join(map(_text, values)) or "none"


def _settings(case: Case) -> Iterator[tuple[str, Any]]:
    """Under their keys in a case file. How a layout was searched for changes none of its figures."""
    tree = case.settings.model_dump(mode="json", exclude={"search", "objective"})
    return _leaves("", {"wind": case.wind.model_dump(), "terrain.roughness": case.terrain.roughness_m} | tree)


def _leaves(path: str, value: Any) -> Iterator[tuple[str, Any]]:
    if isinstance(value, list) and all(isinstance(item, dict) and "name" in item for item in value):
        value = {item["name"]: {key: item[key] for key in item if key != "name"} for item in value}
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from _leaves(f"{path}.{key}" if path else key, inner)
    else:
        yield path, value


def _text(value: Any) -> str:
    return "not set" if value is None else f"{value:.10g}" if isinstance(value, float) else str(value)
