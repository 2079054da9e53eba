"""`follows-from` for a practice Key of format 1, which holds true Jacobians and can run no task."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np
from msgspec.structs import replace

from grader.compare.attempt import Attempt, Lookup
from grader.compare.layout import pad
from grader.model.answers import Call
from grader.model.arrays import Array
from grader.model.key import Derivation

_TRIAL_CASES = 3
# How an answer follows from a Jacobian (cases, m, n) and the case's vector.
RULES: dict[str, Callable[[Array, Array], Array]] = {
    "same": lambda matrix, _: matrix,
    "times": lambda matrix, vector: np.einsum("cmn,cn->cm", matrix, vector),
    "transpose-times": lambda matrix, vector: np.einsum("cmn,cm->cn", matrix, vector),
    "opposed": lambda matrix, vector: -np.einsum("cmn,cm->cn", matrix, vector),
    "solve": lambda matrix, vector: np.einsum("cnm,cm->cn", np.linalg.pinv(matrix), vector),
    "determinant": lambda matrix, _: np.linalg.det(matrix),
}


def _from_jacobian(own: Array, data: Mapping[str, Any]) -> Iterator[Array]:
    source, true = data["source_form"], data["jacobians"]
    own = own.reshape(len(true), source.shape[1], -1)
    # Rows that the student's Jacobian does not have are taken to be right.
    yield data["form"] @ (true + np.linalg.pinv(source) @ (own - source @ true))


def _as_pose(matrices: Array) -> Array:
    if matrices.shape[-1] == 4:
        return matrices
    poses = np.tile(np.eye(4), (*matrices.shape[:-2], 1, 1))
    poses[..., :2, :2], poses[..., :2, 3] = matrices[..., :2, :2], matrices[..., :2, 2]
    return poses


def _from_kinematics(own: Array, form: str, data: Mapping[str, Any]) -> Iterator[Array]:
    """Differentiates the student's own function: each case is q, then q ± a step for each joint."""
    matrix = data["jacobians"].copy()
    own = own.reshape(len(matrix), 2 * matrix.shape[-1] + 1, *own.shape[1:])
    if form == "pose":
        own = _as_pose(own)
    change = own[:, 1::2] - own[:, 2::2]
    if form == "planar":
        change[..., 2] = (change[..., 2] + np.pi) % (2 * np.pi) - np.pi
    rate = change / (2 * data["step"])
    if form == "pose":
        spin = rate[..., :3, :3] @ own[:, :1, :3, :3].swapaxes(-1, -2)
        rate = np.concatenate([rate[..., :3, 3], spin[..., [2, 0, 1], [1, 2, 0]]], axis=-1)
    matrix[:, [0, 1, 5] if form == "planar" else range(rate.shape[-1])] = rate.swapaxes(1, 2)
    yield data["form"] @ matrix
    if form == "pose" and data["kind"] not in (None, "geometric"):
        from reference.jacobian_forms import form_matrix  # `reference` is slow to import

        yield form_matrix(own[:, 0], data["kind"])[:, data["rows"]] @ matrix


def _own_values(derivation: Derivation, source: Attempt) -> Array:
    call = Call(derivation.source, [tuple(inputs) for inputs in derivation.inputs], "probe")
    answers = source.source.run(call)
    if answers.failure:
        raise ValueError(answers.failure.kind)
    shape = source.raw.shape[1:]
    if isinstance(answers.values, np.ndarray) and answers.values[0].size == np.prod(shape):
        return answers.values.reshape(-1, *shape)
    arrays = [np.asarray(value, dtype=float) for value in answers.values]
    return pad(
        [a.reshape(shape[0], -1) if len(shape) > 1 else a.ravel() for a in arrays], shape, 0.0
    )


def _follows(attempt: Attempt, derivation: Derivation, own: Array) -> bool:
    data = derivation.data
    matrices = (
        _from_jacobian(own, data)
        if derivation.source_form == "jacobian"
        else _from_kinematics(own, derivation.source_form, data)
    )
    count = len(data["poses"])
    yours, expected = attempt.yours[:count], attempt.expected[:count]
    slack = 3 * attempt.slack(attempt.yours)[:count]  # the differences above have their own error
    for matrix in matrices:
        derived = attempt.canonical(RULES[data["rule"]](matrix, data["vectors"]))
        explains_the_error = count == _TRIAL_CASES or not attempt.agrees(expected, derived, slack)
        if explains_the_error and attempt.agrees(yours, derived, slack):
            return True
    return False


def _first(derivation: Derivation, count: int) -> Derivation:
    """The same derivation on the first cases only."""
    each = len(derivation.inputs) // len(derivation.data["poses"])
    data = {k: v[:count] if isinstance(v, np.ndarray) else v for k, v in derivation.data.items()}
    return replace(derivation, inputs=derivation.inputs[: count * each], data=data)


def followed_function(attempt: Attempt, other: Lookup) -> str | None:
    """The student's wrong function for which this answer is right."""
    if attempt.transposed:
        return None
    for derivation in attempt.key.details.probes().derivations:
        source = other(derivation.source)
        if source is None or source.right or source.constant or source.transposed:
            continue
        # Most answers do not follow, and a few cases show that.
        stages = (_first(derivation, count) for count in (_TRIAL_CASES, len(attempt.raw)))
        try:
            with np.errstate(all="ignore"):
                if all(_follows(attempt, s, _own_values(s, source)) for s in stages):
                    return derivation.source
        except (ValueError, TypeError):
            continue  # that function fails on these inputs, so nothing follows from it
    return None
