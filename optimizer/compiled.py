"""How functions are compiled: serial, free of the GIL, and cached on disk under a digest of all their code."""

import hashlib
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import UserProvidedCacheLocator
from numba.core.compiler_lock import global_compiler_lock

Function = TypeVar("Function", bound=Callable[..., Any])

# Only fused multiply-add: results keep their order of operations, infinities and NaN.
_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "fastmath": {"contract"}}
_COMPILED_MODULES = {"optimizer.lanes"}
_config: Any = numba.config  # its settings are made at run time


class PortableLocator(UserProvidedCacheLocator):
    """Leaves the installation's path out, so that a moved or second copy of the same code finds its kernels."""

    @classmethod
    def get_suitable_cache_subpath(cls, py_file: str) -> str:
        return Path(py_file).parent.name


def kernel(function: Function) -> Function:
    """Compile a function that Python calls.

    Numba's own cache misses an edit to a callee in another file, so the folder's name covers those files too.
    """
    _COMPILED_MODULES.add(function.__module__)
    usual = _config.CACHE_DIR, _config.CACHE_LOCATOR_CLASSES
    folder = cache_folder() / _digest(function.__module__)
    _config.CACHE_DIR = str(folder)
    _config.CACHE_LOCATOR_CLASSES = f"{__name__}.PortableLocator,InTreeCacheLocator,UserWideCacheLocator"
    try:
        dispatcher = numba.njit(cache=True, **_OPTIONS)(function)
    finally:
        _config.CACHE_DIR, _config.CACHE_LOCATOR_CLASSES = usual
    if hasattr(dispatcher, "compile"):  # not with NUMBA_DISABLE_JIT
        dispatcher.compile = _one_at_a_time(folder / f"{function.__name__}.lock")(dispatcher.compile)
    return cast(Function, dispatcher)


@contextmanager
def _one_at_a_time(lock_path: Path) -> Iterator[None]:
    """Processes that start together wait for one of them to compile, and then read its result from the cache."""
    with global_compiler_lock, ExitStack() as held:
        with suppress(OSError, ImportError):  # without the lock, work is only repeated
            import fcntl

            fcntl.flock(held.enter_context(lock_path.open("w")), fcntl.LOCK_EX)
        yield


def routine(function: Function) -> Function:
    """Compile a kernel that neither allocates nor returns an array, and so counts no references."""
    compiled: Any = kernel(function)
    compiled.targetoptions["_nrt"] = False
    return cast(Function, compiled)


def inlined(function: Function) -> Function:
    """Compile a part of a kernel. It may not allocate, and in return costs no call and no reference counting."""
    return _part(function, forceinline=True)


def subroutine(function: Function) -> Function:
    """Compile a large part once for all its callers. It may not allocate, and Python must never call it."""
    return _part(function, no_cpython_wrapper=True)


def _part(function: Function, **options: bool) -> Function:
    _COMPILED_MODULES.add(function.__module__)
    settings: dict[str, Any] = _OPTIONS | options | {"_nrt": False, "no_cfunc_wrapper": True}
    return cast(Function, numba.njit(**settings)(function))


def cache_folder() -> Path:
    if _config.CACHE_DIR:
        return Path(_config.CACHE_DIR)
    package = Path(__file__).parent
    if os.access(package, os.W_OK):
        return package / "__pycache__" / "kernels"
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "windrow" / "kernels"


@cache
def _digest(module_name: str) -> str:
    reached, waiting = set(), {module_name}
    while waiting:
        reached.add(name := waiting.pop())
        origins = {getattr(value, "__module__", None) for value in vars(sys.modules[name]).values()}
        waiting |= (_COMPILED_MODULES & origins) - reached
    sources = (Path(str(sys.modules[name].__file__)).read_bytes() for name in sorted(reached | {__name__}))
    return hashlib.sha256(b"".join(sources)).hexdigest()[:16]
