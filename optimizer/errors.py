"""The errors that a user's input can cause."""

from collections.abc import Sequence


class InputError(ValueError):
    """Input that cannot be used. The message names the file, the place and the cause, where they are known."""

    def __init__(self, cause: str, *, file: str | None = None, place: str | None = None) -> None:
        super().__init__(cause)
        self.cause = cause
        self.file = file
        self.place = place

    def __str__(self) -> str:
        return ": ".join(part for part in (self.file, self.place, self.cause) if part)


class AmbiguousInputError(InputError):
    """Input that can be read in more than one way. Giving the option `key` settles it."""

    def __init__(
        self, cause: str, *, key: str, choices: Sequence[str] = (), file: str | None = None, place: str | None = None
    ) -> None:
        super().__init__(cause, file=file, place=place)
        self.key = key
        self.choices = tuple(choices)

    def __str__(self) -> str:
        options = f" to one of: {', '.join(self.choices)}" if self.choices else ""
        return f"{super().__str__()} (set `{self.key}`{options})"
