"""Degrees of freedom of mechanisms: Grübler's count, and the true mobility from geometry."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass

import numpy as np

from reference.arrays import Array, as_array
from reference.chain import Vector, as_vector
from reference.errors import ModelError, require_choice
from reference.singularities import rank
from reference.sweep import perpendiculars

FREEDOMS = {"fixed": 0, "R": 1, "P": 1, "H": 1, "C": 2, "U": 2, "S": 3}
# Special geometry (parallel cranks, axes through one point) counts if it holds to this share.
_GEOMETRY_TOLERANCE = 1e-7


def grubler(body_freedom: int, links: int, freedoms: list[int] | tuple[int, ...]) -> int:
    """m (L - 1 - N) + Σf, with the ground among the `links` and one entry f for each joint.

    >>> grubler(3, 4, [1, 1, 1, 1])
    1
    """
    _check_body_freedom(body_freedom)
    return body_freedom * (links - 1 - len(freedoms)) + sum(freedoms)


def constraints(kind: str, body_freedom: int) -> int:
    """How many of a body's 3 or 6 freedoms a joint takes away."""
    require_choice("the kind of joint", kind, FREEDOMS)
    _check_body_freedom(body_freedom)
    return body_freedom - FREEDOMS[kind]


@dataclass(frozen=True)
class Joint:
    """A joint between `links`. More than two share one pin, which counts as len - 1 joints.

    `at`, `axis` and a U joint's `second_axis` are in ground axes, in one assembled position.
    `pitch` is an H joint's travel for each radian.
    """

    kind: str
    links: tuple[str, ...]
    at: Vector | None = None
    axis: Vector | None = None
    second_axis: Vector | None = None
    pitch: float = 0.0

    def __post_init__(self) -> None:
        require_choice("the kind of joint", self.kind, FREEDOMS)
        if isinstance(self.links, str) or not 2 <= len(set(self.links)) == len(self.links):
            raise ModelError(f"a joint needs two or more different links, not {self.links!r}")
        object.__setattr__(self, "links", tuple(self.links))
        if not np.isfinite(self.pitch):
            raise ModelError(f"the pitch of {self} must be finite")
        for key in ("at", "axis", "second_axis"):
            if getattr(self, key) is None:
                continue
            vector = as_array(getattr(self, key), f'"{key}" of {self}')
            if vector.shape not in ((2,), (3,)) or not np.isfinite(vector).all():
                raise ModelError(f'"{key}" of {self} must be 2 or 3 finite numbers')
            if key != "at" and not vector.any():
                raise ModelError(f'"{key}" of {self} cannot be zero')
            object.__setattr__(self, key, as_vector([*vector, 0.0][:3]))

    def __str__(self) -> str:
        return f"the {self.kind} joint between {' and '.join(map(str, self.links))}"


@dataclass(frozen=True)
class Mechanism:
    """Links held by joints. A free body has `body_freedom` 3 in the plane and 6 in space."""

    joints: tuple[Joint, ...]
    body_freedom: int
    ground: str = "ground"

    def __post_init__(self) -> None:
        object.__setattr__(self, "joints", tuple(self.joints))
        _check_body_freedom(self.body_freedom)
        if not any(self.ground in joint.links for joint in self.joints):
            raise ModelError(f'no joint holds the ground link "{self.ground}"')

    @property
    def links(self) -> tuple[str, ...]:
        """The names of all links, the ground first."""
        named = (link for joint in self.joints for link in joint.links)
        return tuple(dict.fromkeys([self.ground, *named]))

    @property
    def joint_count(self) -> int:
        """N, with k links on one pin counted as k - 1 joints."""
        return len(self._pairs())

    @property
    def freedoms(self) -> int:
        """Σf over those N joints."""
        return sum(FREEDOMS[joint.kind] for joint, _, _ in self._pairs())

    def grubler(self) -> int:
        """Grübler's count, which assumes that the constraints are independent."""
        freedoms = [FREEDOMS[joint.kind] for joint, _, _ in self._pairs()]
        return grubler(self.body_freedom, len(self.links), freedoms)

    def topology(self) -> str:
        """It is "closed" with a loop, "open" as one chain from the ground, and else a "tree"."""
        self._check_connected()
        if self.joint_count >= len(self.links):
            return "closed"
        neighbours = Counter({self.ground: 1})
        for joint in self.joints:
            neighbours.update(dict.fromkeys(joint.links, len(joint.links) - 1))
        pinned = any(len(joint.links) > 2 for joint in self.joints)
        return "tree" if pinned or max(neighbours.values()) > 2 else "open"

    def true_mobility(self) -> int:
        """Σf minus the rank of the loop constraints: the freedoms in the given position.

        It counts first-order motions, so give a position that is not a singular one.
        """
        self._check_connected()
        points = np.array([joint.at for joint in self.joints if joint.at] or [(0.0, 0.0, 0.0)])
        centre, size = points.mean(axis=0), float(np.ptp(points, axis=0).max()) or 1.0
        # Walk a spanning tree, writing each link's twist in the joint rates. Every joint that is
        # left over closes a loop.
        pending, column = [], 0
        for joint, first, second in self._pairs():
            relative = np.zeros((6, self.freedoms))
            for twist in self._twists(joint, centre, size):
                relative[:, column] = twist
                column += 1
            pending.append((first, second, relative))
        twists = {self.ground: np.zeros((6, column))}
        loops = []
        while pending:
            ready = next(k for k, pair in enumerate(pending) if twists.keys() & pair[:2])
            first, second, relative = pending.pop(ready)
            if first not in twists:
                twists[first] = twists[second] - relative
            elif second not in twists:
                twists[second] = twists[first] + relative
            else:
                loops.append(twists[first] + relative - twists[second])
        if not loops or not column:
            return column
        return column - int(rank(np.concatenate(loops), _GEOMETRY_TOLERANCE))

    def _pairs(self) -> list[tuple[Joint, str, str]]:
        return [(j, j.links[0], other) for j in self.joints for other in j.links[1:]]

    def _check_connected(self) -> None:
        reached = {self.ground}
        while more := {k for j in self.joints if reached & {*j.links} for k in j.links} - reached:
            reached |= more
        for link in self.links:
            if link not in reached:
                raise ModelError(f'the link "{link}" is not connected to "{self.ground}"')

    def _twists(self, joint: Joint, centre: Array, size: float) -> list[Array]:
        """One linear-first twist for each freedom, with lengths in units of `size`."""
        if joint.kind == "fixed":
            return []
        if joint.kind != "P" and joint.at is None:
            raise ModelError(f'true mobility needs the position "at" of {joint}')
        axes = self._axes(joint)
        slide = np.concatenate([axes[0], np.zeros(3)])
        if joint.kind == "P":
            return [slide]
        point = (np.array(joint.at) - centre) / size
        turns = [np.concatenate([np.cross(point, axis), axis]) for axis in axes]
        if joint.kind == "H":
            return [turns[0] + joint.pitch / size * slide]
        return [*turns, slide] if joint.kind == "C" else turns

    def _axes(self, joint: Joint) -> list[Array]:
        if joint.kind == "S":
            return list(np.eye(3))
        if joint.kind == "U":
            return self._cross_axes(joint)
        if joint.axis is not None:
            return [_unit(joint.axis)]
        if joint.kind == "R" and self.body_freedom == 3:
            return [np.array([0.0, 0.0, 1.0])]
        raise ModelError(f'true mobility needs the "axis" of {joint}')

    def _cross_axes(self, joint: Joint) -> list[Array]:
        """A U joint's two axes. Those not given stand across the leg that it carries."""
        given = [_unit(axis) for axis in (joint.axis, joint.second_axis) if axis is not None]
        if len(given) == 2:
            if np.linalg.norm(np.cross(given[0], given[1])) < 1e-6:
                raise ModelError(f"the two axes of {joint} are parallel")
            return given
        leg = self._leg(joint)
        if not given:
            return list(perpendiculars(as_vector(leg)))
        across = np.cross(given[0], leg)
        if np.linalg.norm(across) < 1e-6:
            return [given[0], perpendiculars(as_vector(given[0]))[0]]
        return [given[0], _unit(as_vector(across))]

    def _leg(self, joint: Joint) -> Array:
        """The direction to the next joint along the moving link that has the fewest joints."""
        others = [
            [other for other in self.joints if other is not joint and link in other.links]
            for link in joint.links[::-1]
            if link != self.ground
        ]
        for neighbours in sorted(others, key=len):
            for other in neighbours:
                if other.kind in ("P", "C") and other.axis is not None:
                    return _unit(other.axis)
                if other.at is not None and other.at != joint.at:
                    return _unit(as_vector(np.array(other.at) - np.array(joint.at)))
        return np.array([0.0, 0.0, 1.0])


def _unit(vector: Vector) -> Array:
    return np.asarray(np.array(vector) / np.linalg.norm(vector))


def _check_body_freedom(body_freedom: int) -> None:
    if body_freedom not in (3, 6):
        raise ModelError(f"a body has 3 freedoms in the plane or 6 in space, not {body_freedom}")
