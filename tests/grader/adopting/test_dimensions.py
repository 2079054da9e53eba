"""Every built-in task says what is a length or an angle, and says it truly."""

import re
from dataclasses import replace

import numpy as np
import pytest

from grader.compare.comparisons import canonical
from grader.keys.drawn import draw_exercise
from grader.keys.question import question_of
from grader.keys.rerun import TaskRerun
from grader.model.scaled_robot import scaled_robot
from grader.model.units import Units
from grader.spec import load_assignment, shipped_ids
from grader.tasks.api import Unsuitable
from grader.tasks.arguments import possible_arguments, powers_of_arguments
from grader.tasks.builtin.catalogue import TASKS
from grader.tasks.conventions import fitted_units, returns_in_units
from grader.tasks.dimensions import ANSWER, OTHERS, declared


@pytest.fixture(scope="module")
def exercises():
    every = [exercise for name in shipped_ids() for exercise in load_assignment(name).exercises]
    return [e for e in every if TASKS.get(e.task.name) is e.task and not e.task.by_hand]


def in_units(exercises, units):
    for exercise in exercises:
        try:
            fitted = fitted_units(exercise.task, replace(exercise.setup, units=units))
        except Unsuitable:
            continue
        if not exercise.task.grades_file:
            yield exercise, replace(exercise.setup, units=fitted)


def test_every_input_and_answer_has_a_dimension(exercises):
    assert [name for name, task in TASKS.items() if not (task.dimensions or task.by_hand)] == []
    for exercise in exercises:
        task = exercise.task
        names = {ANSWER, *(item.name for item in task.inputs_for(exercise.setup))}
        assert OTHERS in task.dimensions or names <= task.dimensions.keys(), task.name


def test_no_text_speaks_of_the_units_that_were_replaced(exercises):
    for exercise, setup in in_units(exercises, Units("mm", "deg")):
        returns = returns_in_units(exercise.task, setup)
        arguments = possible_arguments(exercise.task, setup).values()
        texts = [returns.text, *returns.conventions, *(each.text for each in arguments)]
        said = " ".join(map(str, texts)).replace("m/s² in the base frame", "")
        assert not re.search(r"\bmetres|\bm/s|N·m\b", said), said
        assert setup.units.angle == "rad" or not re.search("radians|rad/s", said), said


@pytest.mark.slow
def test_a_robot_of_twice_the_size_gives_the_answer_that_the_dimensions_predict(exercises):
    checked = set()
    for exercise, setup in in_units(exercises, Units("cm")):
        task, spec = exercise.task, exercise.setup.robot
        if (spec and spec.random) or (task.name, setup.space) in checked:
            continue
        if setup.options.get("det_below"):
            continue  # a threshold does not grow with the robot
        drawn = draw_exercise("dimensions", exercise, None)
        question, case = question_of(drawn, for_students=False), drawn.batches[0]
        if not question.cases.raw.any():
            continue  # the Key hides this answer
        powers = powers_of_arguments(task, setup)
        doubled = {name: 2.0 ** np.array(each.length) for name, each in powers.items()}
        robot = spec and scaled_robot(spec, 2)
        larger = replace(
            case,
            setup=replace(exercise.setup, robot=robot),
            model=robot and robot.model,
            q=case.q * (np.where(case.robot.revolute, 1, 2) if spec else 1),
            params={name: value * doubled[name] for name, value in case.params.items()},
            inputs={
                name: value * doubled[name] if np.any(doubled.get(name, 1) != 1) else value
                for name, value in case.inputs.items()
            },
            memo={},
        )
        raw = TaskRerun(task, question, [larger]).answers(larger)
        raw = raw / 2.0 ** np.array(declared(task, ANSWER, setup).length)
        cases = question.cases
        errors = canonical(raw, cases.raw, cases.data, question.returns) - cases.expected
        assert (np.abs(errors) <= cases.tolerance).all(), exercise.place
        checked.add((task.name, setup.space))
    assert len(checked) > 50
