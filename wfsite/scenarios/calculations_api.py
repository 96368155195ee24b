"""What is calculated from a scenario while the caller waits. Nothing is stored."""

from dataclasses import replace

from django.http import HttpResponse
from drf_spectacular.utils import OpenApiParameter, extend_schema
from pydantic import Field
from rest_framework.exceptions import NotFound
from rest_framework.request import Request
from rest_framework.response import Response

from optimizer.calculations.evaluate import CALCULATION, EvaluateOptions, Evaluation
from optimizer.case import Case
from optimizer.errors import InputError
from optimizer.formats.exports import EXPORTS
from optimizer.layout import MAX_TURBINES
from optimizer.monitor import SILENT
from optimizer.schema import Record, Strict, parse
from optimizer.search.constraints import buildable_area
from optimizer.wind.rose import WindRose, wind_rose
from wfsite.accounts.scoping import fetch
from wfsite.api.bodies import body, query
from wfsite.api.replies import download, reply
from wfsite.api.schema import FILE, query_parameters
from wfsite.api.views import SignedInView
from wfsite.limits import MAX_DIRECT_EVALUATION_SIZE
from wfsite.projects.placement import Placement
from wfsite.scenarios.cases import build_case, case_from
from wfsite.scenarios.inputs import inputs_of
from wfsite.scenarios.models import Scenario
from wfsite.scenarios.positions import Position
from wfsite.sites.geojson import Geometry, geometry_of

_USUAL_SPEED_COUNT = 25
_USUAL_HUB_HEIGHT_M = 100.0


class TurbineMove(Position):
    id: str


class OneWind(Strict):
    direction: float | None = Field(None, description="With `speed`: solve this one wind too, degrees.")
    speed: float | None = Field(None, description="m/s")


class WhatIf(OneWind):
    moves: list[TurbineMove] = Field(default_factory=list, max_length=MAX_TURBINES)


def _evaluation(scenario: Scenario, wind: OneWind, moves: list[TurbineMove]) -> Response:
    inputs, placement = inputs_of(scenario), Placement.of(scenario.project)
    turbines = {row.name: row for row in inputs.turbines}
    for move in moves:
        if move.id not in turbines:
            raise InputError(f"there is no turbine `{move.id:.60}`", place="moves")
        turbines[move.id] = turbines[move.id]._replace(**move.in_metres(placement))  # type: ignore[arg-type]
    case = case_from(replace(inputs, turbines=list(turbines.values())))
    _require_quick(case)
    options = parse(EvaluateOptions, {"direction": wind.direction, "speed": wind.speed, "threads": 1})
    return reply(CALCULATION.run(case, options, SILENT))


def _require_quick(case: Case) -> None:
    step_deg, speeds = case.settings.integration.direction_step, case.settings.integration.speeds
    speed_count = (speeds.to - speeds.start) / speeds.step + 1 if speeds else _USUAL_SPEED_COUNT
    if len(case.layout) * 360 / step_deg * speed_count > MAX_DIRECT_EVALUATION_SIZE:
        raise InputError("these are too many directions and speeds to wait for; use fewer, or start an `evaluate` run")


class EvaluationView(SignedInView):
    @extend_schema(summary="The scenario's yield, now", parameters=query_parameters(OneWind), responses=Evaluation)
    def get(self, request: Request, scenario_id: int) -> Response:
        return _evaluation(fetch(Scenario, self.user, scenario_id), query(request, OneWind), [])

    @extend_schema(summary="The yield if some turbines stood elsewhere", request=WhatIf, responses=Evaluation)
    def post(self, request: Request, scenario_id: int) -> Response:
        scenario = fetch(Scenario, self.user, scenario_id)
        what_if = body(request, WhatIf)
        return _evaluation(scenario, what_if, what_if.moves)


class WindRoseView(SignedInView):
    @extend_schema(summary="The scenario's wind rose", responses=WindRose)
    def get(self, request: Request, scenario_id: int) -> Response:
        case = build_case(fetch(Scenario, self.user, scenario_id))
        hub_height_m = next((kind.hub_height_m for kind in case.turbine_types.values()), _USUAL_HUB_HEIGHT_M)
        return reply(wind_rose(case.climate, case.wind, case.terrain.roughness_m, hub_height_m))


class BuildableArea(Record):
    geometry: Geometry = Field(description="In longitude and latitude.")
    area_km2: float


class BuildableAreaView(SignedInView):
    @extend_schema(summary="Where a turbine may stand", responses=BuildableArea)
    def get(self, request: Request, scenario_id: int) -> Response:
        scenario = fetch(Scenario, self.user, scenario_id)
        area = buildable_area(build_case(scenario))
        outline = geometry_of(Placement.of(scenario.project).in_degrees(area))
        return reply(BuildableArea(geometry=outline, area_km2=area.area / 1e6))


class ExportView(SignedInView):
    @extend_schema(
        summary="The layout or the whole case, as a file",
        parameters=[OpenApiParameter("name", str, OpenApiParameter.PATH, enum=list(EXPORTS))],
        responses=FILE,
    )
    def get(self, request: Request, scenario_id: int, name: str) -> HttpResponse:
        scenario = fetch(Scenario, self.user, scenario_id)
        if name not in EXPORTS:
            raise NotFound(f"there is no such export; there are {', '.join(EXPORTS)}")
        case = case_from(inputs_of(scenario), with_computed_flow=False)
        title = f"{scenario.project.name} - {scenario.name}"
        return download(EXPORTS[name].write(replace(case, name=title)), f"{title} {name}")
