"""The geometry of a wrong answer, for the report to draw."""

from __future__ import annotations

from itertools import groupby
from typing import Any

import numpy as np

from grader.compare.attempt import Attempt
from grader.compare.display import unpadded
from grader.diagnosis.explanation import Diagnosis
from grader.model.arrays import Array
from grader.model.result import Picture


def _in_space(points: Array) -> Array:
    points = np.atleast_2d(points)
    return np.pad(points, ((0, 0), (0, 3 - points.shape[1])))


def _frame(answer: Array) -> Array:
    if answer.ndim == 1:
        x, y, angle = answer
        cos, sin = np.cos(angle), np.sin(angle)
        answer = np.array([[cos, -sin, x], [sin, cos, y], [0, 0, 1]])
    origin, *axes = _in_space(np.roll(answer[:-1].T, 1, axis=0))
    return np.array([origin, *axes, (0, 0, 1)][:4])


def _geometry(kind: str, answer: Array, scene: dict[str, Any], case: int) -> Array:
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
    return np.asarray(_in_space(vectors) @ scene["axes"][case].T)


def _arm_at(attempt: Attempt, case: int) -> Array:
    from grader.compare.packed_chain import unpack

    return unpack(attempt.question.cases.data, case).step_frames(attempt.raw[case])[:, :3, 3]


def _your_robot(diagnosis: Diagnosis, case: int) -> list[list[float]]:
    if diagnosis.your_robot is None:
        return []
    points: list[list[float]] = diagnosis.your_robot(case).round(6).tolist()
    return [point for point, _ in groupby(points)]


def _robots_alone(attempt: Attempt, case: int, diagnosis: Diagnosis) -> Picture | None:
    """For an answer, such as torques, that has no picture of its own."""
    scene = attempt.key.details.probes().scene if diagnosis.your_robot else {}
    if not scene:
        return None
    return Picture(
        kind="arm",
        planar=scene["planar"],
        skeleton=scene["skeletons"][case].tolist(),
        joints=scene["joints"][case].tolist(),
        yours=[],
        expected=[],
        your_robot=_your_robot(diagnosis, case),
    )


def picture_of(attempt: Attempt, case: int, diagnosis: Diagnosis) -> Picture | None:
    question = attempt.question
    kind: Any = question.returns.picture
    if not kind:
        return _robots_alone(attempt, case, diagnosis)
    scene = attempt.key.details.probes().scene
    yours = attempt.answer(case)
    if not scene or not yours.size:
        return None
    skeleton = scene["skeletons"][case]
    if kind == "arm":
        shapes = [_arm_at(attempt, case), skeleton]
    else:
        expected = unpadded(question.cases.raw[case], question.cases.shapes[case])
        shapes = [_geometry(kind, answer, scene, case) for answer in (yours, expected)]
        alike = shapes[0].shape == shapes[1].shape and np.abs(shapes[0] - shapes[1]).max() < 1e-6
        if alike and diagnosis.your_robot is None:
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
        your_robot=_your_robot(diagnosis, case),
    )
