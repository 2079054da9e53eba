"""Measures kinegrade beside nbgrader, otter-grader, pytest and Pinocchio, in one run.

Run: make benchmark (Linux, under five minutes). Exits with 1 where a target is missed.
"""

from __future__ import annotations

import argparse
import os
import platform
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

import psutil
import reference_speed
import workload
from peers import Peers

from grader import Result, read_result

ROOT = Path(__file__).resolve().parent.parent
KINEGRADE = shutil.which("kinegrade", path=Path(sys.executable).parent) or "kinegrade"
misses = []


def report(what: str, value: float, unit: str, least: float = 0, most: float = 0) -> None:
    target = f"at least {least:g}" if least else f"at most {most:g}" if most else ""
    missed = value < least or 0 < most < value
    if missed:
        misses.append(what)
        target += "  MISSED"
    value = round(value, 2 if value < 10 else 1)
    print(f"{what:<62}{value:9g} {unit:<3} {target}", flush=True)


def kinegrade(*arguments: object, cwd: Path) -> str:
    done = subprocess.run(
        [KINEGRADE, *map(str, arguments)], cwd=cwd, capture_output=True, text=True
    )
    if done.returncode > 1:
        raise RuntimeError(done.stderr)
    return done.stdout


def watched(*arguments: object, cwd: Path, every: float) -> tuple[float, float]:
    """Wall seconds, and the peak megabytes resident in the command and all its children."""
    start, peak = time.perf_counter(), 0
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process = psutil.Popen([KINEGRADE, *map(str, arguments)], cwd=cwd, **quiet)
    while True:
        try:
            family = [process, *process.children(recursive=True)]
            peak = max(peak, sum(member.memory_info().rss for member in family))
        except psutil.Error:
            pass  # a student's process ended meanwhile
        try:
            if process.wait(every):
                raise RuntimeError(f"kinegrade {arguments[0]} failed")
            return time.perf_counter() - start, peak / 2**20
        except psutil.TimeoutExpired:
            continue


def medians(*runs: Callable[[], object], rounds: int) -> list[float]:
    """The runs take turns, so that a busy moment falls on all of them. The first round warms up."""
    times: list[list[float]] = [[] for _ in runs]
    for _ in range(rounds + 1):
        for run, seconds in zip(runs, times, strict=True):
            start = time.perf_counter()
            run()
            seconds.append(time.perf_counter() - start)
    return [statistics.median(seconds[1:]) for seconds in times]


class Graded(NamedTuple):
    seconds: float  # for each submission
    megabytes: float
    wrong: list[Result]


def batch(work: Path, spec: str, source_of: Callable[[int], str], count: int, wrong: int) -> Graded:
    folder = Path(tempfile.mkdtemp(dir=work))
    submissions, out = workload.write_class(folder / "class", count, source_of), folder / "out"
    arguments = ("batch", spec, submissions, "-o", out, "--require-isolation")
    seconds, megabytes = watched(*arguments, cwd=work, every=0.25)
    results = [read_result(path) for path in out.rglob("result.json")]
    failed = [result for result in results if result.score < result.max_score]
    if (len(results), len(failed)) != (count, wrong):
        raise RuntimeError(f"{len(failed)} of {len(results)} results are wrong, not {wrong}")
    return Graded(seconds / count, megabytes, failed)


def require_explained(result: Result) -> None:
    """A diagnosis that gave up would look fast."""
    fk = result.exercises[0]
    if not fk.mistakes or not fk.suspect_lines:
        raise RuntimeError(f"the wrong constant of {result.student!r} got no name or no line")


def measure_batch(work: Path, peers: Peers) -> None:
    peers.prepare_otter(work / "otter")
    theirs = {
        "nbgrader autograde": peers.nbgrader(work / "nbgrader"),
        "otter's API": peers.otter(work / "otter"),
        "a pytest process each": peers.pytest_each(work / "pytest-each"),
    }
    for name, seconds in theirs.items():
        report(f"{name}, a submission", 1000 * seconds, "ms")
    ours = batch(work, "assignment.yaml", workload.submission, 1000, wrong=333)
    report("kinegrade batch, 1,000 with a third wrong, a submission", 1000 * ours.seconds, "ms")
    for (name, seconds), least in zip(theirs.items(), (200, 0, 12), strict=True):
        report(f"  times faster than {name}", seconds / ours.seconds, "x", least=least)
    report("  peak memory of all processes", ours.megabytes, "MB", most=500)
    # A small class on either side, so that a machine that slows down does not look like growth.
    before, large, after = (
        batch(work, "assignment.yaml", workload.right_submission, count, wrong=0)
        for count in (300, 3000, 300)
    )
    report("kinegrade batch, 3,000 all right, a submission", 1000 * large.seconds, "ms")
    nbgrader = theirs["nbgrader autograde"]
    report("  times faster than nbgrader autograde", nbgrader / large.seconds, "x")
    growth = 20 * large.seconds / (before.seconds + after.seconds)
    report("  against a class of 300", growth, "x", most=11)


def measure_recovery(work: Path, peers: Peers) -> None:
    """A class in which every wrong answer needs its own robot recovered and its own line found."""
    ours = batch(work, "six-axis", workload.six_axis_submission, 90, wrong=30)
    for result in ours.wrong:
        require_explained(result)
    report("kinegrade batch, six-axis, 30 robots in 90, a submission", 1000 * ours.seconds, "ms")
    report("  peak memory of all processes", ours.megabytes, "MB", most=500)


def measure_check(work: Path, peers: Peers) -> None:
    kinegrade("publish", "assignment.yaml", "-o", "rr", cwd=work)
    kinegrade("publish", "six-axis", "-o", "six-bundle", cwd=work)
    constant = workload.six_axis(workload.WRONG_CONSTANT)
    # Each with its bundle, its solution, the solution that pytest tests, and the target.
    checks = {
        "right answers": ("rr", workload.RIGHT, workload.RIGHT, 0.5),
        "wrong answers": ("rr", workload.WRONG, workload.WRONG, 1),
        "one wrong constant on a six-axis arm": ("six-bundle", constant, workload.RIGHT, 1),
    }
    for name, (bundle, source, tested, most) in checks.items():
        (work / bundle / "solution.py").write_text(source, "utf-8")
        plain = peers.prepare_pytest(work / name, tested)
        ours, theirs = medians(
            partial(kinegrade, "check", cwd=work / bundle),
            partial(peers.run, "pytest", "-q", cwd=plain, check=False),
            rounds=7,
        )
        report(f"kinegrade check, {name}", ours, "s")
        report("  against plain pytest", ours / theirs, "x", most=most)
    (work / "checked.json").write_text(kinegrade("check", "--json", cwd=work / "six-bundle"))
    require_explained(read_result(work / "checked.json"))
    if (work / "otter").exists():
        start = time.perf_counter()
        peers.run("otter", "check", "s0.ipynb", cwd=work / "otter")
        report("otter check", time.perf_counter() - start, "s")


def measure_grade(work: Path, peers: Peers) -> None:
    plain = peers.prepare_pytest(work / "bare", workload.RIGHT)
    arguments = ("grade", "six-axis", "six.py", "-o", "six", "--seed", "benchmark")
    for name, edits, most in (
        ("a named mistake", [workload.WRONG_TWIST], 3),
        ("every exercise wrong with no name", workload.NAMELESS, 4),
    ):
        (work / "six.py").write_text(workload.six_axis(*edits), "utf-8")
        ours, theirs = medians(
            partial(kinegrade, *arguments, cwd=work),
            partial(peers.run, "pytest", "-q", cwd=plain),
            rounds=3,
        )
        report(f"kinegrade grade, six-axis, {name}", ours, "s")
        report("  against a bare pytest run", ours / theirs, "x", most=most)
        megabytes = watched(*arguments, cwd=work, every=0.02)[1]
        report("  peak memory of all processes", megabytes, "MB", most=300)
    for exercise in read_result(work / "six" / "result.json").exercises:
        if exercise.status != "wrong" or exercise.mistakes:
            raise RuntimeError(f"{exercise.name} is not wrong without a name")


def measure_reference(work: Path, peers: Peers) -> None:
    for count, ratio in reference_speed.measure().items():
        what = f"reference, {count:,} configurations, times faster than Pinocchio"
        report(what, ratio, "x", least=reference_speed.TARGETS[count])


PARTS = {
    "batch": measure_batch,
    "recovery": measure_recovery,
    "check": measure_check,
    "grade": measure_grade,
    "reference": measure_reference,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"of {', '.join(PARTS)}; by default all")
    parser.add_argument("--peers", type=Path, default=ROOT / ".venv-peers", help="their virtualenv")
    options = parser.parse_args()
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # every tool runs from bytecode, as installed
    peers = Peers(options.peers)
    print(f"{os.cpu_count()} cores, Python {platform.python_version()}, {peers.versions()}")
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "assignment.yaml").write_text(workload.SPEC)
        for name in options.parts or PARTS:
            PARTS[name](Path(folder), peers)
    sys.exit(bool(misses))


if __name__ == "__main__":
    main()
