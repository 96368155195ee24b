from django.urls import path

from wfsite.uncertainty.api import DifferenceView

urlpatterns = [path("scenarios/<int:scenario_id>/difference/", DifferenceView.as_view())]
