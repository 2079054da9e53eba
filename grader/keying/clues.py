"""Builds the Clues: what explains a wrong answer where the tables of mistakes do not."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from grader.key import Clues, Derivation, Variation
from grader.keying.sheet import Sheet, stacked
from grader.keying.slipping import Slipper
from grader.meanings import MEANINGS
from grader.tasks.api import Setup
from grader.tasks.case import Case
from grader.tasks.sampling import with_value
from reference.arrays import Array
from reference.jacobian_forms import form_matrix

# Small enough for the default tolerance, and large enough for a function in float32.
_STEP = 4e-3


def _variations(slipper: Slipper) -> list[Variation]:
    sheet = slipper.sheet
    exercise, spec = sheet.exercise, sheet.exercise.setup.robot
    if exercise.task.draw or (spec and spec.random) or sheet.practice < 2:
        return []
    first, donor = (sheet.batches[0].take([index]) for index in (0, 1))
    variations = []
    for argument in exercise.args:
        for name in first.robot.joint_names if argument == "q" else [argument]:
            varied = with_value(first, name, donor)
            expected = slipper.run([varied], 1, ())[0, 0]
            is_param = name in first.params
            variations.append(
                Variation(name, argument, is_param, sheet.inputs([varied])[0], expected)
            )
    return variations


def _slopes(slipper: Slipper) -> dict[str, Any]:
    spec, case = slipper.sheet.exercise.setup.robot, slipper.sheet.batches[0]
    slopes = {}
    for name in spec.ranges if spec and not slipper.task.draw else ():
        once, twice = (
            slipper.run(
                [replace(case, params={**case.params, name: case[name] + step}, memo={})], 1, ()
            )[0]
            - slipper.facts.cases.expected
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


def _derivations(sheet: Sheet, sheets: Sequence[Sheet]) -> list[Derivation]:
    exercise, setup = sheet.exercise, sheet.exercise.setup
    sources = [
        other
        for other in sheets
        if other is not sheet
        and other.exercise.setup.robot is setup.robot
        and other.exercise.task.provides
    ]
    if exercise.task.provides:  # one Jacobian follows from an earlier one, not from a later
        later = sheets[sheets.index(sheet) :]
        sources = [s for s in sources if s not in later or s.exercise.task.provides != "jacobian"]
    if not exercise.task.from_jacobian or not sources or setup.options.get("method") == "damped":
        return []
    true = [case.robot.pose_and_jacobian(case.q, case.params) for case in sheet.batches]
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
        "vectors": stacked([v for case in sheet.batches for v in case[given[0]]])
        if given
        else None,
        "step": _STEP,
    }
    derivations = []
    for source in sorted(sources, key=lambda s: s.exercise.task.provides != "jacobian"):
        provides, cases = source.exercise.task.provides, sheet.batches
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


def _scene(slipper: Slipper) -> dict[str, Any]:
    sheet, setup = slipper.sheet, slipper.sheet.exercise.setup
    if not slipper.facts.returns.picture:
        return {}
    scene: dict[str, Any] = {"skeletons": [], "joints": [], "axes": [], "names": []}
    in_tool = setup.jacobian_kind == "body"
    for case in sheet.first(sheet.practice):
        moving = [index for index, step in enumerate(case.robot.steps) if step.joints]
        for frames in case.robot.step_frames(case.q, case.params):
            scene["skeletons"].append(frames[:, :3, 3].round(6))
            scene["joints"].append(frames[moving, :3, 3].round(6))
            scene["axes"].append(frames[-1, :3, :3] if in_tool else np.eye(3))
            scene["names"].append(list(case.robot.joint_names))
    return {**scene, "rows": setup.rows, "planar": setup.planar}


def clues_of(slipper: Slipper, sheets: Sequence[Sheet]) -> Clues:
    meaning = MEANINGS[slipper.facts.returns.meaning]
    numeric = meaning.entrywise and not meaning.discrete
    return Clues(
        variations=_variations(slipper) if numeric else [],
        slopes=_slopes(slipper) if numeric else {},
        derivations=_derivations(slipper.sheet, sheets),
        scene=_scene(slipper),
    )
