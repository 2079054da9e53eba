"""The robot that wrong answers describe is found, and said in the handout's terms."""

import numpy as np
import pytest
from numpy import cos, sin

from tests.elbow import judged, key_of
from tests.grader.diagnosis.arms import (
    AXES,
    POINTS,
    ROWS,
    SIX_CHAIN,
    SIX_DH,
    SIX_SCREWS,
    H,
    diagnosed,
    exponentials,
    frames,
    jacobian,
    said,
    spec,
    stored_key,
    with_entry,
)

LONG = with_entry(ROWS, 3, (0, -H, 0.43))
ON_ROWS = {
    "pose": lambda rows: lambda q: frames(q, rows)[-1],
    "position": lambda rows: lambda q: frames(q, rows)[-1, :3, 3],
    "link_frames": lambda rows: lambda q: frames(q, rows)[1:],
    "jacobian": lambda rows: lambda q: jacobian(q, rows),
    "joint_torques": lambda rows: lambda q, wrench: jacobian(q, rows).T @ wrench,
    "manipulability": lambda rows: lambda q: abs(np.linalg.det(jacobian(q, rows))),
}
PLANAR = "chain: Rz(q1) Tx(l1) Rz(q2) Tx(l2), params: {l1: [0.6, 1], l2: [0.25, 0.5]}, space: xy"


def planar_tip(q, l1, l2):
    return l1 * np.array([cos(q[0]), sin(q[0])]) + l2 * np.array([cos(sum(q)), sin(sum(q))])


@pytest.mark.parametrize("task", ON_ROWS)
def test_a_wrong_entry_of_the_table_is_named_with_its_row_and_value(task):
    result = diagnosed(SIX_DH, task, ON_ROWS[task](LONG))
    assert result.mistakes == ["wrong-length"]
    assert "row 4's d were 0.43, not 0.37." in said(result)
    (change,) = result.robot_changes
    assert (change.yours, change.right) == pytest.approx((0.43, 0.37))


def test_the_picture_has_the_students_robot():
    result = diagnosed(SIX_DH, "pose", ON_ROWS["pose"](LONG))
    drawn = result.picture
    assert drawn.your_robot[-1] == pytest.approx(drawn.yours[0], abs=1e-5)
    assert np.linalg.norm(np.subtract(drawn.your_robot[-1], drawn.skeleton[-1])) == pytest.approx(
        0.06, abs=1e-5
    )


def test_a_length_and_a_joints_zero_at_once():
    result = diagnosed(SIX_DH, "pose", lambda q: frames(q + 0.5 * np.eye(6)[5], LONG)[-1])
    assert result.mistakes == ["wrong-length", "wrong-angle"]
    assert "the zero of q6 were off by 0.5 rad" in said(result)


def test_two_tiny_errors_that_nearly_cancel_are_both_found():
    rows = with_entry(with_entry(ROWS, 1, (0.4103, 0, 0)), 2, (0.0597, H, 0))
    text = said(diagnosed(SIX_DH, "pose", ON_ROWS["pose"](rows)))
    assert "row 2's a were 0.4103" in text
    assert "row 3's a were 0.0597" in text


@pytest.mark.parametrize(("shown", "ending"), [("false", "were 30°."), ("true", "30°, not 90°.")])
def test_an_angle_of_a_hidden_table_is_not_given_away(shown, ending):
    rows = with_entry(ROWS, 2, (0.06, np.pi / 6, 0))
    result = diagnosed(f"{SIX_DH}, show_table: {shown}", "pose", ON_ROWS["pose"](rows))
    assert result.mistakes == ["wrong-angle"]
    assert ending in said(result)


@pytest.mark.parametrize("robot", [SIX_DH, SIX_CHAIN, SIX_SCREWS])
def test_every_notation_gets_the_same_names(robot):
    quarter = np.array([[0, 0, 1, 0], [0, 1, 0, 0], [-1, 0, 0, 0], [0, 0, 0, 1]])
    slanted = with_entry(ROWS, 2, (0.06, 1.0, 0))
    functions = {
        "wrong-length": ON_ROWS["pose"](LONG),
        "wrong-angle": ON_ROWS["pose"](slanted),
        "tool-misplaced": lambda q: frames(q)[-1] @ quarter,
        "base-misplaced": lambda q: quarter @ frames(q)[-1],
        "not-accumulated": lambda q: frames(q[-1:], ROWS[-1:])[-1],
    }
    assert diagnosed(robot, "pose", exponentials).status == "passed"
    for name, function in functions.items():
        assert diagnosed(robot, "pose", function).mistakes == [name]
    turned = diagnosed(robot, "pose", functions["tool-misplaced"])
    assert "tool frame were followed by a fixed Ry(90°)." in said(turned)


def test_millimetres_with_a_misplaced_axis_and_a_wrong_home():
    points = with_entry(POINTS, 4, (0.47, 0, -0.01))

    def pose(q):
        return exponentials(q, points=points, tip=(0.47, 0.03, -0.15), unit=1000)

    result = diagnosed(SIX_SCREWS, "pose", pose)
    assert result.mistakes == ["scale", "wrong-length", "tool-misplaced"]
    assert "1000 times too large" in said(result)
    assert "Tz(0.02)" in said(result)


def test_one_axis_that_points_another_way():
    axes, points = with_entry(AXES, 2, (1, 0, 0)), POINTS
    result = diagnosed(SIX_SCREWS, "pose", lambda q: exponentials(q, axes, points))
    assert result.mistakes == ["wrong-axis"]
    assert "the axis of q3 pointed along (1, 0, 0)" in said(result)


def test_a_robot_that_differs_in_many_ways_is_still_recovered():
    rows = [(0.02, -H, 0.3), (0.45, 0, 0.05), (0, 0, 0), (0, H, 0.33), (0.04, H, 0), (0, 0, 0.2)]
    result = diagnosed(SIX_DH, "pose", ON_ROWS["pose"](rows))
    assert "row 1's d were 0.3, not 0.34" in said(result)
    assert "more difference" in said(result)
    assert result.picture.your_robot[-1] == pytest.approx(result.picture.yours[0], abs=1e-4)


def test_a_param_that_varies_can_be_scaled_or_typed_in():
    scaled = diagnosed(
        PLANAR, "position", lambda q, a, b: planar_tip(np.add(q, [0.3, 0]), a, 1.1 * b)
    )
    assert "the zero of q1 were off by 0.3 rad" in said(scaled)
    assert "l2 were multiplied by 1.1." in said(scaled)
    typed = diagnosed(PLANAR, "position", lambda q, a, b: planar_tip(np.radians(q), a, 0.3))
    assert typed.mistakes == ["degrees-input", "parameter-fixed"]
    assert "l2 were always 0.3." in said(typed)


@pytest.mark.parametrize(("sign", "unit", "name"), [(1, 1e-3, "scale"), (-1, 1, "joint-sign")])
def test_a_length_within_the_tolerance_does_not_cost_the_name(sign, unit, name):
    robot = "chain: Rz(q1) Tx(310) Rz(q2) Tx(260), space: xy"

    def tip(q):
        return unit * planar_tip(q * [1, sign], 309.5, 260)

    result = diagnosed(robot, "position, tolerance: 3", tip)
    assert result.mistakes == [name]
    assert "within the tolerance" in said(result)


def screws(height, reach):
    shoulder = [0, 1, 0, -height, 0, 0]
    return [[0, 0, 1, 0, 0, 0], shoulder, [*shoulder[:5], reach], [1, 0, 0, 0, height, 0]]


@pytest.mark.parametrize(
    ("answer", "names", "sentence"),
    [
        (screws(0.22, 0.45), ["wrong-length"], "were 0.22, not 0.25"),
        (screws(250, 449), ["scale"], "were 0.449, not 0.45"),
        ([*screws(250, 450)[:3], screws(250, 450)[2]], ["scale", "wrong-axis"], "joint 4 repeated"),
    ],
)
def test_a_list_of_screws(answer, names, sentence):
    robot = "chain: Rz(q1) Tz(0.25) Ry(q2) Tx(0.45) Ry(q3) Tx(0.2) Rx(q4)"
    result = diagnosed(robot, "screw_axes, order: angular-first, tolerance: 2e-3", lambda: answer)
    assert result.mistakes == names
    assert sentence in said(result)


def test_a_general_algorithm_on_random_robots():
    def pose(q, dh, types, *, tool=0.0, twist=1.0):
        result = np.eye(4)
        for value, (a, alpha, d, theta), kind in zip(q, dh, types, strict=True):
            row = (a, twist * alpha, d + value * (kind == "P"))
            result = result @ frames([theta + value * (kind == "R")], [row])[-1]
        return result @ frames([0], [(0, 0, tool)])[-1]

    robot = "random: {form: dh, joints: [2, 5], types: RP}"
    gripper = diagnosed(robot, "pose", lambda *a: pose(*a, tool=0.21))
    assert gripper.mistakes == ["tool-misplaced"]
    assert "Tz(0.21)" in said(gripper)
    mirrored = diagnosed(robot, "pose", lambda *a: pose(*a, twist=-1))
    assert "each entry of `alpha` went the other way" in said(mirrored)


URDF = """<robot name="r"><link name="base"/><link name="a"/><link name="b"/><link name="tool"/>
<joint name="hip" type="continuous"><parent link="base"/><child link="a"/>
  <axis xyz="0 0 1"/></joint>
<joint name="knee" type="continuous"><parent link="a"/><child link="b"/>
  <origin xyz="0.46 0 0"/><axis xyz="0 1 0"/></joint>
<joint name="foot" type="fixed"><parent link="b"/><child link="tool"/>
  <origin xyz="0.3 0 0"/></joint>
</robot>"""


def test_a_urdf_gets_its_joint_and_line():
    text = spec("chain: Rz(q1) Tx(0.4) Ry(q2) Tx(0.3)", "file: arm.urdf, task: write_urdf")
    result = judged(key_of(text), ("arm.urdf", URDF.encode()))["arm.urdf"]
    assert "after hip were 0.46, not 0.4." in said(result)
    assert result.suspect_lines == ["arm.urdf:4"]
    assert 'Look at the joint "knee" at arm.urdf:4.' in said(result)


@pytest.mark.parametrize(("first", "second", "line"), [(0.27, 0.6, 2), (0.2, 0.67, 4)])
def test_of_two_offsets_along_one_line_the_file_shows_which_is_off(first, second, line):
    text = spec("chain: Tz(0.2) Rz(q1) Tz(0.6) Ry(q2) Tx(0.3)", "file: arm.urdf, task: write_urdf")
    file = URDF.replace("0.46 0 0", f"0 0 {second}")
    file = file.replace('<axis xyz="0 0 1"/>', f'<origin xyz="0 0 {first}"/><axis xyz="0 0 1"/>')
    result = judged(key_of(text), ("arm.urdf", file.encode()))["arm.urdf"]
    assert result.suspect_lines == [f"arm.urdf:{line}"]


def test_what_is_no_robot_gets_no_name():
    noise = np.random.default_rng(1)
    for function in (
        lambda q: frames(q)[-1, :3, 3] + noise.normal(0, 0.01, 3),
        lambda q: np.sin(q[:3] * q[3:]),
        lambda q: frames(q)[-1, :3, 3] ** 3,
    ):
        assert diagnosed(SIX_DH, "position", function).mistakes == []


def test_a_local_check_says_the_same():
    robot = "chain: Rz(q1) Tx(l1) Rz(q2) Tx(0.3), params: {l1: [0.6, 1]}, space: xy"
    text = spec(robot, "function: f, task: position")

    def tip(q, l1):
        return planar_tip(q, 1000 * l1, 340)

    graded, checked = (judged(key, f=tip)["f"] for key in (key_of(text), stored_key(text)))
    assert graded.mistakes == ["scale", "wrong-length"]
    assert (checked.findings, checked.picture) == (graded.findings, graded.picture)
