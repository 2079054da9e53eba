"""Robots and mechanisms as tables, which settle all that a figure leaves in doubt."""

from __future__ import annotations

import math

from grader.figures.robot_parts import Attachment, Joint, RobotParts, joint_symbols, parts_of
from grader.model.robots import MechanismSpec, RandomStructure, RobotSpec
from grader.model.scaled_robot import length_params
from grader.publish.blocks import Block, Cell, Table
from grader.publish.figure_notes import figure_notes
from grader.publish.handout_words import (
    axes_text,
    direction_text,
    latex,
    limits_text,
    maths,
    plain,
    vector_text,
    way_text,
)
from grader.publish.inertia_table import has_inertias, inertia_table
from grader.publish.notation_tables import dh_table, screw_table
from grader.spec.assignment import Assignment, Exercise
from grader.wording.messages import Message, Text, counted, message
from reference import Robot
from reference.expression import Expression

_JOINT_NAMES = {
    "R": message("revolute (R)"),
    "P": message("prismatic (P)"),
    "H": message("helical (H)"),
    "C": message("cylindrical (C)"),
    "U": message("universal (U)"),
    "S": message("spherical (S)"),
    "fixed": message("fixed"),
}
_RANDOM_FORMS = {
    "planar-chain": message("Your function gets it as a planar chain."),
    "dh": message("Your function gets it as a standard DH table."),
    "modified-dh": message("Your function gets it as a modified DH table."),
    "space-screws": message("Your function gets it as screw axes in the base frame."),
    "body-screws": message("Your function gets it as screw axes in the tool frame."),
}
_MOVES_WITH = message("Moves with")


def asks_for_link_frames(assignment: Assignment, robot: RobotSpec) -> bool:
    return "link frames" in _needed(assignment, robot)


def _exercises_on(assignment: Assignment, robot: RobotSpec) -> list[Exercise]:
    return [e for e in assignment.exercises if e.setup.robot and e.setup.robot.name == robot.name]


def _needed(assignment: Assignment, robot: RobotSpec) -> list[str]:
    return [exercise.task.handout_shows for exercise in _exercises_on(assignment, robot)]


def robot_tables(assignment: Assignment, robot: RobotSpec) -> list[Block]:
    if robot.random:
        return [_random_robots(robot.random)]
    parts, model = parts_of(robot), robot.model
    assert model is not None  # only a random robot has none
    if robot.show_joints:
        blocks = _joint_table(robot, model, parts)
    else:
        notes = figure_notes(parts, robot.units) if robot.show_figure else []
        blocks = [[_joint_values(robot), *notes], _limit_table(robot, model)]
    # A robot that is not shown at all is to be read from its URDF, which has these too.
    is_shown = robot.show_joints or robot.show_figure or robot.notation != "urdf"
    if robot.show_table and robot.notation == "dh":
        blocks += dh_table(robot, model)
    if robot.show_table and robot.notation == "screws":
        blocks += screw_table(robot, parts)
    if is_shown and asks_for_link_frames(assignment, robot):
        blocks += _frame_table(parts)
    with_inertias = "inertias" in _needed(assignment, robot)
    if (
        is_shown
        and parts.masses
        and (robot.masses or with_inertias or "masses" in _needed(assignment, robot))
    ):
        blocks += _mass_table(parts, rigid=with_inertias and has_inertias(parts))
    if with_inertias and has_inertias(parts):
        blocks += inertia_table(parts)
    if robot.fixed or robot.ranges:
        on_paper = all(exercise.is_answer for exercise in _exercises_on(assignment, robot))
        blocks.append(_param_table(robot, model, parts, on_paper=on_paper))
    return blocks


def mechanism_tables(mechanism: MechanismSpec) -> list[Block]:
    model = mechanism.model
    columns: dict[Text, list[Cell]] = {
        message("Joint"): [_JOINT_NAMES[joint.kind] for joint in model.joints],
        message("Links that it joins"): [", ".join(map(plain, j.links)) for j in model.joints],
    }
    for heading, vectors in (
        (message("Position"), [joint.at for joint in model.joints]),
        (message("Axis"), [joint.axis for joint in model.joints]),
        (message("Second axis"), [joint.second_axis for joint in model.joints]),
    ):
        size = 3 if model.body_freedom == 6 or any(v and v[2] for v in vectors) else 2
        if any(vectors):
            columns[heading] = [vector_text(vector[:size]) if vector else "" for vector in vectors]
    if any(joint.pitch for joint in model.joints):
        # Translators: of a screw, its advance for each radian.
        columns[message("Pitch")] = [maths(j.pitch) if j.pitch else "" for j in model.joints]
    planar = model.body_freedom == 3
    introduction: list[Text] = [
        message("It moves in the plane.") if planar else message("It moves in space."),
        message("All hatched supports belong to the link “{link}”.", link=plain(model.ground)),
    ]
    return [introduction, Table(list(columns), list(zip(*columns.values(), strict=True)))]


def _random_robots(random: RandomStructure) -> list[Text]:
    fewest, most = random.joint_counts
    types = [_JOINT_NAMES[kind] for kind in dict.fromkeys(random.types)]
    drawn = counted(
        "Each test case draws a new robot with {number} joint, {types:or}.",
        "Each test case draws a new robot with {number} joints, {types:or}.",
        most,
        number=message("{low} to {high}", low=fewest, high=most) if most > fewest else most,
        types=types,
    )
    example = message("The figure is only an example.")
    if random.form == "planar-chain":
        example = message("The figure is only an example, with `base = (0, 0, 0)`.")
    return [drawn, _RANDOM_FORMS[random.form], example]


def _joint_type(joint: Joint, length: str) -> Message:
    if joint.kind == "helical":
        return message(
            "helical, advancing {pitch} {unit}", pitch=maths(joint.pitch), unit=f"{length}/rad"
        )
    if joint.kind == "bend":
        return message("fixed bend")
    return message("prismatic") if joint.kind == "prismatic" else message("revolute")


def _positive_sense(joint: Joint, *, planar: bool) -> Message:
    if joint.kind == "prismatic":
        return message("along {axis}", axis=direction_text(joint.axis))
    if planar:
        return message("counter-clockwise") if joint.axis[2] > 0 else message("clockwise")
    return message("about {axis}", axis=direction_text(joint.axis))


def _joint_row(robot: RobotSpec, model: Robot, joint: Joint, *, planar: bool) -> list[Cell]:
    name, symbols = maths(joint.amount), joint_symbols(robot)
    if robot.notation == "urdf":
        name += f" ({', '.join(plain(model.joint_names[k]) for k in joint.indices)})"
    all_limits: list[Text] = []
    for k in joint.indices:
        limits = limits_text(*robot.limits[k], turns=bool(model.revolute[k]), units=robot.units)
        if joint.amount.text != symbols[k]:
            limits = message("{name}: {text}", name=maths(symbols[k]), text=limits)
        all_limits.append(limits)
    sense = _positive_sense(joint, planar=planar)
    return [name, _joint_type(joint, robot.units.length), way_text(joint.lead), sense, all_limits]


def _joint_table(robot: RobotSpec, model: Robot, parts: RobotParts) -> list[Block]:
    rows = [_joint_row(robot, model, joint, planar=parts.planar) for joint in parts.joints]
    rows.append([message("tool point"), "", way_text(parts.tool.lead), "", ""])
    if not parts.joints[0].lead:
        rows[0][2] = message("base origin")
    headings = [
        message("Joint"),
        message("Type"),
        message("Position, from the row above"),
        # Translators: the heading over each joint's positive direction.
        message("Positive"),
        message("Limits"),
    ]
    tool_axes = axes_text(parts.tool, planar=parts.planar)
    return [
        _how_to_read(robot, parts),
        Table(headings, rows),
        [message("The tool frame then has {axes:comma}.", axes=tool_axes)],
    ]


def _joint_values(robot: RobotSpec) -> Message:
    q = vector_text(Expression(("name", name)) for name in joint_symbols(robot))
    return message("The joint values are {q}.", q=f"$q =$ {q}")


def _limit_table(robot: RobotSpec, model: Robot) -> Table:
    rows: list[list[Cell]] = []
    for k, symbol in enumerate(joint_symbols(robot)):
        own = f" ({plain(model.joint_names[k])})" if robot.notation == "urdf" else ""
        limits = limits_text(*robot.limits[k], turns=bool(model.revolute[k]), units=robot.units)
        rows.append([maths(symbol) + own, limits])
    return Table([message("Joint"), message("Limits")], rows)


def _how_to_read(robot: RobotSpec, parts: RobotParts) -> list[Text]:
    symbols = joint_symbols(robot)
    sentences: list[Text] = [_joint_values(robot)]
    turning = (joint for joint in parts.joints if joint.kind != "prismatic")
    if any(joint.amount.names - set(symbols) for joint in turning):
        sentences.append(
            message(
                "The table goes from the origin of the base frame 0 to the tool frame T when "
                "every amount in its first column is zero."
            )
        )
    else:
        sentences.append(
            message(
                "The table goes from the origin of the base frame 0 to the tool frame T when "
                "$q = 0$."
            )
        )
    sentences.append(message("Each joint moves all that comes after it."))
    if not parts.planar:
        sentences.append(message("Turns follow the right-hand rule."))
    lengths = message(
        "Lengths are in {length}; the figure is not to scale.", length=robot.units.length_name
    )
    return [*sentences, lengths]


def _carrier_and_way(parts: RobotParts, attachment: Attachment) -> list[Cell]:
    return [maths(parts.joints[attachment.carrier].amount), way_text(attachment.lead)]


def _frame_table(parts: RobotParts) -> list[Block]:
    rows: list[list[Cell]] = [
        [frame.name, *_carrier_and_way(parts, frame), axes_text(frame, planar=parts.planar)]
        for frame in parts.link_frames
    ]
    headings = [message("Frame"), _MOVES_WITH, message("Origin, from that joint"), message("Axes")]
    return [[message("The link frames, at $q = 0$:")], Table(headings, rows)]


def _mass_table(parts: RobotParts, rigid: bool) -> list[Block]:
    rows = []
    for point in parts.masses:
        name, mass = latex(f"m_{point.name}"), latex(point.mass)
        amount = f"${name}$" if name == mass else f"${name} = {mass}$"
        rows.append([amount, *_carrier_and_way(parts, point)])
    headings = [message("Mass (kg)"), _MOVES_WITH, message("Position, from that joint")]
    if rigid:
        return [[message("The masses and their centres, at $q = 0$:")], Table(headings, rows)]
    return [[message("The point masses, at $q = 0$:")], Table(headings, rows)]


def _param_table(robot: RobotSpec, model: Robot, parts: RobotParts, *, on_paper: bool) -> Table:
    units = {name: "kg" for mass in parts.masses for name in mass.mass.names}
    units |= {name: "kg·m²" for mass in robot.masses for name in mass.moment_names}
    units |= dict.fromkeys(length_params(robot), robot.units.length)
    for step in model.steps:
        units |= dict.fromkeys(
            step.offset.names, robot.units.angle if step.rotation else robot.units.length
        )

    def number(name: str, value: float) -> str:
        in_degrees = units.get(name) == "deg"
        return maths(round(math.degrees(value), 4) if in_degrees else float(value))

    def amount(name: str, value: float) -> str:
        return f"{number(name, value)} {units.get(name, '')}".rstrip()

    rows: list[list[Cell]] = [
        [maths(name), amount(name, value)] for name, value in robot.fixed.items()
    ]
    for name, (low, high) in robot.ranges.items():
        least, most = number(name, low), amount(name, high)
        if on_paper:  # a formula has symbols, and no arguments
            value = message("{low} to {high}", low=least, high=most)
        else:
            value = message(
                "the argument `{name}`, from {low} to {high}", name=name, low=least, high=most
            )
        rows.append([maths(name), value])
    return Table([message("Parameter"), message("Value")], rows)
