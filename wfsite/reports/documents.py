"""From scenarios and their stored runs to a report's document."""

from collections.abc import Sequence

from optimizer.errors import InputError
from optimizer.reports.comparison import comparison_report
from optimizer.reports.document import Document
from optimizer.reports.scenario import scenario_report
from optimizer.reports.subject import Subject, subject_of
from optimizer.studies.shutdown.records import ShutdownTable
from optimizer.studies.uncertainty.results import Uncertainty
from wfsite.comparisons.comparison import comparison_of, data_names, usual_runs
from wfsite.runs.models import Run, Status
from wfsite.scenarios.cases import build_case
from wfsite.scenarios.models import Scenario

_NO_SHUTDOWN = "No shutdown table has been computed for the scenario as it is now. Run one in the Shutdown panel."


def scenario_document(scenario: Scenario) -> Document:
    [subject] = _subjects([scenario])
    names = dict.fromkeys((scenario.project.name, scenario.name))
    return scenario_report(subject, " - ".join(names))


def comparison_document(scenarios: Sequence[Scenario]) -> Document:
    subjects, compared = _subjects(scenarios), comparison_of(scenarios)
    return comparison_report(scenarios[0].project.name, subjects, compared.figures, compared.differing_inputs)


def _subjects(scenarios: Sequence[Scenario]) -> list[Subject]:
    """A stale run is never shown as the scenario's own."""
    subjects = []
    for scenario, names in zip(scenarios, data_names(scenarios), strict=True):
        fresh = [
            run for run in usual_runs(scenario) if (run.status, run.fingerprint) == (Status.DONE, scenario.fingerprint)
        ]
        newest: dict[str, Run] = {run.kind: run for run in reversed(fresh)}
        shutdown = ShutdownTable.model_validate(newest["shutdown"].result) if "shutdown" in newest else _NO_SHUTDOWN
        uncertainty = Uncertainty.model_validate(newest["uncertainty"].result) if "uncertainty" in newest else None
        try:
            subjects.append(subject_of(scenario.name, build_case(scenario), shutdown, uncertainty, names))
        except InputError as error:
            raise InputError(f"there can be no report on {scenario.name} yet: {error.cause}") from None
    return subjects
