"""How a worker shares its threads between teams."""

import logging
import threading
from collections import Counter
from dataclasses import dataclass, field

from django.db import Error as DatabaseError
from django.db import close_old_connections, connection

from wfsite.runs import states
from wfsite.runs.broker import LONG, QUICK
from wfsite.runs.execution import execute
from wfsite.runs.models import UNFINISHED, Run

logger = logging.getLogger(__name__)


@dataclass
class Lane:
    """A queue and its threads in one worker. No team gets all of them, so another's run starts at once."""

    name: str
    threads: int
    per_team: int
    per_team_and_kind: int
    active: dict[tuple[int, int], Run] = field(default_factory=dict)  # by id and attempt
    closed: bool = False
    lock: threading.RLock = field(default_factory=threading.RLock)

    def startable(self) -> list[int]:
        """The waiting runs that could start here now: first those of the teams with the least at work."""
        with self.lock:
            if self.closed or len(self.active) >= self.threads:
                return []
            by_team = Counter(run.team_id for run in self.active.values())
            by_kind = Counter((run.team_id, run.kind) for run in self.active.values())
        waiting = Run.objects.filter(status__in=UNFINISHED, claimable=True, quick=self.name == QUICK)
        allowed = [
            (by_team[team_id], run_id)
            for run_id, team_id, kind in waiting.values_list("pk", "team_id", "kind")
            if by_team[team_id] < self.per_team and by_kind[team_id, kind] < self.per_team_and_kind
        ]
        return [run_id for _, run_id in sorted(allowed)]

    def take(self, preferred_id: int | None = None) -> Run | None:
        with self.lock:
            for run_id in sorted(self.startable(), key=lambda run_id: run_id != preferred_id):
                if run := states.claim(run_id):
                    self.active[run.pk, run.attempt] = run
                    return run
        return None

    def perform(self, run_id: int) -> None:
        """The actor: carries out this run if it may, and then whatever else waits."""
        close_old_connections()
        try:
            while run := self.take(run_id):
                try:
                    execute(run)
                finally:
                    with self.lock:
                        del self.active[run.pk, run.attempt]
        except DatabaseError as error:
            logger.warning("the database did not answer: %s", error)
        finally:
            connection.close()  # idle threads would otherwise hold most of the database's connections

    def close(self) -> None:
        """Take nothing more, and leave what is at work to other workers."""
        with self.lock:
            self.closed = True
            runs = list(self.active.values())
        for run in runs:
            states.hand_back(run)


def quick_lane() -> Lane:
    return Lane(QUICK, threads=4, per_team=2, per_team_and_kind=2)


def long_lane() -> Lane:
    # One of a kind: the parts of a study spread over the workers rather than crowd into one process.
    return Lane(LONG, threads=8, per_team=3, per_team_and_kind=1)
