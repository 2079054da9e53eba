"""Parallel projection, and the search for a view and a pose in which little overlaps."""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np

from grader.figures.canvas import Points
from grader.figures.posing import Hinge, PosableRobot, Pose
from grader.figures.robot_parts import turn
from reference.arrays import Array

# In degrees, the most usual first: x toward the reader's left, or to the right.
AZIMUTHS = (30, -60, 55, -35, -120, 120, -150, 150)
ELEVATIONS = (22, 31, 42)
# All positive, so that each drawn angle also shows its joint's positive direction.
_ANGLES = (
    (30, 45, 40),
    (15, 40, 35),
    (35, 35, 50),
    (50, 30, 45),
    (25, 50, 30),
    (60, 45, 35),
    (40, 60, 55),
    (25, 28, 26),
)


@dataclass(frozen=True, eq=False)
class Camera:
    right: Array
    up: Array
    toward: Array  # the reader

    @classmethod
    def at(cls, azimuth: float, elevation: float) -> Camera:
        a, e = math.radians(azimuth), math.radians(elevation)
        toward = np.array([math.cos(a) * math.cos(e), math.sin(a) * math.cos(e), math.sin(e)])
        right = np.array([-math.sin(a), math.cos(a), 0.0])
        return cls(right, np.cross(toward, right), toward)

    def points(self, points: Array) -> Points:
        return np.asarray(points @ self.right - 1j * (points @ self.up))

    def point(self, point: Array) -> complex:
        return complex(point @ self.right, -point @ self.up)

    def depth(self, point: Array) -> float:
        return float(point @ self.toward)


PLAN = Camera(*np.eye(3))


def shows_angle(hinge: Hinge, camera: Camera) -> bool:
    """Whether the arc of a joint's angle is wide enough on the page to be read."""
    if hinge.rest is None:
        return False
    before, after = (
        camera.point(hinge.rest),
        camera.point(turn(hinge.axis, hinge.angle) @ hinge.rest),
    )
    return camera is PLAN or bool(
        abs(np.angle(after / before)) > 0.33 and min(abs(before), abs(after)) > 0.6
    )


def _false_alignments(pose: Pose, camera: Camera) -> float:
    """Counts the rods that seem to run along the next rod, or along a joint's axis, but do not."""
    pairs = [(first.direction, second.direction) for first, second in pairwise(pose.rods)]
    for rod, hinge in product(pose.rods, pose.hinges):
        if hinge.point is rod.start or hinge.point is rod.end:
            pairs.append((rod.direction, hinge.axis))
    seeming = (
        abs(math.sin(cmath.phase(camera.point(a) * camera.point(b).conjugate())))
        for a, b in pairs
        if abs(a @ b) < 0.9
    )
    return sum(8 * max(0.4 - sine, 0) for sine in seeming)


def clutter(pose: Pose, camera: Camera) -> float:
    """Grows as distant parts of the arm come together on the page, or an axis points at us."""
    cost = 0.0
    if pose.rods:
        corners = np.array([pose.rods[0].start, *(rod.end for rod in pose.rods)])
        run = np.cumsum([0, *(rod.length for rod in pose.rods)])
        stations = np.linspace(0, run[-1], min(int(run[-1] / 15) + 2, 80))
        flat = np.interp(stations, run, camera.points(corners))
        apart = abs(flat[:, None] - flat)
        far_along = abs(stations[:, None] - stations) > 1.6 * apart + 15
        cost += float((np.clip(1 - apart / 70, 0, 1) ** 2 * far_along).sum())
        cost += sum(6 * camera.depth(rod.direction) ** 4 for rod in pose.rods)
    if camera is not PLAN:
        cost += sum(4 * camera.depth(hinge.axis) ** 16 for hinge in pose.hinges)
        turned = [hinge for hinge in pose.hinges if hinge.angle and hinge.rest is not None]
        cost += sum(2 for hinge in turned if not shows_angle(hinge, camera))
        cost += _false_alignments(pose, camera)
        cost += sum(8 * camera.depth(axis) ** 12 for axis in pose.tool_axes.T)
        arrows = np.angle(camera.points(pose.tool_axes.T))
        cost += 10 * float(np.clip(np.cos(arrows - np.roll(arrows, 1)) - 0.75, 0, 1).sum())
    return cost


def choose_views(posable: PosableRobot) -> tuple[tuple[Camera, Pose], tuple[Camera, Pose]]:
    """The zero configuration and a pose with every joint turned, both seen from one side."""
    count, planar = len(posable.parts.joints), posable.parts.planar
    zero = posable.pose([0.0] * count)
    gentler = min(1.0, 4 / max(count, 1)) if planar else 1.0
    poses = [posable.pose(list(np.resize(np.radians(a), count) * gentler)) for a in _ANGLES]

    def clearest(azimuth: float, candidates: list[Pose]) -> tuple[float, tuple[Camera, Pose]]:
        cameras = [PLAN] if planar else [Camera.at(azimuth, height) for height in ELEVATIONS]
        views = list(product(cameras, candidates))
        costs = [clutter(pose, camera) + 0.08 * k for k, (camera, pose) in enumerate(views)]
        return min(costs), views[int(np.argmin(np.round(costs, 4)))]

    choices = []
    least = math.inf
    for rank, azimuth in enumerate(AZIMUTHS[: 1 if planar else None]):
        cost, first = clearest(azimuth, [zero])
        cost = 2 * cost + 0.7 * rank
        if cost < least:  # Otherwise no pose can make up for it.
            more, second = clearest(azimuth, poses)
            choices.append((round(cost + more, 4), (first, second)))
            least = min(least, cost + more)
    return min(choices, key=lambda choice: choice[0])[1]
