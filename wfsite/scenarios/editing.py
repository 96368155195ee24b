"""What every edit of a scenario begins and ends with."""

from dataclasses import replace

from wfsite.accounts.models import User
from wfsite.errors import ConflictError
from wfsite.fingerprints import fingerprint
from wfsite.projects.history import ChangeKind, lock, record
from wfsite.scenarios.inputs import Inputs, inputs_of
from wfsite.scenarios.models import Scenario


def begin_edit(scenario: Scenario, *, even_if_locked: bool = False) -> None:
    """Take the project's lock, reload the scenario and count a new revision. Call it inside a transaction."""
    project = scenario.project
    lock(project)
    scenario.refresh_from_db()
    scenario.project = project
    if scenario.locked and not even_if_locked:
        raise ConflictError("this scenario is locked; unlock it, or work on a duplicate")
    scenario.revision += 1


def end_edit(scenario: Scenario, user: User | None, kind: ChangeKind, summary: str, *, layout: bool = False) -> None:
    """Save, and tell the history; with `layout`, in a line that can be restored."""
    inputs = refresh_fingerprint(scenario)
    snapshot = {"types": inputs.types, "turbines": inputs.turbines} if layout else None
    record(scenario.project_id, user, kind, summary, scenario_id=scenario.pk, object_id=scenario.pk, layout=snapshot)


def refresh_fingerprint(scenario: Scenario) -> Inputs:
    inputs = inputs_of(scenario)
    rated_kw = dict(scenario.types.values_list("name", "turbine_type__rated_kw"))
    own = [turbine for turbine in inputs.turbines if not turbine.neighbour]
    scenario.turbine_count = len(own)
    scenario.capacity_kw = sum(rated_kw.get(turbine.type, 0) for turbine in own)
    # Sorted, since a turbine that is removed and put back comes last.
    essence = replace(
        inputs, name="", zones=(), warnings=[], turbines=sorted(inputs.turbines, key=lambda row: row.name)
    )
    scenario.own_fingerprint = fingerprint(essence.as_json())
    scenario.save()
    return inputs
