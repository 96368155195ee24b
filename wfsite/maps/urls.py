from django.urls import path

from wfsite.maps import api

urlpatterns = [
    path("terrains/<int:terrain_id>/relief/", api.ReliefView.as_view()),
    path("terrains/<int:terrain_id>/contours/", api.ContoursView.as_view()),
    path("scenarios/<int:scenario_id>/background-flow/", api.BackgroundFlowView.as_view()),
    path("scenarios/<int:scenario_id>/resource/", api.ResourceView.as_view()),
    path("scenarios/<int:scenario_id>/wind-field/", api.WindFieldView.as_view()),
    path("scenarios/<int:scenario_id>/scene/", api.SceneView.as_view()),
]
