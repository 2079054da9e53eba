"""A local check and a grade agree on pass or fail, under 20 seeds.

The grade runs the practice cases too, so one seed shows that it fails what the check fails.
"""

from functools import cache

import numpy as np
import pytest

from grader.diagnosis import strategies
from grader.diagnosis.explanation import Diagnosis
from grader.grading import Grader
from grader.sandbox import Sandbox
from tests.assignments.course import WITH_CODE, key, results, solution
from tests.assignments.usual_mistakes import USUAL
from tests.assignments.wrong_answers import SLIPS
from tests.corpus.examples import ROBOTS, read_examples
from tests.corpus.harness import corpus_key

pytestmark = pytest.mark.slow
SEEDS = [str(seed) for seed in range(20)]


@pytest.fixture(autouse=True)
def no_diagnosis(monkeypatch):
    """The diagnosis and the line search take most of the time, and decide no pass."""
    for name in ("diagnose", "diagnose_failure"):
        monkeypatch.setattr(strategies, name, lambda *asked: Diagnosis())
    monkeypatch.setattr("grader.judge.lines.with_lines", lambda key, results, *rest: results)


def passes(exercises):
    return {e.name: e.status == "passed" for e in exercises if not e.form_only}


def disagreements(graded, only):
    """`graded(seed, names)` gives those exercises' results."""
    checked = passes(graded(None, only))
    names, found = list(checked), []
    for seed in SEEDS:
        if not names:
            break
        grade = passes(graded(seed, names))
        found += [(name, seed) for name in names if grade[name] != checked[name]]
        names = [name for name in names if checked[name]]
    return found


@pytest.mark.parametrize("name", WITH_CODE)
def test_over_the_shipped_course(name):
    slips = SLIPS[name] if name in SLIPS else [each[:3] for each in USUAL[name]]
    for edit in [None, *(slip[:2] for slip in slips)]:
        functions = solution(name, edit)

        def graded(seed, only, functions=functions):
            with np.errstate(all="ignore"):
                return results(name, functions, only, using=key(name, seed)).values()

        spoilt = [names.split() for *slip, names in slips if tuple(slip) == edit]
        assert not disagreements(graded, spoilt[0] if spoilt else ()), edit


@pytest.mark.parametrize("robot", ROBOTS)
def test_over_the_corpus(robot):
    with Sandbox() as sandbox:
        grader_for = cache(lambda seed: Grader(corpus_key(robot, seed), sandbox=sandbox))
        for example in read_examples(robot):

            def graded(seed, only, example=example):
                files = {"solution.py": example.source.encode()}
                return grader_for(seed).grade(files, "example", only).exercises

            assert not disagreements(graded, example.exercises), example.name
