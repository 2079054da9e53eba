"""A process with numpy loaded, which forks one confined process for each student.

It never sees a submission, a case or an answer: the grader talks to each child directly.
"""

import contextlib
import gc
import importlib
import json
import os
import re
import select
import signal
import socket
from typing import Any, NoReturn

from grader.sandbox import wire
from grader.sandbox.linux import kernel, landlock, seccomp
from grader.sandbox.linux.readable import readable_paths
from grader.sandbox.linux.warm_up import warm_up
from grader.sandbox.runtime.rlimits import apply_rlimits
from grader.sandbox.runtime.worker import Worker, prepare_interpreter
from grader.sandbox.scratch import remove_tree

_CHANNEL = 3
_LONGEST_REQUEST = 65536
# A single check would not earn back the rehearsal, and a wrong one forks up to about ten times.
_FORKS_OF_A_CLASS = 12
_ORPHAN_CHECK_SECONDS = 0.5


class WarmParent:
    def __init__(self, settings: dict[str, Any]) -> None:
        self._settings = settings
        # The first free descriptor, which a child's channel then replaces.
        self._control = socket.socket(fileno=os.dup(0))
        self._worker = Worker(_CHANNEL, _CHANNEL, settings["progress"], by_signal=True)
        self._pid = os.getpid()
        self._child = self._forks = 0
        self._filter = seccomp.build_filter() if seccomp.is_available() else None
        self._ruleset = None
        self._of_programs: dict[str, tuple[int | None, bytes | None]] = {}  # ruleset and filter
        if landlock.abi_version():
            read, list_only = readable_paths(settings["hide"])
            self._ruleset = landlock.make_ruleset(read, list_only, [settings["work"], os.devnull])

    def serve(self) -> None:
        """Returns when the grader has gone."""
        means = {"landlock": self._ruleset is not None, "seccomp": self._filter is not None}
        self._answer([name for name, present in means.items() if present])
        while True:
            # A fork of the grader may keep the socket open after the grader's death.
            while not select.select([self._control], [], [], _ORPHAN_CHECK_SECONDS)[0]:
                if os.getppid() != self._settings["grader"]:
                    return
            message, descriptors, _, _ = socket.recv_fds(self._control, _LONGEST_REQUEST, 1)
            if not message:
                return
            if message == b"fork":
                self._answer(self._fork(descriptors[0]))
            elif message.startswith(b"fork{"):
                self._answer(self._start(descriptors[0], json.loads(message.removeprefix(b"fork"))))
            elif message == b"stop":
                self._answer(self.stop_child())
            else:
                self._answer(_preload(message.decode()))

    def stop_child(self) -> int:
        child, self._child = self._child, 0
        if not child:
            return 0
        os.kill(child, signal.SIGKILL)
        if self._filter is None:
            with contextlib.suppress(OSError):
                os.killpg(child, signal.SIGKILL)
        return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])

    def _answer(self, value: object) -> None:
        self._control.send(json.dumps(value).encode())

    def _fork(self, channel: int) -> int:
        self.stop_child()
        self._forks += 1
        if self._forks == _FORKS_OF_A_CLASS:
            warm_up()
        self._child = os.fork()
        if not self._child:
            self._become_student(channel)
        os.close(channel)
        return self._child

    def _start(self, channel: int, program: wire.Program) -> int:
        self.stop_child()
        binary = program["command"][0]
        if binary not in self._of_programs:
            self._of_programs[binary] = self._confinement_of(program)
        self._child = os.fork()
        if not self._child:
            self._become_program(channel, program)
        os.close(channel)
        return self._child

    def _confinement_of(self, program: wire.Program) -> tuple[int | None, bytes | None]:
        ruleset = None
        if self._ruleset is not None:
            read, _ = readable_paths(self._settings["hide"], program["reads"])
            write, binary = [self._settings["work"], os.devnull], program["command"][0]
            ruleset = landlock.make_ruleset(read, [], write, run=[binary, *_loader_of(binary)])
        return ruleset, self._filter and seccomp.build_filter(for_a_program=True)

    def _become_program(self, channel: int, program: wire.Program) -> NoReturn:
        command = program["command"]
        try:
            for stream in (0, 1):
                os.dup2(channel, stream)
            os.chdir(program["folder"])
            self._confine(channel, *self._of_programs[command[0]])
            os.close(_CHANNEL)
            os.execve(os.open(command[0], os.O_RDONLY), command, program["environment"])
        except Exception as error:
            os.write(1, f"{command[0]}: {error}.".encode())
        finally:
            os._exit(1)

    def _become_student(self, channel: int) -> NoReturn:
        try:
            self._confine(channel, self._ruleset, self._filter)
        except Exception as error:
            os.write(_CHANNEL, wire.frame(f"confinement failed: {error}".encode()))
        else:
            self._worker.serve(self._settings["work"])
        finally:
            os._exit(1)

    def _confine(self, channel: int, ruleset: int | None, calls: bytes | None) -> None:
        os.dup2(channel, _CHANNEL)
        kernel.die_with_parent()
        if os.getppid() != self._pid:
            os._exit(1)
        if ruleset is not None:
            landlock.restrict_self(ruleset)
        os.closerange(_CHANNEL + 1, 1024)
        apply_rlimits()
        if calls is None:
            os.setsid()
        else:
            seccomp.install(calls)


def _loader_of(binary: str) -> list[str]:
    """The dynamic loader, which a program names near its start, and which the kernel runs."""
    with contextlib.suppress(OSError), open(binary, "rb") as file:
        if found := re.search(rb"/[\w/.+-]*ld-[\w.-]+\.so[.\d]*", file.read(8192)):
            return [found[0].decode()]
    return []


def _preload(name: str) -> bool:
    try:
        importlib.import_module(name)
    except Exception:
        return False  # the student's own import will say why
    finally:
        gc.freeze()
    return True


def main(settings: dict[str, Any]) -> NoReturn:
    parent = WarmParent(settings)
    try:
        nothing = os.open(os.devnull, os.O_RDWR)
        for descriptor in (0, 1, 2):
            os.dup2(nothing, descriptor)
        # Short of memory, the kernel should pick a student's process and not the grader.
        with contextlib.suppress(OSError), open("/proc/self/oom_score_adj", "w") as file:
            file.write("500")
        kernel.drop_privileges(keep_reading=landlock.abi_version() > 0)
        prepare_interpreter()
        with contextlib.suppress(ConnectionError):
            parent.serve()
    finally:
        parent.stop_child()
    # A grader that is done kills us, so this one has died and left its folder behind.
    remove_tree(settings["root"])
    os._exit(0)
