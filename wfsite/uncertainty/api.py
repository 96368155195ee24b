from drf_spectacular.utils import extend_schema
from pydantic import Field
from rest_framework.request import Request
from rest_framework.response import Response

from optimizer.studies.uncertainty.difference import paired_difference
from optimizer.studies.uncertainty.results import Difference
from optimizer.studies.uncertainty.settings import RecordOptions
from wfsite.accounts.scoping import fetch
from wfsite.api.bodies import Id, query
from wfsite.api.replies import reply
from wfsite.api.schema import query_parameters
from wfsite.api.views import SignedInView
from wfsite.scenarios.cases import build_case
from wfsite.scenarios.models import Scenario


class DifferenceQuery(RecordOptions):
    baseline: Id = Field(description="The scenario to measure from. Its uncertainty settings choose the records.")


class DifferenceView(SignedInView):
    @extend_schema(
        summary="What this scenario gains over another on the same wind records",
        parameters=query_parameters(DifferenceQuery),
        responses=Difference,
    )
    def get(self, request: Request, scenario_id: int) -> Response:
        scenario = fetch(Scenario, self.user, scenario_id)
        asked = query(request, DifferenceQuery)
        baseline = fetch(Scenario, self.user, asked.baseline)
        return reply(paired_difference(asked.applied_to(build_case(baseline)), build_case(scenario)))
