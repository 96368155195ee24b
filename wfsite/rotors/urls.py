from django.urls import path

from wfsite.rotors.api import RotorsView

urlpatterns = [path("scenarios/<int:scenario_id>/rotors/", RotorsView.as_view())]
