"""The operations of the schema, and a team that owns one of everything that they can name."""

import re
from functools import cache

import numpy as np
from drf_spectacular.generators import SchemaGenerator

from optimizer.grid import Grid, Raster
from optimizer.terrain.flow_field import FlowField
from optimizer.terrain.terrain import Terrain
from tests.stack import SMALL_CASE, SMALL_FILES
from wfsite.accounts import teams
from wfsite.accounts.models import Role
from wfsite.projects.models import Project
from wfsite.sites.services import store_flow, store_terrain, store_upload

PREFIX = "/api/v1/"


@cache
def schema():
    return SchemaGenerator().get_schema(public=True)


def operations():
    """`GET scenarios/{scenario_id}/` and its description, for every route."""
    return {
        f"{method.upper()} {path.removeprefix(PREFIX)}": operation
        for path, methods in schema()["paths"].items()
        for method, operation in methods.items()
    }


def one_of_everything(member, name="Small farm"):
    """Maps each path parameter to a value of the member's team."""
    kinds = {f"{name} type": SMALL_CASE["turbine_types"]["2 MW"]}
    scenario = member.import_case({**SMALL_CASE, "name": name, "turbine_types": kinds})
    project = Project.objects.get(pk=scenario["project"])
    grid = Grid(499_000, 6_199_000, 500, 500, 8, 8)
    ground, ones = np.tile(np.arange(8, dtype=np.float32), (8, 1)), np.ones((4, 1, 8, 8), np.float32)
    field = FlowField(grid, np.arange(4) * 90.0, np.array([70.0]), ones, 0 * ones, 0 * ones)
    invitation, link = teams.invite(member.team, member.user, Role.VIEWER)
    comment = member.api("POST", f"scenarios/{scenario['id']}/comments/", {"text": name})
    return {
        "team_id": member.team.pk,
        "user_id": member.user.pk,
        "token_id": member.api("POST", "tokens/", {"name": name})["id"],
        "invitation_id": invitation.pk,
        "secret": link.rpartition("/")[2],
        "project_id": project.pk,
        "scenario_id": scenario["id"],
        "zone_id": project.zone_set.get().pk,
        "terrain_id": store_terrain(project, None, Terrain(Raster(grid, ground, project.crs)), name).pk,
        "climate_id": scenario["climate"],
        "flow_id": store_flow(project, None, field, name).pk,
        "upload_id": store_upload(member.team, None, "wind.csv", SMALL_FILES["wind.csv"].encode(), project).pk,
        "turbine_type_id": scenario["turbine_types"][0]["turbine_type"],
        "comment_id": comment["id"],
        "run_id": member.run(scenario, "shutdown", speed=8, direction_step=90)["id"],
    }


def filled(path, operation, ids):
    choices = {each["name"]: each["schema"].get("enum") for each in operation.get("parameters", ())}

    def value(match):
        if match[1] in ids:
            return str(ids[match[1]])
        return choices[match[1]][0] if choices[match[1]] else "rules.csv"

    return re.sub(r"\{(\w+)\}", value, path)
