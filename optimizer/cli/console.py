"""What the commands share: their usual arguments, a progress bar, and the two ways of printing a result."""

import json
import signal
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, TypeVar

import typer
from rich import box
from rich.console import Console
from rich.progress import Progress
from rich.table import Table
from rich.text import Text

from optimizer.errors import InputError
from optimizer.monitor import CancelledError, Monitor

if TYPE_CHECKING:
    from optimizer.calculation import Result
    from optimizer.case import Case

ResultT = TypeVar("ResultT", bound="Result")

CaseFile = Annotated[Path, typer.Argument(metavar="CASE", help="A case file, or a zip with one at its top.")]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object in place of the tables.")]
Seed = Annotated[int | None, typer.Option(help="Makes the random choices repeatable.")]
Threads = Annotated[int | None, typer.Option(help="By default every core.")]

CASE_FILE: ContextVar[str | None] = ContextVar("case_file", default=None)
_INTERRUPTED_STATUS = 130


def open_case(path: Path) -> "Case":
    """Load a case, and name its file in any fault that is found later."""
    from optimizer import load_case

    case = load_case(path)
    CASE_FILE.set(str(path))
    return case


class _TerminalMonitor(Monitor):
    def __init__(self, progress: Progress, title: str) -> None:
        self._progress, self._title, self._task = progress, title, progress.add_task(title, total=None)
        self.interrupted = False

    def report(self, fraction: float, message: str = "", preview: dict[str, Any] | None = None) -> None:
        self._progress.update(self._task, total=1, completed=fraction, description=message or self._title)

    def stop_requested(self) -> bool:
        return self.interrupted


@contextmanager
def terminal_monitor(title: str) -> Iterator[Monitor]:
    """Shows progress on a terminal. The first Ctrl-C asks the calculation to stop; the second ends it."""
    console = Console(stderr=True, markup=False)
    with Progress(console=console, transient=True, disable=not console.is_terminal, redirect_stdout=False) as progress:
        monitor = _TerminalMonitor(progress, title)

        def interrupt(*_: Any) -> None:
            monitor.interrupted = True
            signal.signal(signal.SIGINT, signal.default_int_handler)

        usual = (
            signal.signal(signal.SIGINT, interrupt) if threading.current_thread() is threading.main_thread() else None
        )
        try:
            yield monitor
        except CancelledError:
            typer.echo("Stopped before there was a result.", err=True)
            raise typer.Exit(_INTERRUPTED_STATUS) from None
        finally:
            if usual is not None:
                signal.signal(signal.SIGINT, usual)


def calculate(kind: str, case: "Case", **flags: Any) -> Any:
    """Run a calculation with the flags that were given, which are those that are not None."""
    import importlib

    from optimizer.schema import parse

    calculation = importlib.import_module(f"optimizer.calculations.{kind}").CALCULATION
    options = parse(
        calculation.options, {name: value for name, value in flags.items() if value is not None}, file="flags"
    )
    with terminal_monitor(kind.replace("_", " ").capitalize()) as monitor:
        return calculation.run(case, options, monitor)


def show(result: ResultT, as_json: bool, print_readable: Callable[[ResultT], None]) -> None:
    if as_json:
        print_json(result.model_dump(mode="json"))
        return
    print_readable(result)
    print_warnings(result.warnings)


def print_json(content: Mapping[str, Any]) -> None:
    typer.echo(json.dumps(content, allow_nan=False))


def print_warnings(warnings: Iterable[str]) -> None:
    for warning in warnings:
        typer.echo(f"Warning: {warning}", err=True)


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]], *, title: str | None = None) -> None:
    """The first column is set left and the others right. No cell is read as markup, or cut short."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for column, name in enumerate(header):
        table.add_column(Text(name), justify="right" if column else "left", overflow="fold")
    for row in rows:
        table.add_row(*map(Text, row))
    _print(table, title)


def print_facts(facts: Mapping[str, str], *, title: str | None = None) -> None:
    table = Table.grid(padding=(0, 2))
    for name, value in facts.items():
        table.add_row(Text(name), Text(value))
    _print(table, title)


def _print(table: Table, title: str | None) -> None:
    console = Console(highlight=False)
    if not console.is_terminal:
        console.width = 1000
    if title:
        console.print(Text(title, style="bold"))
    console.print(table)
    console.print()


def check_writable(path: Path | None, suffixes: Iterable[str]) -> None:
    """Refuse an output file before the work, not after it."""
    if path is None:
        return
    if path.suffix.lower() not in (known := list(suffixes)):
        raise InputError(f"the name must end in one of {', '.join(known)}", file=str(path))
    if not path.parent.is_dir() or path.is_dir():
        raise InputError("it is a folder" if path.is_dir() else "its folder does not exist", file=str(path))
