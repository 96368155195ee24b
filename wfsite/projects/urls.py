from django.urls import path

from wfsite.projects import api, history_api

urlpatterns = [
    path("projects/", api.ProjectsView.as_view()),
    path("projects/import/", api.ImportView.as_view()),
    path("projects/<int:project_id>/", api.ProjectView.as_view()),
    path("projects/<int:project_id>/restore/", api.RestoreProjectView.as_view()),
    path("projects/<int:project_id>/export.zip", api.ExportProjectView.as_view()),
    path("projects/<int:project_id>/changes/", history_api.ChangesView.as_view()),
    path("projects/<int:project_id>/history/", history_api.HistoryView.as_view()),
]
