"""Measures a MATLAB class beside starting Octave once for each student and making the same calls.

Run: python benchmarks/matlab.py [STUDENTS] (Linux, with Octave; about three minutes for 200).
Exits with 1 where the target is missed.
"""

from __future__ import annotations

import csv
import os
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from grader.files.resources import ASSIGNMENTS
from grader.keys.build import build_key
from grader.sandbox.linux.kernel import prctl
from grader.sandbox.octave.literals import literal
from grader.spec import load_assignment

TARGET = 2.0
SEED = "benchmark"
KINEGRADE = shutil.which("kinegrade", path=Path(sys.executable).parent) or "kinegrade"
OCTAVE = ["octave-cli", "--norc", "--quiet", "--no-history"]
# Every third student makes one of these.
MISTAKES = [
    ("+ l2 * cos(q(1) + q(2));", "+ l2 * cos(q(2));"),
    (", -l2 *", ", -l1 *"),
    ("' *", " *"),
]
_PR_SET_CHILD_SUBREAPER = 36


def write_class(folder: Path, students: int) -> None:
    """A folder for each, with a function in each file. No two are the same."""
    for student in range(students):
        script = (ASSIGNMENTS / "planar-rr" / "solution.m").read_text("utf-8")
        if student % 3 == 2:
            script = script.replace(*MISTAKES[student // 3 % len(MISTAKES)])
        own = folder / f"student-{student}"
        own.mkdir(parents=True)
        for function in script.split("\nfunction ")[1:]:
            name = function.partition("(")[0].split()[-1]
            (own / f"{name}.m").write_text(f"function {function}% {own.name}\n", "utf-8")


def write_calls(spec: Path, path: Path) -> int:
    """The practice and hidden calls as one script. The diagnosis's further calls are not in it."""
    lines, count = [], 0
    for exercise in build_key(load_assignment(spec), SEED).exercises:
        cases = [f"{{{', '.join(map(literal, each))}}}" for each in exercise.question.cases.inputs]
        lines.append(f"for c = {{{', '.join(cases)}}}, {exercise.question.name}(c{{1}}{{:}}); end")
        count += len(cases)
    path.write_text("\n".join(lines), "utf-8")
    return count


def timed(run: Callable[[], object]) -> tuple[float, float]:
    """Wall seconds, and CPU seconds of every process that it started."""

    def cpu() -> float:
        used = resource.getrusage(resource.RUSAGE_CHILDREN)
        return used.ru_utime + used.ru_stime

    began, before = time.perf_counter(), cpu()
    run()
    wall = time.perf_counter() - began
    try:
        while True:
            os.wait()  # for orphans, whose time would go uncounted
    except ChildProcessError:
        return wall, cpu() - before


def main(students: int) -> int:
    prctl(_PR_SET_CHILD_SUBREAPER, 1)
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    with tempfile.TemporaryDirectory() as temporary:
        root = Path(temporary)
        spec, calls, out = root / "assignment.yaml", root / "calls.m", root / "out"
        shipped = (ASSIGNMENTS / "planar-rr" / spec.name).read_text("utf-8")
        spec.write_text(f"code: matlab\n{shipped}", "utf-8")
        write_class(root / "class", students)
        count, folders = write_calls(spec, calls), sorted((root / "class").iterdir())

        def plain(some: list[Path]) -> None:
            for folder in some:
                subprocess.run([*OCTAVE, calls], cwd=folder, capture_output=True, check=True)

        batch = [KINEGRADE, "batch", spec, root / "class", "-o", out, "--seed", SEED, "--jobs", "1"]
        # Half before and half after, so that a busy spell falls on both.
        first = timed(lambda: plain(folders[::2]))
        ours = timed(lambda: subprocess.run(batch, stdout=subprocess.DEVNULL, check=True))
        second = timed(lambda: plain(folders[1::2]))
        with open(out / "grades.csv", encoding="utf-8-sig") as table:
            rows = list(csv.DictReader(table))
    full = sum(row["total"] == row["out_of"] for row in rows)
    assert (len(rows), full) == (students, students - students // 3), "not graded as expected"
    print(f"{students} students, {count} calls each, a third of them wrong")
    ratios = []
    for index, clock in enumerate(("wall", "CPU")):
        bare = first[index] + second[index]
        ratios.append(ours[index] / bare)
        print(f"{clock}: batch {ours[index]:.1f} s, Octave alone {bare:.1f} s, {ratios[-1]:.2f}×")
    print(f"target: at most {TARGET:g}×")
    return int(max(ratios) > TARGET)


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]) if len(sys.argv) > 1 else 200))
