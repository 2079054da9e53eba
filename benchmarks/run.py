"""Measures kinegrade beside nbgrader, otter-grader, pytest and Pinocchio, in one run.

Run: make benchmark (Linux, about ten minutes). Exits with 1 where a target is missed.
"""

from __future__ import annotations

import argparse
import csv
import os
import platform
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import psutil
import reference_speed
import workload
from peers import Peers

ROOT = Path(__file__).resolve().parent.parent
KINEGRADE = shutil.which("kinegrade", path=Path(sys.executable).parent) or "kinegrade"
ROUNDS = 15
misses = []


def report(what: str, value: float, unit: str, least: float = 0, most: float = 0) -> None:
    target = f"at least {least:g}" if least else f"at most {most:g}" if most else ""
    missed = value < least or 0 < most < value
    misses.extend([what] * missed)
    value = round(value, 2 if value < 10 else 1)
    print(f"{what:<62}{value:9g} {unit:<3} {target}{'  MISSED' * missed}", flush=True)


def kinegrade(*arguments: object, cwd: Path) -> None:
    done = subprocess.run(
        [KINEGRADE, *map(str, arguments)], cwd=cwd, capture_output=True, text=True
    )
    if done.returncode > 1:
        raise RuntimeError(done.stderr)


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


def medians(*runs: Callable[[], object]) -> list[float]:
    """The runs take turns, so that a busy moment falls on all of them. The first round warms up."""
    times: list[list[float]] = [[] for _ in runs]
    for _ in range(ROUNDS + 1):
        for run, seconds in zip(runs, times, strict=True):
            start = time.perf_counter()
            run()
            seconds.append(time.perf_counter() - start)
    return [statistics.median(seconds[1:]) for seconds in times]


def batch(work: Path, count: int, *options: object) -> tuple[float, float]:
    submissions, out = work / f"class-{count}", Path(tempfile.mkdtemp(dir=work))
    if not submissions.exists():
        workload.write_class(submissions, count)
    arguments = ("batch", "assignment.yaml", submissions, "-o", out, "--require-isolation")
    seconds, megabytes = watched(*arguments, *options, cwd=work, every=0.25)
    with (out / "grades.csv").open(encoding="utf-8-sig") as file:
        full = sum(float(row["total"]) == 4 for row in csv.DictReader(file))
    if full != count - count // 3:
        raise RuntimeError(f"{full} of {count} submissions got full marks")
    return seconds / count, megabytes


def measure_batch(work: Path, peers: Peers) -> None:
    peers.prepare_otter(work / "otter")
    theirs = {
        "nbgrader autograde": peers.nbgrader(work / "nbgrader"),
        "otter's API": peers.otter(work / "otter"),
        "a pytest process each": peers.pytest_each(work / "pytest-each"),
    }
    ours, _ = batch(work, 1000)
    for name, seconds in theirs.items():
        report(f"{name}, a submission", 1000 * seconds, "ms")
    report("kinegrade batch, 1,000 submissions, a submission", 1000 * ours, "ms")
    report("  with --jobs 1", 1000 * batch(work, 1000, "--jobs", 1)[0], "ms")
    for (name, seconds), least in zip(theirs.items(), (50, 0, 12), strict=True):
        report(f"  times faster than {name}", seconds / ours, "x", least=least)
    # A run of 1,000 on either side, so that a machine that slows down does not look like growth.
    before, (large, megabytes), after = batch(work, 1000), batch(work, 10_000), batch(work, 1000)
    report("10,000 submissions against 1,000", 20 * large / (before[0] + after[0]), "x", most=11)
    report("  peak memory of all processes", megabytes, "MB", most=500)


def measure_check(work: Path, peers: Peers) -> None:
    kinegrade("publish", "assignment.yaml", "-o", "bundle", cwd=work)
    for name, source in (("right", workload.RIGHT), ("wrong", workload.WRONG)):
        (work / "bundle" / "solution.py").write_text(source)
        plain = peers.prepare_pytest(work / f"check-{name}", source)
        ours, theirs = medians(
            lambda: kinegrade("check", cwd=work / "bundle"),
            lambda plain=plain: peers.run("pytest", "-q", cwd=plain, check=False),
        )
        report(f"kinegrade check, {name} answers", ours, "s")
        report("  against plain pytest", ours / theirs, "x", most=1)
    if (work / "otter").exists():
        start = time.perf_counter()
        peers.run("otter", "check", "s0.ipynb", cwd=work / "otter")
        report("otter check", time.perf_counter() - start, "s")


def measure_grade(work: Path, peers: Peers) -> None:
    plain = peers.prepare_pytest(work / "bare", workload.RIGHT)
    solution = (ROOT / "assignments" / "six-axis" / "solution.py").read_text("utf-8")
    for name, source in workload.wrong_six_axis(solution).items():
        (work / "six.py").write_text(source, "utf-8")
        arguments = ("grade", "six-axis", "six.py", "-o", "six")
        ours, theirs = medians(
            lambda arguments=arguments: kinegrade(*arguments, cwd=work),
            lambda: peers.run("pytest", "-q", cwd=plain),
        )
        report(f"kinegrade grade, six-axis, {name}", ours, "s")
        report("  against a bare pytest run", ours / theirs, "x", most=3)
        megabytes = watched(*arguments, cwd=work, every=0.005)[1]
        report("  peak memory of all processes", megabytes, "MB", most=300)


def measure_reference(work: Path, peers: Peers) -> None:
    for count, ratio in reference_speed.measure().items():
        what = f"reference, {count:,} configurations, times faster than Pinocchio"
        report(what, ratio, "x", least=reference_speed.TARGETS[count])


PARTS = {
    "batch": measure_batch,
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
