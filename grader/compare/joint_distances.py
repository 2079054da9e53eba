"""How long the links of a robot are, by which two descriptions of it can be compared."""

import numpy as np

from reference import Robot
from reference.arrays import Params


def joint_distances(robot: Robot, params: Params | None = None) -> list[float]:
    """At q = 0: from the base to the first joint, on to each further one, and then to the tool."""
    moving = [index for index, step in enumerate(robot.steps) if step.joints]
    points = robot.step_frames(np.zeros(robot.dof), params)[[0, *moving, -1], :3, 3]
    return [float(distance) for distance in np.linalg.norm(np.diff(points, axis=0), axis=1)]
