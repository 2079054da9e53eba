"""The files of a model solution, and the proof that they earn full marks."""

from __future__ import annotations

from dataclasses import dataclass, replace

from grader.grading import Grader
from grader.keys.build import build_key
from grader.keys.drawn import draw_exercise
from grader.model.key import Key
from grader.model.symbols import SHEET
from grader.solving.entries import ENTRIES
from grader.solving.page import render_page
from grader.solving.problem import Entry, Problem, Shared
from grader.solving.program import Program
from grader.solving.sheet import sheet_text
from grader.solving.urdf_file import urdf_text
from grader.spec.assignment import Assignment, Exercise
from grader.tasks.builtin.catalogue import TASKS
from grader.wording.messages import message

PAGE = "solutions.html"


@dataclass(frozen=True)
class Solution:
    files: dict[str, bytes]
    shortfalls: list[str]  # for the staff: each exercise in which the files miss full marks


def _entry(exercise: Exercise) -> Entry | None:
    task = exercise.task
    if TASKS.get(task.name) is task:
        return ENTRIES.get(task.name)
    if task.solution:
        return Entry(task.solution, lambda problem: [message("There is no working for this task.")])
    return None


def problems_of(assignment: Assignment, key: Key) -> list[Problem]:
    shared, problems = Shared(), []
    for number, exercise in enumerate(assignment.exercises, start=1):
        cases = draw_exercise(assignment.id, exercise, None).batches[0]
        problems.append(
            Problem(number, exercise, key[exercise.name].question, _entry(exercise), cases, shared)
        )
    return problems


def submission_of(assignment: Assignment, problems: list[Problem]) -> dict[str, bytes]:
    """What a student who is always right would hand in."""
    files, coded, on_paper = {}, [], []
    for problem in problems:
        exercise = problem.exercise
        if exercise.task.by_hand:
            continue
        if exercise.is_answer:
            on_paper.append(problem)
        elif not exercise.task.grades_file:
            coded.append(problem)
        elif problem.entry is not None:
            files[exercise.name] = urdf_text(problem.setup, problem.spec)
    if coded:
        files["solution.py"] = Program(assignment.title, coded).text()
    if on_paper:
        files[SHEET] = sheet_text(assignment.title, on_paper)
    return {name: text.encode() for name, text in files.items()}


def _in_python(assignment: Assignment) -> Assignment:
    """The model solution is Python, even where the students write MATLAB."""
    if "python" in assignment.workspace.code:
        return assignment
    workspace = replace(assignment.workspace, code=("python",), calls={})
    exercises = tuple(replace(exercise, call=None) for exercise in assignment.exercises)
    return replace(assignment, workspace=workspace, exercises=exercises)


def solve(assignment: Assignment, student: str = "") -> Solution:
    assignment = _in_python(assignment)
    key = build_key(assignment, "solve")
    problems = problems_of(assignment, key)
    page = render_page(assignment, problems, key.language, student)
    files = submission_of(assignment, problems)
    if "python" not in key.workspace.code:  # The code is Python, whatever students write in.
        workspace = replace(key.workspace, code=("python",), submission="solution.py")
        key = replace(key, workspace=workspace)
    with Grader(key, language="en") as grader:
        result = grader.grade(files, "")
    shortfalls = [
        _shortfall(problem, outcome.feedback)
        for problem, outcome in zip(problems, result.exercises, strict=True)
        if outcome.status != "passed" and not problem.exercise.task.by_hand
    ]
    return Solution({PAGE: page.encode(), **files}, shortfalls)


def _shortfall(problem: Problem, feedback: str) -> str:
    exercise, why = problem.exercise, " ".join(feedback.split())
    if exercise.is_answer and exercise.args and problem.formula is None:
        why = "No formula is known for it. With `at`, its answer would be numbers."
    elif problem.entry is None:
        why = f"Give the custom task {exercise.task.name} a `solution`."
    return f'{exercise.place}: exercise "{exercise.name}" is not solved. {why}'
