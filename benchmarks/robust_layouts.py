"""One site, optimised for different aims, and every layout scored on all of them.

Budgets are in evaluations, so the figures do not depend on the machine.
"""

import argparse
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

import optimizer
from optimizer.calculations.optimize import CALCULATION as OPTIMIZE
from optimizer.case import Case
from optimizer.energy.farm_model import MWH_A_YEAR_PER_KW, farm_model
from optimizer.monitor import SILENT
from optimizer.studies.partial_wake.study import PartialWakeStudy
from optimizer.studies.robustness.records import RobustnessOptions
from optimizer.studies.robustness.study import robustness_of
from optimizer.wind.climates import ProbabilityTable

SITE = Path(__file__).resolve().parents[1] / "docs/example/case.yaml"
TURBINES = 14
PENALTY = 0.5


def prevailing_only(case: Case) -> tuple[Case, float]:
    """The site with all of its wind, at the same speeds, from the middle of the commonest sector."""
    bins = farm_model(case).bins
    frequency = bins.probability.sum(axis=1)
    direction_deg = float(np.round(np.median(bins.direction_deg[np.isclose(frequency, frequency.max())])))
    by_speed = bins.probability.sum(axis=0, keepdims=True)
    climate = ProbabilityTable(np.array([direction_deg]), bins.speed_ms, by_speed / by_speed.sum())
    return replace(case, climate=climate), direction_deg


def side_by_side(evaluations: int, seed: int = 0) -> dict[str, dict[str, float]]:
    site = optimizer.load_case(SITE)
    one_way, prevailing_deg = prevailing_only(site)
    aims: dict[str, tuple[Case, dict[str, Any]]] = {
        "The prevailing direction": (one_way, {}),
        "`uniform_directions`": (site, {"objective": "uniform_directions"}),
        "`worst_direction`": (site, {"objective": "worst_direction"}),
        "`aep`": (site, {}),
        f"`aep`, penalty {PENALTY:g}": (site, {"partial_wake_penalty": PENALTY}),
    }
    scores = {}
    for name, (case, aim) in aims.items():
        options = OPTIMIZE.options(
            algorithm="random_search",
            evaluations=evaluations,
            seed=seed,
            count=TURBINES,
            start="random",
            threads=1,
            **aim,
        )
        built = site.with_layout(OPTIMIZE.run(case, options, SILENT).best_layout())
        compass = robustness_of(built, RobustnessOptions())
        scores[name] = {
            "Yield on the site's rose, MWh": compass.aep_mwh,
            f"All wind from {prevailing_deg:g}°, MWh": compass.directions[int(prevailing_deg)].power_kw
            * MWH_A_YEAR_PER_KW,
            "Mean over 360°, MWh": compass.mean_power_kw * MWH_A_YEAR_PER_KW,
            "Worst direction, MWh": compass.worst.power_kw * MWH_A_YEAR_PER_KW,
            "Exposure, %": 100 * float(np.mean([one.exposure for one in PartialWakeStudy(built).exposures()])),
        }
    return scores


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="only check that it runs")
    scores = side_by_side(50 if parser.parse_args().quick else 3_000)
    columns = list(scores["`aep`"])
    print("| Optimised for | " + " | ".join(columns) + " | Yield against `aep`, % |")
    print("|---|" + "--:|" * (len(columns) + 1))
    for name, score in scores.items():
        cells = [f"{value:,.{1 if column.endswith('%') else 0}f}" for column, value in score.items()]
        cost_percent = 100 * (score[columns[0]] / scores["`aep`"][columns[0]] - 1)
        print(f"| {name} | {' | '.join(cells)} | {cost_percent:+.2f} |")


if __name__ == "__main__":
    main()
