from drf_spectacular.utils import extend_schema
from pydantic import Field
from rest_framework.exceptions import NotFound
from rest_framework.request import Request
from rest_framework.response import Response

from optimizer.errors import InputError
from optimizer.schema import Strict
from wfsite.accounts.models import User
from wfsite.accounts.scoping import fetch, visible
from wfsite.api.bodies import query
from wfsite.api.replies import reply
from wfsite.api.schema import query_parameters
from wfsite.api.views import SignedInView
from wfsite.comparisons.comparison import ScenarioComparison, comparison_of
from wfsite.projects.models import Project
from wfsite.scenarios.models import Scenario

MOST_COMPARED = 4


class ChosenScenarios(Strict):
    scenarios: str = Field(
        pattern=r"^[0-9]{1,15}(,[0-9]{1,15})*$", description="Two to four ids with commas between, baseline first."
    )


def chosen_scenarios(request: Request, user: User, project_id: int) -> list[Scenario]:
    project = fetch(Project, user, project_id)
    ids = [int(text) for text in query(request, ChosenScenarios).scenarios.split(",")]
    if not 2 <= len(set(ids)) == len(ids) <= MOST_COMPARED:
        raise InputError("name two to four different scenarios", place="scenarios")
    found = visible(Scenario, user).filter(project=project).select_related("project").in_bulk(ids)
    for wanted in ids:
        if wanted not in found:
            raise NotFound(f"there is no scenario {wanted} in this project")
    return [found[wanted] for wanted in ids]


class ComparisonView(SignedInView):
    @extend_schema(
        summary="Scenarios' figures with their differences from a baseline, and the inputs that differ",
        parameters=query_parameters(ChosenScenarios),
        responses=ScenarioComparison,
    )
    def get(self, request: Request, project_id: int) -> Response:
        return reply(comparison_of(chosen_scenarios(request, self.user, project_id)))
