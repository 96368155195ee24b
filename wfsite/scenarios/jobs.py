"""An optimisation adds a scenario. It never overwrites one."""

from dataclasses import replace
from typing import Any

from optimizer.calculation import all_calculations
from wfsite.runs.job import inputs_seen_by, job_for
from wfsite.runs.models import Run
from wfsite.scenarios.inputs import TurbineRow
from wfsite.scenarios.services import create_scenario, unused_name

_SUFFIX = " (optimised)"


def _add_scenario(run: Run, options: Any, result: Any) -> Any:
    assert run.project is not None
    inputs = inputs_seen_by(run)
    turbines = [TurbineRow(t.id, t.x, t.y, t.type, t.hub_height, t.fixed, t.neighbour) for t in result.layout]
    name = unused_name(run.project, inputs.name.partition(_SUFFIX)[0] + _SUFFIX)
    run.result_scenario = create_scenario(
        run.project,
        run.user,
        name,
        replace(inputs, turbines=turbines),
        summary=f"added {name} by optimising {inputs.name}",
        source_run_id=run.pk,
    )
    return result


JOBS = [job_for(found, store=_add_scenario) for kind, found in all_calculations().items() if kind == "optimize"]
