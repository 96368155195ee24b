from django.urls import URLPattern, URLResolver, include, path, re_path

from wfsite import pages
from wfsite.api.schema_view import SchemaView

api: list[URLPattern | URLResolver] = [
    path("schema/", SchemaView.as_view()),
    path("", include("wfsite.accounts.urls")),
    path("", include("wfsite.projects.urls")),
    path("", include("wfsite.sites.urls")),
    path("", include("wfsite.catalog.urls")),
    path("", include("wfsite.scenarios.urls")),
    path("", include("wfsite.runs.urls")),
    path("", include("wfsite.uploads.urls")),
    path("", include("wfsite.maps.urls")),
    path("", include("wfsite.uncertainty.urls")),
    path("", include("wfsite.comparisons.urls")),
    path("", include("wfsite.rotors.urls")),
    path("", include("wfsite.reports.urls")),
]

urlpatterns = [
    path("api/v1/", include(api)),
    path("healthz", pages.health),
    path("enter/<slug:secret>", pages.enter),
    re_path(r"^(?:api|static)/", pages.no_such_route),
    re_path(r"^", pages.frontend),
]

handler500 = pages.server_error
