"""The tree of links and joints in a URDF, and the serial chains within it."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from reference.arrays import Array
from reference.chain import (
    AXES,
    NO_INERTIA,
    PointMass,
    Step,
    Tensor,
    Vector,
    as_tensor,
    as_vector,
    placement_steps,
)
from reference.errors import ModelError
from reference.expression import ZERO, Expression
from reference.sweep import perpendiculars
from reference.transforms import pose_matrix, rpy_to_rotation

NO_LIMITS = (-math.inf, math.inf)
#: For each type of joint, what its name is given to name each of its values.
COORDINATES = {
    "revolute": ("",),
    "continuous": ("",),
    "prismatic": ("",),
    "fixed": (),
    "planar": ("_x", "_y", "_angle"),
    "floating": ("_x", "_y", "_z", "_roll", "_pitch", "_yaw"),
}


@dataclass(frozen=True)
class Mimic:
    """A joint's value as `multiplier` · (the value of `joint`) + `offset`."""

    joint: str
    multiplier: float = 1.0
    offset: float = 0.0


@dataclass(frozen=True)
class UrdfLink:
    """A link, with its centre of mass, and its inertia about that, in its own frame."""

    name: str
    mass: float
    centre: Vector
    line: int
    inertia: Tensor = NO_INERTIA


@dataclass(frozen=True)
class UrdfJoint:
    """A joint. `kind` is its URDF type, and `axis` has length 1."""

    name: str
    kind: str
    parent: str
    child: str
    xyz: Vector
    rpy: Vector
    axis: Vector
    limits: tuple[float, float]
    mimic: Mimic | None
    line: int


@dataclass(frozen=True)
class UrdfTree:
    """A valid tree. Links and joints are by name, in the order of the file."""

    name: str
    root: str
    links: dict[str, UrdfLink]
    joints: dict[str, UrdfJoint]
    #: Faults of the file that did not stop it from loading.
    warnings: tuple[str, ...] = ()

    @property
    def leaves(self) -> list[str]:
        """The links that have no child."""
        parents = {joint.parent for joint in self.joints.values()}
        return [link for link in self.links if link not in parents]

    def path(self, tip: str | None = None, root: str | None = None) -> list[UrdfJoint]:
        """The joints from `root` to `tip`, fixed ones included."""
        root = self.root if root is None else root
        for link in (root, tip):
            if link is not None and link not in self.links:
                raise ModelError(f'there is no link "{link}"; the links are {listing(self.links)}')
        if tip is None:
            below = {root, *(joint.child for joint in self._below(root))}
            leaves = [link for link in self.leaves if link in below]
            if len(leaves) > 1:
                raise ModelError(f"the robot branches, so name its tip: {listing(leaves)}")
            tip = leaves[0]
        carrying = {joint.child: joint for joint in self.joints.values()}
        path, link = [], tip
        while link != root:
            if link not in carrying:
                raise ModelError(f'the link "{tip}" does not hang from "{root}"')
            path.append(carrying[link])
            link = path[-1].parent
        return path[::-1]

    def chain(
        self, tip: str | None = None, root: str | None = None
    ) -> tuple[tuple[Step, ...], list[str], Array, tuple[PointMass, ...]]:
        """The steps, joint names, limits and masses from `root` to `tip`."""
        path = self.path(tip, root)
        root = self.root if root is None else root
        on_path = {joint.name for joint in path}
        # A mimic joint adds no value of its own, unless the joint that it follows is elsewhere.
        drivers = dict.fromkeys(
            self.driver(joint).joint
            for joint in path
            if joint.mimic is None or self.driver(joint).joint not in on_path
        )
        names: list[str] = []
        limits: list[tuple[float, float]] = []
        first: dict[str, int] = {}
        for name in drivers:
            first[name] = len(names)
            for suffix in COORDINATES[self.joints[name].kind]:
                names.append(name + suffix)
                limits.append(self.joints[name].limits)
        steps: list[Step] = []
        stops = {root: 0}
        for joint in path:
            steps += placement_steps(joint.xyz, joint.rpy)
            if joint.kind != "fixed":
                driver = self.driver(joint)
                steps += _motions(joint, driver, first[driver.joint])
                steps[-1] = replace(steps[-1], link=joint.child)
            stops[joint.child] = len(steps)
        return tuple(steps), names, np.array(limits), self._masses(root, stops)

    def driver(self, joint: UrdfJoint) -> Mimic:
        """How `joint` follows the free joint at the end of its chain of mimics (maybe itself)."""
        multiplier, offset, start = 1.0, 0.0, joint
        for _ in self.joints:
            if joint.mimic is None:
                return Mimic(joint.name, multiplier, offset)
            leader = self.joints[joint.mimic.joint]
            if len(COORDINATES[leader.kind]) != 1:
                raise ModelError(
                    f'the joint "{joint.name}" mimics "{leader.name}", which is {leader.kind}',
                    joint.line,
                    "mimic",
                    joint=joint.name,
                )
            offset += multiplier * joint.mimic.offset
            multiplier *= joint.mimic.multiplier
            if not math.isfinite(multiplier + offset):
                raise ModelError(
                    f'the mimic factors of "{start.name}" overflow',
                    start.line,
                    "mimic",
                    joint=start.name,
                )
            joint = leader
        raise ModelError(
            f'the joint "{start.name}" is in a cycle of mimic joints',
            start.line,
            "mimic",
            joint=start.name,
        )

    def _below(self, link: str) -> list[UrdfJoint]:
        """The joints under a link, parents first."""
        children: dict[str, list[UrdfJoint]] = {}
        for joint in self.joints.values():
            children.setdefault(joint.parent, []).append(joint)
        found = list(children.get(link, []))
        for joint in found:
            found.extend(children.get(joint.child, []))
        return found

    def _masses(self, root: str, stops: dict[str, int]) -> tuple[PointMass, ...]:
        places: dict[str, tuple[int, Array]] = {link: (n, np.eye(4)) for link, n in stops.items()}
        for joint in self._below(root):
            if joint.child not in places:
                stop, pose = places[joint.parent]
                places[joint.child] = (
                    stop,
                    pose @ pose_matrix(rpy_to_rotation(joint.rpy), joint.xyz),
                )
        masses = []
        for name, (stop, pose) in places.items():
            link, turn = self.links[name], pose[:3, :3]
            if link.mass or link.inertia != NO_INERTIA:
                centre = as_vector(pose[:3] @ np.array([*link.centre, 1]))
                inertia = as_tensor(turn @ np.array(link.inertia) @ turn.T)
                masses.append(PointMass(stop, link.mass, centre, inertia))
        return tuple(masses)


def listing(names: dict[str, UrdfLink] | list[str]) -> str:
    """The first few names, for a message."""
    shown = ", ".join(f'"{name}"' for name in list(names)[:12])
    return shown if len(names) <= 12 else f"{shown} and {len(names) - 12} more"


def _motions(joint: UrdfJoint, driver: Mimic, first: int) -> list[Step]:
    if joint.kind == "planar":
        u, v = map(as_vector, perpendiculars(joint.axis))
        moves = [(False, u, 0), (False, v, 1), (True, joint.axis, 2)]
    elif joint.kind == "floating":
        x, y, z = AXES.values()
        moves = [(False, x, 0), (False, y, 1), (False, z, 2)]
        moves += [(True, z, 5), (True, y, 4), (True, x, 3)]
    else:
        joints = ((first, driver.multiplier),)
        offset = Expression.parse(driver.offset)
        return [Step(joint.kind != "prismatic", joint.axis, offset, joints)]
    return [Step(turns, axis, ZERO, ((first + k, 1.0),)) for turns, axis, k in moves]
