"""Django's settings. Whatever differs between servers comes from the environment."""

import secrets
from importlib.metadata import PackageNotFoundError, version
from os import environ
from pathlib import Path
from urllib.parse import unquote, urlsplit

import dj_database_url

from wfsite.limits import MAX_JSON_BYTES

try:
    PRODUCT_VERSION = version("windrow")
except PackageNotFoundError:
    PRODUCT_VERSION = "unreleased"

PUBLIC_URL = environ.get("WINDROW_URL", "http://127.0.0.1:8000").rstrip("/")
REDIS_URL = environ.get("REDIS_URL", "redis://127.0.0.1:6379/0")
FRONTEND_DIR = Path(environ.get("WINDROW_FRONTEND_DIR") or Path(__file__).parent / "frontend_dist")
TILE_URL = environ.get("WINDROW_TILE_URL", "https://tile.openstreetmap.org/{z}/{x}/{y}.png")
TILE_ATTRIBUTION = environ.get("WINDROW_TILE_ATTRIBUTION", "© OpenStreetMap contributors")
LEASE_SECONDS = float(environ.get("WINDROW_LEASE_SECONDS", "20"))

# Only the web server signs anything, and `wsgi.py` insists on a lasting key.
SECRET_KEY = environ.get("WINDROW_SECRET_KEY") or secrets.token_urlsafe(50)

DATABASES = {
    "default": dj_database_url.parse(
        environ.get("DATABASE_URL", "postgresql:///windrow"),
        engine="django.contrib.gis.db.backends.postgis",
        conn_max_age=600,
        conn_health_checks=True,
    )
}
DATABASES["default"].setdefault("OPTIONS", {}).setdefault("connect_timeout", 10)
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
# That check warns of users' CRS text in an old GDAL. GeoDjango gets none: only our own WKB, in EPSG:4326.
SILENCED_SYSTEM_CHECKS = ["gis.W001"]

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.gis",
    "rest_framework",
    "drf_spectacular",
    "wfsite.accounts",
    "wfsite.projects",
    "wfsite.sites",
    "wfsite.catalog",
    "wfsite.scenarios",
    "wfsite.runs",
    "wfsite.uploads",
    "wfsite.maps",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "wfsite.middleware.content_security_policy",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "wfsite.middleware.limit_request_size",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
]
ROOT_URLCONF = "wfsite.urls"
TIME_ZONE = "UTC"
USE_I18N = False

STATIC_URL = "/static/"
STATIC_ROOT = FRONTEND_DIR if FRONTEND_DIR.is_dir() else None
WHITENOISE_IMMUTABLE_FILE_TEST = r"^/static/assets/"  # their names carry a hash of their content
DATA_UPLOAD_MAX_MEMORY_SIZE = MAX_JSON_BYTES

AUTH_USER_MODEL = "accounts.User"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
PASSWORD_RESET_TIMEOUT = 24 * 3600

_public = urlsplit(PUBLIC_URL)
_other_hosts = environ.get("WINDROW_ALLOWED_HOSTS", "").replace(",", " ").split()
ALLOWED_HOSTS = [_public.hostname or "", "localhost", "127.0.0.1", "[::1]", *_other_hosts]
CSRF_TRUSTED_ORIGINS = [f"{_public.scheme}://{_public.netloc}"]
SECURE_REFERRER_POLICY = "strict-origin-when-cross-origin"  # tile servers want to know the origin
if _public.scheme == "https":
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_REDIRECT_EXEMPT = [r"^healthz$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

DEFAULT_FROM_EMAIL = environ.get("WINDROW_EMAIL_FROM", f"windrow@{_public.hostname}")
if (_mail := urlsplit(environ.get("WINDROW_EMAIL_URL", ""))).hostname:
    EMAIL_USE_SSL = _mail.scheme == "smtps"
    EMAIL_USE_TLS = not EMAIL_USE_SSL and bool(_mail.username)  # a password never travels in the clear
    EMAIL_HOST, EMAIL_PORT = _mail.hostname, _mail.port or (465 if EMAIL_USE_SSL else 587)
    EMAIL_HOST_USER, EMAIL_HOST_PASSWORD = unquote(_mail.username or ""), unquote(_mail.password or "")
    EMAIL_TIMEOUT = 10
else:
    EMAIL_BACKEND = "django.core.mail.backends.console.EmailBackend"

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "wfsite.accounts.authentication.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_PARSER_CLASSES": ["wfsite.api.bodies.JSONParser"],
    "DEFAULT_RENDERER_CLASSES": ["wfsite.api.replies.JSONRenderer"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "wfsite.api.replies.AnyAccept",
    "DEFAULT_METADATA_CLASS": None,
    "DEFAULT_SCHEMA_CLASS": "wfsite.api.schema.AutoSchema",
    "EXCEPTION_HANDLER": "wfsite.api.errors.handle_exception",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Windrow",
    "DESCRIPTION": "Lay out wind farms on real terrain. Units are metres, m/s, kW, MWh a year and degrees.",
    "VERSION": "1",
    "OAS_VERSION": "3.1.0",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "SERVE_INCLUDE_SCHEMA": False,
    "POSTPROCESSING_HOOKS": ["wfsite.api.schema.add_run_kinds"],
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "filters": {
        "run": {"()": "wfsite.runs.logs.NameTheRun"},
        # The health check says 503 at every start, until a worker is ready. That is its job, and no error.
        "not_health": {
            "()": "django.utils.log.CallbackFilter",
            "callback": lambda record: record.getMessage() != "Service Unavailable: /healthz",
        },
    },
    "formatters": {"plain": {"format": "{asctime} {levelname} {name}: {run}{message}", "style": "{"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain", "filters": ["run"]}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "wfsite": {"level": environ.get("WINDROW_LOG_LEVEL", "INFO").upper()},
        "django.request": {"level": "ERROR", "filters": ["not_health"]},
    },
}
