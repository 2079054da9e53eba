"""A plausible wrong answer to each exercise loses points."""

import numpy as np
import pytest

from tests.assignments.course import WITH_CODE, assignment, edited, key, results, solution
from tests.assignments.usual_mistakes import USUAL
from tests.assignments.wrong_answers import CRANE_SLIPS, SLIPS


@pytest.mark.parametrize("name", WITH_CODE)
def test_every_function_has_a_slip(name):
    slips = SLIPS[name] if name in SLIPS else USUAL[name]
    spoilt = {exercise for _, _, exercises, *_ in slips for exercise in exercises.split()}
    assert spoilt == set(assignment(name).workspace.functions)


@pytest.mark.parametrize(
    ("name", "old", "new", "spoilt"), [(name, *slip) for name in SLIPS for slip in SLIPS[name]]
)
def test_a_slip_loses_points(name, old, new, spoilt):
    with np.errstate(all="ignore"):
        graded = results(name, solution(name, (old, new)), spoilt.split())
    for exercise in graded.values():
        assert exercise.status == "wrong", exercise.name
        assert exercise.score < exercise.max_score


@pytest.mark.parametrize("edit", CRANE_SLIPS)
def test_a_slip_in_the_urdf_loses_points(edit):
    text = assignment("urdf").solution_files()["crane.urdf"].decode()
    files = {"crane.urdf": edited(text, edit).encode()}
    crane = results("urdf", {}, ["crane.urdf"], files=files)["crane.urdf"]
    assert crane.status == "wrong"
    assert crane.score < crane.max_score


@pytest.mark.parametrize("threshold", [1e-3, 1e-6])
@pytest.mark.parametrize("seed", [None, "0", "1"])
def test_the_elbow_alone_is_not_every_singularity(seed, threshold):
    functions = {"is_singular": lambda q, l2, l3: abs(np.sin(q[2])) < threshold}
    by_name = results("elbow-rrr", functions, ["is_singular"], using=key("elbow-rrr", seed))
    graded = by_name["is_singular"]
    assert graded.score == 0
    assert "family-missed" in graded.mistakes
