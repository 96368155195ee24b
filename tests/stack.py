"""A real `windrow up` in its own processes, for browser tests, fault tests and benchmarks."""

import contextlib
import io
import json
import os
import re
import signal
import subprocess
import sys
import time
import zipfile
from dataclasses import dataclass
from pathlib import Path

import psutil
import requests

ROOT = Path(__file__).resolve().parents[1]
WINDROW = (sys.executable, "-m", "wfsite")
PATIENCE_S = 600
_OWN_SETTINGS = ("DATABASE_URL", "REDIS_URL", "WINDROW_SECRET_KEY", "WINDROW_URL", "WINDROW_DATA")

# Nine turbines in a square, with a wind that blows mostly along the rows.
SMALL_CASE = {
    "name": "Small farm",
    "crs": "EPSG:32632",
    "turbine_types": {
        "2 MW": {
            **{"rated_kw": 2000, "cut_in": 4, "rated_speed": 13, "cut_out": 25},
            **{"ct": 0.8, "diameter": 80, "hub_height": 70},
        }
    },
    "layout": {
        "turbines": [
            {"id": f"T{n + 1}", "x": 500_200 + 400 * (n % 3), "y": 6_200_200 + 400 * (n // 3)} for n in range(9)
        ]
    },
    "wind": {"file": "wind.csv", "height": 70},
    "boundary": {
        "polygons": [[[500_000, 6_200_000], [501_600, 6_200_000], [501_600, 6_201_400], [500_000, 6_201_400]]]
    },
}
SMALL_FILES = {
    "wind.csv": "direction,frequency,A,k\n"
    + "".join(f"{30 * sector},{17 if sector in (8, 9) else 6.6},9.5,2.2\n" for sector in range(12))
}


def wait_for(condition, what="the condition", timeout_s=PATIENCE_S):
    """Poll until `condition()` gives something true, and return that."""
    deadline_s = time.monotonic() + timeout_s
    while not (value := condition()):
        assert time.monotonic() < deadline_s, f"gave up waiting for {what}"
        time.sleep(0.1)
    return value


def clean_environment(**changes):
    kept = {name: value for name, value in os.environ.items() if name not in _OWN_SETTINGS}
    return {**kept, "PYTHONPATH": str(ROOT), "WINDROW_TILE_URL": "", **changes}


def zipped_case(case=SMALL_CASE, files=SMALL_FILES):
    """`case` is the content of a case file, which may name `files`; or the path of a case file; or a `Case`."""
    if not isinstance(case, dict):
        from optimizer import load_case
        from optimizer.formats.case_archive import write_case_zip

        return write_case_zip(load_case(case) if isinstance(case, Path) else case)
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in {"case.yaml": json.dumps(case), **files}.items():
            archive.writestr(name, content)
    return buffer.getvalue()


@dataclass
class User:
    origin: str
    name: str
    token: str
    link: str  # signs a browser in, once

    def request(self, method, route, **options):
        headers = {"Authorization": f"Token {self.token}", **options.pop("headers", {})}
        return requests.request(method, f"{self.origin}/api/v1/{route}", headers=headers, timeout=PATIENCE_S, **options)

    def api(self, method, route, body=None, **options):
        """The JSON of a call that must succeed, such as `api("GET", "projects/")`."""
        response = self.request(method, route, json=body, **options)
        assert response.ok, f"{method} {route}: {response.status_code} {response.text[:2000]}"
        return response.json() if response.content else None

    def import_case(self, case=SMALL_CASE, files=SMALL_FILES):
        """Returns the ids of the new project and of its scenario."""
        made = self.api("POST", "projects/import/", files={"file": ("case.zip", zipped_case(case, files))})
        return made["id"], made["scenarios"][0]

    def start_run(self, scenario, kind, **options):
        return self.api("POST", f"scenarios/{scenario}/runs/", {"kind": kind, "options": options})["id"]

    def ended_run(self, run):
        def ended():
            state = self.api("GET", f"runs/{run}/")
            return state if state["status"] not in ("queued", "running") else None

        return wait_for(ended, f"run {run}")

    def result_of(self, scenario, kind, **options):
        run = self.ended_run(self.start_run(scenario, kind, **options))
        assert run["status"] == "done", run
        return run["result"]


class Stack:
    """Use it as a context manager. `environment` is added to the settings of every command."""

    def __init__(self, data, command=WINDROW, **environment):
        self.data = Path(data)
        self.command = command
        self.environment = clean_environment(**environment)
        self.log = self.data.with_name(f"{self.data.name}.log")
        self.process = None
        self.origin = None
        self.admin_link = None
        self._spare_users = []

    def __enter__(self):
        return self.start()

    def __exit__(self, *_):
        self.stop()

    def start(self, *options):
        """Start, or start again on the same port, and wait until the sign-in link is printed."""
        port = self.origin.rpartition(":")[2] if self.origin else "0"
        self.data.parent.mkdir(parents=True, exist_ok=True)
        with self.log.open("w") as log:
            command = [*self.command, "up", "--data", str(self.data), "--port", port, *options]
            self.process = subprocess.Popen(command, env=self.environment, cwd=self.data.parent, stdout=log, stderr=log)

        def link():
            assert self.process.poll() is None, self.log.read_text()
            return re.search(r"^    ((http://[\d.:]+)\S+)\n", self.log.read_text(), re.MULTILINE)

        try:
            self.admin_link, self.origin = wait_for(link, "the sign-in link").groups()
        except BaseException:
            self.stop()
            raise
        return self

    def stop(self):
        """Ctrl-C. Returns the exit status."""
        self.process.send_signal(signal.SIGINT)
        return self.process.wait(PATIENCE_S)

    def processes(self):
        return psutil.Process(self.process.pid).children(recursive=True)

    def child(self, name):
        """The process of "postgres", "redis", "web", "quick worker" or "long worker 1"."""
        return psutil.Process(json.loads((self.data / "children.json").read_text())[name]["pid"])

    def kill(self):
        """kill -9 of every process, as in a power cut."""
        family = [psutil.Process(self.process.pid), *self.processes()]
        for process in family:
            with contextlib.suppress(psutil.NoSuchProcess):
                process.kill()
        self.process.wait()

    def healthy(self):
        try:
            return requests.get(f"{self.origin}/healthz", timeout=PATIENCE_S).status_code == 200
        except requests.ConnectionError:
            return False

    def windrow(self, *arguments, **options):
        """Run another command on this data folder."""
        command = [*self.command, *map(str, arguments), "--data", str(self.data)]
        return subprocess.run(
            command, env=self.environment, cwd=self.data.parent, capture_output=True, text=True, **options
        )

    def new_user(self):
        """A user with a team of their own and no project."""
        if not self._spare_users:
            command = [sys.executable, "-m", "tests.make_users", str(self.data)]
            made = subprocess.run(command, env=self.environment, capture_output=True, text=True)
            assert made.returncode == 0, made.stderr
            self._spare_users = json.loads(made.stdout)
        return User(self.origin, **self._spare_users.pop())
