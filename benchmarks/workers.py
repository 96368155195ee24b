"""One comparison study on one worker process, and on two that share only the database's and the broker's URLs."""

import subprocess
import time
from typing import Any

from benchmarks.server import HORNS_REV, PAGE_POLL_S, running_server
from benchmarks.timing import asked_to_be_quick
from tests.stack import WINDROW, clean_environment, wait_for
from wfsite.local import broker, postgres
from wfsite.local.data_folder import DataFolder

# A budget of evaluations, so that the work is the same however many share it.
STUDY = {"algorithms": ["random_search", "local_search", "annealing"], "seeds": 8, "start": "layout"}


def main() -> None:
    evaluations = 10 if asked_to_be_quick(__doc__) else 120
    with running_server() as stack:
        user = stack.new_user()
        _, scenario = user.import_case(HORNS_REV)

        def study(evaluations: int) -> tuple[float, list[Any]]:
            started = time.perf_counter()
            run = user.start_run(scenario, "compare", **STUDY, evaluations=evaluations)
            while not (state := user.api("GET", f"runs/{run}/"))["finished"]:
                time.sleep(PAGE_POLL_S)
            return time.perf_counter() - started, [trial["objective"] for trial in state["result"]["trials"]]

        study(5)
        one_s, one_found = study(evaluations)

        urls = {
            "DATABASE_URL": postgres.database_url(DataFolder(stack.data).cluster),
            "REDIS_URL": broker.redis_url(stack.data / "redis"),
        }
        log = stack.data.with_name("second-worker.log")
        with log.open("w") as output:
            second = subprocess.Popen(
                [*WINDROW, "worker", "--queue", "long"], env=clean_environment(**urls), stdout=output, stderr=output
            )
        try:
            wait_for(lambda: second.poll() is not None or (study(5) and "ends after" in log.read_text()), "its start")
            if second.poll() is not None:
                raise RuntimeError(log.read_text())
            two_s, two_found = study(evaluations)
        finally:
            second.terminate()
            second.wait()

    print("| Workers | Searches | Seconds | Times as fast | Same results |\n|--:|--:|--:|--:|---|")
    print(f"| 1 | {len(one_found)} | {one_s:.1f} | 1 | |")
    print(f"| 2 | {len(two_found)} | {two_s:.1f} | {one_s / two_s:.2f} | {'yes' if one_found == two_found else 'no'} |")


if __name__ == "__main__":
    main()
