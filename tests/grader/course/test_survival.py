"""Runs whose processes are killed, here and on a Dask cluster on loopback."""

import contextlib
import json
import random
import subprocess
import sys
import time

import pytest

from grader.course import grade_class
from tests.grader.course.classes import TIP, numbered_class, totals, write, write_spec

psutil = pytest.importorskip("psutil")
pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="uses SIGKILL and /proc")


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.01)
    return value


def graded_so_far(out):
    return len(list((out / ".kinegrade/results").glob("*.json")))


def alive(processes):
    def running(process):
        with contextlib.suppress(psutil.NoSuchProcess):
            return process.is_running() and process.status() != psutil.STATUS_ZOMBIE

    return list(filter(running, processes))


@pytest.fixture
def start():
    """Starts Python modules, and ends those that are still running after the test."""
    started = []

    def start_module(*arguments, **options):
        command = [sys.executable, "-m", *map(str, arguments)]
        started.append(subprocess.Popen(command, stdout=subprocess.DEVNULL, **options))
        return started[-1]

    yield start_module
    for process in started:
        process.kill()
        process.wait()


def kill_and_see_the_rest_go(process):
    family = psutil.Process(process.pid).children(recursive=True)
    process.kill()
    process.wait()
    wait_until(lambda: not alive(family), seconds=10)
    return family


@pytest.mark.slow
def test_a_batch_killed_at_random_ends_with_the_right_grades(tmp_path, start):
    spec, source, out = write_spec(tmp_path), tmp_path / "class", tmp_path / "out"
    expected = numbered_class(source, 500)
    chance = random.Random(6)
    for target in sorted(chance.sample(range(1, 400), 4)):
        process = start("grader", "batch", spec, source, "-o", out, "--jobs", 2)
        wait_until(lambda target=target: graded_so_far(out) >= target)
        time.sleep(chance.uniform(0, 0.02))
        assert kill_and_see_the_rest_go(process)
    kept = graded_so_far(out)

    summary = grade_class(spec, source, out, jobs=2)

    assert (summary.reused, summary.graded) == (kept, 500 - kept)
    assert totals(out) == expected
    assert not list(out.rglob("*.partial"))


def test_an_endless_loop_does_not_outlive_a_killed_batch(tmp_path, start):
    spec = write_spec(tmp_path)
    write(spec, spec.read_text() + "timeout: 60\n")
    write(tmp_path / "class/a.py", TIP)
    write(tmp_path / "class/b.py", "def tip(q):\n    while True:\n        pass\n")
    process = start("grader", "batch", spec, tmp_path / "class", "-o", tmp_path / "out", "-j", 1)
    wait_until(lambda: graded_so_far(tmp_path / "out"))
    time.sleep(0.5)
    assert len(kill_and_see_the_rest_go(process)) >= 2


def test_a_killed_worker_costs_nobody_their_grade(tmp_path):
    expected = numbered_class(tmp_path / "class", 12)
    earlier = set(psutil.Process().children())

    def kill_the_worker(done, total):
        if done == 4:
            [worker] = set(psutil.Process().children()) - earlier
            worker.kill()

    out = tmp_path / "out"
    grade_class(write_spec(tmp_path), tmp_path / "class", out, jobs=1, progress=kill_the_worker)
    assert totals(out) == expected


@pytest.mark.slow
def test_dask_with_a_killed_worker_gives_the_local_results(tmp_path, start):
    pytest.importorskip("distributed")
    spec, source = write_spec(tmp_path), tmp_path / "class"
    expected = numbered_class(source, 45)
    contact = tmp_path / "scheduler.json"
    quiet = {"stderr": subprocess.DEVNULL, "cwd": tmp_path}
    loopback = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    start("dask", "scheduler", *loopback, "--port", 0, "--scheduler-file", contact, **quiet)
    wait_until(lambda: contact.exists() and contact.read_text().rstrip().endswith("}"))
    address = json.loads(contact.read_text())["address"]
    options = [*loopback, "--no-nanny", "--nthreads", 1, "--local-directory", tmp_path]
    workers = [start("dask", "worker", address, *options, **quiet) for _ in range(2)]
    local = grade_class(spec, source, tmp_path / "local", seed="same")
    from distributed import Client

    with Client(address, set_as_default=False) as client:
        client.wait_for_workers(2, timeout=60)

    def kill_one(done, total):
        if done == 15:
            assert kill_and_see_the_rest_go(workers[0])  # it was grading

    out = tmp_path / "cluster"
    remote = grade_class(spec, source, out, seed="same", scheduler=address, progress=kill_one)

    assert totals(out) == expected
    assert [row.result_path.read_bytes() for row in remote.rows] == [
        row.result_path.read_bytes() for row in local.rows
    ]
    assert not alive(psutil.Process(workers[1].pid).children())
