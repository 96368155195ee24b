"""The schema's own route."""

from functools import cache
from threading import Lock

from django.http import HttpResponse
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.renderers import OpenApiJsonRenderer, OpenApiYamlRenderer
from rest_framework.request import Request
from rest_framework.views import APIView

_generating = Lock()


@cache
def _schema() -> dict[str, object]:
    return SchemaGenerator().get_schema(public=True)


@cache
def _rendered(as_yaml: bool) -> bytes:
    return (OpenApiYamlRenderer if as_yaml else OpenApiJsonRenderer)().render(_schema(), renderer_context={})


class SchemaView(APIView):
    """JSON, or YAML with `?format=yaml`."""

    authentication_classes = ()
    permission_classes = ()
    schema = None

    def get(self, request: Request) -> HttpResponse:
        as_yaml = request.query_params.get("format") == "yaml"
        with _generating:
            content = _rendered(as_yaml)
        return HttpResponse(content, content_type="application/yaml" if as_yaml else "application/json")
