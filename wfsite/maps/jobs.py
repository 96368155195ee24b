"""The run that solves the linear flow model for a terrain and stores the field."""

from optimizer.case import Case
from optimizer.errors import InputError
from optimizer.maps.flow_source import FieldFacts
from optimizer.monitor import Monitor
from optimizer.schema import Strict
from optimizer.terrain.background import background_flow, uses_linear_model
from optimizer.terrain.flow_field import FlowField
from wfsite.runs.job import Job, case_of, inputs_seen_by
from wfsite.runs.models import Run
from wfsite.scenarios.cases import build_case
from wfsite.scenarios.models import Scenario
from wfsite.sites.loading import computed_flow_id, linear_flow_key
from wfsite.sites.models import Flow
from wfsite.sites.services import store_flow

KIND = "flow_field"
KEPT_FIELDS = 4  # for one terrain; each takes tens of megabytes, and can be solved again


class FlowFieldOptions(Strict):
    """None: the scenario sets the roughness, the heights and the sectors."""


class StoredFlowField(FieldFacts):
    flow: int


def _check(scenario: Scenario, options: FlowFieldOptions) -> None:
    if not uses_linear_model(build_case(scenario)):
        raise InputError("this scenario does not use the linear flow model, which needs hills or a roughness map")


def _solve(run: Run, options: FlowFieldOptions, monitor: Monitor) -> tuple[Case, FlowField | None]:
    case = case_of(run)
    return case, background_flow(case, monitor)


def _store(run: Run, options: FlowFieldOptions, solved: tuple[Case, FlowField]) -> StoredFlowField:
    (case, field), terrain_id = solved, inputs_seen_by(run).terrain
    assert run.project is not None and terrain_id is not None
    flow_id, facts = computed_flow_id(terrain_id, case), FieldFacts.of(field)
    if flow_id is None:
        name, key = f"Linear model at {', '.join(f'{z:g}' for z in field.height_m)} m", linear_flow_key(case)
        flow_id = store_flow(run.project, run.user, field, name, terrain_id=terrain_id, key=key, facts=dict(facts)).pk
        computed = Flow.objects.filter(terrain_id=terrain_id).exclude(key="").only("pk")
        computed.filter(pk__in=list(computed.order_by("-pk").values_list("pk", flat=True)[KEPT_FIELDS:])).delete()
    return StoredFlowField(flow=flow_id, **dict(facts))


JOBS = [Job(KIND, FlowFieldOptions, StoredFlowField, _solve, _store, on_scenario=True, check=_check)]
