"""A small assignment, example submissions to it, and ways to build a class."""

import csv
import io
import re
import zipfile
from types import SimpleNamespace

from grader.course.ledger import Ledger, book_to_fill
from grader.course.preparation import prepare_class
from grader.course.source import open_source
from grader.model.answers import Workspace
from grader.model.result import ExerciseResult, Result
from grader.wording.language import ENGLISH

SPEC = """\
format: 1
id: two-links
title: Two links
robots:
  arm:
    chain: Rz(q1) Tx(0.5) Rz(q2) Tx(0.3)
    joints: {q1: [-pi, pi], q2: [-pi, pi]}
    space: xy
exercises:
  - {function: tip, task: position, points: 4, cases: 10}
  - {function: jacobian, task: jacobian, points: 6, cases: 10}
"""
TIP = """\
from math import cos, sin, radians

def tip(q):
    a, b = q[0], q[0] + q[1]
    return [0.5 * cos(a) + 0.3 * cos(b), 0.5 * sin(a) + 0.3 * sin(b)]
"""
JACOBIAN = """
def jacobian(q):
    s1, s12, c1, c12 = sin(q[0]), sin(q[0] + q[1]), cos(q[0]), cos(q[0] + q[1])
    return [[-0.5 * s1 - 0.3 * s12, -0.3 * s12], [0.5 * c1 + 0.3 * c12, 0.3 * c12]]
"""
RIGHT = TIP + JACOBIAN  # 10 points; TIP alone earns 4
DEGREES = RIGHT.replace("q[0], q[0] + q[1]\n", "radians(q[0]), radians(q[0] + q[1])\n")  # 6
BROKEN_NOTEBOOK = '{"cells": [{"cell_type": "code", "sour'

_TASK = SimpleNamespace(mistakes={"own-slip": "A custom hint."})
# What the parts that do no grading read of an Assignment.
OUTLINE = SimpleNamespace(
    id="two-links",
    title="Two links",
    max_score=10.0,
    workspace=Workspace(functions=("tip", "jacobian")),
    exercises=[
        SimpleNamespace(name="tip", points=4.0, task=_TASK),
        SimpleNamespace(name="jacobian", points=6.0, task=_TASK),
    ],
)


def write(path, content):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def write_folder(folder, files):
    for name, content in files.items():
        write(folder / name, content)
    return folder


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def write_spec(tmp_path):
    return write(tmp_path / "spec" / "assignment.yaml", SPEC)


def numbered_class(folder, size):
    """Distinct files that earn 10, 6 and 4 points in turn. Returns the right total for each."""
    kinds = [(RIGHT, "10"), (DEGREES, "6"), (TIP, "4")]
    for number in range(size):
        write(folder / f"s{number}.py", f"{kinds[number % 3][0]}# {number}\n")
    return {f"s{number}": kinds[number % 3][1] for number in range(size)}


def read_csv(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def totals(out):
    return {row["student"]: row["total"] for row in read_csv(out / "grades.csv")}


def worth(points):
    """A solution to which `settle` gives these points."""
    return f"def tip(q): ...\ndef jacobian(q): ...\n# worth {points}\n"


def settle(folder, download, *, column="", written=None, replace_grades=False, **texts):
    """All of a run but the grading. `download` has each file's content, or is a list of paths."""
    if not isinstance(download, dict):
        download = dict.fromkeys(download, worth(8))
    files = {role: write(folder / role, text) for role, text in texts.items()}
    with open_source(write(folder / "class.zip", zipped(download))) as source:
        prepared = prepare_class(OUTLINE, source, files, column)
        book = book_to_fill(prepared.marking, prepared.students)
        written = {} if written is None else written
        ledger = book and Ledger(book, prepared.marking, ENGLISH, written, replace_grades)
        rows = {}
        for student in prepared.students:
            result = student.hand_in and _result(
                source.read(student.hand_in.files, OUTLINE.workspace)
            )
            row = prepared.marking.mark(student, result)[0]
            rows[student.id] = ledger.enter(student, row) if ledger else row
    return SimpleNamespace(
        rows=rows,
        scores={student: row.score for student, row in rows.items()},
        states={student: row.state for student, row in rows.items()},
        filled=ledger.filled() if ledger else "",
        layout=prepared.layout,
        reading=prepared.reading,
        notices=prepared.notices,
    )


def _result(files):
    stated = set(re.findall(rb"# worth (\S+)", b"\n".join(files.values())))
    score = float(stated.pop()) if len(stated) == 1 else 0.0  # several solutions are ambiguous
    jacobian = min(score, 6.0)
    exercises = [
        ExerciseResult(name="tip", status="wrong", score=score - jacobian, max_score=4.0),
        ExerciseResult(name="jacobian", status="passed", score=jacobian, max_score=6.0),
    ]
    return Result(
        assignment="two-links", student="", score=score, max_score=10.0, exercises=exercises
    )
