"""`windrow web`: the Django project under gunicorn."""

import socket
from typing import Any

from gunicorn.app.base import BaseApplication

from wfsite.local.administration import require_settings
from wfsite.local.errors import ServiceError

THREADS = 8


def bind(host: str, port: int) -> socket.socket:
    """Claim the port before anything slow starts. Whoever holds the socket keeps the port across restarts."""
    listener = socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET)
    listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    try:
        listener.bind((host, port))
    except OSError as error:
        listener.close()
        raise ServiceError(f"cannot listen on {host}:{port}: {error.strerror}. Choose another with --port.") from None
    return listener


def serve(descriptor: int, processes: int) -> None:
    require_settings("WINDROW_SECRET_KEY")  # only the web server signs anything
    _Server(
        {
            "bind": f"fd://{descriptor}",
            "workers": processes,
            "worker_class": "gthread",
            "threads": THREADS,
            "timeout": 600,  # a process that finds no compiled kernels compiles them before its first heartbeat
            "graceful_timeout": 5,
            "loglevel": "warning",
            "control_socket_disable": True,
        }
    ).run()


class _Server(BaseApplication):
    def __init__(self, options: dict[str, Any]) -> None:
        self._options = options
        super().__init__()

    def load_config(self) -> None:
        for name, value in self._options.items():
            self.cfg.set(name, value)

    def load(self) -> Any:
        from django.urls import resolve

        from optimizer.warm_up import warm_up
        from wfsite.wsgi import application

        # The first request should not pay for importing the views or loading the kernels.
        resolve("/healthz")
        warm_up()
        return application
