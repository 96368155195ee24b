"""Windrow's calculations: yield, wakes and layout search for wind farms on real terrain.

What `__all__` lists is public, and nothing else is.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from optimizer.case import Case
    from optimizer.energy.dataset import evaluate
    from optimizer.errors import InputError
    from optimizer.formats.case_file import load_case
    from optimizer.search.api import optimize

__all__ = ["Case", "InputError", "evaluate", "load_case", "optimize"]

# Imported on first use, so that a command that needs none of them starts at once.
_HOMES = {
    "Case": "optimizer.case",
    "InputError": "optimizer.errors",
    "evaluate": "optimizer.energy.dataset",
    "load_case": "optimizer.formats.case_file",
    "optimize": "optimizer.search.api",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    globals()[name] = value = getattr(importlib.import_module(_HOMES[name]), name)
    return value


def __dir__() -> list[str]:
    return __all__
