"""Scenarios and their turbines."""

from collections import Counter
from dataclasses import replace
from typing import Annotated, Any, Literal

from django.db import transaction
from drf_spectacular.utils import extend_schema
from pydantic import Field
from rest_framework.request import Request
from rest_framework.response import Response

from optimizer.errors import InputError
from optimizer.schema import Record, Strict
from optimizer.settings import Settings
from optimizer.wind.settings import WindSettings
from wfsite.accounts.scoping import Role, fetch
from wfsite.api.bodies import DeletedFilter, Id, Name, Text, body, given, query
from wfsite.api.replies import reply
from wfsite.api.schema import NOTHING, query_parameters
from wfsite.api.views import SignedInView
from wfsite.maps.services import store_flow_soon
from wfsite.projects.models import Project
from wfsite.scenarios import models, services, turbines
from wfsite.scenarios.inputs import SITE_DATA, Inputs, inputs_of, types_of
from wfsite.scenarios.records import Scenario, ScenarioSummary, whole_scenario
from wfsite.scenarios.types import catalogue_names


class NewScenario(Strict):
    name: Name


class ScenariosView(SignedInView):
    @extend_schema(
        summary="A project's scenarios", parameters=query_parameters(DeletedFilter), responses=list[ScenarioSummary]
    )
    def get(self, request: Request, project_id: int) -> Response:
        project = fetch(Project, self.user, project_id)
        rows = project.scenario_set.filter(deleted=query(request, DeletedFilter).deleted)
        return reply([ScenarioSummary.of(row) for row in rows])

    @extend_schema(
        summary="Add a scenario with no turbines, on the data and settings of the latest one",
        request=NewScenario,
        responses={201: Scenario},
    )
    def post(self, request: Request, project_id: int) -> Response:
        project = fetch(Project, self.user, project_id, Role.EDITOR)
        name = body(request, NewScenario).name
        latest = project.scenario_set.filter(deleted=False).order_by("updated").last()
        inputs = replace(inputs_of(latest), turbines=[]) if latest else Inputs()
        return reply(whole_scenario(services.create_scenario(project, self.user, name, inputs), project.role), 201)


class TypeChoice(Strict):
    turbine_type: Id = Field(description="Its id in the catalogue.")
    name: Name | None = Field(None, description="By default the name that it has here, or in the catalogue.")


class ScenarioChange(Strict):
    version: Id
    name: Name | None = None
    description: Text | None = None
    locked: bool | None = Field(None, description="A locked scenario refuses every edit but this one.")
    settings: Settings | None = Field(None, description="Each key that is given replaces the present one.")
    wind: WindSettings | None = Field(None, description="Each key that is given replaces the present one.")
    terrain: Id | None = Field(None, description="A newly chosen terrain brings its own `roughness_m`.")
    climate: Id | None = Field(None, description="A newly chosen climate brings its own `wind`.")
    flow: Id | None = None
    flow_model: Literal["linear", "flat"] | None = None
    roughness_m: Annotated[float, Field(gt=0, le=10)] | None = None
    turbine_types: list[TypeChoice] | None = Field(None, description="The whole list.")

    def changes(self, scenario: models.Scenario) -> dict[str, Any]:
        changes = given(self, nullable=SITE_DATA)
        for section in {"settings", "wind"} & changes.keys():
            changes[section] = changes[section].model_dump(mode="json", include=changes[section].model_fields_set)
        if self.turbine_types is not None:
            names = catalogue_names(scenario, (choice.turbine_type for choice in self.turbine_types))
            names |= {type_id: name for name, type_id in types_of(scenario).items()}
            chosen = [(choice.name or names[choice.turbine_type], choice.turbine_type) for choice in self.turbine_types]
            changes["turbine_types"] = dict(chosen)
            if len(changes["turbine_types"]) < len(chosen):
                twice = Counter(name for name, _ in chosen).most_common(1)[0][0]
                raise InputError(f"two types are named `{twice}`; give one another `name`", place="turbine_types")
        return changes


class ScenarioView(SignedInView):
    @extend_schema(summary="A scenario with its settings and turbines", responses=Scenario)
    def get(self, request: Request, scenario_id: int) -> Response:
        scenario = fetch(models.Scenario, self.user, scenario_id)
        return reply(whole_scenario(scenario, scenario.role))

    @extend_schema(summary="Change a scenario's name, data or settings", request=ScenarioChange, responses=Scenario)
    def patch(self, request: Request, scenario_id: int) -> Response:
        scenario = fetch(models.Scenario, self.user, scenario_id, Role.EDITOR)
        changes = body(request, ScenarioChange).changes(scenario)
        with transaction.atomic():
            services.update_scenario(scenario, self.user, **changes)
            changed = whole_scenario(scenario, scenario.role)
        if changes.keys() - {"version", "name", "description", "locked"}:
            store_flow_soon(scenario, self.user)
        return reply(changed)

    @extend_schema(summary="Delete a scenario; it can be brought back", responses=NOTHING)
    def delete(self, request: Request, scenario_id: int) -> Response:
        services.set_deleted(fetch(models.Scenario, self.user, scenario_id, Role.EDITOR), self.user, True)
        return reply()


class RestoreScenarioView(SignedInView):
    @extend_schema(summary="Bring a deleted scenario back", request=None, responses=Scenario)
    def post(self, request: Request, scenario_id: int) -> Response:
        scenario = fetch(models.Scenario, self.user, scenario_id, Role.EDITOR, deleted=True)
        services.set_deleted(scenario, self.user, False)
        return reply(whole_scenario(scenario, scenario.role))


class Duplication(Strict):
    name: Name | None = None


class DuplicateView(SignedInView):
    @extend_schema(summary="Copy a scenario", request=Duplication, responses={201: Scenario})
    def post(self, request: Request, scenario_id: int) -> Response:
        scenario = fetch(models.Scenario, self.user, scenario_id, Role.EDITOR)
        copy = services.duplicate(scenario, self.user, body(request, Duplication).name)
        return reply(whole_scenario(copy, scenario.role), 201)


class TurbineConflicts(Record):
    detail: str
    conflicts: list[turbines.TurbineConflict] = Field(description="Empty if the scenario is locked.")


class TurbinesView(SignedInView):
    @extend_schema(
        summary="Add, change and remove turbines",
        request=turbines.TurbineEdits,
        responses={200: Scenario, 409: TurbineConflicts},
    )
    @transaction.atomic  # so that the reply is the state right after this edit
    def post(self, request: Request, scenario_id: int) -> Response:
        scenario = fetch(models.Scenario, self.user, scenario_id, Role.EDITOR)
        turbines.edit_turbines(scenario, self.user, body(request, turbines.TurbineEdits))
        return reply(whole_scenario(scenario, scenario.role))


class Reversion(Strict):
    change: Id = Field(description="The `number` of a restorable line of the history.")


class RevertView(SignedInView):
    @extend_schema(summary="Restore a layout from the history", request=Reversion, responses=Scenario)
    @transaction.atomic
    def post(self, request: Request, scenario_id: int) -> Response:
        scenario = fetch(models.Scenario, self.user, scenario_id, Role.EDITOR)
        turbines.revert(scenario, self.user, body(request, Reversion).change)
        return reply(whole_scenario(scenario, scenario.role))
