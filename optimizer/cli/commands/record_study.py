"""`windrow record-study`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from optimizer.cli.console import CaseFile, Json, Seed, calculate, check_writable, open_case, print_table, show

if TYPE_CHECKING:
    from optimizer.calculations.record_study import RecordStudy


def register(app: typer.Typer) -> None:
    @app.command()
    def record_study(
        case: CaseFile,
        samples: Annotated[
            list[int] | None, typer.Option(help="A length of record; repeat it. By default 1,000, 10,000 and 100,000.")
        ] = None,
        repeats: Annotated[int | None, typer.Option(help="Searches for each length; by default 3.")] = None,
        algorithm: Annotated[str | None, typer.Option(help="By default the case's own.")] = None,
        seconds: Annotated[float | None, typer.Option(help="For each search; by default 5.")] = None,
        evaluations: Annotated[int | None, typer.Option(help="For each search, in the place of --seconds.")] = None,
        seed: Seed = None,
        out: Annotated[Path | None, typer.Option(help="Write the layouts to this .csv file.")] = None,
        as_json: Json = False,
    ) -> None:
        """Optimise under short and long wind records, and score each layout on the true climate."""
        from optimizer.calculations.record_study import layouts_csv

        check_writable(out, [".csv"])
        search = {"algorithm": algorithm, "seconds": seconds, "evaluations": evaluations, "seed": seed}
        result = calculate("record_study", open_case(case), samples=samples or None, repeats=repeats, **search)
        if out:
            out.write_bytes(layouts_csv(result))
        show(result, as_json, _print_trials)


def _print_trials(result: "RecordStudy") -> None:
    print_table(
        ["Records", "Repeat", "On its records, kW", "Believed gain, kW", "True power, kW", "True gain, kW"],
        [
            [
                f"{trial.samples:,}",
                str(trial.repeat),
                f"{trial.mean_power_kw:,.1f} ± {trial.margin_kw:,.1f}",
                f"{trial.believed_gain_kw:+,.1f}",
                f"{trial.true_power_kw:,.1f}",
                f"{trial.true_power_kw - result.initial_true_power_kw:+,.1f}",
            ]
            for trial in result.trials
        ],
    )
