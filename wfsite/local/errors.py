"""The error of a server that cannot be started or reached."""


class ServiceError(RuntimeError):
    """Something outside Windrow is missing or refuses. The message says what, and what to do about it."""
