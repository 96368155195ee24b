"""Shutdown tables: the solver against trying every pattern, and the share of Horns Rev's rows that it proves."""

import time

import numpy as np

import optimizer
from benchmarks.server import PAGE_POLL_S, running_server
from benchmarks.timing import CASES, asked_to_be_quick
from optimizer.case import Case
from optimizer.layout import Layout
from optimizer.studies.shutdown.records import ShutdownOptions, ShutdownTable
from optimizer.studies.shutdown.table import shutdown_table
from tests.optimizer.studies.shutdown.enumeration import pattern_powers_kw

HORNS_REV = CASES / "hornsrev"
SET_UPS = ("gauss-centre", "gauss-disc", "jensen")


def crowded(case: Case, count: int) -> Case:
    """Turbines at random in a square, two diameters apart at least: close enough that stops pay."""
    random, diameter_m = np.random.default_rng(0), case.diameters_m(case.layout)[0]
    points: list[np.ndarray] = []
    while len(points) < count:
        point = random.uniform(0, 2.6 * diameter_m * np.sqrt(count), 2)
        if all(np.hypot(*(point - other)) >= 2 * diameter_m for other in points):
            points.append(point)
    return case.with_layout(Layout.of(*np.add(points, [case.layout.x[0], case.layout.y[0]]).T))


def timed_table(case: Case, options: ShutdownOptions) -> tuple[ShutdownTable, float]:
    shutdown_table(case, ShutdownOptions(speed=20, direction_step=360))
    started = time.perf_counter()
    table = shutdown_table(case, options)
    return table, time.perf_counter() - started


def print_against_enumeration(count: int, timed_directions: int) -> None:
    print(
        f"{count} turbines, 360 directions, one thread. Trying all 2^{count} patterns with the yield's own kernel is "
        f"timed on {timed_directions} directions and scaled to 360; on those its best power must equal the table's.\n"
    )
    print("| Wake | Speed, m/s | Rows with stops | Proved | Table, s | Every pattern, s | Ratio (at least 100) |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    for name in SET_UPS:
        case = crowded(optimizer.load_case(HORNS_REV / f"{name}.yaml"), count)
        for speed_ms in (5, 8):
            table, table_s = timed_table(case, ShutdownOptions(speed=speed_ms))
            started = time.perf_counter()
            for row in table.rows[17 :: 360 // timed_directions]:
                best_kw = pattern_powers_kw(case, row.direction, row.speed).max()
                if abs(best_kw - row.power_kw) > 1e-4:
                    raise SystemExit(f"{name} at {row.direction}°: {row.power_kw} kW, but {best_kw} kW is possible")
            plain_s = (time.perf_counter() - started) * 360 / timed_directions
            print(
                f"| {name} | {speed_ms} | {table.rows_with_stops} | {table.rows_proved} | {table_s:.2f} "
                f"| {plain_s:.0f} | {plain_s / table_s:,.0f} |"
            )


def print_horns_rev(direction_step: float) -> None:
    print("\n| Horns Rev, as a run | Rows | Proved, % | With stops | Gain, MWh | Seconds | Progress seen, % |")
    print("|---|--:|--:|--:|--:|--:|---|")
    with running_server() as stack:
        user = stack.new_user()
        for name in SET_UPS:
            _, scenario = user.import_case(optimizer.load_case(HORNS_REV / f"{name}.yaml"))
            user.result_of(scenario, "shutdown", speed=20, direction_step=360)
            started, percents = time.perf_counter(), set()
            run = user.start_run(scenario, "shutdown", direction_step=direction_step)
            while not (state := user.api("GET", f"runs/{run}/"))["finished"]:
                percents.add(round(100 * state["progress"]))
                time.sleep(PAGE_POLL_S)
            seconds, table = time.perf_counter() - started, ShutdownTable.model_validate(state["result"])
            print(
                f"| {name} | {len(table.rows):,} | {100 * table.rows_proved / len(table.rows):.2f} "
                f"| {table.rows_with_stops} | {table.gain_mwh:.2f} | {seconds:.1f} "
                f"| {', '.join(map(str, sorted(percents)))} |"
            )


def main() -> None:
    quick = asked_to_be_quick(__doc__)
    print_against_enumeration(10 if quick else 20, 3)
    print_horns_rev(40 if quick else 1)


if __name__ == "__main__":
    main()
