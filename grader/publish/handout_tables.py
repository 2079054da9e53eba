"""Robots and mechanisms in words and tables, as Markdown: all that a figure could leave in doubt."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from grader.assignment import Assignment
from grader.figures.anatomy import Anatomy, Attachment, Joint, Offset, dissect, joint_symbols
from grader.figures.lettering import format_number, to_latex
from grader.formatting import listing
from grader.robots import MechanismSpec, RobotSpec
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
    return any(name.startswith("link_") for name in _tasks_on(assignment, robot))


def _tasks_on(assignment: Assignment, robot: RobotSpec) -> list[str]:
    return [e.task.name for e in assignment.exercises if e.setup.robot is robot]


def robot_markdown(assignment: Assignment, robot: RobotSpec) -> str:
    """The instructor's description, then the robot's tables."""
    return _blocks(robot.description, robot_tables(assignment, robot))


def mechanism_markdown(assignment: Assignment, mechanism: MechanismSpec) -> str:
    """The instructor's description, then the mechanism's table."""
    return _blocks(mechanism.description, mechanism_tables(mechanism))


def robot_tables(assignment: Assignment, robot: RobotSpec) -> str:
    if robot.random:
        fewest, most = robot.random.joint_counts
        types = listing([_JOINT_NAMES[kind] for kind in dict.fromkeys(robot.random.types)], "or")
        return (
            f"Each test case draws a new robot with {fewest}{f' to {most}' * (most > fewest)} "
            f"joints, {types}, and passes it to your function as "
            f"{_RANDOM_FORMS[robot.random.form]}. The figure is only an example."
        )
    anatomy = dissect(robot)
    weighed = robot.masses or any("gravity" in name for name in _tasks_on(assignment, robot))
    notation = {"dh": _dh_table, "screws": _screw_table}.get(robot.notation)
    return _blocks(
        _joint_table(robot, anatomy),
        notation(robot, anatomy) if notation and robot.show_table else "",
        _frame_table(anatomy) if asks_for_link_frames(assignment, robot) else "",
        _mass_table(anatomy) if weighed and anatomy.masses else "",
        _param_table(robot, anatomy),
    )


def mechanism_tables(mechanism: MechanismSpec) -> str:
    model = mechanism.model
    columns = {"Joint": [_JOINT_NAMES[joint.kind] for joint in model.joints]}
    columns["Links that it joins"] = [", ".join(map(_plain, j.links)) for j in model.joints]
    for heading, key in (("Position", "at"), ("Axis", "axis"), ("Second axis", "second_axis")):
        vectors = [getattr(joint, key) for joint in model.joints]
        size = 3 if model.body_freedom == 6 or any(v and v[2] for v in vectors) else 2
        if any(vectors):
            columns[heading] = [_tuple(vector[:size]) if vector else "" for vector in vectors]
    if any(joint.pitch for joint in model.joints):
        columns["Pitch"] = [_maths(joint.pitch) if joint.pitch else "" for joint in model.joints]
    where = "in the plane" if model.body_freedom == 3 else "in space"
    return _blocks(
        f"It moves {where}. All hatched supports belong to the link “{_plain(model.ground)}”.",
        _table(list(columns), zip(*columns.values(), strict=True)),
    )


def _blocks(*blocks: str) -> str:
    return "\n\n".join(block.strip() for block in blocks if block.strip())


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in (headings, [":--"] * len(headings), *rows))


def _plain(text: str) -> str:
    """A name of the instructor's, made safe for a Markdown table."""
    return re.sub(r"[\\`*_\[\]<>|$&~]", lambda sign: f"&#{ord(sign[0])};", " ".join(text.split()))


def _latex(value: Expression | str | float) -> str:
    return to_latex(format_number(value) if isinstance(value, float) else str(value))


def _maths(value: Expression | str | float) -> str:
    return f"${_latex(value)}$"


def _tuple(values: Iterable[Expression | float]) -> str:
    return "$(" + r",\ ".join("{" + _latex(value) + "}" for value in values) + ")$"


def _in_degrees(angle: float) -> str | None:
    """The angle in degrees, if that is a round number."""
    degrees = round(math.degrees(angle), 1)
    return _maths(f"{degrees + 0.0:g} deg") if abs(math.radians(degrees) - angle) < 1e-9 else None


def _direction(vector: Array) -> str:
    used = np.flatnonzero(abs(vector) > 1e-9)
    names = [_maths(f"{'+' if vector[k] > 0 else '-'}{'xyz'[k]}0") for k in used]
    if len(used) == 1:
        return names[0]
    if len(used) == 2 and (angle := _in_degrees(math.atan2(*abs(vector[used[::-1]])))):
        return f"({angle} from {names[0]} toward {names[1]})"
    return _tuple(map(float, vector))


def _way(offsets: Sequence[Offset]) -> str:
    steps = [f"{_maths(offset.length)} along {_direction(offset.direction)}" for offset in offsets]
    return ", then ".join(steps) or "same point"


def _axes(frame: Attachment, count: int = 3) -> str:
    return ", ".join(
        f"{_maths(f'{name}_{frame.name}')} along {_direction(axis)}"
        for name, axis in zip("xyz"[:count], frame.axes.T, strict=False)
    )


def _limits(low: float, high: float, *, turns: bool) -> str:
    degrees = _in_degrees(low), _in_degrees(high)
    if turns and all(degrees):
        return f"{degrees[0]} to {degrees[1]}"
    return f"{_maths(float(low))} to {_maths(float(high))} {'rad' if turns else 'm'}"


def _model(robot: RobotSpec) -> Robot:
    if robot.model is None:
        raise ValueError(f'the robot "{robot.name}" has no model')
    return robot.model


def _joint_row(robot: RobotSpec, joint: Joint, *, planar: bool) -> list[str]:
    model, symbols = _model(robot), joint_symbols(robot)
    name, kind = _maths(joint.amount), str(joint.kind)
    if robot.notation == "urdf":
        name += f" ({', '.join(_plain(model.joint_names[k]) for k in joint.indices)})"
    sense = f"{'along' if kind == 'prismatic' else 'about'} {_direction(joint.axis)}"
    if planar and kind != "prismatic":
        sense = "counter-clockwise" if joint.axis[2] > 0 else "clockwise"
    limits = [
        f"{_maths(symbols[k])}: " * (joint.amount.text != symbols[k])
        + _limits(*robot.limits[k], turns=bool(model.revolute[k]))
        for k in joint.indices
    ]
    if kind == "helical":
        kind = f"helical, advancing {_maths(joint.pitch)} m/rad"
    kind = "fixed bend" if kind == "bend" else kind
    return [name, kind, _way(joint.lead), sense, "; ".join(limits)]


def _joint_table(robot: RobotSpec, anatomy: Anatomy) -> str:
    planar = anatomy.planar
    turning = (joint for joint in anatomy.joints if joint.kind != "prismatic")
    bent = any(joint.amount.names - set(joint_symbols(robot)) for joint in turning)
    zero = "every amount in its first column is zero" if bent else "$q = 0$"
    rows = [_joint_row(robot, joint, planar=planar) for joint in anatomy.joints]
    rows.append(["tool point", "", _way(anatomy.tool.lead), "", ""])
    return _blocks(
        f"The joint values are $q =$ {_tuple(map(_name, joint_symbols(robot)))}. The table goes "
        f"from the origin of the base frame 0 to the tool frame T when {zero}. Each joint moves "
        "all that comes after it"
        + ("." if planar else ", and turns follow the right-hand rule.")
        + " Lengths are in metres; the figure is not to scale.",
        _table(["Joint", "Type", "Position, from the row above", "Positive", "Limits"], rows),
        f"The tool frame then has {_axes(anatomy.tool, 2 if planar else 3)}.",
    )


def _name(name: str) -> Expression:
    return Expression(("name", name))


def _place(anatomy: Anatomy, attachment: Attachment) -> list[str]:
    carrier = anatomy.joints[attachment.carrier]
    return [_maths(carrier.amount), _way(attachment.lead)]


def _frame_table(anatomy: Anatomy) -> str:
    rows = [
        [frame.name, *_place(anatomy, frame), _axes(frame, 2 if anatomy.planar else 3)]
        for frame in anatomy.link_frames
    ]
    headings = ["Frame", "Moves with", "Origin, from that joint", "Axes"]
    return _blocks("The link frames, at $q = 0$:", _table(headings, rows))


def _mass_table(anatomy: Anatomy) -> str:
    rows = []
    for point in anatomy.masses:
        name, mass = _latex(f"m_{point.name}"), _latex(point.mass)
        rows.append(
            [f"${name}$" if name == mass else f"${name} = {mass}$", *_place(anatomy, point)]
        )
    headings = ["Mass (kg)", "Moves with", "Position, from that joint"]
    return _blocks("The point masses, at $q = 0$:", _table(headings, rows))


def _param_table(robot: RobotSpec, anatomy: Anatomy) -> str:
    steps = _model(robot).steps
    units = {name: " kg" for mass in anatomy.masses for name in mass.mass.names}
    units |= {n: " rad" if step.rotation else " m" for step in steps for n in step.offset.names}
    rows = [
        [_maths(name), f"{_maths(float(value))}{units.get(name, '')}"]
        for name, value in robot.fixed.items()
    ]
    rows += [
        [
            _maths(name),
            f"the argument `{name}`, from {_maths(float(low))} to {_maths(float(high))}{units.get(name, '')}",
        ]
        for name, (low, high) in robot.ranges.items()
    ]
    return _table(["Parameter", "Value"], rows) if rows else ""


def _dh_table(robot: RobotSpec, _anatomy: Anatomy) -> str:
    if robot.modified_dh:
        convention, keys = "modified (Craig)", ("alpha", "a", "d", "theta")
        headings = [r"$\alpha_{i-1}$", "$a_{i-1}$", "$d_i$", r"$\theta_i$"]
    else:
        convention, keys = "standard", ("a", "alpha", "d", "theta")
        headings = ["$a_i$", r"$\alpha_i$", "$d_i$", r"$\theta_i$"]
    rows = [
        [str(number), *(_maths(row.get(key, "0")) for key in keys)]
        for number, row in enumerate(robot.dh_rows, start=1)
    ]
    return _blocks(
        f"Its Denavit–Hartenberg table, in the {convention} convention:",
        _table(["$i$", *headings], rows),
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
            axes = ", ".join(_tuple(map(float, axis)) for axis in fixed.tool.axes.T)
            sentence += f": seen from there, it has the origin {_tuple(_sum(fixed.tool.lead))} and the axes {axes}"
        sentences.append(sentence + ".")
    return sentences


def _sum(offsets: Iterable[Offset], matrix: Array | None = None) -> list[Expression]:
    """The offsets' total as x, y and z, after `matrix`."""
    matrix = np.eye(3) if matrix is None else matrix
    terms = [((matrix @ offset.direction).round(12), offset.length) for offset in offsets]
    return [Expression.combine((way[k], length) for way, length in terms) for k in range(3)]


def _screw_table(robot: RobotSpec, anatomy: Anatomy) -> str:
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
        rows.append([_maths(joint.amount), _tuple(angular), _tuple(linear)])
    home = zip(anatomy.tool.axes.tolist(), _sum(o for way in ways for o in way), strict=True)
    matrix = r" \\ ".join(" & ".join(map(_latex, [*axes, shift])) for axes, shift in home)
    return _blocks(
        f"Its screw axes in the {'tool (body)' if in_body else 'base (space)'} frame, "
        "and the tool's pose $M$, at $q = 0$:",
        _table(["Joint", r"$\omega$", "$v$"], rows),
        rf"$$M = \begin{{bmatrix}} {matrix} \\ 0 & 0 & 0 & 1 \end{{bmatrix}}$$",
    )
