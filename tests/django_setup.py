"""Import this before anything of `wfsite`: it points Django at private servers, which start when a test needs them."""

import atexit
import os
import shutil
import tempfile
from pathlib import Path

import django

from wfsite.local import broker, postgres
from wfsite.local.data_folder import DataFolder

FOLDER = DataFolder(Path(tempfile.mkdtemp(prefix="windrow-test-", dir="/tmp")))
atexit.register(shutil.rmtree, FOLDER.path, ignore_errors=True)

os.environ.update(
    DJANGO_SETTINGS_MODULE="wfsite.settings",
    DATABASE_URL=postgres.database_url(FOLDER.cluster),
    REDIS_URL=broker.redis_url(FOLDER.path / "redis"),
    WINDROW_SECRET_KEY=FOLDER.secret_key(),
    WINDROW_TILE_URL="",
    # Playwright leaves an event loop in the main thread, which Django would take for asynchronous code.
    DJANGO_ALLOW_ASYNC_UNSAFE="true",
)
django.setup()
