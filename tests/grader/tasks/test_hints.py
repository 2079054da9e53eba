"""A hint fits its task."""

import re

import numpy as np
import pytest
from numpy import cos
from scipy.spatial.transform import Rotation

from grader.diagnosis.feedback import hints_for
from tests import elbow
from tests.assignments.course import key, results
from tests.elbow import judged_one, with_exercises


@pytest.mark.parametrize("name", ["transforms", "exponentials", "mobility"])
def test_a_task_without_a_robot_speaks_of_no_q_or_figure(name):
    for exercise in key(name).exercises:
        ids = {mistake.id for mistake in exercise.details.wrong_answers(1).mistakes}
        for hint in hints_for(exercise.question, *ids):
            assert not re.search(r"\bq\b|figure|handout", str(hint)), exercise.question.name


@pytest.mark.parametrize(
    ("task", "function", "said"),
    [
        (
            "rpy_to_rotation",
            lambda rpy: Rotation.from_euler("xyz", rpy[::-1]).as_matrix(),
            "order of the three angles",
        ),
        ("transform_point", lambda pose, point: pose[:3, :3] @ point, "every part of its input"),
    ],
)
def test_hints_of_transforms(task, function, said):
    spec = f"id: a\nexercises: [{{function: f, task: {task}}}]"
    assert said in judged_one(function, "f", spec).feedback


def values(q, l2, l3):
    return np.linalg.svd(elbow.jacobian(q, l2, l3), compute_uv=False)


def padded_rates(q, velocity, l2, l3):
    return np.linalg.pinv(elbow.jacobian(q, l2, l3))[:, :3] @ velocity


@pytest.mark.parametrize(
    ("task", "function"),
    [
        ("manipulability", lambda *a: values(*a).prod()),
        ("manipulability, measure: mu1", lambda *a: (values(*a)[0] / values(*a)[-1]) ** 2),
        ("condition_number", lambda *a: values(*a)[0] / values(*a)[-1]),
        ("joint_velocities", padded_rates),
    ],
)
def test_all_six_rows_where_three_are_asked(task, function):
    result = judged_one(function, "f", with_exercises(f"function: f, task: {task}"))
    assert result.mistakes == ["wrong-rows"]
    assert "used all six rows of J, not the linear three" in result.feedback


def test_the_linear_rows_where_all_six_are_asked():
    spec = with_exercises("function: f, task: condition_number, space: se3")
    result = judged_one(lambda *a: np.linalg.cond(elbow.jacobian(*a)[:3]), "f", spec)
    assert "used the linear three rows of J, not all six" in result.feedback


def test_a_wide_jacobian_has_no_determinant_to_speak_of():
    def root_twice(*case):
        return np.sqrt(np.linalg.svd(elbow.jacobian(*case)[:2], compute_uv=False).prod())

    spec = with_exercises("function: f, task: manipulability, space: xy")
    result = judged_one(root_twice, "f", spec)
    assert result.mistakes == ["extra-sqrt"]
    assert "det" not in result.feedback


@pytest.mark.parametrize(
    ("g", "along", "mistakes"),
    [
        (9.8, 0.5, []),
        (9.80665, 0.5, []),
        (9.81, 1, ["mass-misplaced"]),
        (9.8, 1, ["mass-misplaced"]),
    ],
)
def test_gravity_with_a_rounder_g_and_masses_at_the_ends(g, along, mistakes):
    def gravity(q, l2, l3):
        upper, fore = l2 * cos(q[1]), l3 * cos(q[1] + q[2])
        return g * np.array(
            [0, 4 * along * upper + 2.5 * (upper + along * fore), 2.5 * along * fore]
        )

    result = results("statics", {"gravity": gravity}, ["gravity"])["gravity"]
    assert (result.status == "passed", result.mistakes) == (not mistakes, mistakes)
