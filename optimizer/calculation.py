"""The one shape that every calculation has, so that a command and a run give the same result."""

import importlib
import pkgutil
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any, Generic, TypeVar

from pydantic import Field

from optimizer import calculations
from optimizer.case import Case
from optimizer.monitor import Monitor
from optimizer.schema import Record, Strict


class Result(Record):
    warnings: list[str] = Field(default_factory=list)


OptionsT = TypeVar("OptionsT", bound=Strict)
ResultT = TypeVar("ResultT", bound=Result)


@dataclass(frozen=True)
class Calculation(Generic[OptionsT, ResultT]):
    """A module of `optimizer.calculations` defines one of these, named `CALCULATION`."""

    kind: str
    options: type[OptionsT]  # the command's flags
    result: type[ResultT]  # the command's JSON
    run: Callable[[Case, OptionsT, Monitor], ResultT]
    quick: bool = False  # ends within moments, so it never queues behind long work
    # File name, such as "rules.csv", to the function that writes it.
    downloads: Mapping[str, Callable[[ResultT], bytes]] = field(default_factory=dict)
    # Work that several workers can share: `run` each part's options, then merge the results in the same order.
    split: Callable[[Case, OptionsT], Sequence[OptionsT]] | None = None
    merge: Callable[[Case, OptionsT, Sequence[ResultT]], ResultT] | None = None


@cache
def all_calculations() -> dict[str, Calculation[Any, Any]]:
    names = (module.name for module in pkgutil.iter_modules(calculations.__path__))
    found = (importlib.import_module(f"{calculations.__name__}.{name}").CALCULATION for name in names)
    return {calculation.kind: calculation for calculation in found}
