"""Running the parts of a calculation one after another, where there are no workers to share them."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from optimizer.calculation import Result
from optimizer.monitor import CancelledError, Monitor

Options = TypeVar("Options")
ResultT = TypeVar("ResultT", bound=Result)


class _PartMonitor(Monitor):
    def __init__(self, whole: Monitor, index: int, count: int, done: list[Any], own: dict[str, Any] | None) -> None:
        self._whole, self._index, self._count, self._done, self._own = whole, index, count, done, own

    def report(self, fraction: float, message: str = "", preview: dict[str, Any] | None = None) -> None:
        place = f"{message or 'Part'} ({self._index + 1} of {self._count})"
        self._whole.report((self._index + fraction) / self._count, place, preview)

    def stop_requested(self) -> bool:
        return self._whole.stop_requested()

    def save_checkpoint(self, state: dict[str, Any]) -> None:
        self._whole.save_checkpoint({"done": self._done, "part": state})

    def checkpoint(self) -> dict[str, Any] | None:
        return self._own


def run_in_turn(
    run: Callable[[Options, Monitor], ResultT], parts: Sequence[Options], result: type[ResultT], monitor: Monitor
) -> list[ResultT]:
    """The parts' results; after a stop, those of the parts that had one."""
    state = monitor.checkpoint() or {}
    done, own = list(state.get("done", [])), state.get("part")
    results = [result.model_validate(saved) for saved in done]
    while len(results) < len(parts) and not (results and monitor.stop_requested()):
        try:
            results.append(run(parts[len(results)], _PartMonitor(monitor, len(results), len(parts), done, own)))
        except CancelledError:
            if not results:
                raise
        else:
            done, own = [*done, results[-1].model_dump(mode="json")], None
    return results
