"""Publishes and grades a class of 300 with 30 variants, and the same class without variants.

Run: python benchmarks/variants.py (Linux, a few minutes). Exits with 1 where a target is missed.
"""

from __future__ import annotations

import csv
import subprocess
import sys
import tempfile
from pathlib import Path

import workload

STUDENTS = [f"s{index:03}" for index in range(300)]
COPIER = STUDENTS[0]
MOST_RATIO = 3
RANGES = "{l1: [0.5, 1.0], l2: [0.2, 0.45]}"
PLAIN = workload.SPEC.replace(RANGES, "{l1: 0.7, l2: 0.3}")
VARIED = "variants: 30\n" + workload.SPEC.replace(
    RANGES, "{l1: {each: [0.5, 0.95], step: 0.05}, l2: {each: [0.2, 0.45], step: 0.05}}"
)


def cpu_seconds(*arguments: str, cwd: Path) -> float:
    """Of the command and every process that it waited for."""
    import resource

    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    command = [sys.executable, "-m", "grader", *arguments]
    subprocess.run(command, cwd=cwd, check=True, stdout=subprocess.DEVNULL)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def read_rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def write_class(folder: Path, lengths: dict[str, tuple[str, str]], with_mistakes: bool) -> None:
    folder.mkdir()
    for index, student in enumerate(STUDENTS):
        source = workload.submission(index if with_mistakes else 3 * index)
        l1, l2 = lengths[student]
        source = source.replace(", l1, l2)", ")") + f"l1, l2 = {l1}, {l2}\n"
        (folder / f"{student}.py").write_text(source)


def run(home: Path, spec: str) -> tuple[float, dict[bool, float]]:
    """The seconds to publish, and to grade a class without and with mistakes."""
    home.mkdir()
    (home / "spec.yaml").write_text(spec)
    (home / "roster.csv").write_text("\n".join(["id", *STUDENTS]))
    roster = ["--roster", "roster.csv"]
    varies = spec == VARIED
    publishing = cpu_seconds(
        "publish", "spec.yaml", "-o", "bundles", *(roster if varies else []), cwd=home
    )
    lengths = dict.fromkeys(STUDENTS, ("0.7", "0.3"))
    if varies:
        lengths = {
            r["student"]: (r["l1"], r["l2"]) for r in read_rows(home / "bundles/variants.csv")
        }
    source = next((s for s in STUDENTS if lengths[s] != lengths[COPIER]), COPIER)
    lengths[COPIER] = lengths[source]
    grading = {}
    for with_mistakes in (False, True):
        name = "mixed" if with_mistakes else "right"
        write_class(home / name, lengths, with_mistakes)
        command = ["batch", "spec.yaml", name, "-o", f"{name}-graded", "--jobs", "2", *roster]
        grading[with_mistakes] = cpu_seconds(*command, cwd=home)

    lost = [r["student"] for r in read_rows(home / "right-graded/grades.csv") if r["total"] != "4"]
    pairs = {(r["student"], r["other"]) for r in read_rows(home / "right-graded/similar.csv")}
    if varies and (lost != [COPIER] or (COPIER, source) not in pairs):
        sys.exit(f"Only {COPIER} should lose points, and be paired with {source}: {lost}, {pairs}")
    return publishing, grading


def main(scratch: Path) -> int:
    plain, varied = run(scratch / "plain", PLAIN), run(scratch / "varied", VARIED)
    print(f"CPU seconds to publish: {plain[0]:.1f} without variants, {varied[0]:.1f} with")
    ratios = []
    for with_mistakes, what in ((False, "all right"), (True, "a third wrong")):
        before, after = plain[1][with_mistakes], varied[1][with_mistakes]
        ratios.append((varied[0] + after) / (plain[0] + before))
        print(f"To grade, {what}: {before:.1f} and {after:.1f}. In all {ratios[-1]:.2f} times")
    return int(max(ratios) > MOST_RATIO)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        sys.exit(main(Path(folder)))
