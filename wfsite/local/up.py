"""`windrow up`: the whole product on one machine, under one supervising process."""

import contextlib
import http.client
import os
import signal
import socket
import sys
import time
from pathlib import Path
from types import FrameType

import typer

from wfsite.local import administration, web_server
from wfsite.local.children import Program
from wfsite.local.data_folder import DataFolder

# -P: a folder named like one of our packages in the user's directory must not shadow it.
WINDROW = (sys.executable, "-P", "-m", "wfsite")


def serve(data: Path, host: str, port: int, workers: int | None) -> None:
    folder = DataFolder(data)
    _on_stop_signals(_interrupt)
    with contextlib.suppress(KeyboardInterrupt), contextlib.ExitStack() as stack:
        children = stack.enter_context(folder.owned())
        listener = stack.enter_context(web_server.bind(host, port))
        os.environ["WINDROW_URL"] = os.environ.get("WINDROW_URL") or _origin(listener)
        folder.remember_origin(os.environ["WINDROW_URL"])
        _say(f"Starting Windrow, with its data in {folder.path}")
        os.environ.update(stack.enter_context(folder.services(children, os.environ)))

        programs = _programs(listener, workers or min(max((os.cpu_count() or 1) // 2, 1), 4))
        stack.callback(children.stop, [program.name for program in programs])
        with administration.database():
            administration.migrate()
            for program in programs:
                children.start(program)
            _say("Loading the kernels. At the first start and after an update they are compiled, which takes a while.")
            administration.welcome_first_user()
            link = administration.sign_in_link(administration.FIRST_USER)
        children.wait_until(lambda: _is_healthy(listener), "web")

        _say(f"\nWindrow is running at {os.environ['WINDROW_URL']}. Sign in with this link, which works once:")
        _say(f"\n    {link}\n\nCtrl-C stops it.")
        while True:
            children.restart_the_dead()
            time.sleep(0.25)
    _say("Windrow has stopped.")


def _programs(listener: socket.socket, long_workers: int) -> list[Program]:
    descriptor = listener.fileno()
    return [
        Program("web", [*WINDROW, "web", "--descriptor", str(descriptor)], descriptors=[descriptor]),
        Program("quick worker", [*WINDROW, "worker", "--queue", "quick"]),
        *(Program(f"long worker {n + 1}", [*WINDROW, "worker", "--queue", "long"]) for n in range(long_workers)),
    ]


def _origin(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    if host in ("0.0.0.0", "::"):
        host = "127.0.0.1"
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def _is_healthy(listener: socket.socket) -> bool:
    with contextlib.closing(http.client.HTTPConnection(_origin(listener).removeprefix("http://"), timeout=5)) as web:
        try:
            web.request("GET", "/healthz", headers={"Host": "localhost"})
            return web.getresponse().status == 200
        except (OSError, http.client.HTTPException):
            return False


def _on_stop_signals(handler: "signal._HANDLER") -> None:
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:  # respect nohup
            signal.signal(number, handler)


def _interrupt(number: int, frame: FrameType | None) -> None:
    _on_stop_signals(signal.SIG_IGN)  # a second Ctrl-C must not cut the orderly stop short
    raise KeyboardInterrupt


def _say(text: str) -> None:
    with contextlib.suppress(OSError):  # the terminal may be gone
        typer.echo(text)
