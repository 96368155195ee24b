"""A worker process. It needs only the database's and the broker's URLs, and any number of them can run."""

import logging
import os
import secrets
import signal
import threading
from typing import NoReturn

import dramatiq
import redis
from django.db import Error as DatabaseError
from django.db import connection

from wfsite.runs import states
from wfsite.runs.broker import QUICK, announce, get_broker, show_alive
from wfsite.runs.job import all_jobs
from wfsite.runs.lanes import Lane, long_lane, quick_lane

logger = logging.getLogger(__name__)

LONG_RUN_NICENESS = 10
ROUND_S = 0.5
_LONGEST_POLL_PAUSE_MS = 200


def serve(*, quick: bool = True, long: bool = True) -> NoReturn:
    """Until SIGTERM or SIGINT, which hands the unfinished runs back and ends the process."""
    stopping = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: stopping.set())
    all_jobs()
    lanes = [_start(quick_lane())] if quick else []
    if long:
        os.nice(LONG_RUN_NICENESS)  # on Linux this affects only this thread and those that it starts from here on
        lanes.append(_start(long_lane()))
    while not stopping.is_set():
        _make_round(lanes)
        stopping.wait(ROUND_S)
    try:
        for lane, _ in lanes:
            lane.close()
    except DatabaseError as error:
        logger.warning("the unfinished runs are left to their leases: %s", error)
    logging.shutdown()
    os._exit(0)  # nothing can interrupt a thread inside a compiled kernel


def _start(lane: Lane) -> tuple[Lane, str]:
    """The lane listens to the shared queue, and to one of its own, whose name is returned with it."""
    broker, own_queue = get_broker(), f"{lane.name}-{secrets.token_hex(6)}"
    dramatiq.actor(actor_name=lane.name, queue_name=lane.name, broker=broker)(lane.perform)
    broker.declare_queue(own_queue)
    dramatiq.Worker(
        broker, queues={lane.name, own_queue}, worker_threads=lane.threads, worker_timeout=_LONGEST_POLL_PAUSE_MS
    ).start()
    return lane, own_queue


def _make_round(lanes: list[tuple[Lane, str]]) -> None:
    """Recovers the runs of dead workers, and picks up those whose message was lost or went to a busy worker."""
    try:
        states.recover_lapsed()
        for lane, own_queue in lanes:
            show_alive(lane.name)
            for run_id in lane.startable()[: lane.per_team]:
                announce(run_id, lane.name == QUICK, own_queue)
    except (DatabaseError, redis.RedisError) as error:
        logger.warning("waiting for the database or the broker: %s", str(error).splitlines()[0])
        connection.close()
