from django.urls import path

from wfsite.uploads import api

urlpatterns = [
    path("projects/<int:project_id>/uploads/", api.ProjectUploadsView.as_view()),
    path("teams/<int:team_id>/uploads/", api.TeamUploadsView.as_view()),
    path("uploads/<int:upload_id>/", api.UploadView.as_view()),
    path("uploads/<int:upload_id>/preview/", api.PreviewView.as_view()),
    path("uploads/<int:upload_id>/import/", api.ImportUploadView.as_view()),
]
