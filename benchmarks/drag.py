"""From a drag on Horns Rev to its new yield, through HTTP, beside PyWake's time for the calculation alone."""

import time

import numpy as np

import optimizer
from benchmarks.pywake_baseline import SET_UPS, horns_rev_yield
from benchmarks.server import HORNS_REV, Connection, running_server
from benchmarks.timing import asked_to_be_quick, median_seconds
from optimizer.case import Case
from tests.stack import User, wait_for


def drag_seconds(user: User, scenario: int, case: Case, turns: int) -> list[float]:
    """Each drag puts another turbine in a new place. The first few warm up the server's threads and processes."""
    connection, layout, random = Connection(user), case.layout, np.random.default_rng(0)
    seconds = []
    for turbine in random.integers(len(layout), size=turns + 10):
        east_m, north_m = random.normal(0, 100, 2)
        move = {"id": layout.ids[turbine], "x": layout.x[turbine] + east_m, "y": layout.y[turbine] + north_m}
        started = time.perf_counter()
        connection.call("POST", f"scenarios/{scenario}/evaluation/", {"moves": [move]})
        seconds.append(time.perf_counter() - started)
    return seconds[10:]


def main() -> None:
    quick = asked_to_be_quick(__doc__)
    turns = 5 if quick else 200
    cases = {name: optimizer.load_case(HORNS_REV).with_wake(**SET_UPS[name]) for name in ("gauss-centre", "gauss-disc")}
    # PyWake has the machine to itself.
    peer_s = {
        name: median_seconds([horns_rev_yield(name)], case.layout, 1 if quick else 7)[0] for name, case in cases.items()
    }
    print("| Set-up | Server | PyWake, ms | Drag, median ms | 95th percentile, ms | PyWake ÷ median |")
    print("|---|---|--:|--:|--:|--:|")
    with running_server() as stack:
        user = stack.new_user()
        for name, case in cases.items():
            _, scenario = user.import_case(case)
            rows = {"idle": drag_seconds(user, scenario, case, turns)}
            run = user.start_run(scenario, "optimize", seconds=600)
            wait_for(lambda run=run: user.api("GET", f"runs/{run}/")["preview"], "the search to be under way")
            rows["optimising"] = drag_seconds(user, scenario, case, turns)
            if user.api("POST", f"runs/{run}/cancel/")["status"] != "running":
                raise RuntimeError("the search ended before the drags did")
            user.ended_run(run)
            for state, seconds in rows.items():
                median_s, slow_s = np.percentile(seconds, [50, 95])
                times = f"{1000 * peer_s[name]:.0f} | {1000 * median_s:.1f} | {1000 * slow_s:.1f}"
                print(f"| `{name}` | {state} | {times} | {peer_s[name] / median_s:.1f} |", flush=True)


if __name__ == "__main__":
    main()
