"""Families of singular configurations of any robot: find, sample, recognise and name them."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from reference.arrays import Array, Flags, Indices, Params, apply, as_array
from reference.errors import ModelError
from reference.family import Family
from reference.family_search import find_families
from reference.joint_space import JointSpace, own_stream, per_case, take
from reference.robot import Robot
from reference.singular_set import CONVERGED, EXACT, SingularSet
from reference.transforms import skew

__all__ = ["Family", "families_at", "find_families", "name_family", "sample_family"]

# Rounds of sampling: tries for each open case, how far from a seed they start (in units), and the
# share of the branch's median clearance that they must have.
_ROUNDS = (
    (1, 0.6, 0.4),
    (3, 0.6, 0.4),
    (6, 0.2, 0.4),
    (12, 1.5, 0.3),
    (24, 0.05, 0.15),
    (24, 0.005, 0.15),
)


def sample_family(
    robot: Robot,
    rows: Sequence[int],
    limits: ArrayLike | None,
    family: Family,
    params: Params | None = None,
    rng: np.random.Generator | None = None,
    count: int | None = None,
) -> tuple[Array, Flags]:
    """Configurations (N, n) on a family, and for which cases (N,) one was found.

    They are singular to rounding, within the limits, clear of other families and otherwise
    generic. Case i is on branch i modulo their number, or on another if its params rule that one
    out. N is `count`, or else the length of the params. Where none was found, the row is arbitrary.
    """
    if count is None:
        count = max((np.size(value) for value in (params or {}).values()), default=1)
    values, rng = per_case(params, count), own_stream(rng)
    singular = SingularSet(robot, rows, JointSpace(robot, limits, values, family.length))
    q, found = singular.space.draw(rng, count), np.zeros(count, dtype=bool)
    rounds = [(*settings, False) for settings in _ROUNDS]
    if len(family.branches) > 1:
        rounds.append((24, 0.1, 0.15, True))
    for tries, radius, share, any_branch in rounds:
        cases = np.repeat(np.flatnonzero(~found), tries)
        if not len(cases):
            break
        branches = (np.arange(len(cases)) if any_branch else cases) % len(family.branches)
        points, good = _try(singular, family, branches, take(values, cases), radius, share, rng)
        winners, first = np.unique(cases[good], return_index=True)
        q[winners], found[winners] = points[good][first], True
    return q, found


def _try(
    singular: SingularSet,
    family: Family,
    branches: Indices,
    params: dict[str, Array],
    radius: float,
    share: float,
    rng: np.random.Generator,
) -> tuple[Array, Flags]:
    """One point on each of the given branches, and whether it meets every demand."""
    space, joints, count = singular.space, list(family.joints), len(branches)
    sizes = np.array([len(seeds) for seeds in family.seeds])
    picks = (np.cumsum(sizes) - sizes)[branches] + (rng.random(count) * sizes[branches]).astype(int)
    near = _seeds(family)[picks] + radius * space.jitter(rng, count)
    constants = np.full(near.shape, np.nan)
    constants[:, joints] = np.array(family.branches, dtype=np.float64)[branches]
    varying = np.isnan(constants) & _flags(family.joints, singular.robot.dof)
    q = np.where(varying, near, np.where(np.isnan(constants), space.draw(rng, count), constants))
    if varying.any():
        q = singular.approach(q, params, varying.astype(np.float64))
    q, inside = space.fold(singular.project(q, params)[0])
    strayed = np.abs(space.difference(q, np.where(np.isnan(constants), q, constants))).max(axis=1)
    good = inside & (strayed < 1e-3) & (singular.values(q, params)[:, -1] <= 2 * EXACT)
    member, clearance = _members(singular, family, q[good], take(params, good))
    good[good] = member & (clearance >= share * np.array(family.clearances)[branches[good]])
    return q, good


def families_at(
    robot: Robot,
    rows: Sequence[int],
    q: ArrayLike,
    families: Sequence[Family],
    params: Params | None = None,
    tolerance: float = 1e-4,
) -> list[bool]:
    """For each family, whether it passes within `tolerance` of the one configuration `q`.

    The distance is in radians, and for prismatic joints in units of the robot's size. Limits are
    not looked at.
    """
    q = as_array(q, "q", robot.dof)
    if q.ndim != 1 or not np.isfinite(q).all():
        raise ModelError("q must be one configuration of finite numbers")
    if not families:
        return []
    values = per_case(params, 1)
    unlimited = np.tile([-np.inf, np.inf], (robot.dof, 1))
    singular = SingularSet(robot, rows, JointSpace(robot, unlimited, values, families[0].length))
    return [_passes_by(singular, family, families, q, values, tolerance) for family in families]


def _passes_by(
    singular: SingularSet,
    family: Family,
    known: Sequence[Family],
    q: Array,
    params: dict[str, Array],
    tolerance: float,
) -> bool:
    space, joints = singular.space, list(family.joints)
    for branch in family.branches:
        if None not in branch:
            root = q.copy()
            root[joints] = np.array(branch)
            if np.abs(space.difference(q, root)).max() <= tolerance:
                return True
    # The joints outside the condition go elsewhere, which leaves most other families behind.
    count, rng = 32, own_stream(None)
    relevant, params = _flags(family.joints, len(q)), per_case(params, count)
    centres = np.where(relevant, q, _seeds(family)[0] + 0.5 * space.jitter(rng, count))
    if singular.values(centres[:4], take(params, np.arange(4)))[:, -1].max() > 30 * tolerance:
        return False
    # Families may still cross at q. A little way off they are apart, and each point that is
    # found there gives a tangent plane to measure the distance to.
    radius = max(2e-3, 3 * tolerance)
    starts = centres + radius * space.jitter(rng, count) * relevant
    starts = singular.approach(starts, params, relevant.astype(np.float64))
    points, smallest = singular.project(starts, params)
    offsets = space.difference(centres, points) * relevant
    good = (smallest < CONVERGED) & (np.abs(offsets).max(axis=1) < 3 * radius)
    good[good] = _members(singular, family, points[good], take(params, good), radius / 2, known)[0]
    slopes = singular.linearise(points[good], take(params, good), space.units)[1]
    _, strengths, normals = np.linalg.svd(slopes, full_matrices=False)
    across = apply(normals, offsets[good]) * (strengths >= 1e-5 * strengths[:, :1])
    return bool(good.any() and np.quantile(np.linalg.norm(across, axis=1), 0.25) <= tolerance)


def name_family(robot: Robot, family: Family, params: Params | None = None) -> str | None:
    """The usual name, "wrist", "elbow" or "shoulder", on a six-axis arm with a spherical wrist.

    Any other robot or family gives None. A param that has no value is taken as generic.
    """
    if robot.dof != 6 or not robot.revolute[3:].all():
        return None
    values: dict[str, ArrayLike] = {
        name: 0.3 + 0.07 * np.sqrt(k + 2) for k, name in enumerate(robot.param_names)
    }
    values |= robot.params
    values |= {name: np.ravel(value)[0] for name, value in (params or {}).items()}
    twists = robot.jacobian(np.sqrt(np.arange(2, 8) / 7), values).T
    # The wrist's centre is the point that none of the last three joints moves: v + ω × r = 0.
    turning, moving = skew(twists[3:, 3:]).reshape(9, 3), twists[3:, :3].ravel()
    centre = np.linalg.lstsq(turning, -moving, rcond=None)[0]
    if np.abs(turning @ centre + moving).max() > 1e-4 * family.length:
        return None
    if min(family.joints) >= 3:
        return "wrist"
    parallel = np.linalg.norm(np.cross(twists[1, 3:], twists[2, 3:])) < 1e-4
    if max(family.joints) >= 3 or not (parallel and robot.revolute[:3].all()):
        return None
    first_joint_idles = family.joints != (2,) if family.idle is None else 0 in family.idle
    return "shoulder" if first_joint_idles else "elbow"


def _members(
    singular: SingularSet,
    family: Family,
    q: Array,
    params: dict[str, Array],
    probe: float = 0.02,
    known: Sequence[Family] = (),
) -> tuple[Flags, Array]:
    """Which singular points have the family's signature, and their clearances."""
    joints, faint, clearance = singular.signature(q, params, probe)
    if known:
        # On a stretch where one of its joints has little effect, a family looks like no known one.
        signatures = np.array([_flags(other.joints, q.shape[1]) for other in known])
        recognised = (joints[:, None] == signatures).all(axis=2).any(axis=1, keepdims=True)
        joints = np.where(recognised, joints, faint)
    member = (joints == _flags(family.joints, q.shape[1])).all(axis=1)
    if family.idle is not None:
        member &= (singular.idle_joints(q, params) == _flags(family.idle, q.shape[1])).all(axis=1)
    return member, clearance


def _seeds(family: Family) -> Array:
    return np.array([seed for seeds in family.seeds for seed in seeds])


def _flags(indices: Sequence[int], size: int) -> Flags:
    return np.array([index in indices for index in range(size)])
