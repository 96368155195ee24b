import pytest

from tests.wfsite.uploads.desk import Desk


@pytest.fixture
def desk(owner):
    return Desk(owner)
