from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request

from optimizer.reports.writers import write_report
from wfsite.accounts.scoping import fetch
from wfsite.api.replies import download
from wfsite.api.schema import FILE, query_parameters
from wfsite.api.views import SignedInView
from wfsite.comparisons.api import ChosenScenarios, chosen_scenarios
from wfsite.scenarios.models import Scenario

# The documents are imported on first use: they bring Matplotlib, which no other request needs.


class ScenarioReportView(SignedInView):
    @extend_schema(summary="The report on a scenario as it is now", responses=FILE)
    def get(self, request: Request, scenario_id: int, ending: str) -> HttpResponse:
        from wfsite.reports.documents import scenario_document

        document = scenario_document(fetch(Scenario, self.user, scenario_id))
        return download(write_report(document, ending), f"{document.title} report.{ending}")


class ComparisonReportView(SignedInView):
    @extend_schema(
        summary="The report on a comparison of scenarios", parameters=query_parameters(ChosenScenarios), responses=FILE
    )
    def get(self, request: Request, project_id: int, ending: str) -> HttpResponse:
        from wfsite.reports.documents import comparison_document

        document = comparison_document(chosen_scenarios(request, self.user, project_id))
        return download(write_report(document, ending), f"{document.title} comparison.{ending}")
