"""Cases on, near and clear of a robot's singularities, with every family covered."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

import numpy as np

from grader.model.case import joined
from grader.model.robots import RobotSpec, Space
from grader.model.setup import Setup
from grader.tasks.api import Unsuitable
from grader.tasks.case import Case, interleaved
from grader.tasks.draw import Dice, Draw
from grader.tasks.guards import model_of, spec_of
from reference.arrays import Array
from reference.errors import ModelError
from reference.families import Family, find_families, sample_family
from reference.manipulability import volume_measure
from reference.singularities import singular_values
from reference.spaces import ROWS

REGULAR = -1  # the family index of a case that is not singular

# Decades from the threshold. The close ones pin it down; the far ones show which one was used.
_BELOW = (-0.1, -0.5, -0.85, -1.5, -2.5, -3.5, -4.5, -5.5, -6.5, -8.0)
_ABOVE = (0.1, 0.5, 0.85, 1.5, 2.3)
_NUDGES = np.finfo(float).eps * np.array(sorted(range(-24, 25), key=abs))


@lru_cache(maxsize=32)
def _families(spec: RobotSpec, space: Space) -> list[Family]:
    setup = Setup(spec, None, space, {})
    dice = Dice(np.random.default_rng(0))  # the families are facts of the robot, not of the seed
    draw = Draw(setup, dice, 0, True, (), model_of(setup), spec.limits)
    try:
        return find_families(draw.robot, ROWS[space], spec.limits, draw.params, dice.rng)
    except ModelError as error:
        raise Unsuitable(f'in {space}, robot "{spec.name}": {error}') from None


def families(setup: Setup) -> list[Family]:
    return _families(spec_of(setup), setup.space)


def has_singularities(setup: Setup) -> None:
    families(setup)


def _aliases(draw: Draw, family: Family) -> list[tuple[int, Array]]:
    """Each root that the limits allow at several whole turns, such as π and -π, with its joint."""
    aliases = []
    for place, joint in enumerate(family.joints):
        low, high = draw.limits[joint]
        roots = {branch[place] for branch in family.branches}
        for root in sorted(root for root in roots if root is not None):
            values = root + 2 * np.pi * np.array([0, -1, 1, -2, 2, -3, 3, -4, 4])
            values = values[(low <= values) & (values <= high)]
            if draw.robot.periodic[joint] and len(values) > 1:
                aliases.append((joint, values))
    return aliases


def sampled(draw: Draw, family: Family, case: Case) -> tuple[Array, Any]:
    """A configuration on the family for each case's params, and where one was found."""
    rows, rng = ROWS[draw.setup.space], draw.dice.rng
    q, found = sample_family(draw.robot, rows, draw.limits, family, case.params, rng, len(case))
    for joint, values in _aliases(draw, family):
        at_root = np.flatnonzero(found & (np.abs(q[:, joint, None] - values).min(axis=1) < 1e-9))
        q[at_root, joint] = np.resize(values, len(at_root))
    return q, found


def on_family(draw: Draw, index: int, count: int) -> Case:
    """Singular cases. Some params admit none, so those are drawn again."""
    found_so_far: list[Case] = []
    family = families(draw.setup)[index]
    for attempt in range(8):
        case = draw.generic(max(count, 1) * (1 + attempt))
        q, found = sampled(draw, family, case)
        found_so_far.append(case.at(q).take(found))
        if sum(map(len, found_so_far)) >= count:
            case = joined(found_so_far).take(slice(count))
            return case.with_inputs(_family=np.full(count, index))
    raise Unsuitable("one family of its singularities is too rare within these params and limits")


def _polished(case: Case, family: Family) -> Case:
    """Singular to the last bit, as the default tolerances of matrix_rank and null_space demand."""
    low, high = spec_of(case.setup).limits.T
    # With few binary digits, a joint prints briefly and adds to another angle without rounding.
    grid = 2.0 ** np.floor(np.log2((high - low) / 256))
    brief = np.clip(np.round(case.q / grid), np.floor(low / grid) + 1, np.ceil(high / grid) - 1)
    q: Array = brief * grid
    q[:, family.joints] = case.q[:, family.joints]
    still_singular = _smallest_value(case.at(q)) <= 4 * _smallest_value(case) + 1e-14
    q = np.where(still_singular[:, None], q, case.q)
    index = np.arange(len(case))
    for place, joint in enumerate(family.joints):
        if any(branch[place] is None for branch in family.branches):
            tried = np.repeat(q[:, None], len(_NUDGES), axis=1)
            tried[..., joint] = np.clip(q[:, joint, None] + _NUDGES, low[joint], high[joint])
            many = case.take(np.repeat(index, len(_NUDGES))).at(tried.reshape(-1, q.shape[1]))
            q = tried[index, _smallest_value(many).reshape(tried.shape[:2]).argmin(axis=1)]
    return case.at(q)


def singular(draw: Draw, count: int) -> Case:
    """About `count` singular cases, and at least two of each branch of each family."""
    found = families(draw.setup)
    groups = []
    for index, family in enumerate(found):
        each = max([2, *(len(values) for _, values in _aliases(draw, family))])
        share = max(count // len(found), each * len(family.branches))
        groups.append(_polished(on_family(draw, index, share), family))
    return interleaved(groups)


def denoised(matrix: Array) -> Array:
    """Zero where all of J is rounding error, which a rank relative to its own size would miss."""
    return np.where(np.abs(matrix).max(axis=(-1, -2), keepdims=True) < 1e-12, 0.0, matrix)


def _smallest_value(case: Case) -> Array:
    return singular_values(case.jacobian())[..., -1]


def regular(draw: Draw, count: int) -> Case:
    """Clearly regular cases. Some have a joint at a quarter turn, to catch a guessed rule."""
    pool = draw.generic(4 * count + 16)
    enough = 0.6 * np.median(_smallest_value(pool))
    one_joint = (
        np.arange(len(pool))[:, None] % (3 * draw.robot.dof) == np.arange(draw.robot.dof) * 3
    )
    square = draw.edges(len(pool)).q
    pool = pool.at(np.where(np.roll(one_joint, 2, axis=0), square, pool.q))
    case = pool.take(_smallest_value(pool) > enough).take(slice(count))
    return case.with_inputs(_family=np.full(len(case), REGULAR))


def mixed(draw: Draw, singular_share: float = 0.5) -> Case:
    on = singular(draw, round(draw.count * singular_share))
    return interleaved([on, regular(draw, max(draw.count - len(on), draw.count // 4, 2))])


def volume(case: Case) -> Array:
    """|det J|, or the product of the singular values where J is not square."""
    matrix = case.jacobian()
    tall = matrix.shape[-2] > matrix.shape[-1]
    return volume_measure(matrix.swapaxes(-1, -2) if tall else matrix)


def _moved_to(start: Case, toward: Array, target: Array) -> tuple[Case, Any]:
    """Walk from singular cases toward other configurations until the volume is `target`."""
    low: Array = np.full(len(start), -16.0)
    high: Array = np.zeros(len(start))

    def point(exponent: Array) -> Array:
        q: Array = start.q + 10 ** exponent[:, None] * (toward - start.q)
        return q

    for _ in range(14):
        middle = (low + high) / 2
        past = volume(start.at(point(middle))) > target
        low, high = np.where(past, low, middle), np.where(past, middle, high)
    q = exact = point(high)
    for decimals in (12, 9, 7, 5, 4, 3):
        short = np.clip(exact.round(decimals), *spec_of(start.setup).limits.T)
        q = np.where((np.abs(volume(start.at(short)) / target - 1) < 0.04)[:, None], short, q)
    return start.at(q), np.abs(volume(start.at(q)) / target - 1) < 0.08


def around_threshold(draw: Draw, threshold: float) -> Case:
    """Cases on both sides of |det J| = threshold, at many distances, near every family."""
    found = families(draw.setup)
    groups = []
    for index in range(len(found)):
        close = [*_BELOW[:2], *_BELOW[:2], *_ABOVE[:2], _ABOVE[0]]
        decades = np.array(close + [*_BELOW[2:], *_ABOVE[2:]][index :: len(found)])
        target = np.maximum(threshold * 10**decades, min(3e-13, threshold / 3))
        start = on_family(draw, index, len(decades))
        moved, arrived = _moved_to(start, draw.configurations(len(start)), target)
        groups += [moved.take(arrived), on_family(draw, index, 2)]
    far = draw.generic(max(draw.count - sum(map(len, groups)), 12))
    case = interleaved([far.with_inputs(_family=np.full(len(far), REGULAR)), *groups])
    below = volume(case) < threshold
    if below.mean() > 0.9:
        raise Unsuitable(
            f"|det J| is nearly always below {threshold:g} on this robot "
            f"(typically {np.median(volume(far)):.2g}). Lower det_below"
        )
    return case.take(np.abs(volume(case) / threshold - 1) > 0.1)
