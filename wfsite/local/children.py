"""Child processes that are restarted when they die, and never outlive a crash for long."""

import contextlib
import ctypes
import json
import logging
import os
import pwd
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import psutil

from wfsite.local.errors import ServiceError

logger = logging.getLogger(__name__)

START_TIMEOUT_S = 600
STOP_TIMEOUT_S = 15
LONGEST_PAUSE_S = 30
_PR_SET_PDEATHSIG = 1
_LIBC = ctypes.CDLL(None) if sys.platform == "linux" else None


@dataclass(frozen=True)
class Program:
    """How to start one child."""

    name: str
    command: Sequence[str]
    environment: Mapping[str, str] = field(default_factory=dict)  # on top of this process's own
    folder: Path | None = None
    log: Path | None = None  # none: it writes where this process does
    account: pwd.struct_passwd | None = None
    descriptors: Sequence[int] = ()
    stop_signal: signal.Signals = signal.SIGTERM
    prepare: Callable[[], None] | None = None  # runs before every start

    def start(self) -> "subprocess.Popen[bytes]":
        if self.prepare:
            self.prepare()
        identity: dict[str, Any] = {}
        if self.account:
            identity = {"user": self.account.pw_uid, "group": self.account.pw_gid, "extra_groups": []}
        with self.log.open("ab") if self.log else contextlib.nullcontext() as log:
            return subprocess.Popen(
                self.command,
                env={**os.environ, **self.environment},
                cwd=self.folder,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                pass_fds=self.descriptors,
                process_group=0,  # Ctrl-C reaches the parent alone, which stops the children in order
                preexec_fn=self._follow_parent,
                **identity,
            )

    def _follow_parent(self) -> None:
        if _LIBC:
            _LIBC.prctl(_PR_SET_PDEATHSIG, int(self.stop_signal))

    def failure(self, what: str) -> ServiceError:
        if self.log is None:
            return ServiceError(f"{self.name} {what}")
        last_lines = "\n".join(self.log.read_text(errors="replace").splitlines()[-8:])
        return ServiceError(f"{self.name} {what}; the end of {self.log} reads:\n{last_lines}")


@dataclass
class _Child:
    program: Program
    process: "subprocess.Popen[bytes]"
    started_s: float = field(default_factory=time.monotonic)
    pause_s: float = 0.25
    restart_at_s: float | None = None


class Children:
    """A group of children. Their ids are kept in `record`, so that the next group can end any that a crash left."""

    def __init__(self, record: Path) -> None:
        self._record = record
        self._children: dict[str, _Child] = {}
        self._end_leftovers()

    def start(self, program: Program) -> None:
        self._children[program.name] = _Child(program, program.start())
        self._write_record()

    def wait_until(self, ready: Callable[[], bool], name: str) -> None:
        """Wait for the child `name` to come up. Any child that dies meanwhile is a failure to start."""
        deadline_s = time.monotonic() + START_TIMEOUT_S
        while not ready():
            for child in self._children.values():
                if child.process.poll() is not None:
                    raise child.program.failure(f"stopped with status {child.process.returncode}")
            if time.monotonic() > deadline_s:
                raise self._children[name].program.failure(f"did not answer within {START_TIMEOUT_S} s")
            time.sleep(0.1)

    def finish(self, name: str) -> None:
        """Wait for a child that has one thing to do."""
        child = self._children[name]
        status = child.process.wait()
        del self._children[name]
        if status:
            raise child.program.failure(f"failed with status {status}")

    def restart_the_dead(self) -> None:
        """Call this often. A child that keeps dying waits longer each time."""
        now_s = time.monotonic()
        for name, child in self._children.items():
            if child.process.poll() is None:
                continue
            if child.restart_at_s is None:
                _kill_group(child.process.pid)
                was_steady = now_s - child.started_s > LONGEST_PAUSE_S
                child.pause_s = 0.25 if was_steady else min(2 * child.pause_s, LONGEST_PAUSE_S)
                child.restart_at_s = now_s + child.pause_s
                logger.warning("%s stopped with status %s; starting it again", name, child.process.returncode)
            elif now_s >= child.restart_at_s:
                self._children[name] = _Child(child.program, child.program.start(), pause_s=child.pause_s)
                self._write_record()

    def stop(self, names: Sequence[str] | None = None) -> None:
        """Stop the named children together; by default all of them."""
        stopping = [child for name, child in self._children.items() if names is None or name in names]
        for child in stopping:
            child.process.send_signal(child.program.stop_signal)
        deadline_s = time.monotonic() + STOP_TIMEOUT_S
        for child in stopping:
            try:
                child.process.wait(max(deadline_s - time.monotonic(), 0))
            except subprocess.TimeoutExpired:
                _kill_group(child.process.pid)
                child.process.wait()
            del self._children[child.program.name]
        self._write_record()

    def _write_record(self) -> None:
        entries = {}
        for name, child in self._children.items():
            with contextlib.suppress(psutil.Error):
                entries[name] = {"pid": child.process.pid, "created": psutil.Process(child.process.pid).create_time()}
        draft = self._record.with_suffix(".new")
        draft.write_text(json.dumps(entries))
        draft.replace(self._record)

    def _end_leftovers(self) -> None:
        try:
            entries = json.loads(self._record.read_text())
        except (FileNotFoundError, ValueError):
            return
        for entry in entries.values():
            with contextlib.suppress(psutil.Error):
                leader = psutil.Process(entry["pid"])
                if abs(leader.create_time() - entry["created"]) > 1:
                    continue  # the id now belongs to something else
                family = [leader, *leader.children(recursive=True)]
                _kill_group(leader.pid)
                for process in family:
                    with contextlib.suppress(psutil.NoSuchProcess):
                        process.kill()
                deadline_s = time.monotonic() + STOP_TIMEOUT_S
                while any(map(is_alive, family)) and time.monotonic() < deadline_s:
                    time.sleep(0.05)


def is_alive(process: psutil.Process) -> bool:
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def _kill_group(leader: int) -> None:
    with contextlib.suppress(ProcessLookupError, PermissionError):
        os.killpg(leader, signal.SIGKILL)
