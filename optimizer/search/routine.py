"""A kernel that counts no references."""

from typing import Any, cast

from optimizer.compiled import Function, kernel


def routine(function: Function) -> Function:
    """Compile a function that neither allocates nor returns an array, and is too long to inline at every call."""
    compiled: Any = kernel(function)
    compiled.targetoptions["_nrt"] = False
    return cast(Function, compiled)
