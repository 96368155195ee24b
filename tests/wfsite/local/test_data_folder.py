import json
import stat
import subprocess
import sys

import psutil
import psycopg
import pytest
import redis

from tests.stack import clean_environment, wait_for
from wfsite.local import postgres
from wfsite.local.children import Children, Program, is_alive
from wfsite.local.data_folder import DataFolder, FolderInUseError
from wfsite.local.errors import ServiceError

SLEEPER = [sys.executable, "-c", "import time; time.sleep(600)"]
# Commits a row, then waits to be killed. Its servers stay behind, as they would on a system other than Linux.
DOOMED_OWNER = """
import sys, pathlib, psycopg
from wfsite.local import children
from wfsite.local.data_folder import DataFolder
children._LIBC = None
folder = DataFolder(pathlib.Path(sys.argv[1]))
with folder.owned() as group, folder.services(group, {}, durable=False) as settings:
    psycopg.connect(settings["DATABASE_URL"], autocommit=True).execute(
        "SET synchronous_commit = on; CREATE TABLE kept AS SELECT 42 AS answer"
    )
    print("ready", flush=True)
    sys.stdin.read()
"""


def recorded(record, name):
    return psutil.Process(json.loads(record.read_text())[name]["pid"])


def test_servers_survive_a_crash_in_a_long_path_that_only_its_user_can_enter(tmp_path):
    (tmp_path / "private").mkdir(mode=0o700)
    folder = DataFolder(tmp_path / "private" / ("Ærø, a long name " * 8).strip())
    command = [sys.executable, "-c", DOOMED_OWNER, str(folder.path)]
    with subprocess.Popen(command, env=clean_environment(), stdin=subprocess.PIPE, stdout=subprocess.PIPE) as owner:
        assert owner.stdout.readline() == b"ready\n"
        leftovers = psutil.Process(owner.pid).children()
        with pytest.raises(FolderInUseError, match="already running"), folder.owned():
            pass
        with folder.visit({}) as settings, psycopg.connect(settings["DATABASE_URL"]) as database:
            assert database.execute("SHOW listen_addresses").fetchone() == ("",)
            assert redis.Redis.from_url(settings["REDIS_URL"]).config_get("port") == {"port": "0"}
        owner.kill()
    assert [is_alive(process) for process in leftovers] == [True, True]

    with folder.visit({}) as again, psycopg.connect(again["DATABASE_URL"]) as database:
        assert not any(map(is_alive, leftovers))
        assert database.execute("SELECT answer FROM kept").fetchone() == (42,)
        assert again["WINDROW_SECRET_KEY"] == settings["WINDROW_SECRET_KEY"]
        private = [folder.path / name for name in (".", "secret-key", "postgres/.s.PGSQL.5432", "redis/redis.sock")]
        assert [stat.S_IMODE(path.stat().st_mode) & 0o077 for path in private] == [0] * 4
        servers = [recorded(folder.path / "children.json", name) for name in ("postgres", "redis")]
    assert not any(map(is_alive, servers))


def test_given_servers_are_used_and_none_is_started(tmp_path):
    given = {"DATABASE_URL": "postgresql:///elsewhere", "REDIS_URL": "unix:///elsewhere"}
    with DataFolder(tmp_path).visit(given) as settings:
        assert given.items() <= settings.items()
        assert len(settings["WINDROW_SECRET_KEY"]) >= 50
    assert not (tmp_path / "postgres").exists()


def test_a_file_is_refused_as_a_data_folder(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(ServiceError, match="cannot be used as the data folder"):
        DataFolder(tmp_path / "file").create()


def test_a_missing_program_is_named_with_its_remedy():
    with pytest.raises(ServiceError, match=r"`pg_nothing` is not installed.*apt-get"):
        postgres.find_tool("pg_nothing")


def test_a_dead_child_is_started_again(tmp_path):
    children = Children(tmp_path / "record")
    children.start(Program("sleeper", SLEEPER))
    first = recorded(tmp_path / "record", "sleeper")
    first.kill()
    wait_for(
        lambda: (
            children.restart_the_dead() or first.pid != json.loads((tmp_path / "record").read_text())["sleeper"]["pid"]
        )
    )
    second = recorded(tmp_path / "record", "sleeper")
    assert is_alive(second)
    children.stop()
    assert not is_alive(second)


def test_a_child_that_cannot_start_shows_its_log(tmp_path):
    children = Children(tmp_path / "record")
    children.start(Program("broken", [sys.executable, "-c", "exit('no room left')"], log=tmp_path / "log"))
    with pytest.raises(ServiceError, match=r"(?s)broken stopped with status 1.*no room left"):
        children.wait_until(lambda: False, "broken")


def test_a_process_that_merely_has_a_recorded_id_is_left_alone(tmp_path):
    with subprocess.Popen(SLEEPER) as stranger:
        (tmp_path / "record").write_text(json.dumps({"web": {"pid": stranger.pid, "created": 1e9}}))
        Children(tmp_path / "record")
        survived = stranger.poll() is None
        stranger.kill()
    assert survived
