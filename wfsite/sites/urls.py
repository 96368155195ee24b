from django.urls import path

from wfsite.sites import api, zones_api

urlpatterns = [
    path("projects/<int:project_id>/terrains/", api.TerrainsView.as_view()),
    path("projects/<int:project_id>/climates/", api.ClimatesView.as_view()),
    path("projects/<int:project_id>/flows/", api.FlowsView.as_view()),
    path("projects/<int:project_id>/zones/", zones_api.ZonesView.as_view()),
    path("zones/<int:zone_id>/", zones_api.ZoneView.as_view()),
]
