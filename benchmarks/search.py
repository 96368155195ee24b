"""The search against published records, and the algorithms against each other.

Each part prints its rows as they end. Searches get the seconds that their targets name unless `--seconds` is given.
"""

import argparse
import json
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import cache
from multiprocessing import get_context
from pathlib import Path
from typing import Any, get_args

import numpy as np

import optimizer
from benchmarks import iea37_referee
from benchmarks.timing import CASES
from benchmarks.wflo_profit import WfloProfit, published_layout_m, wflo_case
from optimizer.calculations.compare import CALCULATION as COMPARE
from optimizer.calculations.optimize import CALCULATION as OPTIMIZE
from optimizer.case import Case
from optimizer.fixture_files import FIXTURES
from optimizer.formats.registry import read_path
from optimizer.monitor import SILENT
from optimizer.search.results import Optimisation
from optimizer.search.settings import AlgorithmName
from optimizer.search.warm_up import warm_up
from optimizer.studies.comparison.records import CompareOptions, Comparison
from optimizer.threads import usable_cores

HILL = FIXTURES / "demos/30-gaussian-hill"
IEA37_TARGETS_MWH = {"cs1_16": 418_925, "cs1_36": 875_000, "cs1_64": 1_526_475, "cs4_81": 2_913_221}
HUANGS_GAUSSIAN = {"case1": 696.51, "case2": 719.45}
FENGS_GAIN_PERCENT = {25: 16.4, 30: 17.3}
WFLO_RECORD = 11_673_324

Rows = Iterator[Sequence[object]]


def searched(case: Case, **options: Any) -> Optimisation:
    result = OPTIMIZE.run(case, OPTIMIZE.options(threads=2, **options), SILENT)
    if result.violations:
        raise SystemExit(f"{case.name}: {result.violations[0].message}")
    return result


def refereed_mwh(case_file: Path, **options: Any) -> float:
    """A record must not rest on the word of the code that set it."""
    case = optimizer.load_case(case_file)
    result = searched(case, **options)
    points_m = np.array([(turbine.x, turbine.y) for turbine in result.turbines])
    mwh, breach_m = iea37_referee.yield_mwh(case_file, points_m), iea37_referee.breach_m(case_file, points_m)
    if abs(mwh / result.aep_mwh - 1) > 1e-6 or breach_m > 1e-3 or len(points_m) != len(case.layout):
        raise SystemExit(f"{case.name}: the referee finds {mwh} MWh, not {result.aep_mwh}, and a {breach_m} m breach")
    return mwh


def iea37(flags: argparse.Namespace) -> Rows:
    yield "Case", "Seconds", "Seed", "Yield, MWh", "Target", "Over it, %", "Best known", "Over it, %"
    known, seconds = json.loads((CASES / "iea37/expected.json").read_text()), flags.seconds or 45
    for name in flags.cases or IEA37_TARGETS_MWH:
        marks = (IEA37_TARGETS_MWH[name], known[f"{name}.yaml"]["best_known_mwh"])
        for seed in range(flags.seed, flags.seed + (flags.seeds or 5)):
            mwh = refereed_mwh(CASES / f"iea37/{name}.yaml", seconds=seconds, seed=seed)
            beside = [text for mark in marks for text in (f"{mark:,.0f}", f"{100 * (mwh / mark - 1):+.2f}")]
            yield name, f"{seconds:g}", seed, f"{mwh:,.0f}", *beside


def mosetti(flags: argparse.Namespace) -> Rows:
    yield "Case", "Wake", "Seed", "Turbines", "On the grid", "Rows and columns moved", "Huang et al."
    known = json.loads((CASES / "mosetti/expected.json").read_text())
    for name in flags.cases or HUANGS_GAUSSIAN:
        jensen = optimizer.load_case(CASES / f"mosetti/{name}.yaml")
        for wake, case, published in (
            ("Jensen", jensen, known[f"{name}.yaml"]["best_published_objective"]),
            ("Ishihara, I = 0.1", jensen.with_wake(model="ishihara", rotor="disc"), HUANGS_GAUSSIAN[name]),
        ):
            for seed in range(flags.seed, flags.seed + (flags.seeds or 1)):
                result = searched(case, seconds=flags.seconds or 20, seed=seed)
                yield name, wake, seed, len(result.turbines), *(f"{s.objective:.2f}" for s in result.steps), published


def wflo(flags: argparse.Namespace) -> Rows:
    yield "Layout", "Evaluations", "Profit", "Over the record, %"
    profit = WfloProfit(CASES / "wflo")

    def row(name: str, evaluations: str, value: float) -> Sequence[str]:
        return name, evaluations, f"{value:,.0f}", f"{100 * (value / WFLO_RECORD - 1):+.2f}"

    yield row("The benchmark's own", "", profit(*published_layout_m(CASES / "wflo")))
    for seed in range(flags.seed, flags.seed + (flags.seeds or 1)):
        best = optimizer.optimize(wflo_case(), profit, seconds=(seconds := flags.seconds or 60), seed=seed)
        yield row(f"`auto`, {seconds:g} s, seed {seed}", f"{best.evaluations.item():,}", best.objective.item())


@cache
def site(name: str, thrust_at: str) -> Case:
    if name == "big-butte":
        return optimizer.load_case(CASES / "big-butte/case.yaml").with_wake(thrust_at=thrust_at)
    case = optimizer.load_case(HILL / "case.yaml").with_wake(thrust_at=thrust_at)
    return replace(case, layout=read_path(HILL / "layout_30.csv").settled()) if name == "hill-30" else case


def one_search(name: str, thrust_at: str, part: CompareOptions) -> Comparison:
    return COMPARE.run(site(name, thrust_at), part, SILENT)


def algorithms(flags: argparse.Namespace) -> Rows:
    """One thread a search, and as many searches at once as there are cores."""
    yield "Site", "Thrust", "Algorithm", "Mean, MWh", "Least", "Most", "Deviation", "Gain, %", "Feng's gain, %"
    with ProcessPoolExecutor(usable_cores(), get_context("spawn")) as pool:
        for name in flags.cases or ("big-butte", "hill-25", "hill-30"):
            options = CompareOptions(
                algorithms=["auto", "genetic"] if flags.quick else list(get_args(AlgorithmName)),
                seeds=flags.seeds or 2,
                seed=flags.seed,
                seconds=flags.seconds or (5 if name == "big-butte" else 1.5),
                stages=flags.stages,
            )
            feng = "" if name == "big-butte" else FENGS_GAIN_PERCENT[int(name[-2:])]
            for thrust_at in ("free", "waked"):
                case = site(name, thrust_at)
                futures = [pool.submit(one_search, name, thrust_at, part) for part in COMPARE.split(case, options)]
                for row in COMPARE.merge(case, options, [future.result() for future in futures]).standings:
                    label = f"`{row.algorithm}`" + (", two stages" if row.stages == 2 else "")
                    figures = (f"{value:,.0f}" for value in (row.mean, row.least, row.most, row.deviation or np.nan))
                    yield name, thrust_at, label, *figures, f"{row.change_percent:+.1f}", feng


PARTS: dict[str, Callable[[argparse.Namespace], Rows]] = {
    part.__name__: part for part in (iea37, mosetti, wflo, algorithms)
}
QUICK_CASES = {"iea37": ["cs1_16"], "mosetti": ["case1"], "wflo": [], "algorithms": ["hill-30"]}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", nargs="?", choices=PARTS, help="by default all")
    parser.add_argument("--cases", nargs="+", help="of the one part, such as cs1_64, case2, big-butte or hill-25")
    parser.add_argument("--seeds", type=int, help="how many")
    parser.add_argument("--seed", type=int, default=0, help="the first")
    parser.add_argument("--seconds", type=float, help="for each search")
    parser.add_argument("--stages", type=int, nargs="+", default=[1], help="of the part `algorithms`: 1, 2 or both")
    parser.add_argument("--quick", action="store_true", help="only check that it runs")
    flags = parser.parse_args()
    if flags.cases and not flags.part:
        parser.error("--cases needs a part")
    warm_up()
    for name in [flags.part] if flags.part else PARTS:
        if flags.quick:
            flags.seconds, flags.seeds, flags.cases = 0.3, 1, QUICK_CASES[name]
        for index, row in enumerate(PARTS[name](flags)):
            print("| " + " | ".join(map(str, row)) + " |", flush=True)
            if not index:
                print("|---" * len(row) + "|")
        print()


if __name__ == "__main__":
    main()
