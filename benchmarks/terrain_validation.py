"""The flow model against Askervein's masts and two WAsP projects. Draws docs/images/askervein.png."""

import argparse
import csv
import json
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import optimizer
from optimizer.arrays import Bools, Floats
from optimizer.calculations.evaluate import evaluation_of
from optimizer.calculations.flow import CALCULATION, FlowOptions
from optimizer.case import Case
from optimizer.monitor import SILENT

ROOT = Path(__file__).resolve().parents[1]
CASES = ROOT.parent / "shared/cases"
# Each line of masts: its title, the mast at its origin, and the starts of its other masts' names.
LINES = [
    ("A, over the top", "HT", ("ASW", "ANE")),
    ("AA, over the shoulder", "CP", ("AASW", "AANE")),
    ("B, along the crest", "HT", ("BNW", "BSE", "CP")),
]


@dataclass(frozen=True)
class Askervein:
    """Speed-ups are the speed at 10 m over that at the reference mast, minus 1, in the wind from 210°."""

    case: Case
    names: list[str]
    xy: Floats
    measured: Floats
    windward: Bools
    lee: Bools

    @classmethod
    def load(cls, cases: Path) -> "Askervein":
        masts = list(csv.DictReader((cases / "askervein/masts.csv").read_text().splitlines()))
        numbers = np.array([[mast["x"], mast["y"], mast["measured"]] for mast in masts], float)
        side = np.array([mast["side"] for mast in masts])
        case, names = optimizer.load_case(cases / "askervein/case.yaml"), [mast["id"] for mast in masts]
        return cls(case, names, numbers[:, :2], numbers[:, 2], side == "windward or crest", side == "lee")

    def modelled(self, xy: Floats) -> tuple[Floats, Floats]:
        """Speed-up and elevation."""
        places = [{"id": str(n), "x": x, "y": y} for n, (x, y) in enumerate([self.xy[self.names.index("RS")], *xy])]
        options = FlowOptions.model_validate({"direction": 210, "height": 10, "points": places})
        reference, *points = CALCULATION.run(self.case, options, SILENT).points
        speed_up, elevation = np.array([(point.speed_up, point.elevation) for point in points]).T
        return speed_up / reference.speed_up - 1, elevation


def hawaii_error_percent(cases: Path) -> Floats:
    expected = json.loads((cases / "hawaii/expected.json").read_text())["case.yaml"]["turbine_mean_free_speed"]
    speed_ms = {
        one.id: one.mean_free_speed for one in evaluation_of(optimizer.load_case(cases / "hawaii/case.yaml")).turbines
    }
    return np.array([100 * (speed_ms[name] / value - 1) for name, value in expected.items()])


def parque_error_percent(cases: Path) -> Floats:
    expected = json.loads((cases / "parque/expected.json").read_text())["case.yaml"]["turbine_gross_aep_mwh"]
    turbines = evaluation_of(optimizer.load_case(cases / "parque/case.yaml")).turbines
    return 100 * (np.array([one.gross_aep_mwh for one in turbines]) / expected - 1)


def draw(hill: Askervein, path: Path) -> None:
    figure = Figure(figsize=(10, 4), layout="constrained")
    panels = figure.subplots(2, len(LINES), sharex="col", sharey="row", height_ratios=[3.5, 1])
    for (top, bottom), (title, origin, prefixes) in zip(panels.T, LINES, strict=True):
        masts = np.array([name == origin or name.startswith(prefixes) for name in hill.names])
        centre = hill.xy[hill.names.index(origin)]
        along = np.linalg.svd(hill.xy[masts] - centre)[2][0]
        along *= np.sign(along[0])
        at_m = (hill.xy - centre) @ along
        line_m = np.linspace(at_m[masts].min() - 150, at_m[masts].max() + 150, 200)
        speed_up, elevation_m = hill.modelled(centre + np.outer(line_m, along))
        top.axhline(0, color="#dbe2e6")
        top.plot(line_m, speed_up, color="#0b6580", label="Linear model")
        for side, marker, colour, label in [
            (hill.windward, "o", "#1b2a33", "windward or crest"),
            (hill.lee, "s", "#d55e00", "lee"),
        ]:
            top.plot(
                at_m[masts & side], hill.measured[masts & side], marker, color=colour, ms=4, label=f"Measured, {label}"
            )
        top.set_title(f"Line {title}", fontsize=10)
        bottom.fill_between(line_m, elevation_m, color="#b5c8a2")
        bottom.set_xlabel(f"Distance from mast {origin}, m")
    for bottom in panels[1]:
        bottom.locator_params(axis="x", nbins=5)
    panels[0, 0].set_ylabel("Speed-up at 10 m")
    panels[1, 0].set_ylabel("Ground, m")
    panels[0, -1].legend(loc="lower left", fontsize=9, frameon=False)
    figure.savefig(path, dpi=90)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="leave the plot as it is")
    quick, hill = parser.parse_args().quick, Askervein.load(CASES)
    speed_up, top = hill.modelled(hill.xy)[0], hill.names.index("HT")
    error = speed_up - hill.measured
    print("| Check | Result | Limit |\n|---|--:|--:|")
    print(f"| Askervein: speed-up on the top (measured {hill.measured[top]}) | {speed_up[top]:.3f} | ±0.10 |")
    for name, side, limit in [("windward and crest", hill.windward, "0.07"), ("lee", hill.lee, "none")]:
        print(f"| Askervein: mean error, {side.sum()} {name} masts | {np.abs(error[side]).mean():.3f} | {limit} |")
    for name, percent, limit in [
        ("Hawaii: mean free speed", hawaii_error_percent(CASES), 4),
        ("Parque Ficticio: gross yield", parque_error_percent(CASES), 1),
    ]:
        print(f"| {name}, {len(percent)} turbines | {percent.min():+.2f} to {percent.max():+.2f}% | ±{limit}% |")
    if not quick:
        draw(hill, ROOT / "docs/images/askervein.png")


if __name__ == "__main__":
    main()
