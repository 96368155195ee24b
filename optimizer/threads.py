"""Spreading serial kernels over threads. Numba's own threading layer aborts when two callers use it at once."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from itertools import pairwise


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@cache
def _pool() -> ThreadPoolExecutor:
    return ThreadPoolExecutor(usable_cores(), thread_name_prefix="windrow")


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_pool.cache_clear)  # a child has none of its parent's threads


def over_ranges(work: Callable[[int, int], None], count: int, threads: int) -> None:
    """Call `work(first, end)` on ranges that together cover `range(count)`."""
    parts = max(1, min(threads, count))
    own, *others = pairwise(count * part // parts for part in range(parts + 1))
    futures = [_pool().submit(work, first, end) for first, end in others]
    work(*own)
    for future in futures:
        future.result()
