"""How a long calculation shows progress, learns that it should stop, and survives a restart."""

from typing import Any


class CancelledError(Exception):
    """The calculation was stopped before it had anything to return."""


class Monitor:
    """Ignores everything. The terminal and the run worker subclass it; all methods are cheap and thread-safe."""

    def report(self, fraction: float, message: str = "", preview: dict[str, Any] | None = None) -> None:
        """`fraction` runs from 0 to 1; `preview` is JSON that a page can draw, such as the best layout so far."""

    def stop_requested(self) -> bool:
        return False

    def save_checkpoint(self, state: dict[str, Any]) -> None:
        """Keep JSON from which the calculation can go on if its process dies."""

    def checkpoint(self) -> dict[str, Any] | None:
        """What an earlier attempt at this calculation saved last."""
        return None

    def raise_if_stopped(self) -> None:
        if self.stop_requested():
            raise CancelledError


SILENT = Monitor()
