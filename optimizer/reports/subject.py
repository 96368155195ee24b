"""A scenario with the results that a report on it shows."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from string import ascii_uppercase

from optimizer.calculations.evaluate import Evaluation, evaluation_of
from optimizer.case import Case
from optimizer.errors import InputError
from optimizer.studies.compass import require_own_turbines
from optimizer.studies.shutdown.records import ShutdownTable
from optimizer.studies.uncertainty.results import Uncertainty
from optimizer.studies.uncertainty.study import study_uncertainty


@dataclass(frozen=True, eq=False)
class Subject:
    name: str
    case: Case
    evaluation: Evaluation
    uncertainty: Uncertainty | str  # or why there is none
    shutdown: ShutdownTable | str
    data_names: Mapping[str, str] = field(
        default_factory=dict
    )  # what the `Wind climate`, `Terrain` and `Flow` are called


def subject_of(
    name: str,
    case: Case,
    shutdown: ShutdownTable | str,
    uncertainty: Uncertainty | None = None,
    data_names: Mapping[str, str] | None = None,
) -> Subject:
    """The yield and its uncertainty take moments, so they are computed here. A shutdown table can take minutes."""
    require_own_turbines(case)
    evaluation = evaluation_of(case)
    try:
        studied: Uncertainty | str = uncertainty or study_uncertainty(case)
    except InputError as error:
        studied = f"The uncertainty could not be studied: {error.cause}."
    return Subject(name, case, evaluation, studied, shutdown, data_names or {})


def lettered(subjects: Sequence[Subject]) -> list[str]:
    return [f"{letter}: {subject.name}" for letter, subject in zip(ascii_uppercase, subjects, strict=False)]
