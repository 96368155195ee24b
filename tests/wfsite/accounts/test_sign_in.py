import re
from datetime import timedelta

import pytest
from django.utils import timezone
from rest_framework.test import APIClient

from optimizer.errors import InputError
from tests.wfsite.members import Member
from wfsite.accounts import services
from wfsite.accounts.models import ApiToken, Attempt, SignInLink
from wfsite.limits import MAX_SIGN_IN_ATTEMPTS

PASSWORD = "nacelle yaw 47"


@pytest.fixture
def ann(db):
    return Member("ann", PASSWORD, "ann@example.org")


def browser(password=PASSWORD):
    visitor = Member()
    visitor.api("POST", "session/", {"username": "Ann", "password": password})
    return visitor


def signed_in_as(visitor):
    return (visitor.api("GET", "session/")["user"] or {}).get("username")


def test_signing_in_and_out(ann):
    visitor = browser()
    assert signed_in_as(visitor) == "ann"
    visitor.api("DELETE", "session/")
    assert signed_in_as(visitor) is None


def test_a_page_of_another_site_can_neither_sign_in_nor_write(ann):
    visitor = Member()
    visitor.client = APIClient(enforce_csrf_checks=True)
    credentials = {"username": "ann", "password": PASSWORD}
    visitor.refused(403, "POST", "session/", credentials, HTTP_ORIGIN="https://elsewhere.example")
    visitor.api("POST", "session/", credentials)
    visitor.refused(403, "POST", "teams/", {"name": "Mine"})
    visitor.api("POST", "teams/", {"name": "Mine"}, HTTP_X_CSRFTOKEN=visitor.client.cookies["csrftoken"].value)


def test_wrong_passwords_are_limited_for_a_while(ann):
    for _ in range(MAX_SIGN_IN_ATTEMPTS):
        Member().refused(400, "POST", "session/", {"username": "ann", "password": "a typing slip"})
    assert "10 minutes" in Member().refused(429, "POST", "session/", {"username": "ANN", "password": PASSWORD})
    Attempt.objects.update(created=timezone.now() - timedelta(minutes=11))
    assert signed_in_as(browser()) == "ann"


def test_a_link_signs_in_once_and_opens_a_project(owner, scenario):
    link, first, second = services.sign_in_link(owner.user), Member(), Member()
    assert first.client.get(link).url == f"/projects/{scenario['project']}"
    assert second.client.get(link).url == "/sign-in?link=expired"
    assert (signed_in_as(first), signed_in_as(second)) == ("olga", None)


def test_a_link_expires(owner):
    link = services.sign_in_link(owner.user)
    SignInLink.objects.update(expires=timezone.now())
    assert Member().client.get(link).url == "/sign-in?link=expired"


def test_changing_the_password_needs_the_old_one_and_signs_out_other_browsers(ann):
    here, elsewhere = browser(), browser()
    assert "old_password" in here.refused(400, "POST", "session/password/", {"password": "pitch and rotor 9"})
    assert "too common" in here.refused(
        400, "POST", "session/password/", {"old_password": PASSWORD, "password": "password"}
    )
    here.api("POST", "session/password/", {"old_password": PASSWORD, "password": "pitch and rotor 9"})
    assert (signed_in_as(here), signed_in_as(elsewhere)) == ("ann", None)
    assert signed_in_as(browser("pitch and rotor 9")) == "ann"


def test_a_user_with_no_password_can_choose_one(owner):
    assert owner.api("POST", "session/password/", {"password": PASSWORD})["user"]["has_password"]


def test_a_sign_in_link_resets_a_forgotten_password_once(ann):
    visitor = Member()
    visitor.client.get(services.sign_in_link(ann.user))
    visitor.api("POST", "session/password/", {"password": "pitch and rotor 9"})
    assert "old_password" in visitor.refused(400, "POST", "session/password/", {"password": PASSWORD})


def test_a_reset_link_works_once_and_tells_strangers_nothing(ann, mailoutbox):
    visitor = Member()
    for email in ("nobody@example.org", "Ann@example.org"):
        assert visitor.request("POST", "password-reset/", {"email": email}).status_code == 204
    (mail,) = mailoutbox
    uid, token = re.search(r"/reset/(\d+)/(\S+)", mail.body).groups()
    reset = {"uid": uid, "token": token, "password": "pitch and rotor 9"}
    visitor.api("POST", "password-reset/confirm/", reset)
    assert signed_in_as(visitor) == "ann"
    assert "was used" in Member().refused(400, "POST", "password-reset/confirm/", reset)


def test_a_token_is_shown_once_and_can_be_revoked_by_its_owner_alone(owner, editor):
    made = owner.api("POST", "tokens/", {"name": "script"})
    assert made["token"] not in str(owner.api("GET", "tokens/")) + str(list(ApiToken.objects.values()))
    script = Member()
    script.client.credentials(HTTP_AUTHORIZATION=f"Token {made['token']}")
    editor.refused(404, "DELETE", f"tokens/{made['id']}/")
    assert signed_in_as(script) == "olga"
    owner.api("DELETE", f"tokens/{made['id']}/")
    assert "revoked" in script.refused(401, "GET", "projects/")


@pytest.mark.parametrize(("name", "cause"), [("ANN", "taken"), ("two words", "valid username"), ("", "blank")])
def test_unusable_names_are_refused(ann, name, cause):
    with pytest.raises(InputError, match=cause):
        services.create_user(name)
