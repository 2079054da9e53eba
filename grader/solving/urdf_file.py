"""A robot as a URDF file, for the task `write_urdf`."""

from __future__ import annotations

from xml.etree import ElementTree

import numpy as np
from numpy.typing import ArrayLike

from grader.model.robots import RobotSpec
from grader.model.setup import Setup
from grader.tasks.guards import model_of
from reference.arrays import Array
from reference.transforms import invert_pose, rotation_to_rpy


def _numbers(values: ArrayLike) -> str:
    return " ".join(f"{round(value, 10) + 0.0:.10g}" for value in np.ravel(values).tolist())


def joint_origins(setup: Setup) -> list[Array]:
    """The pose of each moving joint in the link before it, and then that of the tool."""
    robot, spec = model_of(setup), setup.robot
    frames = robot.step_frames(np.zeros(robot.dof), spec.fixed if spec else {})
    ends = [place for place, step in enumerate(robot.steps, start=1) if step.joints]
    return list(invert_pose(frames[[0, *ends]]) @ frames[[*ends, -1]])


def urdf_text(setup: Setup, spec: RobotSpec) -> str:
    robot, tip = model_of(setup), setup.options["tip"]
    links = ["base", *(f"link{k + 1}" for k in range(robot.dof))]
    links = [*(f"{link}_" if link == tip else link for link in links), tip]
    root = ElementTree.Element("robot", name=spec.name)
    for link in links:
        ElementTree.SubElement(root, "link", name=link)
    moving = [step for step in robot.steps if step.joints]
    for index, origin in enumerate(joint_origins(setup)):
        name = robot.joint_names[index] if index < robot.dof else "tool_mount"
        joint = ElementTree.SubElement(root, "joint", name=name, type="fixed")
        ElementTree.SubElement(joint, "parent", link=links[index])
        ElementTree.SubElement(joint, "child", link=links[index + 1])
        rpy = _numbers(rotation_to_rpy(origin[:3, :3]))
        ElementTree.SubElement(joint, "origin", xyz=_numbers(origin[:3, 3]), rpy=rpy)
        if index < robot.dof:
            step, (low, high) = moving[index], spec.limits[index]
            joint.set("type", "revolute" if step.rotation else "prismatic")
            ElementTree.SubElement(
                joint, "axis", xyz=_numbers(np.multiply(step.axis, step.joints[0][1]))
            )
            limits = {
                "lower": _numbers(low),
                "upper": _numbers(high),
                "effort": "1",
                "velocity": "1",
            }
            ElementTree.SubElement(joint, "limit", limits)
    ElementTree.indent(root)
    return f'<?xml version="1.0"?>\n{ElementTree.tostring(root, encoding="unicode")}\n'
