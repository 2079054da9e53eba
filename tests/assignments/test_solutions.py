"""Each shipped solution earns full marks. KINEGRADE_TEST_SEEDS=100 tries 100 seeds on them all."""

import ast
import os
import sys

import pytest

from grader.files.resources import ASSIGNMENTS
from grader.grading import Grader
from grader.keys import drawn as drawing
from grader.keys.build import build_key
from grader.sandbox import Sandbox
from tests.assignments.course import IDS, WITH_CODE, assignment, failures, key, results, solution

CORE = ("mobility", "planar-rr", "trr", "spherical-rrp", "elbow-rrr")
SEEDS = os.environ.get("KINEGRADE_TEST_SEEDS")


@pytest.fixture
def quick_keys(monkeypatch):
    """Skips what no seed changes: drawing the practice cases again, and the slow digest."""
    draw_cases, drawn = drawing.draw_cases, {}

    def remembering(task, setup, dice, count, practice):
        if not practice:
            return draw_cases(task, setup, dice, count, practice)
        if setup not in drawn:
            drawn[setup] = draw_cases(task, setup, dice, count, practice)
        return list(drawn[setup])

    monkeypatch.setattr(drawing, "draw_cases", remembering)
    monkeypatch.setattr(
        "grader.keys.build.seed_digest", lambda assignment, seed: f"digest of {seed}"
    )


@pytest.mark.slow
@pytest.mark.usefixtures("quick_keys")
@pytest.mark.parametrize("name", IDS if SEEDS else CORE)
def test_full_marks_under_many_seeds(name):
    functions = solution(name)
    for seed in range(int(SEEDS or 100)):
        drawn = build_key(assignment(name), str(seed))
        assert not failures(results(name, functions, using=drawn)), f"seed {seed}"


@pytest.fixture(scope="module")
def sandbox():
    with Sandbox() as opened:
        yield opened


@pytest.mark.parametrize("name", IDS)
def test_full_marks_in_the_sandbox(name, sandbox, tmp_path):
    for file, content in assignment(name).solution_files().items():
        (tmp_path / file).write_bytes(content)
    result = Grader(key(name), sandbox=sandbox).grade(tmp_path, "example")
    assert not failures({exercise.name: exercise for exercise in result.exercises})
    assert result.score == sum(e.points for e in assignment(name).exercises if not e.task.by_hand)


@pytest.mark.parametrize("name", WITH_CODE)
def test_a_solution_needs_only_numpy_and_the_standard_library(name):
    nodes = list(ast.walk(ast.parse((ASSIGNMENTS / name / "solution.py").read_bytes())))
    modules = [node.module for node in nodes if isinstance(node, ast.ImportFrom)]
    modules += [a.name for node in nodes if isinstance(node, ast.Import) for a in node.names]
    assert {module.split(".")[0] for module in modules} <= {"numpy", *sys.stdlib_module_names}
