import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")

SHARED = Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture(scope="session")
def shared():
    """The folder of other people's cases and sample files, beside the checkout."""
    if not (SHARED / "cases").is_dir():
        reason = "the reference files are not in ../shared"
        if os.environ.get("CI"):
            pytest.fail(reason)
        pytest.skip(reason)
    return SHARED


@pytest.fixture(scope="session")
def services():
    """A real PostGIS and Redis for this test process alone."""
    from tests.django_setup import FOLDER

    with FOLDER.owned() as children, FOLDER.services(children, {}, durable=False) as environment:
        yield environment


@pytest.fixture(scope="session")
def django_db_modify_db_settings(services):
    """pytest-django asks for this before it creates the test database."""


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """In a parallel run, a file's tests share one process and its fixtures; all browser tests share one stack."""
    for item in items:
        if item.config.getoption("loadgroup", False):
            group = "stack" if "stack" in item.fixturenames else item.nodeid.partition("::")[0]
            item.add_marker(pytest.mark.xdist_group(group))
