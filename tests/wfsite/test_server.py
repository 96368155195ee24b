import subprocess
import sys

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.stack import ROOT, clean_environment
from wfsite.limits import MAX_JSON_BYTES, MAX_UPLOAD_BYTES


def test_the_deployment_check_is_clean_with_an_https_url():
    environment = clean_environment(WINDROW_URL="https://wind.example.org", WINDROW_SECRET_KEY="k3Y-xq" * 10)
    del environment["DJANGO_ALLOW_ASYNC_UNSAFE"]  # which only the tests set
    command = [sys.executable, ROOT / "manage.py", "check", "--deploy", "--fail-level", "WARNING"]
    check = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert check.returncode == 0, check.stderr


def test_every_view_of_the_page_is_served_under_the_policy(client, settings, tmp_path):
    settings.FRONTEND_DIR = tmp_path
    (tmp_path / "index.html").write_text("<title>Windrow</title>")
    page = client.get("/projects/1/scenarios/2/layout")
    assert page.content == b"<title>Windrow</title>"
    assert page["Content-Security-Policy"].startswith("default-src 'self';")
    assert "script-src" not in page["Content-Security-Policy"]
    assert [client.get(path).status_code for path in ("/api/v1/projects", "/static/gone.js")] == [404, 404]


def test_the_server_is_not_healthy_without_a_worker(client, db, caplog):
    response = client.get("/healthz")
    assert (response.status_code, response.json()) == (503, {"database": True, "broker": True, "worker": False})
    assert not caplog.records  # every start passes through this state


@pytest.mark.parametrize(
    ("content_type", "limit"), [("application/json", MAX_JSON_BYTES), ("multipart/form-data", MAX_UPLOAD_BYTES)]
)
def test_an_oversized_request_is_refused_unread(client, content_type, limit):
    response = client.generic("POST", "/api/v1/projects/import/", b"x", content_type, CONTENT_LENGTH=str(limit + 1))
    assert response.status_code == 413
    assert f"the limit is {limit // 2**20} MB" in response.json()["detail"]


def test_query_counts_do_not_grow_with_turbines_or_scenarios(owner, scenario):
    project, route = f"projects/{scenario['project']}/", f"scenarios/{scenario['id']}/"

    def counts():
        owner.run(scenario, "evaluate")
        owner.api("POST", f"{route}comments/", {"text": "Here", "x": 5e5, "y": 62e5})
        turbines = owner.api("GET", route)["turbines"]
        moves = [{"id": row["id"], "version": row["version"], "x": row["x"] + 1, "y": row["y"]} for row in turbines]
        reads = ["projects/", "turbine-types/"]
        reads += [project + part for part in ("", "scenarios/", "zones/", "runs/", "history/", "changes/?after=0")]
        reads += [route + part for part in ("", "evaluation/", "runs/", "comments/", "export/layout.csv")]
        calls = [("GET", path, None) for path in reads]
        calls += [("POST", f"{route}turbines/", {"update": moves}), ("POST", f"{route}duplicate/", None)]
        found = {}
        for method, path, body in calls:
            with CaptureQueriesContext(connection) as queries:
                assert owner.request(method, path, body).status_code < 300
            found[method, path] = len(queries)
        return found

    counts()  # fills the caches
    few = counts()
    owner.api("POST", f"{route}turbines/", {"add": [{"x": 5e5 + 300 * n, "y": 6_202_000} for n in range(150)]})
    for _ in range(4):
        owner.run(owner.api("POST", f"{route}duplicate/"), "evaluate")
    owner.import_case()
    assert counts() == few
