"""A grading process: one sandbox, and one Key for each variant, for a whole class.

It reads its settings and then Jobs from its standard input, and writes an Outcome for each. It
writes no file of the class, and ends when that input closes, as it does however its parent dies.
"""

import _thread
import contextlib
import gc
import os
import pickle
import queue
import signal
import sys
import threading
import time
import traceback
from collections.abc import Mapping
from pathlib import Path
from typing import IO, TYPE_CHECKING, NamedTuple

from msgspec.structs import replace

from grader.errors import GraderFault, InputError
from grader.model.result import Result
from grader.wording.messages import Text

if TYPE_CHECKING:
    from grader.keys.variants import VariantKeys
    from grader.sandbox import Sandbox

_SECONDS_TO_TIDY = 2


class WorkerSettings(NamedTuple):
    version: str
    files: dict[str, bytes]
    spec_name: str
    seed: str
    require_isolation: bool
    hide: tuple[str, ...]


class Job(NamedTuple):
    student: str
    files: Mapping[str, bytes]
    problem: Text = ""  # found while reading the class, and then there are no files
    problem_kind: str = ""
    variant: int = 0


class Outcome(NamedTuple):
    student: str
    result: Result | None = None
    fault: str = ""  # this student could not be graded
    fatal: InputError | GraderFault | None = None  # nobody can
    solves: Mapping[int, list[str]] = {}  # other variants, and the exercises that are right there


def main() -> None:
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # a custom task may print
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it
    jobs: queue.SimpleQueue[Job | None] = queue.SimpleQueue()
    try:
        settings = pickle.load(requests)
        threading.Thread(target=_listen, args=(requests, jobs), daemon=True).start()
        _serve(settings, jobs, replies)
    except (KeyboardInterrupt, BrokenPipeError, EOFError):
        pass
    except Exception:
        traceback.print_exc()
    os._exit(0)  # the listener may hold a stream's lock, which a normal exit waits for


def _listen(requests: IO[bytes], jobs: "queue.SimpleQueue[Job | None]") -> None:
    try:
        while (job := pickle.load(requests)) is not None:
            jobs.put(job)
        jobs.put(None)
    except (EOFError, OSError, pickle.UnpicklingError):
        if sys.platform == "win32":
            _thread.interrupt_main()
            jobs.put(None)
        else:
            signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGINT)
    time.sleep(_SECONDS_TO_TIDY)
    os._exit(1)


def _serve(
    settings: WorkerSettings, jobs: "queue.SimpleQueue[Job | None]", replies: IO[bytes]
) -> None:
    def reply(outcome: Outcome) -> None:
        replies.write(pickle.dumps(outcome))
        replies.flush()

    gc.set_threshold(20_000)  # a line search keeps thousands of small objects, and no cycles
    keys = None
    while True:  # after a fault, the sandbox is not trusted with another student
        try:
            sandbox, keys = _start(settings, keys)
        except Exception as error:
            kind = InputError if isinstance(error, InputError) else GraderFault
            reply(Outcome("", fatal=kind(_described(error))))
            return
        gc.freeze()  # the modules and the Key stay, so no collection need walk them
        with sandbox:
            while (job := jobs.get()) is not None:
                outcome = _grade(sandbox, keys, job)
                reply(outcome)
                if outcome.fault:
                    break
            else:
                return


def _start(settings: WorkerSettings, keys: "VariantKeys | None") -> "tuple[Sandbox, VariantKeys]":
    from grader.sandbox import Sandbox

    hide = [Path(place) for place in settings.hide if os.path.exists(place)]
    sandbox = Sandbox(require_isolation=settings.require_isolation, hide=hide)
    try:  # the sandbox warms up meanwhile
        from grader.keys.variants import VariantKeys
        from grader.spec import assignment_from_files

        if keys is None:
            assignment = assignment_from_files(settings.files, settings.spec_name)
            if assignment.workspace.takes("matlab"):
                from grader.sandbox.octave.installation import find_octave

                find_octave()
            keys = VariantKeys(assignment, settings.seed)
            _ = keys[1 if assignment.variants else 0]
        _ = sandbox.isolation  # what cannot start fails once, and not for each student
        return sandbox, keys
    except BaseException:
        sandbox.close()
        raise


def _grade(sandbox: "Sandbox", keys: "VariantKeys", job: Job) -> Outcome:
    from grader.grading import Grader
    from grader.judge import ungraded
    from grader.judge.other_variants import SourcesFor, variants_solved
    from grader.reports.worded import in_language

    solves: dict[int, list[str]] = {}

    def try_other_variants(result: Result, sources_for: SourcesFor) -> None:
        with contextlib.suppress(InputError, GraderFault):  # evidence must not cost a grade
            solves.update(variants_solved(key, result, sources_for, keys.others(job.variant)))

    try:
        key = keys[job.variant]
        if job.problem:
            result = ungraded(key, job.student, job.problem, job.problem_kind)
            result = replace(in_language(result, key.language), isolation=sandbox.isolation)
        else:
            grader = Grader(key, sandbox=sandbox)
            result = grader.grade(job.files, job.student, afterwards=try_other_variants)
        return Outcome(job.student, result, solves=solves)
    except Exception as error:
        return Outcome(job.student, fault=_described(error))


def _described(error: Exception) -> str:
    if isinstance(error, GraderFault | InputError):
        return str(error)
    traceback.print_exc()
    return f"{type(error).__name__}: {error}"
