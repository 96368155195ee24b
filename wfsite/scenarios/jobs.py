"""An optimisation adds a scenario. It never overwrites one."""

from dataclasses import replace

from optimizer.calculations.optimize import CALCULATION
from optimizer.search.results import Optimisation, OptimizeOptions
from wfsite.runs.job import inputs_seen_by, job_for
from wfsite.runs.models import Run
from wfsite.scenarios.inputs import rows_of
from wfsite.scenarios.services import create_scenario, require_room_for_scenario, unused_name

_SUFFIX = " (optimised)"


def _add_scenario(run: Run, options: OptimizeOptions, result: Optimisation) -> Optimisation:
    assert run.project is not None
    inputs = inputs_seen_by(run)
    name = unused_name(run.project, inputs.name.partition(_SUFFIX)[0] + _SUFFIX)
    run.result_scenario = create_scenario(
        run.project,
        run.user,
        name,
        replace(inputs, turbines=rows_of(result.best_layout())),
        summary=f"added {name} by optimising {inputs.name}",
        source_run_id=run.pk,
    )
    return result


JOBS = [
    job_for(CALCULATION, store=_add_scenario, check=lambda scenario, _: require_room_for_scenario(scenario.project))
]
