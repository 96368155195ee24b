"""A case becomes a project with one scenario."""

from django.db import transaction

from optimizer.case import Case
from optimizer.terrain.flow_field import FlowField
from wfsite.accounts.models import Team, User
from wfsite.catalog.services import store_turbine_type
from wfsite.projects.history import lock
from wfsite.projects.models import Project
from wfsite.projects.services import create_project
from wfsite.scenarios.inputs import Inputs, rows_of
from wfsite.scenarios.models import Scenario
from wfsite.scenarios.services import create_scenario
from wfsite.sites.models import Upload
from wfsite.sites.services import store_climate, store_flow, store_terrain
from wfsite.sites.zones import add_zones

FIRST_SCENARIO = "Base layout"


@transaction.atomic
def import_case(team: Team, user: User | None, case: Case, name: str = "", description: str = "") -> Project:
    project = create_project(team, user, name or case.name.strip() or "Imported case", description, case.crs)
    add_case(project, user, case)
    return project


@transaction.atomic
def add_case(
    project: Project, user: User | None, case: Case, name: str = FIRST_SCENARIO, upload: Upload | None = None
) -> Scenario:
    """Store a case that is already in the project's CRS: its zones, its data and a scenario."""
    lock(project)
    add_zones(project, user, "boundary", case.boundaries)
    add_zones(project, user, "exclusion", case.exclusions)
    terrain = climate = flow = None
    if case.terrain.elevation is not None or case.terrain.roughness_map is not None:
        terrain = store_terrain(project, user, case.terrain, "Imported terrain", upload=upload).pk
    if case.climate is not None:
        climate = store_climate(project, user, case.climate, "Imported wind", wind=case.wind, upload=upload).pk
    if isinstance(case.flow, FlowField) and not case.flow.linear:
        flow = store_flow(project, user, case.flow, "Imported flow", upload=upload).pk
    inputs = Inputs(
        types={key: store_turbine_type(project.team, kind).pk for key, kind in case.turbine_types.items()},
        turbines=rows_of(case.layout),
        settings=case.settings.model_dump(mode="json"),
        wind=case.wind.model_dump(mode="json"),
        terrain=terrain,
        climate=climate,
        flow=flow,
        flow_model="flat" if case.flow == "flat" else "linear",
        roughness_m=case.terrain.roughness_m,
        warnings=list(case.warnings),
    )
    return create_scenario(project, user, name, inputs)
