"""The web application, for gunicorn or any other WSGI server."""

import os

from django.core.exceptions import ImproperlyConfigured
from django.core.wsgi import get_wsgi_application

if not os.environ.get("WINDROW_SECRET_KEY"):
    raise ImproperlyConfigured("set WINDROW_SECRET_KEY to a long random text, the same for every web process")

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "wfsite.settings")
application = get_wsgi_application()
