"""Layers for the map and the 3D view. Positions are in metres of the project's CRS."""

from functools import lru_cache

from django.utils.decorators import method_decorator
from django.views.decorators.gzip import gzip_page
from drf_spectacular.utils import extend_schema
from pydantic import Field
from rest_framework.request import Request
from rest_framework.response import Response

from optimizer.maps.flow_source import FieldFacts, Source, speed_up_source
from optimizer.maps.one_wind import Scene, WindCase, WindField, scene, wind_field
from optimizer.maps.relief import Contours, Relief, contours, relief
from optimizer.maps.resource import Resource, resource
from optimizer.schema import Record
from optimizer.terrain.background import background_flow
from wfsite.accounts.scoping import fetch
from wfsite.api.bodies import query
from wfsite.api.replies import reply
from wfsite.api.schema import query_parameters
from wfsite.api.views import SignedInView
from wfsite.scenarios.cases import build_case
from wfsite.scenarios.models import Scenario
from wfsite.sites.loading import load_terrain
from wfsite.sites.models import Terrain

_relief, _contours = lru_cache(maxsize=2)(relief), lru_cache(maxsize=2)(contours)


@method_decorator(gzip_page, name="dispatch")
class LayerView(SignedInView):
    """Layers are long lists of numbers and hold no secret, so they are worth compressing and safe to compress."""


class ReliefView(LayerView):
    @extend_schema(summary="A terrain's elevation and shading", responses=Relief)
    def get(self, request: Request, terrain_id: int) -> Response:
        return reply(_relief(load_terrain(fetch(Terrain, self.user, terrain_id).pk).elevation))


class ContoursView(LayerView):
    @extend_schema(summary="A terrain's contour lines", responses=Contours)
    def get(self, request: Request, terrain_id: int) -> Response:
        return reply(_contours(load_terrain(fetch(Terrain, self.user, terrain_id).pk).elevation))


class ResourceView(LayerView):
    @extend_schema(summary="Mean speed and gross yield over the site", responses=Resource)
    def get(self, request: Request, scenario_id: int) -> Response:
        return reply(resource(build_case(fetch(Scenario, self.user, scenario_id))))


class WindFieldView(LayerView):
    @extend_schema(
        summary="Waked speed and streamlines in one wind", parameters=query_parameters(WindCase), responses=WindField
    )
    def get(self, request: Request, scenario_id: int) -> Response:
        return reply(wind_field(build_case(fetch(Scenario, self.user, scenario_id)), query(request, WindCase)))


class SceneView(LayerView):
    @extend_schema(
        summary="Each turbine and its wake in one wind", parameters=query_parameters(WindCase), responses=Scene
    )
    def get(self, request: Request, scenario_id: int) -> Response:
        return reply(scene(build_case(fetch(Scenario, self.user, scenario_id)), query(request, WindCase)))


class BackgroundFlow(Record):
    source: Source = Field(description="What gives the speed-up over the site.")
    field: FieldFacts | None
    stored: bool | None = Field(description="Whether a `flow_field` run has stored it; null if there is none to store.")


class BackgroundFlowView(SignedInView):
    @extend_schema(summary="The background flow that a scenario uses", responses=BackgroundFlow)
    def get(self, request: Request, scenario_id: int) -> Response:
        case = build_case(fetch(Scenario, self.user, scenario_id))
        field = background_flow(case)
        stored = field is case.flow if field and field.linear else None
        facts = FieldFacts.of(field) if field else None
        return reply(BackgroundFlow(source=speed_up_source(case, field), field=facts, stored=stored))
