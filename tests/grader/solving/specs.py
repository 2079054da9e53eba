"""Assignments for these tests, and their solutions."""

import html
import re

import yaml

from grader.solving.solution import solve
from grader.spec import load_assignment


def assignment(folder, exercises, robot=None, **keys):
    spec = {"id": "test", "title": "Test", **keys, "exercises": exercises}
    if robot:
        spec["robots"] = {"arm": robot}
    (folder / "assignment.yaml").write_text(yaml.safe_dump(spec, sort_keys=False))
    return load_assignment(folder)


def functions(*tasks, **keys):
    return [{"function": f"my_{task}", "task": task, "cases": 6, **keys} for task in tasks]


def solved(folder, exercises, robot=None, **keys):
    """The files as text, which must have earned full marks."""
    solution = solve(assignment(folder, exercises, robot, **keys))
    assert solution.shortfalls == [], solution.shortfalls
    files = {name: content.decode() for name, content in solution.files.items()}
    assert 'class="bad-maths"' not in files["solutions.html"]
    return files


def flat(page):
    """The page's text without spaces, so that l₂ s₃ reads l2s3."""
    text = re.sub(r"<(style|svg)\b.*?</\1>|<[^<>]+>", "", page, flags=re.DOTALL)
    return re.sub(r"\s", "", html.unescape(text)).replace("−", "-")
