"""Twenty simulated users of one team edit one Horns Rev scenario and follow its changes, on loopback."""

import random
import time
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
import requests

from benchmarks.server import HORNS_REV, Connection, running_server
from benchmarks.timing import asked_to_be_quick
from tests.stack import User

USERS = 20
POLL_S = 1.0
DRAG_STEPS = 3


class Visit:
    """Polls as the page does, and reloads what changed. Every five seconds or so it drags its own turbine."""

    def __init__(self, user: User, project: int, scenario: int, turbine: dict[str, Any]) -> None:
        self._connection, self._random = Connection(user), random.Random(turbine["id"])
        self._project, self._scenario = f"projects/{project}/", f"scenarios/{scenario}/"
        self.turbine = turbine
        self.seconds: dict[str, list[float]] = defaultdict(list)
        self.errors: Counter[str] = Counter()

    def _call(self, label: str, method: str, route: str, body: Any = None) -> Any:
        started = time.perf_counter()
        try:
            return self._connection.call(method, route, body)
        except requests.RequestException:
            self.errors[label] += 1
            return None
        finally:
            self.seconds[label].append(time.perf_counter() - started)

    def _drag(self) -> None:
        for _ in range(DRAG_STEPS):
            move = {"id": self.turbine["id"]} | {axis: self.turbine[axis] + self._random.gauss(0, 20) for axis in "xy"}
            self._call("drag", "POST", f"{self._scenario}evaluation/", {"moves": [move]})
        change = move | {"version": self.turbine["version"]}
        if saved := self._call("save a move", "POST", f"{self._scenario}turbines/", {"update": [change]}):
            self.turbine = next(turbine for turbine in saved["turbines"] if turbine["id"] == move["id"])

    def last(self, duration_s: float) -> None:
        latest, end_s = 0, time.monotonic() + duration_s
        time.sleep(self._random.uniform(0, POLL_S))
        while time.monotonic() < end_s:
            feed = self._call("poll", "GET", f"{self._project}changes/?after={latest}")
            if feed and feed["changes"]:
                latest = feed["latest"]
                self._call("reload the scenario", "GET", self._scenario)
                self._call("reload its yield", "GET", f"{self._scenario}evaluation/")
            if (chance := self._random.random()) < 0.2:
                self._drag()
            elif chance < 0.22:
                self._call("comment", "POST", f"{self._scenario}comments/", {"text": "Further west?"})
            time.sleep(POLL_S)


def main() -> None:
    duration_s = 3 if asked_to_be_quick(__doc__) else 60
    with running_server() as stack:
        owner, *others = users = [stack.new_user() for _ in range(USERS)]
        project, scenario = owner.import_case(HORNS_REV)
        team = owner.api("GET", f"projects/{project}/")["team"]
        for user in others:
            link = owner.api("POST", f"teams/{team}/invitations/", {"role": "editor"})["url"]
            user.api("POST", f"join/{link.rpartition('/')[2]}/", {})
        turbines = owner.api("GET", f"scenarios/{scenario}/")["turbines"]
        visits = [Visit(user, project, scenario, turbine) for user, turbine in zip(users, turbines, strict=False)]
        with ThreadPoolExecutor(USERS) as pool:
            list(pool.map(lambda visit: visit.last(duration_s), visits))
        turbines = owner.api("GET", f"scenarios/{scenario}/")["turbines"]

    print("| Request | Count | Errors | Median, ms | 95th percentile, ms |\n|---|--:|--:|--:|--:|")
    for label in sorted({label for visit in visits for label in visit.seconds}):
        seconds = [each for visit in visits for each in visit.seconds[label]]
        median_ms, slow_ms = 1000 * np.percentile(seconds, [50, 95])
        errors = sum(visit.errors[label] for visit in visits)
        print(f"| {label} | {len(seconds):,} | {errors} | {median_ms:.0f} | {slow_ms:.0f} |")
    kept = sum(visit.turbine in turbines for visit in visits)
    print(f"\nAfter {duration_s} s, {kept} of {USERS} users find their turbine where they last put it.")


if __name__ == "__main__":
    main()
