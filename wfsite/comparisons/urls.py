from django.urls import path

from wfsite.comparisons.api import ComparisonView

urlpatterns = [path("projects/<int:project_id>/comparison/", ComparisonView.as_view())]
