"""`windrow report`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from optimizer.cli.console import Json, calculate, check_writable, open_case, print_json, print_warnings
from optimizer.errors import InputError

if TYPE_CHECKING:
    from optimizer.reports.document import Document
    from optimizer.reports.subject import Subject

Cases = Annotated[
    list[Path], typer.Argument(metavar="CASE...", help="One case, or up to four to compare with the first.")
]
Out = Annotated[Path, typer.Option(help="The report: a .pdf or an .xlsx file.")]
Seconds = Annotated[float, typer.Option(help="Time limit of each shutdown table, s. 0 leaves the table out.")]
_MOST_CASES = 4


def register(app: typer.Typer) -> None:
    @app.command()
    def report(cases: Cases, out: Out = Path("report.pdf"), seconds: Seconds = 20, as_json: Json = False) -> None:
        """Write the report on a case, or on a comparison of cases."""
        from optimizer.formats.folders import save
        from optimizer.reports.scenario import scenario_report
        from optimizer.reports.writers import ENDINGS, write_report

        check_writable(out, [f".{ending}" for ending in ENDINGS])
        if len(cases) > _MOST_CASES:
            raise InputError(f"a report compares at most {_MOST_CASES} cases")
        subjects = [_subject(path, seconds) for path in cases]
        document = scenario_report(subjects[0]) if len(subjects) == 1 else _comparison(subjects)
        save(out, write_report(document, out.suffix.lower().lstrip(".")))
        warnings = list(dict.fromkeys(text for subject in subjects for text in subject.evaluation.warnings))
        if as_json:
            print_json({"file": str(out), "warnings": warnings})
        else:
            typer.echo(f"Wrote {out}")
            print_warnings(warnings)


def _subject(path: Path, seconds: float) -> "Subject":
    from dataclasses import replace

    from optimizer.reports.subject import subject_of

    subject = subject_of((case := open_case(path)).name, case, "The shutdown table was left out.")
    try:
        return replace(subject, shutdown=calculate("shutdown", case, seconds=seconds)) if seconds else subject
    except InputError as error:
        if error.place == "seconds":
            raise
        return replace(subject, shutdown=f"The shutdown table could not be computed: {error.cause}.")


def _comparison(subjects: list["Subject"]) -> "Document":
    from optimizer.reports.comparison import comparison_report
    from optimizer.studies.side_by_side import differing_inputs, figures_of

    results = []
    for each in subjects:
        done: dict[str, Any] = {"evaluate": each.evaluation, "uncertainty": each.uncertainty, "shutdown": each.shutdown}
        done |= {kind: calculate(kind, each.case) for kind in ("robustness", "partial_wake")}
        results.append({kind: result.model_dump() for kind, result in done.items() if not isinstance(result, str)})
    differing = differing_inputs([subject.case for subject in subjects])
    return comparison_report("Comparison of layouts", subjects, figures_of(results), differing)
