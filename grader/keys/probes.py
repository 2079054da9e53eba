"""Builds the Probes: what explains a wrong answer where the tables of mistakes do not."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from grader.compare.comparisons import COMPARISONS
from grader.keys.drawn import DrawnExercise
from grader.keys.task_runner import TaskRunner
from grader.model.key import Probes, Variation
from grader.tasks.arguments import input_parts
from grader.tasks.sampling import with_value

_VARIED_CASES = 4  # in one case alone, an input may happen to have little effect


def _variations(drawn: DrawnExercise, runner: TaskRunner) -> list[Variation]:
    exercise, spec = drawn.exercise, drawn.exercise.setup.robot
    if exercise.task.draw or (spec and spec.random) or drawn.practice <= _VARIED_CASES:
        return []
    batch, variations = drawn.batches[0], []
    cases = batch.take(np.arange(_VARIED_CASES))
    donors = batch.take(np.arange(_VARIED_CASES) + 1)
    parts = input_parts(exercise.task, exercise.setup)  # none of which can vary on its own
    for argument in (name for name in exercise.args if name not in parts):
        for name in cases.robot.joint_names if argument == "q" else [argument]:
            varied = with_value(cases, name, donors)
            inputs, expected = drawn.inputs([varied]), runner.run([varied], 1, ())[0]
            variations += [
                Variation(name, argument, name in cases.params, inputs[case], expected[case], case)
                for case in range(_VARIED_CASES)
            ]
    return variations


def _slopes(runner: TaskRunner) -> dict[str, Any]:
    spec, case = runner.setup.robot, runner.rerun.batches[0]
    slopes = {}
    for name in spec.ranges if spec and not runner.task.draw else ():
        once, twice = (
            runner.run(
                [replace(case, params={**case.params, name: case[name] + step}, memo={})], 1, ()
            )[0]
            - runner.question.cases.expected
            for step in (0.1, 0.2)
        )
        if np.allclose(2 * once, twice, rtol=0, atol=1e-9):
            slopes[name] = [case[name], once / 0.1]
    return slopes


def _providers(drawn: DrawnExercise, all_drawn: Sequence[DrawnExercise]) -> dict[str, str]:
    robot = drawn.exercise.setup.robot
    exercises = [other.exercise for other in all_drawn if other.exercise.setup.robot is robot]
    return {each.name: each.task.provides for each in exercises if each.task.provides}


def _scene(drawn: DrawnExercise) -> dict[str, Any]:
    setup = drawn.exercise.setup
    if setup.robot is None:
        return {}
    scene: dict[str, Any] = {"skeletons": [], "joints": [], "axes": [], "names": []}
    in_tool = setup.jacobian_kind == "body"
    for case in drawn.first(drawn.practice):
        moving = [index for index, step in enumerate(case.robot.steps) if step.joints]
        for frames in case.robot.step_frames(case.q, case.params):
            scene["skeletons"].append(frames[:, :3, 3].round(6))
            scene["joints"].append(frames[moving, :3, 3].round(6))
            scene["axes"].append(frames[-1, :3, :3] if in_tool else np.eye(3))
            scene["names"].append(list(case.robot.joint_names))
    return {**scene, "rows": setup.rows, "planar": setup.planar}


def probes_of(
    drawn: DrawnExercise, runner: TaskRunner, all_drawn: Sequence[DrawnExercise]
) -> Probes:
    meaning = COMPARISONS[runner.question.returns.meaning]
    numeric = meaning.entrywise and not meaning.discrete
    return Probes(
        variations=_variations(drawn, runner) if numeric else [],
        slopes=_slopes(runner) if numeric else {},
        providers=_providers(drawn, all_drawn),
        scene=_scene(drawn),
    )
