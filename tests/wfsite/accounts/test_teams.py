from django.utils import timezone

from tests.wfsite.members import Member
from wfsite.accounts.models import Invitation, User


def invitation(owner, role):
    made = owner.api("POST", f"teams/{owner.team.pk}/invitations/", {"role": role})
    return made["id"], f"join/{made['url'].rpartition('/')[2]}/"


def test_an_invitation_admits_one_new_user_in_its_role(owner, scenario, outsider):
    _, route = invitation(owner, "viewer")
    visitor = Member()
    assert visitor.api("GET", route) == {"team": "olga's team", "role": "viewer", "invited_by": "olga"}
    visitor.refused(400, "POST", route, {"username": "nils", "password": "123"})
    assert not User.objects.filter(username="nils").exists()
    visitor.api("POST", route, {"username": "nils", "password": "nacelle yaw 47"})
    assert visitor.api("GET", f"scenarios/{scenario['id']}/")["role"] == "viewer"
    outsider.refused(404, "POST", route, {})


def test_an_invitation_never_lowers_a_role(owner, outsider):
    _, route = invitation(owner, "editor")
    assert owner.api("POST", route, {})["teams"][0]["role"] == "owner"
    assert [team["role"] for team in outsider.api("POST", route, {})["teams"]] == ["editor", "owner"]


def test_invitations_end_when_withdrawn_or_old_or_when_their_author_steps_down(owner, editor):
    withdrawn_id, withdrawn = invitation(owner, "editor")
    old_id, old = invitation(owner, "editor")
    _, orphaned = invitation(owner, "owner")
    owner.api("DELETE", f"invitations/{withdrawn_id}/")
    Invitation.objects.filter(pk=old_id).update(expires=timezone.now())
    assert [Member().request("GET", route).status_code for route in (withdrawn, old, orphaned)] == [404, 404, 200]
    owner.api("PATCH", f"teams/{owner.team.pk}/members/{editor.user.pk}/", {"role": "owner"})
    editor.api("PATCH", f"teams/{owner.team.pk}/members/{owner.user.pk}/", {"role": "viewer"})
    owner.refused(404, "POST", orphaned, {})


def test_a_team_keeps_an_owner(owner, editor):
    route = f"teams/{owner.team.pk}/members/{owner.user.pk}/"
    assert "needs an owner" in owner.refused(400, "DELETE", route)
    assert "needs an owner" in owner.refused(400, "PATCH", route, {"role": "editor"})


def test_whoever_leaves_loses_access_at_once(owner, viewer, scenario):
    viewer.api("GET", f"scenarios/{scenario['id']}/")
    viewer.api("DELETE", f"teams/{owner.team.pk}/members/{viewer.user.pk}/")
    viewer.refused(404, "GET", f"scenarios/{scenario['id']}/")
    assert viewer.api("GET", "projects/") == []
