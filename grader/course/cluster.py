"""Grading on a Dask cluster. Each Dask thread drives the same worker process as the local pool."""

import contextlib
import queue
import threading
import time
import uuid
from typing import Any

from grader.course.pool import DIED, WorkerProcess
from grader.course.worker import Job, Outcome, WorkerSettings
from grader.errors import GraderFault, InputError
from grader.version import VERSION

_CONNECT_SECONDS = 15
_SECONDS_WITHOUT_WORKERS = 120
_JOBS_EACH = 4

# On a Dask worker: each thread's process, and the run that it was started for.
_processes: dict[int, tuple[str, WorkerProcess]] = {}


def grade_here(run: str, settings: WorkerSettings, job: Job) -> Outcome:
    if settings.version != VERSION:
        cause = f"A Dask worker has kinegrade {VERSION}, and this machine has {settings.version}."
        return Outcome(job.student, fatal=InputError(cause))
    thread = threading.get_ident()
    for _attempt in range(2):
        if thread not in _processes or _processes[thread][0] != run:
            _stop(thread)
            _processes[thread] = run, WorkerProcess(settings)
        process = _processes[thread][1]
        process.send(job)
        if (outcome := process.receive()) is not None:
            return outcome
        _stop(thread)
    return Outcome(job.student, fault=DIED)


def release(run: str) -> None:
    for thread, (owner, _) in list(_processes.items()):
        if owner == run:
            _stop(thread)


def _stop(thread: int) -> None:
    if held := _processes.pop(thread, None):
        held[1].stop(idle=False)
        held[1].wait()


def _held(settings: WorkerSettings) -> WorkerSettings:
    return settings


class ClusterPool:
    def __init__(self, settings: WorkerSettings, address: str) -> None:
        try:
            import distributed
        except ImportError as error:
            raise InputError(
                "--scheduler needs Dask. Install it with: python -m pip install distributed"
            ) from error
        dask: Any = distributed
        try:
            self._client = dask.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, TypeError) as error:
            raise InputError(f"{address}: no Dask scheduler answers there: {error}") from error
        self._address = address
        self._run = uuid.uuid4().hex
        # A task and not scattered data, so that Dask can make it again when a worker dies.
        self._settings = self._client.submit(_held, settings, key=f"kinegrade-setup-{self._run}")
        self._students: dict[Any, str] = {}
        self._done: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._threads = 0
        self._checked = self._last_seen = time.monotonic()
        self._count_threads()

    @property
    def full(self) -> bool:
        return len(self._students) >= max(1, self._threads) * _JOBS_EACH

    def submit(self, job: Job) -> None:
        key = f"kinegrade-{uuid.uuid4().hex}"
        future = self._client.submit(grade_here, self._run, self._settings, job, key=key)
        self._students[future] = job.student
        future.add_done_callback(self._done.put)

    def take(self) -> Outcome:
        while True:
            if time.monotonic() > self._checked + 2:
                self._count_threads()
            with contextlib.suppress(queue.Empty):
                future = self._done.get(timeout=2)
                break
        student = self._students.pop(future)
        try:
            outcome: Outcome = future.result(timeout=None)
        except ImportError as error:
            raise InputError(f"{self._address}: its workers need kinegrade: {error}") from error
        except Exception as error:
            if self._client.status != "running":
                raise self._lost() from error
            return Outcome(student, fault=f"Dask reports {type(error).__name__}: {error}")
        return outcome

    def close(self) -> None:
        with contextlib.suppress(Exception):  # the cluster may be gone
            self._client.cancel(list(self._students))
            self._client.run(release, self._run, on_error="ignore")
        self._client.close()

    def _count_threads(self) -> None:
        try:
            self._threads = sum(self._client.nthreads().values())
        except Exception as error:
            raise self._lost() from error
        self._checked = time.monotonic()
        if self._threads:
            self._last_seen = self._checked
        elif self._checked > self._last_seen + _SECONDS_WITHOUT_WORKERS:
            raise GraderFault(
                f"{self._address}: no Dask worker for {_SECONDS_WITHOUT_WORKERS} s. "
                "Start one and run again: what was graded is kept."
            )

    def _lost(self) -> GraderFault:
        return GraderFault(
            f"{self._address}: the Dask scheduler is gone. Run again: what was graded is kept."
        )
