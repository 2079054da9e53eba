"""Conditions on the joints, such as `q2 > 0 and sin(q5) < 0`, which name a branch."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Any

import numpy as np

from grader.model.arrays import Array, Flags
from reference.errors import ModelError
from reference.expression import Expression
from reference.transforms import wrap_angle

_COMPARISON = re.compile(r"(<=?|>=?|≤|≥)")


@lru_cache(maxsize=64)
def margins(condition: str) -> tuple[Expression, ...]:
    """Expressions that are all positive where the condition holds.

    >>> [margin.text for margin in margins("0 < q2 < l1 and q3 >= q1")]
    ['q2', 'l1 - q2', 'q3 - q1']
    """
    found = []
    for part in re.split(r"\band\b|,", condition):
        pieces = _COMPARISON.split(part)
        if len(pieces) < 3:
            raise ModelError(f'"{part.strip()}" is no inequality, such as q2 > 0')
        sides = [Expression.parse(side) for side in pieces[::2]]
        for (left, right), sign in zip(pairwise(sides), pieces[1::2], strict=True):
            found.append(left - right if sign[0] in ">≥" else right - left)
    return tuple(found)


def holds(
    condition: str, q: Array, periodic: Flags, names: Sequence[str], params: Mapping[str, Any]
) -> Flags:
    """For each configuration, with its angles in (-π, π]. The joints are also q1, q2, ..."""
    joints = np.moveaxis(np.where(periodic, wrap_angle(np.nan_to_num(q)), np.nan_to_num(q)), -1, 0)
    numbered = {f"q{number}": values for number, values in enumerate(joints, start=1)}
    values = {**numbered, **params, **dict(zip(names, joints, strict=True))}
    met = np.ones(q.shape[:-1], dtype=bool)
    for margin in margins(condition):
        met &= margin.evaluate(values) > 0
    return met
