from django.urls import path

from optimizer.reports.writers import ENDINGS
from wfsite.reports.api import ComparisonReportView, ScenarioReportView

urlpatterns = [
    path(f"{route}.{ending}", view.as_view(), {"ending": ending})
    for route, view in (
        ("scenarios/<int:scenario_id>/report", ScenarioReportView),
        ("projects/<int:project_id>/comparison", ComparisonReportView),
    )
    for ending in ENDINGS
]
