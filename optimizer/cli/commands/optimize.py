"""`windrow optimize`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, get_args

import typer

from optimizer.cli.commands.evaluate import print_evaluation
from optimizer.cli.console import (
    CaseFile,
    Json,
    Seed,
    Threads,
    calculate,
    check_writable,
    open_case,
    print_facts,
    show,
)
from optimizer.errors import InputError
from optimizer.search.settings import DEFAULT_SECONDS, AlgorithmName, ObjectiveName

if TYPE_CHECKING:
    from optimizer.search.results import Optimisation

ALGORITHMS = ", ".join(get_args(AlgorithmName))
ObjectiveFlag = Annotated[str | None, typer.Option(help=f"One of {', '.join(get_args(ObjectiveName))}.")]
Evaluations = Annotated[int | None, typer.Option(help="How many layouts to try, in place of --seconds.")]
Start = Annotated[str | None, typer.Option(help="Start from the case's `layout`, or from a `random` one.")]


def register(app: typer.Typer) -> None:
    @app.command()
    def optimize(
        case: CaseFile,
        algorithm: Annotated[str | None, typer.Option(help=f"One of {ALGORITHMS}.")] = None,
        objective: ObjectiveFlag = None,
        seconds: Annotated[float | None, typer.Option(help=f"How long; by default {DEFAULT_SECONDS:g}.")] = None,
        evaluations: Evaluations = None,
        seed: Seed = None,
        threads: Threads = None,
        two_stage: Annotated[bool | None, typer.Option(help="Search first without wakes, then with them.")] = None,
        count: Annotated[str | None, typer.Option(help="Number of turbines, or a range such as 20-40.")] = None,
        turbine_type: Annotated[str | None, typer.Option(help="Type of the turbines that are added.")] = None,
        start: Start = None,
        restarts: Annotated[int | None, typer.Option(help="Independent searches, each with the whole budget.")] = None,
        cell: Annotated[float | None, typer.Option(help="grid_coordinate: side of a cell, m.")] = None,
        grid_angle: Annotated[float | None, typer.Option(help="grid_coordinate: bearing of the columns.")] = None,
        reference_speed: Annotated[float | None, typer.Option(help="wind_speed: the speed solved, m/s.")] = None,
        partial_wake_penalty: Annotated[
            float | None, typer.Option(help="Percent of the objective given up for each percent of exposure.")
        ] = None,
        out: Annotated[
            Path | None, typer.Option(help="Write the layout (.csv, .xlsx, .geojson, .kml) or the case (.zip, .yaml).")
        ] = None,
        as_json: Json = False,
    ) -> None:
        """Search for a better layout. Flags override the case's `search` section; Ctrl-C keeps the best so far."""
        from optimizer.formats.exports import BY_SUFFIX
        from optimizer.formats.folders import save

        check_writable(out, BY_SUFFIX)
        loaded = open_case(case)
        if out and out.exists() and out.samefile(case):
            raise InputError("this is the case itself; choose another name", file=str(out))
        write = BY_SUFFIX[out.suffix.lower()].write if out else None
        if write and len(loaded.layout):
            write(loaded)  # a format that this case cannot have is refused before the search
        result = calculate(
            "optimize",
            loaded,
            algorithm=algorithm,
            objective=objective,
            seconds=seconds,
            evaluations=evaluations,
            seed=seed,
            threads=threads,
            two_stage=two_stage,
            count=_count(count),
            turbine_type=turbine_type,
            start=start,
            restarts=restarts,
            cell=cell,
            grid_angle=grid_angle,
            reference_speed=reference_speed,
            partial_wake_penalty=partial_wake_penalty,
        )
        show(result, as_json, _print_optimisation)
        if out and write:
            save(out, write(loaded.with_layout(result.best_layout())))


def _count(text: str | None) -> Any:
    if text is None:
        return None
    ends = [end.strip() for end in text.split("-")]
    if len(ends) > 2 or not all(end.isdecimal() and len(end) < 10 for end in ends):
        raise InputError(f"should be a number or a range such as 20-40, not {text!r}", file="flags", place="count")
    return int(ends[0]) if len(ends) == 1 else {"min": int(ends[0]), "max": int(ends[1])}


def figure(value: float) -> str:
    """An objective to about seven digits."""
    return f"{value:,.{max(0, min(4, 7 - len(f'{abs(value):.0f}')))}f}"


def _print_optimisation(result: "Optimisation") -> None:
    print_evaluation(result)
    unit, before = result.objective_unit, result.initial_objective
    change = f" ({100 * (result.objective - before) / abs(before):+.2f}%)" if before else ""
    ending = ", stopped early" if result.stopped else ""
    print_facts(
        {
            **({} if before is None else {"Before": f"{figure(before)} {unit}"}),
            **{step.name: f"{figure(step.objective)} {unit}, {len(step.turbines)} turbines" for step in result.steps},
            "After": f"{figure(result.objective)} {unit}{change}",
            "Search": f"{result.algorithm}, seed {result.seed}: {result.evaluations:,} evaluations "
            f"in {result.seconds:.1f} s{ending}",
        },
        title=result.objective_label,
    )
