"""Walks the schema, so that a new route is checked without anyone adding it here."""

import re
from contextlib import contextmanager

from django.db import transaction
from django.urls import URLResolver
from drf_spectacular.drainage import GENERATOR_STATS

from tests.wfsite.members import Member
from tests.wfsite.routes import filled, one_of_everything, operations, schema
from wfsite import urls

SECRET_NAME = "Confidential moor"

# The rule is that reading needs a viewer and writing an editor. These are its only exceptions.
PUBLIC = {
    "GET session/",
    "POST session/",
    "DELETE session/",
    "POST password-reset/",
    "POST password-reset/confirm/",
    "GET join/{secret}/",
    "POST join/{secret}/",
}
VIEWERS_MAY = {"POST scenarios/{scenario_id}/evaluation/", "POST scenarios/{scenario_id}/comments/"}
OWNERS_ONLY = {
    "PATCH teams/{team_id}/",
    "PATCH teams/{team_id}/members/{user_id}/",
    "DELETE teams/{team_id}/members/{user_id}/",
    "GET teams/{team_id}/invitations/",
    "POST teams/{team_id}/invitations/",
    "DELETE invitations/{invitation_id}/",
    "DELETE comments/{comment_id}/",  # of someone else
}
PERSONAL = {"DELETE tokens/{token_id}/"}


@contextmanager
def undone():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def verdict(response):
    assert response.status_code < 500
    return {401: "unknown", 403: "forbidden", 404: "hidden"}.get(response.status_code, "let in")


def expected(route):
    """For an anonymous visitor, an outsider, a viewer, an editor and the owner."""
    if route in PUBLIC:
        return ["let in"] * 5
    if "{" not in route:  # these list, or add to, the caller's own teams
        return ["unknown"] + ["let in"] * 4
    if route in PERSONAL:
        return ["unknown"] + ["hidden"] * 3 + ["let in"]
    refused = 2 if route in OWNERS_ONLY else 0 if route.startswith("GET") or route in VIEWERS_MAY else 1
    return ["unknown", "hidden"] + ["forbidden"] * refused + ["let in"] * (3 - refused)


def test_every_route_gives_each_role_its_due_and_no_more(owner, editor, viewer, outsider):
    ids, found = one_of_everything(owner, SECRET_NAME), {}
    for route, operation in operations().items():
        method, path = route.split()
        path, found[route] = filled(path, operation, ids), []
        for caller in (Member(), outsider, viewer, editor, owner):
            with undone():
                if path.endswith("/restore/"):
                    owner.api("DELETE", path.removesuffix("restore/"))
                response = caller.request(method, path)
            found[route].append(verdict(response))
            if caller not in (viewer, editor, owner):
                assert SECRET_NAME.encode() not in response.content, route
    assert found == {route: expected(route) for route in found}
    assert found.keys() >= PUBLIC | VIEWERS_MAY | OWNERS_ONLY | PERSONAL


def test_the_schema_describes_every_route_without_a_warning():
    def paths(patterns, prefix=""):
        for pattern in patterns:
            path = prefix + re.sub(r"<\w+:(\w+)>", r"{\1}", str(pattern.pattern))
            yield from paths(pattern.url_patterns, path) if isinstance(pattern, URLResolver) else [path]

    assert set(paths(urls.api)) == {route.split()[1] for route in operations()} | {"schema/"}
    assert not GENERATOR_STATS


def requests_that_name(ids, own):
    """Requests of one team, with an id from `ids` in the body or the query, by route and key."""
    scenario, project = f"scenarios/{own['scenario_id']}/", f"projects/{own['project_id']}/"
    other, upload = ids["scenario_id"], f"uploads/{own['upload_id']}/"
    sizes = {
        "diameter": 99,
        "hub_height": 90,
        "rated_kw": 3e3,
        "cut_in": 3,
        "rated_speed": 11,
        "cut_out": 25,
        "ct": 0.8,
    }
    types = [{"turbine_type": ids["turbine_type_id"], "name": "Theirs"}]
    return {
        ("PATCH", scenario, "terrain"): {"version": 1, "terrain": ids["terrain_id"]},
        ("PATCH", scenario, "climate"): {"version": 1, "climate": ids["climate_id"]},
        ("PATCH", scenario, "flow"): {"version": 1, "flow": ids["flow_id"]},
        ("PATCH", scenario, "turbine_type"): {"version": 1, "turbine_types": types},
        ("POST", f"{scenario}runs/", "upload"): {"kind": "learn_wake", "options": {"upload": ids["upload_id"]}},
        ("GET", f"{scenario}difference/", "baseline"): {"baseline": other, "samples": 100},
        **{
            ("GET", f"{project}comparison{ending}", "scenarios"): {"scenarios": f"{own['twin_id']},{other}"}
            for ending in ("/", ".pdf", ".xlsx")
        },
        ("POST", f"{upload}preview/", "scenario"): {"scenario": other},
        ("POST", f"{upload}import/", "scenario"): {"scenario": other},
        ("POST", "projects/", "team"): {"name": "New", "team": ids["team_id"]},
        ("POST", "turbine-types/", "team"): {"name": "New", "team": ids["team_id"], **sizes},
    }


# These only narrow a list of the caller's own rows.
FILTERS = {("GET", "turbine-types/", "team"), ("GET", "projects/{project_id}/history/", "scenario")}
ID_KEYS = {
    "team",
    "project",
    "scenario",
    "scenarios",
    "baseline",
    "terrain",
    "climate",
    "flow",
    "turbine_type",
    "upload",
    "run",
    "zone",
}


def id_keys_in(part, seen):
    """The keys, at any depth of a request's schema, that hold the id of something."""
    if isinstance(part, list):
        return {key for item in part for key in id_keys_in(item, seen)}
    if not isinstance(part, dict) or part.get("$ref") in seen:
        return set()
    if "$ref" in part:
        seen.add(part["$ref"])
        return id_keys_in(schema()["components"]["schemas"][part["$ref"].rpartition("/")[2]], seen)
    own = {key for key, kind in part.get("properties", {}).items() if key in ID_KEYS and "integer" in str(kind)}
    if part.get("in") == "query" and part["name"] in ID_KEYS:
        own.add(part["name"])
    return own | id_keys_in(list(part.values()), seen)


def test_ids_of_another_team_are_refused_in_bodies_and_queries(owner, outsider):
    own, foreign = one_of_everything(owner), one_of_everything(outsider, SECRET_NAME)
    own["twin_id"] = owner.api("POST", f"scenarios/{own['scenario_id']}/duplicate/")["id"]
    for ids, allowed in ((own, True), (foreign, False)):
        for (method, path, key), data in requests_that_name(ids, own).items():
            with undone():
                response = owner.request(method, path, data)
            assert response.status_code in ((200, 201, 202) if allowed else (400, 404)), (path, key, response.content)
            assert SECRET_NAME.encode() not in response.content
    assert owner.send_zip(b"", team=foreign["team_id"]).status_code == 404

    templates = {key: f"{{{key}}}" for key in own}
    tried = {*requests_that_name(templates, templates), *FILTERS, ("POST", "projects/import/", "team")}
    in_schema = {
        (*route.split(), key)
        for route, operation in operations().items()
        for key in id_keys_in([operation.get("requestBody"), operation.get("parameters")], set())
    }
    assert in_schema == tried


def test_a_member_of_two_teams_cannot_carry_data_between_them(owner, editor):
    theirs, private = one_of_everything(owner), one_of_everything(editor, SECRET_NAME)
    for (method, path, _), data in requests_that_name(private, theirs | {"twin_id": 0}).items():
        if method == "PATCH":
            editor.refused(400, method, path, data)


def test_a_viewer_can_add_nothing_to_the_team(owner, viewer):
    viewer.refused(403, "POST", "projects/", {"name": "New", "team": owner.team.pk})
    assert viewer.send_zip(b"", team=owner.team.pk).status_code == 403
