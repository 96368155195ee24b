"""What wakes that follow the ground or the flow cost beside straight ones, on Big Southern Butte."""

import argparse
import statistics
import time
from pathlib import Path

import numpy as np

import optimizer
from optimizer.case import Case

CASE = Path(__file__).resolve().parents[2] / "shared/cases/big-butte/case.yaml"
PATHS = ("straight", "terrain", "streamline")


def median_seconds_by_path(case: Case, repeats: int) -> list[float]:
    """The paths take turns on the same new layout, so that a busy moment slows them alike. The first turn prepares."""
    variants, random = [case.with_wake(path=path) for path in PATHS], np.random.default_rng(0)
    seconds: list[list[float]] = [[] for _ in PATHS]
    for _ in range(repeats + 1):
        x, y = (axis + random.normal(0, 20, len(axis)) for axis in (case.layout.x, case.layout.y))
        for variant, times in zip(variants, seconds, strict=True):
            started = time.perf_counter()
            optimizer.evaluate(variant, x, y, threads=1)
            times.append(time.perf_counter() - started)
    return [statistics.median(times[1:]) for times in seconds]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="only check that it runs")
    repeats = 3 if parser.parse_args().quick else 60
    case = optimizer.load_case(CASE)
    print("| Wake, one thread | Straight, ms | Terrain, ms | Streamline, ms | Streamline over straight (at most 3) |")
    print("|---|--:|--:|--:|--:|")
    for model, thrust_at in [("bastankhah", "free"), ("bastankhah", "waked"), ("jensen", "waked")]:
        seconds = median_seconds_by_path(case.with_wake(model=model, thrust_at=thrust_at), repeats)
        times = " | ".join(f"{1000 * value:.2f}" for value in seconds)
        print(f"| `{model}`, `thrust_at: {thrust_at}` | {times} | {seconds[-1] / seconds[0]:.2f} |")


if __name__ == "__main__":
    main()
