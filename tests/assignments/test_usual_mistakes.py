"""A usual mistake gets its name, in a grade and in a check that reads its Key from a file."""

from functools import cache

import numpy as np
import pytest

from grader.keys.file import key_to_bytes, read_key
from tests.assignments.course import key, results, solution
from tests.assignments.usual_mistakes import USUAL


@pytest.fixture(scope="module")
def stored_practice_key(tmp_path_factory):
    @cache
    def stored(name):
        path = tmp_path_factory.mktemp(name) / "practice.key"
        path.write_bytes(key_to_bytes(key(name, None)))
        return read_key(path)

    return stored


def each_mistake():
    """Those on a robot take longer to diagnose."""
    for name, mistakes in USUAL.items():
        for where in ("grade", "check"):
            quick = where == "grade" and name in ("rotations", "trajectories")
            for each in mistakes:
                yield pytest.param(name, *each, where, marks=() if quick else pytest.mark.slow)


@pytest.mark.parametrize(("name", "old", "new", "spoilt", "named", "where"), list(each_mistake()))
def test_it_is_named(name, old, new, spoilt, named, where, stored_practice_key):
    using = key(name) if where == "grade" else stored_practice_key(name)
    with np.errstate(all="ignore"):
        graded = results(name, solution(name, (old, new)), spoilt.split(), using=using)
    for exercise in graded.values():
        assert exercise.score < exercise.max_score
        assert exercise.mistakes == named.split(), (exercise.name, exercise.feedback)
