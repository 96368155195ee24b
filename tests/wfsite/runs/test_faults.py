"""Faults on real processes. After each, an accepted run ends exactly once and a saved edit is still there."""

import json
import uuid

import psycopg
import pytest
import redis
import requests

from tests.stack import Stack, wait_for
from wfsite.local import broker, postgres
from wfsite.local.data_folder import DataFolder

# Its budget is never reached: a test stops it once it has seen what it came for.
ENDLESS = {"algorithm": "random_search", "seconds": 3600, "threads": 1}
BRIEF = {"algorithm": "random_search", "evaluations": 50, "threads": 1}


@pytest.fixture(scope="module")
def stack(tmp_path_factory):
    stack = Stack(tmp_path_factory.mktemp("faults") / "data", WINDROW_LEASE_SECONDS="3").start("--workers", "1")
    yield stack
    stack.stop()


class Farm:
    """One user's project, on a server that may be away for a while."""

    def __init__(self, stack):
        wait_for(stack.healthy, "a healthy server")
        self.stack, self.user = stack, stack.new_user()
        self.project, self.scenario = self.user.import_case()
        self.move = {"id": "T1", "version": 1, "x": 500_123.456, "y": 6_200_200}

    def get(self, route):
        def answer():
            try:
                response = self.user.request("GET", route)
            except requests.ConnectionError:
                return None
            assert response.status_code in (200, 503), response.text
            return response.ok and [response.json()]

        return wait_for(answer, route)[0]

    def column(self, run, name):
        with psycopg.connect(postgres.database_url(DataFolder(self.stack.data).cluster)) as database:
            return database.execute(f"SELECT {name} FROM runs_run WHERE id = %s", [run]).fetchone()[0]

    def search_with_checkpoint(self):
        run = self.user.start_run(self.scenario, "optimize", **ENDLESS)
        return run, wait_for(lambda: self.column(run, "checkpoint"), "a checkpoint")

    def edit(self):
        self.user.api("POST", f"scenarios/{self.scenario}/turbines/", {"update": [self.move]})

    def stop_once_resumed(self, run, checkpoint):
        """Stops the search when it has gone on, and checks that it kept what it had found."""
        self.get(f"runs/{run}/")
        earlier = self.column(run, "progress")
        wait_for(lambda: self.column(run, "progress") > earlier, "the search to go on")
        self.user.api("POST", f"runs/{run}/cancel/")
        result = self.ended_once(run, "cancelled")["result"]
        assert result["history"][:2] == [[seconds, value] for seconds, _, value in checkpoint["points"][:2]]
        assert result["evaluations"] >= checkpoint["evaluations"]
        assert result["objective"] >= checkpoint["points"][-1][2]

    def ended_once(self, run, status):
        state = wait_for(lambda: (state := self.get(f"runs/{run}/"))["finished"] and state, "the run's end")
        assert state["status"] == status, state["error"]
        history = self.get(f"projects/{self.project}/history/")
        assert len([line for line in history if line["kind"] == "run" and line["object"] == run]) == 2
        assert [row["source_run"] for row in self.get(f"projects/{self.project}/scenarios/")].count(run) == 1
        assert self.get(f"scenarios/{self.scenario}/")["turbines"][0]["x"] == self.move["x"]
        return state


@pytest.fixture
def farm(stack):
    return Farm(stack)


def test_a_search_goes_on_from_its_checkpoint_whatever_is_killed(stack, farm):
    run, checkpoint = farm.search_with_checkpoint()
    farm.edit()

    stack.child("long worker 1").kill()
    wait_for(lambda: farm.column(run, "attempt") >= 2, "another attempt after the worker's death")
    assert f"run {run} (optimize): its worker stopped answering" in stack.log.read_text()

    attempt = farm.column(run, "attempt")
    stack.kill()
    stack.start("--workers", "1")
    wait_for(lambda: farm.column(run, "attempt") > attempt, "another attempt after the power cut")
    farm.stop_once_resumed(run, checkpoint)


def test_a_search_outlives_a_crash_of_the_database_and_starves_no_one(stack, farm):
    run, checkpoint = farm.search_with_checkpoint()
    assert farm.user.result_of(farm.scenario, "evaluate")["aep_mwh"] > 0
    other_team = Farm(stack)
    assert other_team.user.result_of(other_team.scenario, "optimize", **BRIEF)["evaluations"] <= 50
    farm.edit()

    dead = stack.child("postgres")
    dead.kill()
    dead.wait()
    farm.stop_once_resumed(run, checkpoint)


def test_messages_that_are_lost_or_repeated_change_nothing(stack, farm):
    client = redis.Redis.from_url(broker.redis_url(stack.data / "redis"))
    worker, dead = stack.child("long worker 1"), stack.child("redis")
    farm.edit()
    worker.suspend()
    try:
        lost = farm.user.start_run(farm.scenario, "optimize", **BRIEF)
        assert client.llen("windrow:long") == 1
        dead.kill()
        dead.wait()
        unannounced = farm.user.start_run(farm.scenario, "optimize", **BRIEF)
    finally:
        worker.resume()
    farm.ended_once(lost, "done")
    farm.ended_once(unannounced, "done")

    repeated = farm.user.start_run(farm.scenario, "optimize", **BRIEF)
    for run in (repeated, repeated, lost):
        key = str(uuid.uuid4())
        message = {"queue_name": "long", "actor_name": "long", "args": [run], "kwargs": {}}
        client.hset("windrow:long.msgs", key, json.dumps(message | {"options": {"redis_message_id": key}}))
        client.rpush("windrow:long", key)
    wait_for(lambda: not client.hlen("windrow:long.msgs"), "the messages to be taken")
    farm.ended_once(repeated, "done")
    farm.ended_once(lost, "done")
