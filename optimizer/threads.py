"""Spreading serial kernels over threads. Numba's own threading layer aborts when two callers use it at once."""

import os
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache, lru_cache, partial

import numpy as np

from optimizer.arrays import Ints
from optimizer.compiled import kernel
from optimizer.lanes import peek

_LEAST_SHARE = 4
_LINGERING_LOOKS = 3_000_000  # a millisecond or two
_calls = np.zeros(1, np.int64)


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@cache
def _pool() -> ThreadPoolExecutor:
    return ThreadPoolExecutor(max(1, usable_cores() - 1), thread_name_prefix="windrow")


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_pool.cache_clear)  # a child has none of its parent's threads


@lru_cache(maxsize=64)
def _share_bounds(count: int, threads: int) -> Ints:
    """The shares shrink, so that the threads end together even if one is slow or late."""
    bounds = [0]
    while left := count - bounds[-1]:
        bounds.append(bounds[-1] + min(left, max(_LEAST_SHARE, left // (2 * threads - 1))))
    return np.array(bounds)


@kernel
def _await_change(counter: Ints, seen: int) -> None:
    for _ in range(_LINGERING_LOOKS):
        if peek(counter) != seen:
            return


def _linger(caller: int, call: int, _: object) -> None:
    """Stay awake: a virtual core that sleeps between short calls often wakes to share the caller's."""
    if threading.get_ident() != caller:
        _await_change(_calls, call)


def share_out(work: Callable[[Ints, Ints], None], count: int, threads: int) -> None:
    """Call `work(bounds, taken)` on several threads.

    Each takes the next number n by `lanes.take_next(taken)`, and does the items from `bounds[n]` to `bounds[n + 1]`,
    until none is left.
    """
    bounds, taken = _share_bounds(count, threads), np.zeros(1, np.int64)
    helpers = [_pool().submit(work, bounds, taken) for _ in range(min(threads, len(bounds) - 1) - 1)]
    _calls[0] += len(helpers)
    for helper in helpers:
        helper.add_done_callback(partial(_linger, threading.get_ident(), int(_calls[0])))
    work(bounds, taken)
    for helper in helpers:
        if not helper.cancel():
            helper.result()
