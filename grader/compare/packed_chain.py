"""A robot as bare numbers, one set for each case, for answers that are judged through FK."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from grader.model.arrays import Array
from reference import Robot
from reference.chain import Step
from reference.expression import Expression
from reference.transforms import twist_exp


def pack(robot: Robot, params: Mapping[str, Array], count: int) -> dict[str, Array]:
    """Each step's unit twist, and its amount as `coupling @ q + offsets`."""
    twists = np.zeros((count, len(robot.steps), 6))
    offsets = np.zeros((count, len(robot.steps)))
    coupling = np.zeros((count, len(robot.steps), robot.dof))
    for index, step in enumerate(robot.steps):
        twists[:, index, slice(3, 6) if step.rotation else slice(3)] = step.axis
        offsets[:, index] = step.offset.evaluate({**robot.params, **params})
        for joint, coefficient in step.joints:
            coupling[:, index, joint] = coefficient
    return {"twists": twists, "offsets": offsets, "coupling": coupling}


def packed_pose(packed: Mapping[str, Any], q: Array) -> Array:
    """Poses (cases, 4, 4). The cases may be different robots, padded with zero steps."""
    amounts = np.einsum("csn,cn->cs", packed["coupling"], q) + packed["offsets"]
    motions = twist_exp(packed["twists"] * amounts[..., None])
    pose = motions[:, 0]
    for index in range(1, motions.shape[1]):
        pose = pose @ motions[:, index]
    return pose


def packed_twists(packed: Mapping[str, Any], q: Array) -> tuple[Array, Array]:
    """Each joint's twist (cases, n, 6) in the base frame, linear first, and the tool point."""
    amounts = np.einsum("csn,cn->cs", packed["coupling"], q) + packed["offsets"]
    motions = twist_exp(packed["twists"] * amounts[..., None])
    pose, twists = np.tile(np.eye(4), (len(q), 1, 1)), np.zeros((*q.shape, 6))
    for index in range(motions.shape[1]):
        own = packed["twists"][:, index].reshape(-1, 2, 3)
        linear, angular = np.einsum("cij,ckj->kci", pose[:, :3, :3], own)
        twist = np.hstack([linear + np.cross(pose[:, :3, 3], angular), angular])
        twists += packed["coupling"][:, index, :, None] * twist[:, None]
        pose = pose @ motions[:, index]
    return twists, pose[:, :3, 3]


def unpack(packed: Mapping[str, Any], case: int) -> Robot:
    twists, offsets, coupling = (packed[name][case] for name in ("twists", "offsets", "coupling"))
    steps = tuple(
        Step(
            rotation=bool(twist[3:].any()),
            axis=tuple((twist[:3] + twist[3:]).tolist()),
            offset=Expression.parse(float(offset)),
            joints=tuple((joint, float(c)) for joint, c in enumerate(row) if c),
        )
        for twist, offset, row in zip(twists, offsets, coupling, strict=True)
    )
    return Robot(steps=steps, joint_names=[f"q{j + 1}" for j in range(coupling.shape[1])])
