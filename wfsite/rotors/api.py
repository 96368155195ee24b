from drf_spectacular.utils import extend_schema
from pydantic import Field
from rest_framework.request import Request
from rest_framework.response import Response

from optimizer.schema import Strict
from optimizer.studies.partial_wake.records import RotorsInWind
from wfsite.accounts.scoping import fetch
from wfsite.api.bodies import query
from wfsite.api.replies import reply
from wfsite.api.schema import query_parameters
from wfsite.api.views import SignedInView
from wfsite.scenarios.cases import build_case
from wfsite.scenarios.models import Scenario


class OneWind(Strict):
    direction: float = Field(ge=0, le=360, description="Where the wind comes from, degrees.")
    speed: float = Field(ge=0, le=100, description="At the climate's height and mast, m/s.")


class RotorsView(SignedInView):
    @extend_schema(
        summary="Each rotor in one wind: clear, partly or fully waked, with the wakes that cut it",
        parameters=query_parameters(OneWind),
        responses=RotorsInWind,
    )
    def get(self, request: Request, scenario_id: int) -> Response:
        from optimizer.studies.partial_wake.study import PartialWakeStudy

        scenario = fetch(Scenario, self.user, scenario_id)
        wind = query(request, OneWind)
        return reply(PartialWakeStudy(build_case(scenario)).rotors(wind.direction, wind.speed))
