"""What the uncertainty study costs beside one yield, and how often its intervals hold the truth."""

import statistics
import time
from collections.abc import Callable

import numpy as np

import optimizer
from benchmarks.timing import CASES, asked_to_be_quick
from optimizer.case import Case
from optimizer.energy.farm_model import MWH_A_YEAR_PER_KW, farm_model
from optimizer.studies.uncertainty.cells import cells_of, power_in
from optimizer.studies.uncertainty.intervals import Z95
from optimizer.studies.uncertainty.records import drawn, measured
from optimizer.studies.uncertainty.study import study_uncertainty
from tests.optimizer.studies.uncertainty.cases import ONE_WEIBULL, persistent_series, small_farm

HORNS_REV = CASES / "hornsrev"
SERIES = [(8760, 0.9), (8760, 0.97), (8760, 0.99), (720, 0.97)]  # hours, and the correlation of neighbouring hours


def median_seconds(work: Callable[[Case], object], case: Case, repeats: int) -> float:
    """Warm, and on a changed layout each call."""
    random, seconds = np.random.default_rng(0), []
    for _ in range(repeats + 1):
        layout = case.layout
        moved = case.with_layout(layout.moved_to(layout.x + random.normal(0, 1, len(layout)), layout.y))
        started = time.perf_counter()
        work(moved)
        seconds.append(time.perf_counter() - started)
    return statistics.median(seconds[1:])


def print_cost(repeats: int) -> None:
    print("| Horns Rev, one thread | One yield, ms | Study of 100,000 records, ms | Ratio (at most 15) |")
    print("|---|--:|--:|--:|")
    for name in ("gauss-centre", "gauss-disc", "jensen"):
        case = optimizer.load_case(HORNS_REV / f"{name}.yaml").with_settings(uncertainty={"samples": 100_000})
        yield_s = median_seconds(lambda moved: optimizer.evaluate(moved, threads=1), case, repeats)
        study_s = median_seconds(study_uncertainty, case, repeats)
        print(f"| {name} | {1000 * yield_s:.1f} | {1000 * study_s:.1f} | {study_s / yield_s:.1f} |")


def print_drawn_coverage(repeats: int) -> None:
    case = optimizer.load_case(HORNS_REV / "gauss-disc.yaml")
    cells = cells_of(case)
    farm_kw = power_in(cells, case, case.layout).farm_kw()
    true_kw = farm_model(case).energy(case.layout).total_mwh / MWH_A_YEAR_PER_KW
    print(f"\n| Drawn records | Coverage in {repeats:,} repeats | Margin, kW | Margin × √n, MW |\n|--:|--:|--:|--:|")
    for count in (1_000, 10_000, 100_000):
        found = [drawn(cells, count, seed, 5).estimate(farm_kw) for seed in range(repeats)]
        coverage = np.mean([abs(one.mean - true_kw) <= one.margin for one in found])
        margin_kw = np.mean([one.margin for one in found])
        print(f"| {count:,} | {coverage:.1%} | {margin_kw:,.0f} | {margin_kw * count**0.5 / 1000:.1f} |")


def print_series_coverage(repeats: int) -> None:
    case = small_farm(ONE_WEIBULL)
    cells = cells_of(case)
    farm_kw = power_in(cells, case, case.layout).farm_kw()
    true_kw = farm_model(case).energy(case.layout).total_mwh / MWH_A_YEAR_PER_KW
    print("\n| Hourly records | Correlation | Effective records | 1.96 s/√n covers | The bootstrap covers |")
    print("|--:|--:|--:|--:|--:|")
    for count, memory in SERIES:
        found = [measured(persistent_series(seed, count, memory), cells).estimate(farm_kw) for seed in range(repeats)]
        effective = np.median([(one.deviation / one.standard_error) ** 2 for one in found])
        plain = np.mean([abs(one.mean - true_kw) <= Z95 * one.deviation / count**0.5 for one in found])
        blocks = np.mean([abs(one.mean - true_kw) <= one.margin for one in found])
        print(f"| {count:,} | {memory} | {effective:.0f} | {plain:.1%} | {blocks:.1%} |")


def main() -> None:
    quick = asked_to_be_quick(__doc__)
    print_cost(2 if quick else 15)
    print_drawn_coverage(10 if quick else 1000)
    print_series_coverage(10 if quick else 1000)


if __name__ == "__main__":
    main()
