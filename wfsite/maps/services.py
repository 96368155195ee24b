"""Keeping a scenario's background flow stored."""

from contextlib import suppress

from optimizer.terrain.background import uses_linear_model
from wfsite.accounts.models import User
from wfsite.errors import TooManyError
from wfsite.maps.jobs import KIND
from wfsite.runs.services import start_run
from wfsite.scenarios.cases import build_case
from wfsite.scenarios.models import Scenario


def store_flow_soon(scenario: Scenario, user: User | None) -> None:
    """Queue the linear model if the scenario needs a field that is not stored. No result waits for this run."""
    if scenario.terrain_id is None:
        return
    case = build_case(scenario)
    if case.flow == "linear" and case.turbine_types and uses_linear_model(case):
        with suppress(TooManyError):
            start_run(user, KIND, {}, scenario=scenario)
