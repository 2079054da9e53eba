"""Comparison by meaning: each function maps all equivalent answers to one canonical vector.

They take `values` (cases, ...), one right answer `right` for each case, and the task's `data`.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from grader.compare.dh_tables import carried
from grader.compare.layout import angular_mask
from grader.model.arrays import Array, Flags
from grader.model.key import Returns
from grader.wording.messages import Message, counted, message

Data = Mapping[str, Any]
Canonical = Callable[[Array, Array, Data, Returns], Array]

_FAR = 10.0  # the distance to the nearest member of an empty set


@dataclass(frozen=True)
class Comparison:
    canonical: Canonical
    entrywise: bool = False  # canonical entries are the raw ones, so they can be marked
    discrete: bool = False
    linear: bool = False  # scaling the answer scales its canonical form
    collection: bool = False  # any number of rows, padded with NaN
    normalised: bool = False  # the canonical form has size 1 whatever the robot's
    hides_answer: bool = False  # one example would solve every case
    shows_cases: bool = True  # or else even a case's inputs, or a marked entry, would give it away
    # Says what is wrong with one case, from its canonical values and the expected ones.
    explain: Callable[[Array, Array], list[Message]] | None = None
    # What the canonical entries were divided by, from the right answers and the data.
    divisors: Callable[[Array, Data], Array | float] = lambda right, data: 1.0


def canonical(values: Array, right: Array, data: Data, returns: Returns) -> Array:
    """The canonical form (cases, entries) of raw answers."""
    with np.errstate(all="ignore"):
        form = COMPARISONS[returns.meaning].canonical(values, right, data, returns)
    return form.reshape(len(values), -1)


def _same(values: Array, right: Array, data: Data, returns: Returns) -> Array:
    return values


def _nearest_turn(values: Array, right: Array, data: Data, returns: Returns) -> Array:
    turns = np.round((values - right) / (2 * np.pi))
    return values - 2 * np.pi * turns * angular_mask(returns, values.shape[1:])


def nearer_sign(values: Array, other: Array) -> Array:
    """Each vector or its negative. Roots make many entries that agree outweigh one that is off."""
    same, opposite = (np.sqrt(np.abs(values - sign * other)).sum(axis=-1) for sign in (1, -1))
    return np.where((opposite < same)[..., None], -values, values)


def _either_sign(values: Array, right: Array, data: Data, returns: Returns) -> Array:
    return nearer_sign(values, right)


def _euler(sequence: str, axes: str) -> Canonical:
    def convert(values: Array, right: Array, data: Data, returns: Returns) -> Array:
        from reference.euler import euler_to_rotation

        return euler_to_rotation(values, sequence, axes)

    return convert


def _through(function: str, **keywords: str) -> Canonical:
    def convert(values: Array, right: Array, data: Data, returns: Returns) -> Array:
        from reference import transforms

        return np.asarray(getattr(transforms, function)(values, **keywords))

    return convert


def _members(rows: Array) -> Flags:
    return ~np.isnan(rows[..., 0])


def _subspace(values: Array, right: Array, data: Data, returns: Returns) -> Array:
    vectors = np.nan_to_num(values)
    vectors = vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-300)
    _, sizes, directions = np.linalg.svd(vectors, full_matrices=False)
    basis = directions * (sizes > 1e-6)[..., None]
    projector = basis.swapaxes(-1, -2) @ basis
    return np.column_stack([_members(values).sum(axis=1), projector.reshape(len(values), -1)])


def _explain_subspace(yours: Array, expected: Array) -> list[Message]:
    if yours[0] == expected[0]:
        return [message("The number of vectors is right, but they span another subspace.")]
    said = counted(
        "A basis has {count} vector in this case; you gave {given}.",
        "A basis has {count} vectors in this case; you gave {given}.",
        int(expected[0]),
        given=int(yours[0]),
    )
    return [said]


def _set_distances(gaps: Array, values: Array, right: Array) -> Array:
    """How far the worst of the student's members is from any right one, then the reverse."""
    gaps = np.nan_to_num(gaps, nan=_FAR)
    stray = (gaps.min(axis=2) * _members(values)).max(axis=1)
    return np.column_stack([stray, gaps.min(axis=1) * _members(right)])


def _angle_set(values: Array, right: Array, data: Data, returns: Returns) -> Array:
    difference = _nearest_turn(values[:, :, None], right[:, None], data, returns) - right[:, None]
    return _set_distances(np.linalg.norm(difference, axis=-1), values, right)


def _extent(right: Array, data: Data) -> Array:
    return np.asarray(np.nanmax(np.abs(right), axis=(1, 2)))[:, None]


def _point_set(values: Array, right: Array, data: Data, returns: Returns) -> Array:
    size = _extent(right, data)[..., None]
    gaps = np.linalg.norm(values[:, :, None] - right[:, None], axis=-1) / size
    return _set_distances(gaps, values, right)


def _explain_set(yours: Array, expected: Array) -> list[Message]:
    missing, stray = int((yours[1:] > 1e-3).sum()), yours[0] > 1e-3
    if missing and not stray:
        return [
            message(
                "In this case your answer lacks {missing} of the expected rows.", missing=missing
            )
        ]
    if stray and not missing:
        return [message("In this case your answer has a row that does not belong.")]
    return []


def _summary(values: Array, right: Array, data: Data, returns: Returns) -> Array:
    """The task's `accepts` judges such answers. This only tells one from another."""
    weights = np.cos(np.arange(values.shape[1]))
    mix = np.einsum("crw,r->cw", np.nan_to_num(values), weights)
    return np.column_stack([_members(values).sum(axis=1), mix])


def _semi_axes(values: Array, right: Array, data: Data, returns: Returns) -> Array:
    # Σ a aᵀ / |a| ignores order and sign; the second term shows columns that are not perpendicular.
    lengths = np.maximum(np.linalg.norm(values, axis=-2, keepdims=True), 1e-300)
    scaled = values / np.sqrt(lengths)
    overlap = np.abs(np.triu(scaled.swapaxes(-1, -2) @ scaled, 1)).sum(axis=(1, 2))
    return np.column_stack([overlap, (scaled @ scaled.swapaxes(-1, -2)).reshape(len(values), -1)])


def _explain_axes(yours: Array, expected: Array) -> list[Message]:
    skewed = yours[0] > 1e-3 * np.abs(yours).max()
    return [message("Your columns are not perpendicular, as principal axes are.")] if skewed else []


def _reaches(values: Array, right: Array, data: Data, returns: Returns) -> Array:
    from grader.compare.packed_chain import packed_pose

    pose = packed_pose(data, values)[:, :3]
    pose[..., 3] /= data["size"][:, None]
    low, high = data["limits"][..., 0], data["limits"][..., 1]
    turned = low - 1e-6 + (values - low + 1e-6) % (2 * np.pi)
    joints = np.where(data["periodic"] & np.isfinite(low), turned, values)
    beyond = np.maximum(np.maximum(low - joints, joints - high), 0).max(axis=1)
    if "branch" in data:
        beyond = np.where(_on_branch(values, data), beyond, -_FAR)
    return np.column_stack([beyond, (pose * data["watched"]).reshape(len(values), -1)])


def _on_branch(values: Array, data: Data) -> Flags:
    from grader.compare.conditions import holds

    condition, names, first = data["branch"][0]
    params = {name: [each[name] for *_, each in data["branch"]] for name in first}
    return holds(condition, values, data["periodic"], names, params)


def _reach_divisors(right: Array, data: Data) -> Array:
    return np.where(np.isin(np.arange(13), (4, 8, 12)), data["size"][:, None], 1.0)


def _explain_reach(yours: Array, expected: Array) -> list[Message]:
    error, said = np.abs(yours - expected)[1:].reshape(3, 4), []
    if error[:, 3].max() > 1e-3:
        said.append(message("With your joint values, the tip is not at the target position."))
    if error[:, :3].max() > 1e-3:
        said.append(
            message("With your joint values, the tool does not have the target orientation.")
        )
    if yours[0] > 1e-3:
        said.append(message("With your joint values, a joint is beyond its limit."))
    if yours[0] < 0:
        said.append(message("Your joint values are not on the branch that the exercise states."))
    return said


def _singular_families(values: Array, right: Array, data: Data, returns: Returns) -> Array:
    from grader.compare.packed_chain import unpack
    from reference.families import Family, families_at
    from reference.joint_space import JointSpace
    from reference.singular_set import SingularSet

    counts = []
    for case, rows in enumerate(values):
        families = [Family.from_data(family) for family in data["families"][case]]
        robot = unpack(data, case)
        rows_of_j, given = data["rows"][case], rows[_members(rows)]
        lies_on = [families_at(robot, rows_of_j, q, families) for q in given]
        # A family beyond the joint limits is not asked for, but it is singular all the same.
        others = given[[not any(on) for on in lies_on]]
        singular = SingularSet(robot, rows_of_j, JointSpace(robot, None, {}, families[0].length))
        counts.append([_covered(lies_on), (singular.values(others, {})[:, -1] > 3e-5).sum()])
    return np.array(counts, dtype=float)


def _covered(lies_on: list[list[bool]]) -> int:
    """How many families can each have a configuration of their own.

    A crossing serves only one, and so does a second configuration on the same crossing.
    """
    ways = list(dict.fromkeys(map(tuple, lies_on)))
    owners: dict[int, int] = {}

    def assign(row: int, tried: set[int]) -> bool:
        for family, on in enumerate(ways[row]):
            if on and family not in tried:
                tried.add(family)
                if family not in owners or assign(owners[family], tried):
                    owners[family] = row
                    return True
        return False

    return sum(assign(row, set()) for row in range(len(ways)))


def _explain_families(yours: Array, expected: Array) -> list[Message]:
    covered, regular = int(yours[0]), int(yours[1])
    if regular:
        said = counted(
            "{count} of your configurations is not singular.",
            "{count} of your configurations are not singular.",
            regular,
        )
    else:
        said = message(
            "Your configurations are singular, but cover only {covered} of the families.",
            covered=covered,
        )
    return [said]


OF_ANY_LENGTH = ("any-rows", "any-entries")


def _result_or_working(values: Array, right: Array, data: Data, returns: Returns) -> Array:
    """The working counts only where the result, which comes last, is wrong."""
    return np.where(np.abs(values - right)[:, -1:] < 1e-6, right, values)


def _explain_conditions(yours: Array, expected: Array) -> list[Message]:
    if yours[0]:
        return [message("Your conditions take in too much.")]
    return [message("The arm has singular configurations in which none of your conditions holds.")]


def _tool_point(modified: bool) -> Comparison:
    return Comparison(
        lambda values, *_: carried(values, modified), collection=True, hides_answer=True
    )


COMPARISONS: dict[str, Comparison] = {
    **dict.fromkeys(OF_ANY_LENGTH, Comparison(_summary, collection=True)),
    "numbers": Comparison(_same, entrywise=True, linear=True),
    "angles": Comparison(_nearest_turn, entrywise=True),
    "integers": Comparison(_same, entrywise=True, discrete=True),
    "flag": Comparison(_same, entrywise=True, discrete=True),
    "working": Comparison(_result_or_working, entrywise=True, discrete=True),
    "choice": Comparison(
        _same,
        discrete=True,
        shows_cases=False,
        explain=lambda yours, expected: [message("That is not the right selection.")],
    ),
    "conditions": Comparison(
        _same,
        entrywise=True,
        discrete=True,
        hides_answer=True,
        shows_cases=False,
        explain=_explain_conditions,
    ),
    "standard-dh": _tool_point(modified=False),
    "modified-dh": _tool_point(modified=True),
    "roll-pitch-yaw": Comparison(_through("rpy_to_rotation")),
    "either-sign": Comparison(_either_sign, entrywise=True),
    **{
        f"euler-{a}{b}{c}-{axes}": Comparison(_euler(a + b + c, axes))
        for a, b, c, axes in product("xyz", "xyz", "xyz", ("moving", "fixed"))
        if a != b != c
    },
    "rotation-vector": Comparison(_through("rotation_exp")),
    "twist-linear-first": Comparison(_through("twist_exp", order="linear-first")),
    "twist-angular-first": Comparison(_through("twist_exp", order="angular-first")),
    "subspace": Comparison(_subspace, collection=True, normalised=True, explain=_explain_subspace),
    "angle-set": Comparison(_angle_set, collection=True, normalised=True, explain=_explain_set),
    "point-set": Comparison(
        _point_set, collection=True, normalised=True, explain=_explain_set, divisors=_extent
    ),
    "semi-axes": Comparison(_semi_axes, linear=True, explain=_explain_axes),
    "reaches": Comparison(
        _reaches, normalised=True, explain=_explain_reach, divisors=_reach_divisors
    ),
    "singular-families": Comparison(
        _singular_families,
        collection=True,
        discrete=True,
        hides_answer=True,
        explain=_explain_families,
    ),
}
