"""Refusals that services raise, beside the optimizer's `InputError`."""

from collections.abc import Sequence
from typing import Any


class ConflictError(Exception):
    """The write was based on a state that no longer holds. Nothing was changed."""

    def __init__(self, message: str, conflicts: Sequence[Any] = ()) -> None:
        super().__init__(message)
        self.conflicts = conflicts


class TooManyError(Exception):
    """A limit that waiting will lift."""


def require_version(what: str, current: int, given: int | None) -> None:
    if given is not None and given != current:
        raise ConflictError(f"someone else changed this {what} meanwhile; it is now at version {current}")
