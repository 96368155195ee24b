"""`windrow compare`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from optimizer.cli.commands.optimize import ALGORITHMS, Evaluations, ObjectiveFlag, Start, figure
from optimizer.cli.console import CaseFile, Json, calculate, check_writable, open_case, print_table, show

if TYPE_CHECKING:
    from optimizer.studies.comparison.records import Comparison


def register(app: typer.Typer) -> None:
    @app.command()
    def compare(
        case: CaseFile,
        algorithm: Annotated[
            list[str] | None, typer.Option(help=f"Repeat for each of {ALGORITHMS}. By default all but the last.")
        ] = None,
        seeds: Annotated[int | None, typer.Option(help="Searches for each algorithm; by default 3.")] = None,
        seed: Annotated[int | None, typer.Option(help="The first seed.")] = None,
        stages: Annotated[
            list[int] | None, typer.Option(help="1, or 2 to search first without wakes. Repeat for both.")
        ] = None,
        seconds: Annotated[float | None, typer.Option(help="For each search; by default 5.")] = None,
        evaluations: Evaluations = None,
        objective: ObjectiveFlag = None,
        start: Start = None,
        out: Annotated[
            Path | None, typer.Option(help="Write the table (.csv), or all with the curves (.xlsx).")
        ] = None,
        as_json: Json = False,
    ) -> None:
        """Compare search algorithms at equal budgets, each on one thread and by default from random layouts."""
        from optimizer.calculations.compare import CALCULATION
        from optimizer.formats.folders import save

        check_writable(out, [".csv", ".xlsx"])
        result = calculate(
            "compare",
            open_case(case),
            algorithms=algorithm or None,
            seeds=seeds,
            seed=seed,
            stages=stages or None,
            seconds=seconds,
            evaluations=evaluations,
            objective=objective,
            start=start,
        )
        show(result, as_json, _print_comparison)
        if out:
            save(out, CALCULATION.downloads[f"comparison{out.suffix.lower()}"](result))


def _print_comparison(result: "Comparison") -> None:
    objective = ", ".join(filter(None, (result.objective_label, result.objective_unit)))
    print_table(
        ["Algorithm", "Stages", "Searches", "Mean", "Least", "Most", "Deviation", "Change, %", "Evaluations"],
        [
            [
                row.algorithm,
                str(row.stages),
                str(row.searches),
                *(figure(value) for value in (row.mean, row.least, row.most)),
                "–" if row.deviation is None else f"{row.deviation:,.{max(0, 4 - len(f'{row.deviation:.0f}'))}f}",
                "–" if row.change_percent is None else f"{row.change_percent:+.2f}",
                f"{row.mean_evaluations:,.0f}",
            ]
            for row in result.standings
        ],
        title=f"{objective}, after {result.spent[-1]:,.10g} {result.budget_unit} a search",
    )
