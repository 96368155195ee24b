"""What wakes that follow the ground or the flow cost beside straight ones, on Big Southern Butte."""

from functools import partial

import optimizer
from benchmarks.timing import CASES, asked_to_be_quick, median_seconds

PATHS = ("straight", "terrain", "streamline")


def main() -> None:
    turns = 3 if asked_to_be_quick(__doc__) else 60
    case = optimizer.load_case(CASES / "big-butte/case.yaml")
    print("| Wake, one thread | Straight, ms | Terrain, ms | Streamline, ms | Streamline over straight |")
    print("|---|--:|--:|--:|--:|")
    for model, thrust_at in [("bastankhah", "free"), ("bastankhah", "waked"), ("jensen", "waked")]:
        variants = [case.with_wake(model=model, thrust_at=thrust_at, path=path) for path in PATHS]
        seconds = median_seconds(
            [partial(optimizer.evaluate, each, threads=1) for each in variants], case.layout, turns
        )
        times = " | ".join(f"{1000 * value:.1f}" for value in seconds)
        print(f"| `{model}`, `thrust_at: {thrust_at}` | {times} | {seconds[-1] / seconds[0]:.2f} |")


if __name__ == "__main__":
    main()
