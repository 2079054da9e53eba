"""A robot in one configuration, drawn to scale so that its alignments show."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from grader.figures.camera import AZIMUTHS, ELEVATIONS, PLAN, Camera, clutter
from grader.figures.canvas import to_svg, unit
from grader.figures.posing import Hinge, Pose, Rod
from grader.figures.robot import Drawing
from grader.figures.robot_parts import Joint, parts_of
from grader.model.robots import RobotSpec
from reference import Robot
from reference.arrays import Array
from reference.expression import ZERO

_TOTAL = 330.0  # pixels, of all links together
_ARROW = 78.0
_LOST = "#b5179e"
_TRIED = 6  # configurations, each from every side


class Arrows(NamedTuple):
    """Some of one frame's axes, drawn both ways from another's origin. Frames go by their step."""

    frame: int
    point: int
    axes: Sequence[int]


def _pose(robot: Robot, frames: Array, is_screws: bool) -> tuple[Pose, float]:
    """The drawing's geometry, and its pixels for a metre."""
    # The fixed steps between screws are no links, but ways to some point on the next axis.
    points = _nearest_to_the_tool(robot, frames) if is_screws else frames[:, :3, 3]
    scale = _TOTAL / float(np.linalg.norm(np.diff(points, axis=0), axis=1).sum() or 1)
    points = scale * points
    pose = Pose(tool_point=points[-1], tool_axes=frames[-1, :3, :3])
    for place, step in enumerate(robot.steps):
        axes, start, end = frames[place, :3, :3], points[place], points[place + 1]
        axis = axes @ np.array(step.axis)
        if step.rotation and step.joints:
            joint = Joint("revolute", axis, ZERO, (), ())
            pose.hinges.append(Hinge(joint, start, start, axis, 0.0, None))
        if np.linalg.norm(end - start) > 1:
            slides = bool(step.joints) and not (step.rotation or is_screws)
            pose.rods.append(Rod(start, end, "", axes, axis if slides else None))
    return pose, scale


def _nearest_to_the_tool(robot: Robot, frames: Array) -> Array:
    """For each step, the point of its axis that is nearest to the next one, from the tool back."""
    points = frames[:, :3, 3].copy()
    for place in range(len(robot.steps) - 1, 0, -1):
        step, after = robot.steps[place], points[place + 1]
        if step.rotation and step.joints:
            axis = frames[place, :3, :3] @ np.array(step.axis)
            points[place] += axis * (axis @ (after - points[place]))
        else:
            points[place] = after
    return points


def configuration_figure(
    spec: RobotSpec, q: Array, params: Mapping[str, Array], arrows: Arrows
) -> tuple[str, int]:
    """An SVG of the clearest of the first few configurations (N, n), and which one that is."""
    if spec.model is None:
        raise ValueError(f'the robot "{spec.name}" is drawn anew for each case')
    frames = spec.model.step_frames(q, params)[:_TRIED]
    poses = [_pose(spec.model, one, spec.notation == "screws") for one in frames]
    directions = frames[:, arrows.frame, :3, :3].swapaxes(1, 2)[:, list(arrows.axes)]
    cameras = [Camera.at(azimuth, ELEVATIONS[0]) for azimuth in AZIMUTHS]

    def cost(view: tuple[int, Camera]) -> float:
        index, camera = view
        pose = poses[index][0]
        end_on = sum(10 * camera.depth(direction) ** 4 for direction in directions[index])
        underground = 0 if camera is PLAN else max(0.0, -pose.tool_point[2]) / 10
        return round(clutter(pose, camera) + end_on + underground, 4)

    views = product(range(len(poses)), [PLAN] if parts_of(spec).planar else cameras)
    chosen, camera = min(views, key=cost)
    pose, scale = poses[chosen]
    drawing = Drawing(camera, pose)
    start = camera.point(scale * frames[chosen, arrows.point, :3, 3])
    for direction, side in product(directions[chosen], (1, -1)):
        end = start + side * _ARROW * unit(camera.point(direction))
        drawing.canvas.arrow([start, end], _LOST, 2.2)
    return to_svg([drawing.with_tool_frame()], spec.title), chosen
