"""What applies to every request."""

from collections.abc import Callable
from urllib.parse import urlsplit

from django.conf import settings
from django.http import HttpRequest, HttpResponse, JsonResponse

from wfsite.limits import MAX_JSON_BYTES, MAX_UPLOAD_BYTES

Handler = Callable[[HttpRequest], HttpResponse]


def content_security_policy(get_response: Handler) -> Handler:
    """Pages run only this server's scripts, and fetch nothing from elsewhere but map tiles."""
    tiles = urlsplit(settings.TILE_URL)
    tile_origin = f" {tiles.scheme}://{tiles.netloc.replace('{s}', '*')}" if tiles.netloc else ""
    policy = (
        f"default-src 'self'; img-src 'self' data: blob:{tile_origin}; style-src 'self' 'unsafe-inline'; "
        "font-src 'self' data:; connect-src 'self' data: blob:; worker-src 'self' blob:; object-src 'none'; "
        "base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
    )

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        response["Content-Security-Policy"] = policy
        return response

    return middleware


def limit_request_size(get_response: Handler) -> Handler:
    """Refuses by the declared length, before any of the body is read."""

    def middleware(request: HttpRequest) -> HttpResponse:
        limit = MAX_UPLOAD_BYTES if request.content_type == "multipart/form-data" else MAX_JSON_BYTES
        length = request.headers.get("Content-Length", "")
        if length.isdecimal() and int(length) > limit:
            detail = f"this request holds {int(length) / 2**20:,.0f} MB; the limit is {limit // 2**20} MB"
            return JsonResponse({"detail": detail}, status=413)
        return get_response(request)

    return middleware
