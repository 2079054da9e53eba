"""Grading on this machine's cores."""

import contextlib
import os
import pickle
import queue
import subprocess
import sys
import threading
from collections import deque
from typing import Protocol

from grader.course.worker import Job, Outcome, WorkerSettings
from grader.errors import GraderFault
from grader.sandbox.interpreter import DEAF_TO_CTRL_C

# The path is set before any import, so that the current folder, which may be full of students'
# files, is never searched.
_START = "import sys; sys.path[:] = sys.argv[1:]; from grader.course.worker import main; main()"
_JOBS_EACH = 2  # one in hand and one waiting, so that a worker never waits for the parent
_HOPELESS_DEATHS = 6  # with no student graded in between
DIED = "The grading process ended unexpectedly, twice. The machine may be short of memory."


class Pool(Protocol):
    @property
    def full(self) -> bool: ...
    def submit(self, job: Job) -> None: ...
    def take(self) -> Outcome:
        """Waits for any submitted job to end."""

    def close(self) -> None: ...


def available_cores() -> int:
    if sys.platform == "linux":
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class WorkerProcess:
    """Not multiprocessing, whose children run the caller's script again and outlive a SIGKILL."""

    def __init__(self, settings: WorkerSettings) -> None:
        environment = {name: v for name, v in os.environ.items() if name != "KINEGRADE_SEED"}
        for name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"):
            environment[name] = "1"
        try:
            self._process = subprocess.Popen(
                [sys.executable, "-c", _START, *map(os.path.abspath, sys.path)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=environment,
                start_new_session=True,  # Ctrl-C is for the parent, which then stops us in order
                creationflags=DEAF_TO_CTRL_C,
            )
        except OSError as error:
            raise GraderFault(f"A grading process cannot be started: {error.strerror}.") from error
        self.send(settings)

    def send(self, message: WorkerSettings | Job | None) -> None:
        assert self._process.stdin is not None
        with contextlib.suppress(OSError):  # `receive` reports the death
            pickle.dump(message, self._process.stdin)
            self._process.stdin.flush()

    def receive(self) -> Outcome | None:
        """None once the process has ended."""
        assert self._process.stdout is not None
        try:
            outcome: Outcome = pickle.load(self._process.stdout)
        except (EOFError, OSError, ValueError, pickle.UnpicklingError):
            return None
        return outcome

    def stop(self, *, idle: bool) -> None:
        assert self._process.stdin is not None
        if idle:
            self.send(None)
        with contextlib.suppress(OSError):
            self._process.stdin.close()

    def wait(self) -> None:
        assert self._process.stdout is not None
        try:
            self._process.wait(5)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()
        self._process.stdout.close()


class LocalPool:
    """Starts workers as they are needed, and replaces one that dies."""

    def __init__(self, settings: WorkerSettings, size: int) -> None:
        self._settings = settings
        self._size = size
        self._jobs: dict[WorkerProcess, deque[Job]] = {}
        self._replies: queue.SimpleQueue[tuple[WorkerProcess, Outcome | None]] = queue.SimpleQueue()
        self._retried: set[str] = set()
        self._deaths = 0

    @property
    def full(self) -> bool:
        return sum(map(len, self._jobs.values())) >= self._size * _JOBS_EACH

    def submit(self, job: Job) -> None:
        if len(self._jobs) < self._size and all(self._jobs.values()):
            started = WorkerProcess(self._settings)
            self._jobs[started] = deque()
            threading.Thread(target=self._listen, args=(started,), daemon=True).start()
        worker = min(self._jobs, key=lambda worker: len(self._jobs[worker]))
        self._jobs[worker].append(job)
        worker.send(job)

    def take(self) -> Outcome:
        while True:
            try:
                worker, outcome = self._replies.get(timeout=1)  # lets Ctrl-C through on Windows
            except queue.Empty:
                continue
            if outcome is not None:
                self._deaths = 0
                if outcome.fatal is None:
                    self._jobs[worker].popleft()
                return outcome
            if outcome := self._replace(worker):
                return outcome

    def close(self) -> None:
        for worker, jobs in self._jobs.items():
            worker.stop(idle=not jobs)
        for worker in self._jobs:
            worker.wait()

    def _listen(self, worker: WorkerProcess) -> None:
        while (outcome := worker.receive()) is not None:
            self._replies.put((worker, outcome))
        self._replies.put((worker, None))

    def _replace(self, dead: WorkerProcess) -> Outcome | None:
        """Hands on a dead worker's jobs. The one that it was grading gets one more try."""
        jobs = self._jobs.pop(dead)
        dead.stop(idle=False)
        dead.wait()
        self._deaths += 1
        if self._deaths > _HOPELESS_DEATHS * self._size:
            raise GraderFault("The grading processes keep ending unexpectedly.")
        given_up = None
        if jobs and jobs[0].student in self._retried:
            given_up = Outcome(jobs.popleft().student, fault=DIED)
        elif jobs:
            self._retried.add(jobs[0].student)
        for job in jobs:
            self.submit(job)
        return given_up
