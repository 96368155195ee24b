"""Timing several things fairly."""

import argparse
import statistics
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import numpy as np

from optimizer.arrays import Floats
from optimizer.layout import Layout

CASES = Path(__file__).resolve().parents[2] / "shared/cases"


def asked_to_be_quick(description: str | None) -> bool:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--quick", action="store_true", help="only check that it runs")
    return parser.parse_args().quick


def median_seconds(jobs: Sequence[Callable[[Floats, Floats], object]], layout: Layout, turns: int) -> list[float]:
    """The jobs take turns on the same new positions, so that a busy moment slows them alike. The first warms up."""
    seconds: list[list[float]] = [[] for _ in jobs]
    for x, y in _nudged(layout, turns + 1):
        for job, times in zip(jobs, seconds, strict=True):
            started = time.perf_counter()
            job(x, y)
            times.append(time.perf_counter() - started)
    return [statistics.median(times[1:]) for times in seconds]


def _nudged(layout: Layout, count: int) -> Iterator[tuple[Floats, Floats]]:
    random = np.random.default_rng(0)
    for _ in range(count):
        yield layout.x + random.normal(0, 20, len(layout)), layout.y + random.normal(0, 20, len(layout))
