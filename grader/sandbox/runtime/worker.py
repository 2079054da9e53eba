"""The main loop of a student's process: load once, then answer Calls."""

import builtins
import gc
import importlib
import json
import mmap
import os
import pickle
import sys
import warnings
from collections.abc import Callable
from typing import Any, NoReturn

from grader.model.answers import Answers
from grader.sandbox import limits, wire
from grader.sandbox.failures import plain_failure
from grader.sandbox.runtime.calls import Caller
from grader.sandbox.runtime.clock import Clock
from grader.sandbox.runtime.console import Console
from grader.sandbox.runtime.describing import describe_all
from grader.sandbox.runtime.editing.trials import Trials
from grader.sandbox.runtime.imports import OUR_PACKAGES, ImportRules
from grader.sandbox.runtime.packing import pack_text, pack_value, unpack_cases
from grader.sandbox.runtime.program import Program, write_files
from grader.wording.messages import counted

_encode = json.JSONEncoder(check_circular=False).encode


def prepare_interpreter() -> None:
    """What is the same for every student, so that the warm parent does it once."""
    for name in list(sys.modules):
        if name.partition(".")[0] in OUR_PACKAGES:
            del sys.modules[name]
    gc.freeze()  # a collection in a fork would copy every page that it looks at
    gc.enable()
    warnings.simplefilter("ignore")
    sys.argv = ["submission"]
    vars(builtins).update(display=_display, exit=sys.exit, quit=sys.exit)
    sys.breakpointhook = lambda *args, **kwargs: None


def _display(*objects: object, **options: object) -> None:
    print(*objects)


def _map_progress(path: str) -> "memoryview[float]":
    descriptor = os.open(path, os.O_RDWR)
    try:
        return memoryview(mmap.mmap(descriptor, wire.PROGRESS.size)).cast("d")
    finally:
        os.close(descriptor)


class Worker:
    """Made before the fork, where there is one, and used after it."""

    def __init__(self, requests: int, replies: int, progress: str, *, by_signal: bool) -> None:
        self._requests, self._replies, self._progress = requests, replies, _map_progress(progress)
        self._clock, self._console = Clock(self._announce), Console()
        self._start_clock = self._clock.tick_by_signal if by_signal else self._clock.tick_by_thread
        if by_signal:
            self._clock.listen()

    def serve(self, root: str) -> NoReturn:
        try:
            self._serve(root)
        except MemoryError:
            os._exit(wire.EXIT_OUT_OF_MEMORY)
        finally:
            os._exit(1)

    def _serve(self, root: str) -> NoReturn:
        self._send(wire.frame(b""))
        plan: wire.LoadPlan = pickle.loads(self._receive()[0])
        try:
            write_files(plan, root)
        except OSError as error:
            self._send(wire.frame(f"{root}: {error.strerror}".encode()))
            os._exit(1)
        # The last word before the student's code runs, so the grader can believe it.
        self._send(wire.frame(b""))
        sys.dont_write_bytecode = True
        program = Program(plan, root, self._clock, self._console, self._marker(wire.STATEMENT))
        caller = Caller(
            program.explainer, program.formulas, self._clock, self._console, self._marker(wire.CASE)
        )
        self._start_clock()
        self._load(program, plan)
        trials = Trials(program, self._clock, self._console, _seed, self._marker(wire.CASE))
        while True:
            first, second = self._receive()
            request = pickle.loads(first)
            if request == wire.EDITING:
                reply, numbers = trials.answer(*pickle.loads(second))
                self._send(wire.frame(_encode(reply).encode(), numbers))
                continue
            name, public, timeout, to_derive = request
            _seed()
            cases = unpack_cases(second)
            answers = caller.run(name, program.function(name), cases, timeout, public, to_derive)
            self._send(pack_answers(answers, name, public))

    def _load(self, program: Program, plan: wire.LoadPlan) -> None:
        if "/" in plan["entry"]:
            os.makedirs(program.folder, exist_ok=True)
        os.chdir(program.folder)
        ImportRules(plan["allow_imports"], plan["forbid_imports"], program.locations).install()
        self._exempt_library_imports(program)
        _seed()
        with self._console.attached():
            program.load()
        notes = program.notes[: limits.NOTES_KEPT]
        if len(program.notes) > len(notes):
            notes[-1] = counted(
                "{count} more statement was skipped.",
                "{count} more statements were skipped.",
                len(program.notes) - len(notes) + 1,
            )
        called = {name: program.function(name) for name in plan["functions"]}
        functions = {
            name: vars(info) for name, info in describe_all(called, program.locations).items()
        }
        loaded = {
            "notes": [pack_text(note) for note in notes],
            "given_up": program.given_up,
            "seconds": program.allowance.needed_seconds,
            "functions": functions,
        }
        self._send(wire.frame(_encode(loaded).encode()))

    def _exempt_library_imports(self, program: Program) -> None:
        """Every import that is not yet in sys.modules goes through this one function."""
        bootstrap: Any = vars(importlib)["_bootstrap"]
        find_and_load, clock = bootstrap._find_and_load, self._clock
        importing = False

        def timed(name: str, *rest: Any) -> Any:
            nonlocal importing
            known = name in sys.modules
            if known or importing or program.has_module(name.partition(".")[0]):
                module = find_and_load(name, *rest)
            else:
                importing, stretch = True, clock.begin(limits.IMPORT_SECONDS)
                try:
                    module = find_and_load(name, *rest)
                finally:
                    importing = False
                    clock.end(stretch, charge_outer=name not in sys.modules)
            if not known and name in ("random", "numpy.random"):
                _seed_module(name)
            return module

        bootstrap._find_and_load = timed

    def _marker(self, slot: int) -> Callable[[int], None]:
        def mark(value: int) -> None:
            self._progress[slot] = value

        return mark

    def _announce(self, seconds: float) -> None:
        self._progress[wire.SECONDS] = seconds
        self._progress[wire.SERIAL] += 1

    def _receive(self) -> tuple[bytes, bytes]:
        _, first, second = wire.HEADER.unpack(self._read(wire.HEADER.size))
        data = self._read(first + second)
        return data[:first], data[first:]

    def _read(self, size: int) -> bytes:
        chunks = []
        while size:
            chunks.append(os.read(self._requests, min(size, limits.MB)))
            if not chunks[-1]:
                os._exit(0)
            size -= len(chunks[-1])
        return b"".join(chunks)

    def _send(self, data: bytes) -> None:
        rest = memoryview(data)
        while rest:
            rest = rest[os.write(self._replies, rest) :]


def _seed() -> None:
    _seed_module("random")
    _seed_module("numpy.random")


def _seed_module(name: str) -> None:
    module = sys.modules.get(name)
    if module is None or not hasattr(module, "seed"):
        return
    module.seed(0)
    if name == "numpy.random" and "random" in sys.modules:
        # Where default_rng() without a seed gets one.
        module.bit_generator.randbits = sys.modules["random"].getrandbits


def pack_answers(answers: Answers, name: str, public: bool) -> bytes:
    numbers: list[bytes] = []
    reply = {
        "values": pack_value(answers.values, numbers),
        "seconds": answers.seconds,
        "slowest": answers.slowest,
        "location": answers.location,
    }
    if answers.failure:
        reply["failure"] = vars(answers.failure) | {"message": pack_text(answers.failure.message)}
    if public and any(answers.printed):
        reply["printed"] = answers.printed
    data = wire.frame(_encode(reply).encode(), b"".join(numbers))
    if len(data) > limits.REPLY_BYTES:
        failure = plain_failure("output", name, 0, None)
        return pack_answers(Answers([], failure, seconds=answers.seconds), name, public)
    return data


def main(settings: dict[str, Any]) -> NoReturn:
    """The portable back end: this interpreter serves one student, over its standard streams."""
    requests, replies = os.dup(0), os.dup(1)
    nothing = os.open(os.devnull, os.O_RDWR)
    for descriptor in (0, 1, 2):
        os.dup2(nothing, descriptor)
    if sys.platform == "win32":
        import msvcrt

        for descriptor in (requests, replies):
            msvcrt.setmode(descriptor, os.O_BINARY)
    else:
        from grader.sandbox.runtime.rlimits import apply_rlimits

        apply_rlimits()
    prepare_interpreter()
    Worker(requests, replies, settings["progress"], by_signal=False).serve(settings["work"])
