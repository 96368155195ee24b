"""Writing a response."""

import mimetypes
import re
from collections.abc import Iterable, Mapping
from typing import Any

from django.http import HttpResponse
from django.utils.http import content_disposition_header
from pydantic_core import to_json
from rest_framework import negotiation, renderers
from rest_framework.request import Request
from rest_framework.response import Response

_MEDIA_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "geojson": "application/geo+json",
    "kml": "application/vnd.google-earth.kml+xml",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
_UNFIT_FOR_FILE_NAMES = re.compile(r'[\x00-\x1f\x7f/\\:*?"<>|]')


class JSONRenderer(renderers.BaseRenderer):
    """Takes pydantic models as well as plain data."""

    media_type = "application/json"
    format = "json"
    charset = None

    def render(
        self, data: Any, accepted_media_type: str | None = None, renderer_context: Mapping[str, Any] | None = None
    ) -> bytes:
        return b"" if data is None else to_json(data, inf_nan_mode="null")


class AnyAccept(negotiation.DefaultContentNegotiation):
    """Each route has one form of answer, so a client that asks for `application/pdf` is never refused for it."""

    def select_renderer(
        self, request: Request, renderers: Iterable[renderers.BaseRenderer], format_suffix: str | None = None
    ) -> tuple[renderers.BaseRenderer, str]:
        renderer = next(iter(renderers))
        return renderer, renderer.media_type


def reply(record: Any = None, status: int = 200) -> Response:
    """A pydantic model, a list of them or plain data, as JSON. Nothing gives 204."""
    return Response(record, status=204 if record is None else status, headers={"Cache-Control": "no-store"})


def download(content: bytes, filename: str) -> HttpResponse:
    """A file to save. `filename` may hold any text of a user's."""
    filename = _UNFIT_FOR_FILE_NAMES.sub("_", filename).lstrip(". ")
    media_type = _MEDIA_TYPES.get(filename.rpartition(".")[2]) or mimetypes.guess_type(filename)[0]
    response = HttpResponse(content, content_type=media_type or "application/octet-stream")
    response["Content-Disposition"] = content_disposition_header(True, filename) or "attachment"
    response["Cache-Control"] = "no-store"
    return response
