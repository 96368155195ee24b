from django.urls import path

from wfsite.runs import api

urlpatterns = [
    path("projects/<int:project_id>/runs/", api.ProjectRunsView.as_view()),
    path("scenarios/<int:scenario_id>/runs/", api.ScenarioRunsView.as_view()),
    path("runs/<int:run_id>/", api.RunView.as_view()),
    path("runs/<int:run_id>/cancel/", api.CancelView.as_view()),
    path("runs/<int:run_id>/downloads/<str:name>", api.DownloadView.as_view()),
]
