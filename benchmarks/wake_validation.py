"""The wake engine against reference yields and Horns Rev's measured row, and the two tabulated models' own errors."""

import argparse
import json
from dataclasses import replace
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import optimizer
from benchmarks.timing import CASES
from optimizer.arrays import Floats
from optimizer.case import Case
from optimizer.energy.farm_model import farm_model
from optimizer.terrain.terrain import WATER_ROUGHNESS_M, Terrain
from optimizer.wakes.eddy_viscosity import solve_wakes
from optimizer.wakes.learning import eddy_viscosity_fields, learn_wake

TURBULENCE = 0.056  # what PyWake's validation of this row assumes
COLOURS = {"bastankhah": "#0072b2", "jensen": "#e69f00", "ishihara": "#009e73", "eddy_viscosity": "#cc79a7"}
DIRECTION_ERRORS_DEG = (0.0, 5.0)


def print_references() -> None:
    print("| Case | Reference, MWh | Windrow, MWh | Relative difference |\n|---|--:|--:|--:|")
    for folder in ("hornsrev", "iea37"):
        for name, expected in json.loads((CASES / folder / "expected.json").read_text()).items():
            mwh = float(optimizer.evaluate(optimizer.load_case(CASES / folder / name)).aep_mwh.sum())
            difference = abs(mwh / expected["aep_mwh"] - 1)
            print(f"| {folder} `{Path(name).stem}` | {expected['aep_mwh']:,.2f} | {mwh:,.2f} | {difference:.0e} |")


def with_learned_wake(case: Case) -> tuple[Case, float]:
    ((name, kind),) = case.turbine_types.items()
    table, training = learn_wake(kind, eddy_viscosity_fields(kind, case.wind.turbulence))
    return replace(case, turbine_types={name: replace(kind, learned_wake=table)}), training.far_error_percent


def row_power(case: Case, direction_error_deg: float) -> Floats:
    """Along the six inner rows at 270 ± 2.5° and 8 ± 0.5 m/s, over the first turbine's."""
    offsets_deg = np.arange(-19.875, 20, 0.25)
    weights = (np.abs(offsets_deg) < 2.5).astype(float)
    if direction_error_deg:
        weights = np.exp(-0.5 * ((offsets_deg[:, np.newaxis] - offsets_deg) / direction_error_deg) ** 2) @ weights
    power_kw = farm_model(case).solve(case.layout, 270 + offsets_deg, np.arange(7.55, 8.5, 0.1)).power_kw
    by_column = (weights @ power_kw.mean(axis=2)).reshape(10, 8)[:, 1:7].mean(axis=1)
    return by_column / by_column[0]


def print_measured_row(plot: Path | None) -> None:
    position, measured = np.loadtxt(CASES / "hornsrev/measured_row_270.csv", delimiter=",", skiprows=1).T
    case = optimizer.load_case(CASES / "hornsrev/gauss-disc.yaml").with_wake(k=None)
    case = replace(case, wind=case.wind.changed(turbulence=TURBULENCE), terrain=Terrain(roughness_m=WATER_ROUGHNESS_M))
    case = with_learned_wake(case)[0]
    figure = Figure(figsize=(10, 3.6), layout="constrained")
    panels = figure.subplots(1, 2, sharey=True)
    print("\n| Model | Mean error | Mean size of the error | With 5° of direction error: mean | Mean size |")
    print("|---|--:|--:|--:|--:|")
    for model in (*COLOURS, "learned"):
        rows = [row_power(case.with_wake(model=model), error_deg) for error_deg in DIRECTION_ERRORS_DEG]
        errors = [(row - measured)[1:] for row in rows]
        print(f"| `{model}` | {' | '.join(f'{error.mean():+.3f} | {np.abs(error).mean():.3f}' for error in errors)} |")
        for panel, row in zip(panels, rows, strict=True):
            panel.plot(
                position, row, "-" if model in COLOURS else ":", color=COLOURS.get(model, "#1b2a33"), label=model
            )
    for panel, title in zip(panels, ("Wind from 270 ± 2.5°", "The same, with a direction error of 5°"), strict=True):
        panel.plot(position, measured, "o", color="#1b2a33", label="Measured")
        panel.set(title=title, xlabel="Position in the row", xticks=position, ylim=(0.2, 1.03))
        panel.grid(color="#dbe2e6")
    panels[0].set_ylabel("Power over the first turbine's")
    panels[1].legend(frameon=False, fontsize=9, ncols=2, loc="lower left")
    if plot:
        figure.savefig(plot, dpi=90)


def print_tabulated_models() -> None:
    ct, distance_d, radius_d = np.linspace(0.05, 0.95, 10), np.geomspace(2, 100, 12), np.linspace(0, 20, 4001)
    fields = [solve_wakes(ct, 0.1, distance_d, radius_d, refinement) for refinement in (1, 2, 4, 8)]
    thrust = 16 * np.trapezoid(fields[0] * (1 - fields[0]) * radius_d, radius_d)
    steps = ", ".join(f"{np.abs(field - fields[-1]).max():.1e}" for field in fields[:-1])
    print(f"\nEddy viscosity: momentum deficit within {100 * np.abs(thrust / ct[:, np.newaxis] - 1).max():.2f}% of the")
    print(f"thrust. At 1, 2 and 4 times the resolution the deficit is within {steps} of that at 8 times.")
    case, error_percent = with_learned_wake(optimizer.load_case(CASES / "hornsrev/gauss-disc.yaml"))
    learned, source = (optimizer.evaluate(case.with_wake(model=m)).aep_mwh.sum() for m in ("learned", "eddy_viscosity"))
    print(f"Learned: within {error_percent:.2f}% of the inflow speed beyond 4 D at held-back speeds;")
    print(f"Horns Rev's yield differs from its source model's by {100 * float(learned / source - 1):+.3f}%.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--plot", type=Path, help="save the measured row's plot here")
    arguments = parser.parse_args()
    print_references()
    print_measured_row(arguments.plot)
    print_tabulated_models()


if __name__ == "__main__":
    main()
