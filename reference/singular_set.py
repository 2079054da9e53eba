"""The set of singular configurations, numerically: stepping onto it, and looking around on it.

Everything is batched over q (N, n) and params (N,). Lengths are in units of the robot's size, so
that singular values compare with plain numbers. Scaling rows and columns does not change a rank.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from reference.arrays import Array, Flags, apply, transpose
from reference.derivatives import jacobian_derivative
from reference.joint_space import JointSpace, own_stream, take
from reference.robot import Robot
from reference.spaces import as_rows

#: A smallest singular value that is rounding and nothing else.
EXACT = 2e-15
#: The most that a converged search leaves of it.
CONVERGED = 1e-13
# A joint counts as part of a condition from this share of the strongest joint's effect. Below it
# lie the effects of constants that were typed short, such as 1.5708 in a URDF.
_RELEVANT = 3e-4
_LONGEST_STEP = 0.6
_SNAP = 1e-4


class Signature(NamedTuple):
    """What tells the families apart at singular points."""

    #: (N, n): moving this joint alone ends the singularity.
    joints: Flags
    #: (N, n): the same, with the joints whose effect is only just above rounding.
    faint: Flags
    #: (N,): how fast it ends. Another family nearby brings this close to 0.
    clearance: Array


class SingularSet:
    """Where `rows` of a robot's geometric Jacobian, in base axes, have less than full rank."""

    def __init__(self, robot: Robot, rows: Sequence[int], space: JointSpace) -> None:
        self.robot, self.rows, self.space = robot, as_rows(rows), space
        row_units = np.where(np.array(self.rows) < 3, space.length, 1.0)
        self._scale = space.units / row_units[:, None]
        # A joint with a short range takes a small part in each step, and a locked one none.
        self._reach = np.minimum(space.units, space.width)
        self._landmarks = space.units * (4 * own_stream(None).random((4, robot.dof)) - 2)

    def values(self, q: Array, params: Mapping[str, Array]) -> Array:
        """The singular values, largest first."""
        return np.asarray(np.linalg.svd(self._jacobian(q, params), compute_uv=False), np.float64)

    def approach(self, q: Array, params: Mapping[str, Array], movable: Array | float = 1) -> Array:
        """A few Newton steps on the product of the singular values, with the `movable` joints.

        Each factor of that product attracts by its distance alone, so a family is not hidden by
        another whose singular value is smaller everywhere.
        """
        for _ in range(4):
            jacobian, derivative = self._wide(q, params, self._reach)
            gram = jacobian @ transpose(jacobian) + 1e-13 * np.eye(jacobian.shape[1])
            slope = np.einsum("Nrj,Nirj->Ni", np.linalg.solve(gram, jacobian), derivative) * movable
            step = -slope / ((slope**2).sum(axis=1, keepdims=True) + 1e-9)
            # Within rounding of the set the slope is noise: such a point stays where it is.
            close = np.linalg.eigvalsh(gram)[:, :1] < 1e-9
            q = q + np.where(close, 0, _capped(step)) * self._reach
        return q

    def project(self, q: Array, params: Mapping[str, Array]) -> tuple[Array, Array]:
        """A singular point near each q, if there is one, and its smallest singular value."""
        q, smallest = q.copy(), self.values(q, params)[:, -1]
        best, stalls = q.copy(), np.zeros(len(q))
        active = np.flatnonzero(smallest > EXACT)
        # Simple roots take five steps or so. A double root only halves its distance at each.
        for iteration in range(60):
            if not len(active):
                break
            size, slopes = self.linearise(q[active], take(params, active), self._reach)
            stalls[active] += (size > 0.7 * smallest[active]) & (iteration > 0)
            better = active[size < smallest[active]]
            best[better], smallest[active] = q[better], np.minimum(size, smallest[active])
            # Levenberg-Marquardt, since some of the conditions may repeat the others.
            gram = slopes @ transpose(slopes)
            damping = 0.01 * size**2 + 1e-14 * np.trace(gram, axis1=1, axis2=2) + 1e-40
            inverse = np.linalg.inv(gram + damping[:, None, None] * np.eye(gram.shape[1]))
            step = -size[:, None] * apply(transpose(slopes), inverse[:, :, 0])
            q[active] += _capped(step) * self._reach
            active = active[(size > EXACT) & (stalls[active] < 4)]
        return self._snap(best, smallest, params)

    def linearise(self, q: Array, params: Mapping[str, Array], units: Array) -> tuple[Array, Array]:
        """σmin, and the slopes (N, k, n) of the k = |m - n| + 1 conditions for a loss of rank.

        The conditions are uᵀ J v = 0, for the weakest u and each v that J all but annuls. Their
        values are σmin and then zeros.
        """
        jacobian, derivative = self._wide(q, params, units)
        left, values, right = np.linalg.svd(jacobian)
        weakest = np.einsum("Nr,Nirj->Nji", left[:, :, -1], derivative)
        slopes = right[:, values.shape[1] - 1 :] @ weakest
        return values[:, -1], slopes

    def signature(self, q: Array, params: Mapping[str, Array], probe: float = 0.02) -> Signature:
        """Move each joint of singular points by `probe`, which needs no slope at the root."""
        nudges = probe * np.diag(self.space.units * (self.space.width > 0))
        values = self.values(q[:, None] + nudges, {k: v[:, None] for k, v in params.items()})
        smallest = values[..., -1]
        joints = smallest > np.maximum(_RELEVANT * smallest.max(axis=1, keepdims=True), 1e-12)
        volumes = np.where(joints, values.prod(axis=-1), np.inf).min(axis=1)
        # The volume grows with the links' lengths, so compare it with that of the same robot.
        usual = self._jacobian(self._landmarks, {k: v[:, None] for k, v in params.items()})
        usual = transpose(usual) if len(self.rows) > self.robot.dof else usual
        typical = np.sqrt(np.abs(np.linalg.det(usual @ transpose(usual))).mean(axis=-1)) + 1e-300
        clearance = np.where(joints.any(axis=1), volumes, 0.0) / typical
        return Signature(joints, smallest > 1e-12, clearance)

    def idle_joints(self, q: Array, params: Mapping[str, Array]) -> Flags:
        """(N, n): the joints that take part in a motion that moves nothing."""
        _, values, right = np.linalg.svd(self._jacobian(q, params))
        null = np.ones(q.shape, dtype=bool)
        null[:, : values.shape[1]] = values < 1e-7
        return np.asarray((right**2 * null[:, :, None]).sum(axis=1) > _RELEVANT**2)

    def _jacobian(self, q: Array, params: Mapping[str, Array]) -> Array:
        return np.asarray(self.robot.jacobian(q, params)[..., self.rows, :] * self._scale)

    def _wide(self, q: Array, params: Mapping[str, Array], units: Array) -> tuple[Array, Array]:
        """The scaled Jacobian and its derivative by q / units, transposed if it is tall."""
        _, jacobian, derivative = jacobian_derivative(self.robot, q, params)
        jacobian = jacobian[:, self.rows] * self._scale
        derivative = derivative[:, :, self.rows] * (units[:, None, None] * self._scale)
        if len(self.rows) > self.robot.dof:
            return transpose(jacobian), transpose(derivative)
        return jacobian, derivative

    def _snap(self, q: Array, smallest: Array, params: Mapping[str, Array]) -> tuple[Array, Array]:
        """Put joints exactly on a close quarter turn, zero or limit, if that is as singular."""
        space = self.space
        snapped = q
        quarters = np.where(space.revolute, np.round(q / (np.pi / 2)) * (np.pi / 2), 0.0) + 0.0
        for marks in (space.lower, space.upper, quarters):
            snapped = np.where(np.abs(q - marks) < _SNAP * space.units, marks, snapped)
        moved = np.flatnonzero((snapped != q).any(axis=1) & (smallest < CONVERGED))
        after = self.values(snapped[moved], take(params, moved))[:, -1]
        good = after <= np.maximum(smallest[moved], EXACT)
        q[moved[good]], smallest[moved[good]] = snapped[moved[good]], after[good]
        return q, smallest


def _capped(step: Array) -> Array:
    length = np.linalg.norm(step, axis=1, keepdims=True)
    return np.asarray(step / np.maximum(1, length / _LONGEST_STEP))
