"""Redis, which wakes the workers. It holds nothing that the database does not."""

import logging
from functools import cache

import dramatiq
import redis
from django.conf import settings
from dramatiq.brokers.redis import RedisBroker

logger = logging.getLogger(__name__)

QUICK, LONG = "quick", "long"
_SIGN_OF_LIFE_S = 15


@cache
def get_broker() -> RedisBroker:
    client = redis.Redis.from_url(settings.REDIS_URL, socket_timeout=5, socket_connect_timeout=2)
    # No retries and no time limit: a run's lease and its monitor do those jobs.
    return RedisBroker(client=client, middleware=[], namespace="windrow")


def announce(run_id: int, quick: bool, queue: str | None = None) -> None:
    """A message that cannot be sent loses nothing, since the workers also look for waiting runs."""
    lane = QUICK if quick else LONG
    try:
        get_broker().enqueue(dramatiq.Message(queue or lane, actor_name=lane, args=(run_id,), kwargs={}, options={}))
    except redis.RedisError as error:
        logger.warning("run %s could not be announced to the workers: %s", run_id, error)


def show_alive(lane: str) -> None:
    get_broker().client.set(f"windrow:alive:{lane}", 1, ex=_SIGN_OF_LIFE_S)


def broker_and_worker_alive() -> tuple[bool, bool]:
    try:
        return True, get_broker().client.exists(f"windrow:alive:{QUICK}", f"windrow:alive:{LONG}") == 2
    except redis.RedisError:
        return False, False
