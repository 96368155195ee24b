import pytest

import tests.django_setup  # noqa: F401
from tests.wfsite.members import Member
from wfsite.accounts.models import Role


@pytest.fixture(autouse=True)
def quick_password_hashing(settings):
    settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]


@pytest.fixture
def owner(db):
    return Member("olga")


@pytest.fixture
def editor(owner):
    return Member("edda").joined(owner.team, Role.EDITOR)


@pytest.fixture
def viewer(owner):
    return Member("vera").joined(owner.team, Role.VIEWER)


@pytest.fixture
def outsider(db):
    return Member("otto")


@pytest.fixture
def scenario(owner):
    """The JSON of the owner's nine-turbine scenario."""
    return owner.import_case()
