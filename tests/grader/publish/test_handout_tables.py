"""The tables are read back as a student would read them, and must give the robot's kinematics."""

import re
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from scipy.linalg import expm

from grader.model.units import SI
from grader.publish.subjects import tables_markdown
from grader.tasks.builtin.catalogue import TASKS
from grader.wording.language import ENGLISH
from reference import Robot
from reference.expression import Expression
from tests.grader.figures.gallery import MECHANISMS, ROBOTS, spec


def tables(robot, task="pose"):
    setup = SimpleNamespace(robot=robot, units=SI)
    exercise = SimpleNamespace(task=TASKS[task], setup=setup, is_answer=False)
    return tables_markdown(SimpleNamespace(exercises=[exercise]), robot, ENGLISH)


def rows(text, heading):
    (table,) = [
        block for block in text.split("\n\n") if heading in block.split("\n")[0] and "|" in block
    ]
    return [line[2:-2].split(" | ") for line in table.split("\n")[2:]]


def value(latex, names):
    text = re.sub(r"_\{(\d+)\}", r"\1", latex).replace(r"\cdot", "*").replace(r"^\circ", " deg")
    text = re.sub(r"(?<![a-z])(\d)(?=[a-zA-Z])", r"\1*", re.sub(r"[${}\\]", "", text))
    return float(Expression.parse(text).evaluate(names))


def vector(latex, names):
    return np.array([value(entry, names) for entry in latex.strip("$")[1:-1].split(",")])


def direction(text):
    if text.endswith("clockwise"):
        return np.array([0, 0, -1.0 if text == "clockwise" else 1.0])
    axes = [
        float(s + "1") * np.eye(3)["xyz".index(a)] for s, a in re.findall("([-+])([xyz])_", text)
    ]
    if len(axes) == 2:
        angle = value(text.split("$")[1], {})
        return np.cos(angle) * axes[0] + np.sin(angle) * axes[1]
    return axes[0] if axes else vector(text[text.index("$") :], {})


def way(text, names):
    steps = [step.split(" along ") for step in text.split(", then ") if " along " in step]
    return sum((value(length, names) * direction(to) for length, to in steps), np.zeros(3))


def frame(text, origin):
    x, y = (
        direction(part.strip(".")) for part in re.split(r"(?:, )?\$[xyz]_\S+ along ", text)[1:3]
    )
    return np.vstack([np.column_stack([x, y, np.cross(x, y), origin]), [0, 0, 0, 1]])


def motion(omega, v, amount):
    return expm(amount * np.vstack([np.column_stack([np.cross(np.eye(3), omega), v]), np.zeros(4)]))


def follow(text, names):
    """By joint: the motion of all that it carries, and its own place at zero. Then the tool."""
    *joints, tool = rows(text, "Positive")
    moved, point, carriers = np.eye(4), np.zeros(3), {}
    for amount, kind, position, positive, _ in joints:
        point, axis = point + way(position, names), direction(positive)
        pitch = value(kind.split("$")[1], {}) if kind.startswith("helical") else 0
        screw = (
            (0 * axis, axis)
            if kind == "prismatic"
            else (axis, np.cross(point, axis) + pitch * axis)
        )
        moved = moved @ motion(*screw, value(amount, names))
        carriers[amount] = moved, point
    axes = re.search("The tool frame then has (.*)", text)[1]
    return carriers, moved @ frame(axes, point + way(tool[2], names))


def configuration(robot):
    q = np.sin(np.arange(1.0, robot.model.dof + 1))
    return q, {**robot.fixed, **dict(zip(robot.model.joint_names, q, strict=True))}


@pytest.mark.parametrize("name", ROBOTS)
def test_the_joint_table_gives_the_pose(name):
    robot = ROBOTS[name]
    q, names = configuration(robot)
    text = tables(robot)
    assert follow(text, names)[1] == pytest.approx(robot.model.pose(q, robot.fixed), abs=1e-5)
    assert not re.search(r"[RT][xyz]\(", text)


@pytest.mark.parametrize("name", ["prr", "rrpprr", "odd", "plunger", "stanford", "panda"])
def test_the_frame_table_gives_the_link_frames(name):
    robot = ROBOTS[name]
    q, names = configuration(robot)
    text = tables(robot, "link_frames")
    carriers, _ = follow(text, names)
    frames = [
        carriers[joint][0] @ frame(axes, carriers[joint][1] + way(origin, names))
        for _, joint, origin, axes in rows(text, "Frame")
    ]
    assert np.array(frames) == pytest.approx(robot.model.link_frames(q, robot.fixed), abs=1e-5)


def test_the_mass_table_places_a_mass_from_its_joint():
    ((mass, joint, position),) = rows(tables(ROBOTS["elbow"]), "Mass")
    assert (mass, joint) == ("$m_{3} = 4$", "$q_{3}$")
    assert position == "$0.5l_{3}$ along $+x_{0}$, then $0.1$ along $+z_{0}$"


@pytest.mark.parametrize("name", ["screws", "body"])
@pytest.mark.parametrize("kind", ["space", "body"])
def test_the_screw_table_holds_the_robots_screws(name, kind):
    robot = replace(ROBOTS[name], show_table=True, screw_frame=kind)
    shown = [[*vector(w, {}), *vector(v, robot.fixed)] for _, w, v in rows(tables(robot), "omega")]
    assert np.array(shown) == pytest.approx(robot.model.screw_axes(robot.fixed, kind)[0], abs=1e-5)
    assert "omega" not in tables(replace(robot, show_table=False))


def test_a_dh_table_tells_of_the_base_and_tool_that_it_leaves_out():
    table = ({"a": "0.5", "alpha": "pi/2", "d": "0", "theta": "q1"},)
    model = Robot.from_dh(table, base="Tz(0.25)", tool="Ty(0.125)")
    text = tables(spec(model, "dh", show_table=True, dh_rows=table))
    assert rows(text, "$a_i$") == [["1", "$0.5$", r"$\pi /2$", "$0$", "$q_{1}$"]]
    origins = [list(vector(origin, {})) for origin in re.findall(r"has the origin (\$.*?\$)", text)]
    assert origins == [[0, 0, 0.25], [0, 0.125, 0]]


def test_limits_are_in_degrees_only_where_that_is_exact():
    robot = replace(ROBOTS["polar"], limits=np.array([[-np.pi / 2, np.pi], [0, 0.5], [-1, 1.25]]))
    assert [row[4] for row in rows(tables(robot), "Positive")[:3]] == [
        r"$-90^\circ$ to $180^\circ$",
        "$0$ to $0.5$ m",
        "$-1$ to $1.25$ rad",
    ]


def test_a_mechanism_lists_each_pin_with_its_links():
    text = tables_markdown(None, MECHANISMS["shared-pin"], ENGLISH)
    assert ["revolute (R)", "a, b, d"] in rows(text, "Joint")
    assert not re.search(r"\d", text)
