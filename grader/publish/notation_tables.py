"""A robot in the notation that the instructor wrote it in: a DH table, or screw axes."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from grader.figures.robot_parts import Attachment, Joint, Offset, RobotParts, parts_of
from grader.model.robots import RobotSpec
from grader.publish.blocks import Block, Table
from grader.publish.handout_words import latex, maths, vector_text
from grader.wording.messages import Message, Text, message
from reference import Robot
from reference.arrays import Array
from reference.chain import Step
from reference.expression import ZERO, Expression
from reference.transforms import skew


def dh_table(robot: RobotSpec, model: Robot) -> list[Block]:
    if robot.modified_dh:
        caption = message("Its Denavit–Hartenberg table, in the modified (Craig) convention:")
        keys = ("alpha", "a", "d", "theta")
        headings = [r"$\alpha_{i-1}$", "$a_{i-1}$", "$d_i$", r"$\theta_i$"]
    else:
        caption = message("Its Denavit–Hartenberg table, in the standard convention:")
        keys = ("a", "alpha", "d", "theta")
        headings = ["$a_i$", r"$\alpha_i$", "$d_i$", r"$\theta_i$"]
    rows = [
        [str(number), *(maths(row.get(key, "0")) for key in keys)]
        for number, row in enumerate(robot.dh_rows, start=1)
    ]
    return [[caption], Table(["$i$", *headings], rows), *_dh_mounting(robot, model)]


def _dh_mounting(robot: RobotSpec, model: Robot) -> list[Block]:
    """Paragraphs on the base and tool transforms, which a DH table leaves out."""
    bare = Robot.from_dh(robot.dh_rows, model.joint_names, robot.modified_dh).steps
    own, table = _as_numbers(robot, model.steps), _as_numbers(robot, bare)
    first = next(k for k in range(len(own)) if own[k : k + len(table)] == table)
    paragraphs: list[Block] = []
    if base := model.steps[:first]:
        differs = message("The table's first frame is not the base frame.")
        paragraphs.append(_with_transform(differs, robot, base))
    if tool := model.steps[first + len(bare) :]:
        differs = message("The tool frame is not the table's last frame.")
        paragraphs.append(_with_transform(differs, robot, tool))
    return paragraphs


def _as_numbers(robot: RobotSpec, steps: Iterable[Step]) -> list[tuple[object, ...]]:
    """In another unit, the table and the model may spell one offset differently."""
    params = robot.typical_params
    return [
        (step.rotation, step.axis, step.joints, f"{float(step.offset.evaluate(params)) + 0.0:.9g}")
        for step in steps
    ]


def _with_transform(differs: Message, robot: RobotSpec, steps: tuple[Step, ...]) -> list[Text]:
    fixed = parts_of(replace(robot, notation="chain", model=Robot(steps, []), masses=()))
    if fixed.joints:
        return [differs]
    transform = message(
        "Seen from there, it has the origin {origin} and the axes {axes:comma}.",
        origin=vector_text(_sum(fixed.tool.lead)),
        axes=[vector_text(map(float, axis)) for axis in fixed.tool.axes.T],
    )
    return [differs, transform]


def _sum(offsets: Iterable[Offset], matrix: Array | None = None) -> list[Expression]:
    """The offsets' total as x, y and z, after `matrix`."""
    matrix = np.eye(3) if matrix is None else matrix
    terms = [((matrix @ offset.direction).round(12), offset.length) for offset in offsets]
    return [Expression.combine((way[k], length) for way, length in terms) for k in range(3)]


def screw_table(robot: RobotSpec, parts: RobotParts) -> list[Block]:
    in_body = robot.screw_frame == "body"
    if in_body:
        caption = message(
            "Its screw axes in the tool (body) frame, and the tool's pose $M$, at $q = 0$:"
        )
    else:
        caption = message(
            "Its screw axes in the base (space) frame, and the tool's pose $M$, at $q = 0$:"
        )
    rows = []
    for index, joint in enumerate(parts.joints):
        omega, v = _screw(parts, index, in_body=in_body)
        rows.append([maths(joint.amount), vector_text(omega), vector_text(v)])
    home = zip(parts.tool.axes.tolist(), _sum(_offsets([*parts.joints, parts.tool])), strict=True)
    matrix = r" \\ ".join(" & ".join(map(latex, [*axes, shift])) for axes, shift in home)
    return [
        [caption],
        Table([message("Joint"), r"$\omega$", "$v$"], rows),
        [rf"$$M = \begin{{bmatrix}} {matrix} \\ 0 & 0 & 0 & 1 \end{{bmatrix}}$$"],
    ]


def _offsets(stops: Iterable[Joint | Attachment]) -> list[Offset]:
    return [offset for stop in stops for offset in stop.lead]


def _screw(parts: RobotParts, index: int, *, in_body: bool) -> tuple[list[float], list[Expression]]:
    """ω, and v = -ω × p + h ω, with p from the frame's origin to the joint."""
    joint = parts.joints[index]
    into_frame = parts.tool.axes.T if in_body else np.eye(3)
    axis = into_frame @ joint.axis
    if joint.kind == "prismatic":
        omega, moment, slide = np.zeros(3), [ZERO] * 3, axis
    else:
        omega, slide = axis, joint.pitch * axis
        if in_body:
            to_the_tool = _offsets([*parts.joints[index + 1 :], parts.tool])
            moment = _sum(to_the_tool, skew(omega) @ into_frame)
        else:
            moment = _sum(_offsets(parts.joints[: index + 1]), -skew(omega))
    linear = [m + float(round(s, 12)) for m, s in zip(moment, slide, strict=True)]
    return omega.tolist(), [Expression.combine([(1, entry)]) for entry in linear]
