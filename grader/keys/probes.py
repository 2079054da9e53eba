"""Builds the Probes: what explains a wrong answer where the tables of mistakes do not."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from grader.compare.comparisons import COMPARISONS
from grader.keys.drawn import DrawnExercise, stacked
from grader.keys.task_runner import TaskRunner
from grader.model.key import Derivation, Probes, Variation
from grader.model.setup import Setup
from grader.tasks.case import Case
from grader.tasks.sampling import with_value
from reference.arrays import Array
from reference.jacobian_forms import form_matrix

# Small enough for the default tolerance, and large enough for a function in float32.
_STEP = 4e-3


def _variations(runner: TaskRunner) -> list[Variation]:
    drawn = runner.drawn
    exercise, spec = drawn.exercise, drawn.exercise.setup.robot
    if exercise.task.draw or (spec and spec.random) or drawn.practice < 2:
        return []
    first, donor = (drawn.batches[0].take([index]) for index in (0, 1))
    variations = []
    for argument in exercise.args:
        for name in first.robot.joint_names if argument == "q" else [argument]:
            varied = with_value(first, name, donor)
            expected = runner.run([varied], 1, ())[0, 0]
            is_param = name in first.params
            variations.append(
                Variation(name, argument, is_param, drawn.inputs([varied])[0], expected)
            )
    return variations


def _slopes(runner: TaskRunner) -> dict[str, Any]:
    spec, case = runner.drawn.exercise.setup.robot, runner.drawn.batches[0]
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


def _form(setup: Setup, poses: Array) -> Array:
    """The map (cases, m, 6) from the geometric Jacobian in base axes to the exercise's."""
    return form_matrix(poses, setup.jacobian_kind)[:, setup.rows]


def _nudged(case: Case, most_joints: int) -> Case:
    """For each case and joint, q a step ahead and a step behind."""
    dof = case.robot.dof
    steps = np.kron(np.eye(most_joints, dof), [[_STEP], [-_STEP]])
    steps = np.vstack([np.zeros(dof), steps])
    repeated = case.take(np.repeat(np.arange(len(case)), len(steps)))
    return repeated.at(repeated.q + np.tile(steps, (len(case), 1)))


def _derivations(drawn: DrawnExercise, all_drawn: Sequence[DrawnExercise]) -> list[Derivation]:
    exercise, setup = drawn.exercise, drawn.exercise.setup
    sources = [
        other
        for other in all_drawn
        if other is not drawn
        and other.exercise.setup.robot is setup.robot
        and other.exercise.task.provides
    ]
    if exercise.task.provides:  # one Jacobian follows from an earlier one, not from a later
        later = all_drawn[all_drawn.index(drawn) :]
        sources = [s for s in sources if s not in later or s.exercise.task.provides != "jacobian"]
    if not exercise.task.from_jacobian or not sources or setup.options.get("method") == "damped":
        return []
    true = [case.robot.pose_and_jacobian(case.q, case.params) for case in drawn.batches]
    poses = np.concatenate([pose for pose, _ in true])
    jacobians = stacked([matrix for _, matrices in true for matrix in matrices])
    given = [item.name for item in exercise.task.inputs_for(setup)][:1]
    shared = {
        "rule": exercise.task.from_jacobian,
        "poses": poses,
        "jacobians": jacobians,
        "form": _form(setup, poses),
        "kind": setup.jacobian_kind,
        "rows": setup.rows,
        "vectors": stacked([v for case in drawn.batches for v in case[given[0]]])
        if given
        else None,
        "step": _STEP,
    }
    derivations = []
    for source in sorted(sources, key=lambda s: s.exercise.task.provides != "jacobian"):
        provides, cases = source.exercise.task.provides, drawn.batches
        if provides != "jacobian":
            cases = [_nudged(case, jacobians.shape[-1]) for case in cases]
        source_form = _form(source.exercise.setup, poses) if provides == "jacobian" else None
        derivations.append(
            Derivation(
                source=source.exercise.name,
                source_form=provides,
                inputs=source.inputs(cases),
                data={**shared, "source_form": source_form},
            )
        )
    return derivations


def _scene(runner: TaskRunner) -> dict[str, Any]:
    drawn, setup = runner.drawn, runner.drawn.exercise.setup
    if not runner.question.returns.picture:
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


def probes_of(runner: TaskRunner, all_drawn: Sequence[DrawnExercise]) -> Probes:
    meaning = COMPARISONS[runner.question.returns.meaning]
    numeric = meaning.entrywise and not meaning.discrete
    return Probes(
        variations=_variations(runner) if numeric else [],
        slopes=_slopes(runner) if numeric else {},
        derivations=_derivations(runner.drawn, all_drawn),
        scene=_scene(runner),
    )
