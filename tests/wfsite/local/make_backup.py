"""Writes this version's backup, which every later version must open: python -m tests.wfsite.local.make_backup"""

import itertools
import os
import tempfile
import tomllib
from pathlib import Path

from tests.stack import ROOT, SMALL_CASE, SMALL_FILES
from wfsite.local import administration, dumps

BACKUPS = Path(__file__).parent / "backups"
OWNER, COMMENT = "keeper", "Ærø 风电场: keep clear of the barn"

# One of each kind of stored data. Old backups hold these very inputs, so do not change them.
CASE = SMALL_CASE | {
    "terrain": {"file": "ground.asc"},
    "flow": {"file": "flow.csv"},
    "exclusions": [{"circle": {"x": 501_400, "y": 6_201_200, "radius": 50}}],
    "losses": {"availability": 3},
}
FILES = SMALL_FILES | {
    "ground.asc": "ncols 12\nnrows 12\nxllcorner 499000\nyllcorner 6199000\ncellsize 300\n"
    + "".join(" ".join(str(20 + 3 * column + row) for column in range(12)) + "\n" for row in range(12)),
    "flow.csv": "direction,x,y,height,ux,uy,uz\n"
    + "".join(
        f"{direction},{x},{y},{height},{east * gain},{north * gain},0\n"
        for (direction, east, north), (x, gain), y, height in itertools.product(
            [(0, 0, -1), (90, -1, 0), (180, 0, 1), (270, 1, 0)],
            [(499_000, 1.0), (502_600, 1.1)],
            [6_199_000, 6_202_600],
            [40, 120],
        )
    ),
}


def fill():
    from tests.wfsite.members import Member

    owner = Member(OWNER)
    scenario = owner.import_case(CASE, FILES)
    owner.api("POST", f"scenarios/{scenario['id']}/comments/", {"text": COMMENT, "x": 500_500, "y": 6_200_500})
    for kind, options in {"evaluate": {}, "uncertainty": {}, "optimize": {"evaluations": 200}}.items():
        run = owner.run(scenario, kind, **options)
        assert run["status"] == "done", run


def main():
    version = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    for name in administration.REQUIRED_SETTINGS:
        os.environ.pop(name, None)
    os.environ["WINDROW_ALLOWED_HOSTS"] = "testserver"
    BACKUPS.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as data, administration.connected(Path(data)):
        fill()
        dumps.write(BACKUPS / f"{version}.dump")


if __name__ == "__main__":
    main()
