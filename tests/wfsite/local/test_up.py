"""`windrow up` and the commands around it, as real processes, on the backups of every version."""

import json
import socket
import subprocess

import pytest
import requests

from optimizer.calculations.evaluate import evaluation_of
from optimizer.formats.case_archive import read_case_zip
from tests.stack import PATIENCE_S, WINDROW, Stack, User, clean_environment, wait_for, zipped_case
from tests.wfsite.local.make_backup import BACKUPS, CASE, COMMENT, FILES, OWNER
from wfsite.local.children import is_alive


def added(stack, name, *flags, **options):
    made = json.loads(stack.windrow("adduser", name, "--json", *flags, check=True, **options).stdout)
    return User(stack.origin, name, made["token"], made["link"])


def signed_in(stack, name):
    """A function that gets a route as that user, after a sign-in by link."""
    browser = requests.Session()
    browser.get(stack.windrow("link", name, check=True).stdout.strip(), timeout=PATIENCE_S)
    return lambda route: browser.get(f"{stack.origin}/api/v1/{route}", timeout=PATIENCE_S).json()


@pytest.fixture(scope="module", params=sorted(BACKUPS.glob("*.dump")), ids=lambda backup: backup.stem)
def restored(request, tmp_path_factory):
    stack = Stack(tmp_path_factory.mktemp("up") / ("a long name " * 10).strip())
    outcome = stack.windrow("restore", request.param)
    assert outcome.returncode == 0, outcome.stderr
    with stack:
        yield stack
        family = stack.processes()
        assert stack.stop() == 0
        assert not any(map(is_alive, family))


def test_there_is_a_backup_to_restore():
    assert list(BACKUPS.glob("*.dump"))


def test_an_old_backup_keeps_its_data_and_results(restored):
    get = signed_in(restored, OWNER)
    (project,) = get("projects/")
    first, optimised = sorted(scenario["id"] for scenario in get(f"projects/{project['id']}/scenarios/"))
    expected_mwh = evaluation_of(read_case_zip(zipped_case(CASE, FILES))).net_aep_mwh
    assert get(f"scenarios/{first}/evaluation/")["net_aep_mwh"] == pytest.approx(expected_mwh, rel=1e-9)
    assert get(f"scenarios/{optimised}/evaluation/")["net_aep_mwh"] > expected_mwh
    assert [comment["text"] for comment in get(f"scenarios/{first}/comments/")] == [COMMENT]
    results = {run["kind"]: get(f"runs/{run['id']}/")["result"] for run in get(f"scenarios/{first}/runs/")}
    assert results["evaluate"]["net_aep_mwh"] == pytest.approx(expected_mwh, rel=0.01)
    assert results["uncertainty"]["exceedance"]["lifetime"]["p50_mwh"] == pytest.approx(expected_mwh, rel=0.01)


def test_a_new_user_works_while_the_web_server_and_a_worker_are_replaced(restored):
    user = added(restored, "newcomer", "--password", input="a long winter's walk\n")
    assert restored.child("long worker 1").nice() > restored.child("quick worker").nice()
    for name in ("web", "quick worker"):
        restored.child(name).kill()
    wait_for(restored.healthy)
    assert any("Horns Rev" in project["name"] for project in user.api("GET", "projects/"))
    assert user.result_of(user.import_case()[1], "evaluate")["aep_mwh"] > 0
    sign_in = {"username": "newcomer", "password": "a long winter's walk"}
    assert requests.post(f"{restored.origin}/api/v1/session/", json=sign_in, timeout=PATIENCE_S).ok


def test_a_running_server_can_be_backed_up_but_not_restored_or_started_again(restored, tmp_path):
    assert restored.windrow("backup", tmp_path / "now.dump").returncode == 0
    assert (tmp_path / "now.dump").stat().st_mode & 0o077 == 0
    for arguments in (["restore", tmp_path / "now.dump", "--replace"], ["up", "--port", "0"]):
        refusal = restored.windrow(*arguments)
        assert (refusal.returncode, "already running" in refusal.stderr) == (1, True)


def test_a_port_in_use_is_named_before_anything_starts(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        refusal = Stack(tmp_path / "data").windrow("up", "--port", port)
    assert refusal.returncode == 1
    assert refusal.stderr.startswith(f"Error: cannot listen on 127.0.0.1:{port}")
    assert not (tmp_path / "data/postgres").exists()


@pytest.mark.parametrize(
    ("command", "lacking"), [("worker", "DATABASE_URL"), ("web", "DATABASE_URL, WINDROW_SECRET_KEY")]
)
def test_a_server_names_the_settings_that_it_lacks(command, lacking):
    environment = clean_environment(REDIS_URL="unix:///absent")
    refusal = subprocess.run(
        [*WINDROW, command, *["--port", "0"] * (command == "web")], env=environment, capture_output=True, text=True
    )
    assert refusal.returncode == 1
    assert refusal.stderr.startswith(f"Error: set {lacking} in the environment")


def test_the_command_starts_without_django_or_the_compiler():
    check = "import sys, wfsite.cli; sys.exit(' '.join({'django', 'numba', 'psycopg'} & set(sys.modules)) or 0)"
    subprocess.run([WINDROW[0], "-c", check], env=clean_environment(), check=True)
