"""The geometry of a wrong answer, for the report to draw."""

from __future__ import annotations

from typing import Any

import numpy as np

from grader.formatting import unpadded
from grader.judge.attempt import Attempt
from grader.key import Numbers
from grader.result import Picture


def _in_space(points: Numbers) -> Numbers:
    points = np.atleast_2d(points)
    return np.pad(points, ((0, 0), (0, 3 - points.shape[1])))


def _frame(answer: Numbers) -> Numbers:
    if answer.ndim == 1:
        x, y, angle = answer
        cos, sin = np.cos(angle), np.sin(angle)
        answer = np.array([[cos, -sin, x], [sin, cos, y], [0, 0, 1]])
    origin, *axes = _in_space(np.roll(answer[:-1].T, 1, axis=0))
    return np.array([origin, *axes, (0, 0, 1)][:4])


def _geometry(kind: str, answer: Numbers, scene: dict[str, Any], case: int) -> Numbers:
    if kind == "tip":
        return _in_space(answer)
    if kind == "frame":
        return _frame(answer)
    if kind == "arrows":
        linear = [index for index, row in enumerate(scene["rows"]) if row < 3]
        answer = answer[linear]
    vectors = answer if kind == "polygons" else answer.T
    if kind == "polygons":
        vectors = vectors[np.argsort(np.arctan2(vectors[:, 1], vectors[:, 0]))]
    return _in_space(vectors) @ scene["axes"][case].T


def _arm_at(attempt: Attempt, case: int) -> Numbers:
    from grader.packed_chain import unpack

    return unpack(attempt.facts.cases.data, case).step_frames(attempt.raw[case])[:, :3, 3]


def picture_of(attempt: Attempt, case: int) -> Picture | None:
    facts = attempt.facts
    kind: Any = facts.returns.picture
    scene = attempt.key.oracle.clues().scene if kind else {}
    yours = attempt.answer(case)
    if not scene or not yours.size:
        return None
    skeleton = scene["skeletons"][case]
    if kind == "arm":
        shapes = [_arm_at(attempt, case), skeleton]
    else:
        expected = unpadded(facts.cases.raw[case], facts.cases.shapes[case])
        shapes = [_geometry(kind, answer, scene, case) for answer in (yours, expected)]
        if shapes[0].shape == shapes[1].shape and np.abs(shapes[0] - shapes[1]).max() < 1e-6:
            return None  # the error is in what this picture does not show
    labels = (scene["names"][case] if yours.ndim == 2 else ["v"]) if kind == "arrows" else []
    return Picture(
        kind=kind,
        planar=scene["planar"],
        skeleton=skeleton.tolist(),
        joints=scene["joints"][case].tolist(),
        yours=shapes[0].round(6).tolist(),
        expected=shapes[1].round(6).tolist(),
        labels=labels,
    )
