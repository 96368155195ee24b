from django.urls import path

from wfsite.catalog import api

urlpatterns = [
    path("turbine-types/", api.TurbineTypesView.as_view()),
    path("turbine-types/<int:turbine_type_id>/", api.TurbineTypeView.as_view()),
]
