"""Robots and mechanisms as Markdown tables, which settle all that a figure leaves in doubt."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from grader.compare.display import listing
from grader.figures.robot_parts import Attachment, Joint, Offset, RobotParts, dissect, joint_symbols
from grader.model.robots import MechanismSpec, RobotSpec
from grader.publish.handout_words import (
    axes_text,
    blocks,
    direction_text,
    latex,
    limits_text,
    maths,
    plain,
    table,
    vector_text,
    way_text,
)
from grader.spec.assignment import Assignment
from reference import Robot
from reference.arrays import Array
from reference.expression import ZERO, Expression
from reference.transforms import skew

_JOINT_NAMES = {
    "R": "revolute (R)",
    "P": "prismatic (P)",
    "H": "helical (H)",
    "C": "cylindrical (C)",
    "U": "universal (U)",
    "S": "spherical (S)",
    "fixed": "fixed",
}
_RANDOM_FORMS = {
    "planar-chain": "a planar chain",
    "dh": "a standard DH table",
    "modified-dh": "a modified DH table",
    "space-screws": "screw axes in the base frame",
    "body-screws": "screw axes in the tool frame",
}


def asks_for_link_frames(assignment: Assignment, robot: RobotSpec) -> bool:
    return "link frames" in _needed(assignment, robot)


def _needed(assignment: Assignment, robot: RobotSpec) -> list[str]:
    return [e.task.handout_shows for e in assignment.exercises if e.setup.robot is robot]


def robot_markdown(assignment: Assignment, robot: RobotSpec) -> str:
    """The instructor's description, then the robot's tables."""
    return blocks(robot.description, robot_tables(assignment, robot))


def mechanism_markdown(assignment: Assignment, mechanism: MechanismSpec) -> str:
    """The instructor's description, then the mechanism's table."""
    return blocks(mechanism.description, mechanism_tables(mechanism))


def robot_tables(assignment: Assignment, robot: RobotSpec) -> str:
    if robot.random:
        fewest, most = robot.random.joint_counts
        types = listing([_JOINT_NAMES[kind] for kind in dict.fromkeys(robot.random.types)], "or")
        return (
            f"Each test case draws a new robot with {fewest}{f' to {most}' * (most > fewest)} "
            f"joints, {types}, and passes it to your function as "
            f"{_RANDOM_FORMS[robot.random.form]}. The figure is only an example"
            + (", with `base` = (0, 0, 0)." if robot.random.form == "planar-chain" else ".")
        )
    anatomy = dissect(robot)
    weighed = robot.masses or "masses" in _needed(assignment, robot)
    notation = {"dh": _dh_table, "screws": _screw_table}.get(robot.notation)
    return blocks(
        _joint_table(robot, anatomy),
        notation(robot, anatomy) if notation and robot.show_table else "",
        _frame_table(anatomy) if asks_for_link_frames(assignment, robot) else "",
        _mass_table(anatomy) if weighed and anatomy.masses else "",
        _param_table(robot, anatomy),
    )


def mechanism_tables(mechanism: MechanismSpec) -> str:
    model = mechanism.model
    columns = {"Joint": [_JOINT_NAMES[joint.kind] for joint in model.joints]}
    columns["Links that it joins"] = [", ".join(map(plain, j.links)) for j in model.joints]
    for heading, key in (("Position", "at"), ("Axis", "axis"), ("Second axis", "second_axis")):
        vectors = [getattr(joint, key) for joint in model.joints]
        size = 3 if model.body_freedom == 6 or any(v and v[2] for v in vectors) else 2
        if any(vectors):
            columns[heading] = [vector_text(vector[:size]) if vector else "" for vector in vectors]
    if any(joint.pitch for joint in model.joints):
        columns["Pitch"] = [maths(joint.pitch) if joint.pitch else "" for joint in model.joints]
    where = "in the plane" if model.body_freedom == 3 else "in space"
    return blocks(
        f"It moves {where}. All hatched supports belong to the link “{plain(model.ground)}”.",
        table(list(columns), zip(*columns.values(), strict=True)),
    )


def _model(robot: RobotSpec) -> Robot:
    if robot.model is None:
        raise ValueError(f'the robot "{robot.name}" has no model')
    return robot.model


def _joint_row(robot: RobotSpec, joint: Joint, *, planar: bool) -> list[str]:
    model, symbols = _model(robot), joint_symbols(robot)
    name, kind = maths(joint.amount), str(joint.kind)
    if robot.notation == "urdf":
        name += f" ({', '.join(plain(model.joint_names[k]) for k in joint.indices)})"
    sense = f"{'along' if kind == 'prismatic' else 'about'} {direction_text(joint.axis)}"
    if planar and kind != "prismatic":
        sense = "counter-clockwise" if joint.axis[2] > 0 else "clockwise"
    limits = [
        f"{maths(symbols[k])}: " * (joint.amount.text != symbols[k])
        + limits_text(*robot.limits[k], turns=bool(model.revolute[k]))
        for k in joint.indices
    ]
    if kind == "helical":
        kind = f"helical, advancing {maths(joint.pitch)} m/rad"
    kind = "fixed bend" if kind == "bend" else kind
    return [name, kind, way_text(joint.lead), sense, "; ".join(limits)]


def _joint_table(robot: RobotSpec, anatomy: RobotParts) -> str:
    planar = anatomy.planar
    turning = (joint for joint in anatomy.joints if joint.kind != "prismatic")
    bent = any(joint.amount.names - set(joint_symbols(robot)) for joint in turning)
    zero = "every amount in its first column is zero" if bent else "$q = 0$"
    rows = [_joint_row(robot, joint, planar=planar) for joint in anatomy.joints]
    rows.append(["tool point", "", way_text(anatomy.tool.lead), "", ""])
    if not anatomy.joints[0].lead:
        rows[0][2] = "base origin"
    return blocks(
        f"The joint values are $q =$ {vector_text(map(_name, joint_symbols(robot)))}. The table "
        f"goes from the origin of the base frame 0 to the tool frame T when {zero}. Each joint "
        "moves all that comes after it"
        + ("." if planar else ", and turns follow the right-hand rule.")
        + " Lengths are in metres; the figure is not to scale.",
        table(["Joint", "Type", "Position, from the row above", "Positive", "Limits"], rows),
        f"The tool frame then has {axes_text(anatomy.tool, 2 if planar else 3)}.",
    )


def _name(name: str) -> Expression:
    return Expression(("name", name))


def _place(anatomy: RobotParts, attachment: Attachment) -> list[str]:
    carrier = anatomy.joints[attachment.carrier]
    return [maths(carrier.amount), way_text(attachment.lead)]


def _frame_table(anatomy: RobotParts) -> str:
    rows = [
        [frame.name, *_place(anatomy, frame), axes_text(frame, 2 if anatomy.planar else 3)]
        for frame in anatomy.link_frames
    ]
    headings = ["Frame", "Moves with", "Origin, from that joint", "Axes"]
    return blocks("The link frames, at $q = 0$:", table(headings, rows))


def _mass_table(anatomy: RobotParts) -> str:
    rows = []
    for point in anatomy.masses:
        name, mass = latex(f"m_{point.name}"), latex(point.mass)
        rows.append(
            [f"${name}$" if name == mass else f"${name} = {mass}$", *_place(anatomy, point)]
        )
    headings = ["Mass (kg)", "Moves with", "Position, from that joint"]
    return blocks("The point masses, at $q = 0$:", table(headings, rows))


def _param_table(robot: RobotSpec, anatomy: RobotParts) -> str:
    steps = _model(robot).steps
    units = {name: " kg" for mass in anatomy.masses for name in mass.mass.names}
    units |= {n: " rad" if step.rotation else " m" for step in steps for n in step.offset.names}
    values = {name: maths(float(value)) for name, value in robot.fixed.items()}
    for name, (low, high) in robot.ranges.items():
        values[name] = f"the argument `{name}`, from {maths(float(low))} to {maths(float(high))}"
    rows = [[maths(name), value + units.get(name, "")] for name, value in values.items()]
    return table(["Parameter", "Value"], rows) if rows else ""


def _dh_table(robot: RobotSpec, _anatomy: RobotParts) -> str:
    if robot.modified_dh:
        convention, keys = "modified (Craig)", ("alpha", "a", "d", "theta")
        headings = [r"$\alpha_{i-1}$", "$a_{i-1}$", "$d_i$", r"$\theta_i$"]
    else:
        convention, keys = "standard", ("a", "alpha", "d", "theta")
        headings = ["$a_i$", r"$\alpha_i$", "$d_i$", r"$\theta_i$"]
    rows = [
        [str(number), *(maths(row.get(key, "0")) for key in keys)]
        for number, row in enumerate(robot.dh_rows, start=1)
    ]
    return blocks(
        f"Its Denavit–Hartenberg table, in the {convention} convention:",
        table(["$i$", *headings], rows),
        *_dh_mounting(robot),
    )


def _dh_mounting(robot: RobotSpec) -> list[str]:
    """Sentences on the base and tool transforms, which a DH table leaves out."""
    model = _model(robot)
    bare = Robot.from_dh(robot.dh_rows, model.joint_names, robot.modified_dh).steps
    first = next(k for k in range(len(model.steps)) if model.steps[k : k + len(bare)] == bare)
    sentences = []
    for steps, subject, origin in (
        (model.steps[:first], "The table's first frame", "the base frame"),
        (model.steps[first + len(bare) :], "The tool frame", "the table's last frame"),
    ):
        if not steps:
            continue
        fixed = dissect(replace(robot, notation="chain", model=Robot(steps, []), masses=()))
        sentence = f"{subject} is not {origin}"
        if not fixed.joints:
            axes = ", ".join(vector_text(map(float, axis)) for axis in fixed.tool.axes.T)
            point = vector_text(_sum(fixed.tool.lead))
            sentence += f": seen from there, it has the origin {point} and the axes {axes}"
        sentences.append(sentence + ".")
    return sentences


def _sum(offsets: Iterable[Offset], matrix: Array | None = None) -> list[Expression]:
    """The offsets' total as x, y and z, after `matrix`."""
    matrix = np.eye(3) if matrix is None else matrix
    terms = [((matrix @ offset.direction).round(12), offset.length) for offset in offsets]
    return [Expression.combine((way[k], length) for way, length in terms) for k in range(3)]


def _screw_table(robot: RobotSpec, anatomy: RobotParts) -> str:
    in_body = robot.screw_frame == "body"
    ways = [joint.lead for joint in anatomy.joints] + [anatomy.tool.lead]
    into = anatomy.tool.axes.T if in_body else np.eye(3)
    rows = []
    for number, joint in enumerate(anatomy.joints, start=1):
        omega, slide = into @ joint.axis, joint.pitch
        # v = -ω × p + h ω, with p from the frame's origin to the joint.
        between = [o for way in (ways[number:] if in_body else ways[:number]) for o in way]
        moment = _sum(between, (1 if in_body else -1) * skew(omega) @ into)
        if joint.kind == "prismatic":
            moment, slide = [ZERO] * 3, 1.0
        linear = [m + float(round(slide * w, 12)) for m, w in zip(moment, omega, strict=True)]
        angular = map(float, omega * (joint.kind != "prismatic"))
        linear = [Expression.combine([(1, entry)]) for entry in linear]
        rows.append([maths(joint.amount), vector_text(angular), vector_text(linear)])
    home = zip(anatomy.tool.axes.tolist(), _sum(o for way in ways for o in way), strict=True)
    matrix = r" \\ ".join(" & ".join(map(latex, [*axes, shift])) for axes, shift in home)
    return blocks(
        f"Its screw axes in the {'tool (body)' if in_body else 'base (space)'} frame, "
        "and the tool's pose $M$, at $q = 0$:",
        table(["Joint", r"$\omega$", "$v$"], rows),
        rf"$$M = \begin{{bmatrix}} {matrix} \\ 0 & 0 & 0 & 1 \end{{bmatrix}}$$",
    )
