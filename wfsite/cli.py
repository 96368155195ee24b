"""The `windrow` command: the calculations, and the commands that run a server.

Each command imports what it needs when it is called, so that a calculation never waits for Django.
"""

import contextlib
import sys
from collections.abc import Iterator
from enum import StrEnum
from importlib import metadata
from pathlib import Path
from typing import Annotated

import typer

from optimizer.cli.app import build_app
from optimizer.cli.console import Json, print_json
from wfsite.local.errors import ServiceError

ONE_MACHINE = "Server"
DEPLOYED = "Parts of a deployed server"
DEFAULT_DATA = Path(".windrow")

Data = Annotated[
    Path, typer.Option(envvar="WINDROW_DATA", metavar="DIR", help="Folder of the database, secret key and logs.")
]
Host = Annotated[str, typer.Option(help="Address to listen on.")]
Port = Annotated[int, typer.Option(min=0, max=65535, help="Port to listen on; 0 takes a free one.")]

app = build_app()


class Queue(StrEnum):
    QUICK = "quick"
    LONG = "long"
    BOTH = "both"


@contextlib.contextmanager
def _plain_failures() -> Iterator[None]:
    try:
        yield
    except ServiceError as error:
        typer.echo(f"Error: {error}", err=True)
        raise typer.Exit(1) from None


def _print_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"windrow {metadata.version('windrow')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version and exit.")
    ] = False,
) -> None:
    pass


@app.command(rich_help_panel=ONE_MACHINE)
def up(
    port: Port = 8000,
    data: Data = DEFAULT_DATA,
    host: Host = "127.0.0.1",
    workers: Annotated[
        int | None, typer.Option(min=1, max=64, help="Processes for long runs; by default one for two cores, up to 4.")
    ] = None,
) -> None:
    """Start everything on this machine, and serve until stopped."""
    from wfsite.local.up import serve

    with _plain_failures():
        serve(data, host, port, workers)


@app.command(rich_help_panel=ONE_MACHINE)
def adduser(
    name: str,
    data: Data = DEFAULT_DATA,
    email: Annotated[str, typer.Option(help="Address for password resets.")] = "",
    password: Annotated[bool, typer.Option("--password", help="Ask for a password, or read it from a pipe.")] = False,
    empty: Annotated[bool, typer.Option("--empty", help="Leave out the demonstration projects.")] = False,
    as_json: Json = False,
) -> None:
    """Create a user, and print an API token and a sign-in link."""
    from wfsite.local import administration

    secret = _read_password() if password else None
    with _plain_failures(), administration.connected(data):
        token = administration.add_user(name, email, secret, demonstrations=not empty)
        link = administration.sign_in_link(name)
    if as_json:
        print_json({"name": name, "token": token, "link": link, "warnings": []})
    else:
        typer.echo(f"Created {name}.\nAPI token: {token}\nSign in (works once): {link}")


def _read_password() -> str:
    if sys.stdin.isatty():
        return str(typer.prompt("Password", hide_input=True, confirmation_prompt=True, err=True))
    return sys.stdin.readline().rstrip("\r\n")


@app.command(rich_help_panel=ONE_MACHINE)
def link(name: str, data: Data = DEFAULT_DATA) -> None:
    """Print a link that signs a user in once, with no password."""
    from wfsite.local import administration

    with _plain_failures(), administration.connected(data):
        typer.echo(administration.sign_in_link(name))


@app.command(rich_help_panel=ONE_MACHINE)
def backup(file: Path, data: Data = DEFAULT_DATA) -> None:
    """Write every user, project and run to one file. The server may be running."""
    from wfsite.local import administration, dumps

    with _plain_failures(), administration.connected(data, as_it_is=True):
        dumps.write(file)
    typer.echo(f"Wrote {file} ({file.stat().st_size / 1e6:.1f} MB).")


@app.command(rich_help_panel=ONE_MACHINE)
def restore(
    file: Path,
    data: Data = DEFAULT_DATA,
    replace: Annotated[bool, typer.Option("--replace", help="Discard what the database holds now.")] = False,
) -> None:
    """Load a backup made by this or an earlier version. The server must be stopped."""
    from wfsite.local import administration, dumps

    with _plain_failures(), administration.alone(data):
        dumps.load(file, replace)
        administration.migrate()
    typer.echo(f"Restored {file}.")


@app.command(rich_help_panel=DEPLOYED)
def migrate() -> None:
    """Bring the database at DATABASE_URL up to this version."""
    from wfsite.local import administration

    with _plain_failures(), administration.database():
        applied = administration.migrate()
    typer.echo(f"Applied {applied} migrations.")


@app.command(rich_help_panel=DEPLOYED)
def web(
    port: Port = 8000,
    host: Host = "127.0.0.1",
    processes: Annotated[int, typer.Option(min=1, max=64, help="Each answers eight requests at a time.")] = 1,
    descriptor: Annotated[int | None, typer.Option(hidden=True)] = None,
) -> None:
    """Serve the pages and the API, and nothing else."""
    from wfsite.local import web_server

    with _plain_failures():
        web_server.serve(descriptor or web_server.bind(host, port).detach(), processes)


@app.command(rich_help_panel=DEPLOYED)
def worker(
    queue: Annotated[Queue, typer.Option(help="Quick runs, long ones at a low priority, or both.")] = Queue.BOTH,
) -> None:
    """Carry out runs. Start as many as you like, on any machine."""
    from wfsite.local import administration

    with _plain_failures():
        administration.set_up_django()
    from optimizer.warm_up import MODULES, warm_up
    from wfsite.runs.worker import serve

    warm_up(MODULES[::-1] if queue == Queue.LONG else MODULES)  # so that workers share any compiling
    serve(quick=queue != Queue.LONG, long=queue != Queue.QUICK)


@app.command(name="compile", rich_help_panel=DEPLOYED)
def compile_kernels() -> None:
    """Compile the numerical kernels for this processor now, so that no first calculation waits."""
    from optimizer.warm_up import warm_up
    from wfsite.local.children import Program

    # A second core works through the list from its other end. Each kernel is compiled by whichever reaches it first.
    backwards = "from optimizer.warm_up import MODULES, warm_up; warm_up(MODULES[::-1])"
    with Program("compiler", [sys.executable, "-P", "-c", backwards]).start() as helper:
        try:
            warm_up()
        finally:
            helper.kill()


def main() -> None:
    app(prog_name="windrow")
