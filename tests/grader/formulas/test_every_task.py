"""Each task of the shipped course can be set at a point, and answered by rounded numbers."""

import numpy as np
import pytest
import yaml

from grader.compare.display import unpadded
from grader.keys.build import build_key
from grader.spec.loader import assignment_from_files
from grader.tasks.builtin.catalogue import TASKS
from tests.assignments.course import WITH_CODE, assignment, key, results

pytestmark = pytest.mark.slow

DIGITS = 4


def first_uses():
    """Of each task, on a fixed robot or none."""
    uses = {}
    for name in WITH_CODE:
        for index, exercise in enumerate(assignment(name).exercises):
            robot, task = exercise.setup.robot, exercise.task
            if exercise.name in assignment(name).workspace.functions and not (
                robot and robot.random
            ):
                uses.setdefault(task.name, (name, index))
    lists = ("grubler", "topology")  # `at` cannot give a list of joints
    hidden = ("singular_configurations",)  # its Key holds no answer to copy
    return {task: use for task, use in uses.items() if task in TASKS and task not in lists + hidden}


def typed(answer):
    return str(
        np.round(
            answer.reshape(-1, answer.shape[-1]) if answer.ndim > 2 else answer, DIGITS
        ).tolist()
    )


@pytest.mark.parametrize("task", first_uses())
def test_at_the_point_of_a_practice_case(task):
    name, index = first_uses()[task]
    shipped, question = assignment(name), key(name).exercises[index].question
    spec, cases = yaml.safe_load(shipped.files[shipped.spec_name]), question.cases
    case = next(
        k for k in range(cases.practice) if k not in question.edge_cases and all(cases.shapes[k])
    )
    pairs = zip(question.arguments, cases.inputs[case], strict=True)
    point = {argument.name: np.asarray(value).tolist() for argument, value in pairs}
    kept = {
        k: v
        for k, v in spec["exercises"][index].items()
        if k not in ("function", "args", "tolerance")
    }
    spec["exercises"] = [{**kept, "answer": "X", "at": point, "digits": DIGITS}]
    files = {**shipped.files, shipped.spec_name: yaml.safe_dump(spec, sort_keys=False).encode()}
    using = build_key(assignment_from_files(files, shipped.spec_name), "1")
    right = np.asarray(unpadded(cases.raw[case], cases.shapes[case]))
    for answer, status in (
        (right, "passed"),
        (1 - right if right.ndim == 0 else right + 0.37, "wrong"),
    ):
        sheet = {"answers.txt": f"X = {typed(answer)}".encode()}
        result = results(name, {}, using=using, files=sheet)["X"]
        assert result.status == status, result.feedback
        assert (result.score == result.max_score) == (status == "passed")
