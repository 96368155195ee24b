"""How much a search, or one phase of it, may still spend."""

import math
import threading
import time
from collections.abc import Callable


class BudgetSpentError(Exception):
    """Ends an algorithm, however deep in a library's loop it is."""


class Budget:
    """Seconds or evaluations; the other is infinite. Spending from a part is spending from the whole."""

    def __init__(
        self,
        seconds: float = math.inf,
        evaluations: float = math.inf,
        stop_requested: Callable[[], bool] = bool,
        whole: "Budget | None" = None,
    ) -> None:
        self.seconds, self.evaluations, self.stop_requested, self._whole = seconds, evaluations, stop_requested, whole
        self.used = 0
        self._started = time.monotonic()
        self._lock = threading.Lock()

    @property
    def timed(self) -> bool:
        return self.seconds < math.inf

    @property
    def elapsed_s(self) -> float:
        return time.monotonic() - self._started

    @property
    def evaluations_left(self) -> float:
        return self.evaluations - self.used

    @property
    def progress(self) -> float:
        if self.seconds <= 0 or self.evaluations <= 0:
            return 1.0
        return min(1.0, max(self.elapsed_s / self.seconds, self.used / self.evaluations))

    @property
    def spent(self) -> bool:
        return self.progress >= 1 or (self._whole.spent if self._whole else self.stop_requested())

    def charge(self, evaluations: int = 1) -> None:
        """Call before the work; raises if there is nothing left for it."""
        if self.spent:
            raise BudgetSpentError
        self.count(evaluations)

    def count(self, evaluations: int) -> None:
        with self._lock:
            self.used += evaluations
        if self._whole:
            self._whole.count(evaluations)

    def carry_over(self, seconds: float, evaluations: int) -> None:
        """Count what an earlier attempt spent."""
        self._started -= seconds
        self.used += evaluations

    def part(self, share: float) -> "Budget":
        """A share of what is left, from now on."""
        return self.parts(1, share, 1)()

    def parts(self, count: int, share: float, at_once: int) -> Callable[[], "Budget"]:
        """Divide a share of what is left among `count` tasks. Each starts its clock by calling the result."""
        seconds = share * (self.seconds - self.elapsed_s) / math.ceil(count / at_once)
        evaluations = share * self.evaluations_left // count if self.evaluations < math.inf else math.inf
        return lambda: Budget(seconds, evaluations, self.stop_requested, self)
