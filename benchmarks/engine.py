"""The wake engine on Horns Rev: beside PyWake, beside the processor's limit, at ten times the size, for one move."""

import argparse
import multiprocessing
import resource
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np

import optimizer
from benchmarks.pywake_baseline import SET_UPS, horns_rev_yield
from benchmarks.timing import CASES, median_seconds
from optimizer.arrays import Floats
from optimizer.case import Case
from optimizer.compiled import kernel
from optimizer.energy.farm_model import farm_model
from optimizer.energy.moves import MovingFarm
from optimizer.lanes import WIDTH, load, sqrt, store
from optimizer.layout import Layout


def horns_rev(set_up: str) -> Case:
    return optimizer.load_case(CASES / f"hornsrev/{set_up}.yaml")


def print_beside_pywake(turns: int) -> None:
    """Each takes several rounds in turn. A shared machine's slow spells only add time, so the best rounds count."""
    print("| Set-up | PyWake, ms | One thread, ms | Ratio | Two threads, ms | Ratio | Ratios of the median rounds |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    for set_up in SET_UPS:
        case, peer = horns_rev(set_up), horns_rev_yield(set_up)
        if abs(float(optimizer.evaluate(case).aep_mwh.sum()) / peer(case.layout.x, case.layout.y) - 1) > 1e-6:
            raise SystemExit(f"{set_up}: the two yields differ")
        jobs = [(peer, 1), *((partial(optimizer.evaluate, case, threads=n), n * turns) for n in (1, 2))]
        rounds = [[median_seconds([job], case.layout, calls)[0] for job, calls in jobs] for _ in range(1 + turns // 6)]
        (theirs, one, two), usual = np.min(rounds, axis=0), np.median(rounds, axis=0)
        times = f"{1000 * theirs:.0f} | {1000 * one:.1f} | {theirs / one:.0f} | {1000 * two:.1f} | {theirs / two:.0f}"
        print(f"| `{set_up}` | {times} | {usual[0] / usual[1]:.0f} and {usual[0] / usual[2]:.0f} |", flush=True)


@kernel
def _divide_and_root(values: Floats, results: Floats, rounds: int) -> None:
    for turn in range(rounds):
        for start in range(0, len(values), WIDTH):
            store(results, start, load(results, start) + sqrt((turn + 1.0) / load(values, start)))


def print_vector_limit(turns: int) -> None:
    """Each Gaussian deficit takes a division and a square root, which share the slowest of the vector units."""
    case = horns_rev("gauss-centre")
    model, values = farm_model(case), np.linspace(1, 2, 1024)
    deficits = len(model.bins.speed_ms) * sum(len(model.pairs(case.layout, d).source) for d in model.bins.direction_deg)
    jobs = [
        partial(optimizer.evaluate, case, threads=1),
        lambda *_: _divide_and_root(values, np.zeros(len(values)), deficits // len(values)),
    ]
    whole, floor = median_seconds(jobs, case.layout, turns)
    print(
        f"\n`gauss-centre` computes {deficits / 1e6:.1f} million deficits. Their divisions and square roots alone take "
        f"{1000 * floor:.1f} ms; the whole evaluation takes {whole / floor:.1f} times that.\n"
    )


def _tenfold(case: Case) -> Case:
    """Ten copies of the farm, five by two, that continue its rows and columns."""
    x, y = case.layout.x, case.layout.y
    east, south = np.array([x[8] - x[0], y[8] - y[0]]) * 10, np.array([x[7] - x[0], y[7] - y[0]]) * 8 / 7
    shifts = np.array([column * east + row * south for column in range(2) for row in range(5)])
    return case.with_layout(Layout.of(x + shifts[:, :1], y + shifts[:, 1:]))


def _peak_megabytes(set_up: str) -> float:
    optimizer.evaluate(_tenfold(horns_rev(set_up)))
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000


def print_scaling(turns: int) -> None:
    print("| Set-up, one thread | 80 turbines, ms | 800 turbines, ms | Ratio | Peak memory of the process, MB |")
    print("|---|--:|--:|--:|--:|")
    for set_up in SET_UPS:
        small, large = (
            median_seconds([partial(optimizer.evaluate, case, threads=1)], case.layout, count)[0]
            for case, count in ((horns_rev(set_up), turns), (_tenfold(horns_rev(set_up)), 1 + turns // 20))
        )
        with ProcessPoolExecutor(1, multiprocessing.get_context("forkserver")) as fresh:
            megabytes = fresh.submit(_peak_megabytes, set_up).result()
        print(
            f"| `{set_up}` | {1000 * small:.1f} | {1000 * large:.0f} | {large / small:.0f} | {megabytes:.0f} |",
            flush=True,
        )


def print_moves(turns: int) -> None:
    print("\n| Set-up, `thrust_at: free` | Full evaluation, ms | One move, ms | Ratio |\n|---|--:|--:|--:|")
    for set_up in SET_UPS:
        case = horns_rev(set_up).with_wake(thrust_at="free")
        model, layout = farm_model(case), case.layout
        farm = MovingFarm(model, layout)

        def move_each(x: Floats, y: Floats, farm: MovingFarm = farm) -> None:
            for turbine, position in enumerate(zip(x, y, strict=True)):
                farm.try_move(turbine, *position)

        full, moves = median_seconds([partial(optimizer.evaluate, case, threads=1), move_each], layout, 1 + turns // 4)
        print(
            f"| `{set_up}` | {1000 * full:.1f} | {1000 * moves / len(layout):.2f} | {moves / len(layout) / full:.3f} |"
        )


def print_models(turns: int) -> None:
    from benchmarks.wake_validation import with_learned_wake  # kept out of the process whose memory is measured

    case = with_learned_wake(horns_rev("gauss-disc"))[0]
    models = ["bastankhah", "jensen", "ishihara", "eddy_viscosity", "learned"]
    print(f"\n| Time over `bastankhah`'s | {' | '.join(f'`{model}`' for model in models[1:])} |\n|---{'|--:' * 4}|")
    for rotor in ("disc", "centre"):
        jobs = [partial(optimizer.evaluate, case.with_wake(model=model, rotor=rotor), threads=1) for model in models]
        gaussian, *others = median_seconds(jobs, case.layout, 1 + turns // 4)
        print(f"| `rotor: {rotor}` | {' | '.join(f'{seconds / gaussian:.2f}' for seconds in others)} |")


def main() -> None:
    parts = {
        "pywake": print_beside_pywake,
        "limit": print_vector_limit,
        "scaling": print_scaling,
        "moves": print_moves,
        "models": print_models,
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="only check that it runs")
    parser.add_argument("--only", choices=parts, action="append", help="run this part")
    arguments = parser.parse_args()
    for name in arguments.only or parts:
        parts[name](1 if arguments.quick else 40)


if __name__ == "__main__":
    main()
