"""The commands that calculate. Each module of `optimizer.cli.commands` adds its own in `register(app)`."""

import importlib
import pkgutil
from typing import Any

import typer
from typer.core import TyperGroup

from optimizer.cli import commands
from optimizer.cli.console import CASE_FILE
from optimizer.errors import InputError

BAD_INPUT_STATUS = 2


class _PlainFailures(TyperGroup):
    """Bad input ends any command with one message, never a traceback."""

    def invoke(self, ctx: Any) -> Any:
        token = CASE_FILE.set(None)
        try:
            return super().invoke(ctx)
        except InputError as error:
            # A fault that a calculation finds lies in the case file, which the calculation cannot name.
            error.file = error.file or CASE_FILE.get()
            typer.echo(f"Error: {error}", err=True)
        except OSError as error:
            if error.filename is None:
                raise
            typer.echo(f"Error: {error.filename}: {error.strerror}", err=True)
        finally:
            CASE_FILE.reset(token)
        raise typer.Exit(BAD_INPUT_STATUS)


def build_app() -> typer.Typer:
    app = typer.Typer(
        cls=_PlainFailures,
        help="Lay out wind farms on real terrain.",
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
    )
    app.callback()(lambda: None)  # so that even a single command needs its name
    for module in pkgutil.iter_modules(commands.__path__):
        importlib.import_module(f"{commands.__name__}.{module.name}").register(app)
    return app
