"""The open reference turbines that come with Windrow."""

import difflib
import re
from dataclasses import dataclass
from functools import cache

import numpy as np

from optimizer.errors import InputError
from optimizer.fixture_files import FIXTURES
from optimizer.formats.safe_yaml import parse_yaml
from optimizer.turbines.turbine_type import CurveTable, TurbineType

_FOLDER = FIXTURES / "turbines"


@dataclass(frozen=True)
class CatalogEntry:
    turbine: TurbineType
    credit: str
    source_url: str
    source_name: str  # what the source calls it


@cache
def catalog() -> dict[str, CatalogEntry]:
    index = parse_yaml((_FOLDER / "catalog.yaml").read_text(encoding="utf-8"))
    entries = {}
    for name, facts in index["turbines"].items():
        table = CurveTable(*np.loadtxt(_FOLDER / f"{facts['source_name']}.csv", delimiter=",", skiprows=1).T.copy())
        turbine = TurbineType(name, float(facts["diameter"]), float(facts["hub_height"]), (table,))
        entries[name] = CatalogEntry(
            turbine, f"{facts['design']}. {index['credit']}", index["url"], facts["source_name"]
        )
    return entries


def catalog_turbine(name: str) -> TurbineType:
    """By its name here or at its source, in any letter case and spacing."""
    for entry in catalog().values():
        if _bare(name) in (_bare(entry.turbine.name), _bare(entry.source_name)):
            return entry.turbine
    nearest = difflib.get_close_matches(name, catalog(), n=1)
    hint = f"did you mean `{nearest[0]}`? " if nearest else ""
    raise InputError(f"the catalogue has no `{name}`; {hint}it holds {', '.join(catalog())}")


def _bare(name: str) -> str:
    return re.sub(r"[\s_-]", "", name.lower())
