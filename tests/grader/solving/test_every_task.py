"""Every built-in task has a working, and code that earns full marks on any robot."""

import ast

import pytest

from grader.solving.entries import ENTRIES
from grader.solving.solution import solve
from grader.spec import load_assignment, shipped_ids
from grader.tasks.builtin.catalogue import TASKS
from tests.grader.solving.specs import flat, functions, solved

COURSE = [
    name if name == "planar-rr" else pytest.param(name, marks=pytest.mark.slow)
    for name in shipped_ids()
]
KINEMATICS = ("position", "pose", "jacobian", "tool_velocity", "joint_torques", "ik")
SINGULAR = ("determinant", "is_singular", "singular_configurations", "lost_directions")
PUMA = [
    [0, "pi/2", 0.67, "q1"],
    [0.4318, 0, 0, "q2"],
    [0.0203, "-pi/2", 0.15, "q3"],
    [0, "pi/2", 0.4318, "q4"],
    [0, "-pi/2", 0, "q5"],
    [0, 0, 0.1, "q6"],
]
UR = [
    [0, "pi/2", 0.089, "q1"],
    [-0.425, 0, 0, "q2"],
    [-0.392, 0, 0, "q3"],
    [0, "pi/2", 0.109, "q4"],
    [0, "-pi/2", 0.095, "q5"],
    [0, 0, 0.082, "q6"],
]
GENERAL = [[0.1 * k + 0.2, 0.5 + 0.3 * k, 0.1, f"q{k + 1} + 0.2"] for k in range(6)]


def test_every_built_in_task_has_an_entry():
    assert set(ENTRIES) == set(TASKS), "add an Entry in grader/solving/entries"


@pytest.mark.parametrize("name", COURSE)
def test_the_shipped_course_is_solved_with_numpy_alone(name):
    solution = solve(load_assignment(name))
    assert solution.shortfalls == []
    assert b'class="bad-maths"' not in solution.files["solutions.html"]
    nodes = list(ast.walk(ast.parse(solution.files.get("solution.py", ""))))
    imported = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    imported |= {a.name for node in nodes if isinstance(node, ast.Import) for a in node.names}
    assert imported <= {"numpy", "collections", "itertools"}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("robot", "tasks"),
    [
        ({"dh": PUMA}, (*KINEMATICS, *SINGULAR)),
        ({"dh": UR}, ("pose", "determinant", "is_singular", "ik")),
        ({"dh": GENERAL, "convention": "modified"}, (*KINEMATICS, "determinant", "screw_axes")),
        (
            {"chain": "Rz(q1) Tz(1) Ry(q2) Tx(l) Ry(q3 - q2) Tx(l) Ry(-q3) Tx(l/2)"}
            | {"params": {"l": [0.3, 0.6]}, "space": "xyz"},
            (*KINEMATICS, *SINGULAR, "joint_velocities", "link_frames"),
        ),
        (
            {"chain": "Rz(a) Tx(d) Rz(theta) Tx(sqrt(2))", "space": "xy"}
            | {"joints": {"d": [0, 1], "theta": [-3, 3]}, "params": {"a": [0.1, 0.5]}},
            (*KINEMATICS, *SINGULAR, "planar_pose", "reachable", "screw_axes", "velocity_polygon"),
        ),
        (
            {"screws": [[0.707, 0.707, 0, 0, 0, 0.2], [0, 0, 1, 0, -0.5, 0.1]], "home": "Tx(1)"}
            | {"screw_frame": "body"},
            (*KINEMATICS, "screw_axes"),
        ),
        (
            {"random": {"form": "dh", "joints": [3, 6]}},
            ("ik", "link_velocities", "joint_velocities"),
        ),
    ],
)
def test_other_robots(tmp_path, robot, tasks):
    assert "Example" in solved(tmp_path, functions(*tasks), robot)["solutions.html"]


def test_a_long_closed_form_gives_way_to_steps_and_numbers(tmp_path):
    page = flat(solved(tmp_path, functions("jacobian"), {"dh": GENERAL})["solutions.html"])
    assert "noshortclosedform" in page
    assert "5TT=Rz(q6+0.2)Tz(0.1)Tx(0.7)Rx(2)" in page
    assert "ρ6=" in page


def test_the_instructors_names_go_before_ours(tmp_path):
    robot = {"chain": "Rz(q1) Tx(X) Rz(q2) Tx(c1)", "params": {"X": 0.5, "c1": [0.2, 0.4]}}
    exercises = [
        {"function": "walk", "task": "link_frames"},
        {"function": "J", "task": "jacobian", "args": ["q2", "q1", "c1", "X"]},
        {"function": "kernel", "task": "determinant", "args": ["q2", "c1"]},
    ]
    code = solved(tmp_path, exercises, robot | {"space": "xy"})["solution.py"]
    assert "def J(q2, q1, c1, X):" in code


def test_the_code_follows_calls_units_and_forms(tmp_path):
    robot = {"chain": "Rz(q1) Tx(l1) Rz(q2) Tx(0.3)", "params": {"l1": [0.4, 0.6]}, "space": "xy"}
    exercises = [
        {"function": "tip", "task": "position", "call": "lib.fk.Arm(l1).forward(q)[0]"},
        {"function": "fk", "task": "pose", "call": "lib.fk.Arm(l1).forward(q)[1]"},
        {
            "function": "J",
            "task": "jacobian",
            "call": "J(q[0], q[1], length=l1)",
            "pass_as": "list",
        },
        {"function": "tau", "task": "joint_torques", "pass_as": "column"},
        {"function": "ik", "task": "ik_all", "args": ["x", "y", "l1"]},
    ]
    files = solved(tmp_path, exercises, robot, units={"length": "mm", "angle": "deg"})
    assert "def forward(self, q):" in files["solution.py"]


@pytest.mark.slow
@pytest.mark.parametrize("axes", ["moving", "fixed"])
def test_every_euler_sequence(tmp_path, axes):
    exercises = [
        {
            "function": f"to_{sequence}",
            "task": "rotation_to_euler",
            "sequence": sequence,
            "axes": axes,
        }
        for sequence in TASKS["rotation_to_euler"].options["sequence"].choices
    ]
    assert "def to_yxz(rotation):" in solved(tmp_path, exercises)["solution.py"]


@pytest.mark.slow
def test_options_that_the_course_leaves_out(tmp_path):
    scara = {"chain": "Rz(q1) Tx(0.5) Rz(q2) Tx(0.3) Tz(-q3) Rz(q4) Rx(pi)"}
    scara["joints"] = {"q1": [-2, 2], "q2": [-2, 2], "q3": [0, 0.3], "q4": [-3, 3]}
    others = [
        {"task": "ik", "args": ["position", "yaw"]},
        {"task": "ik", "start": "near", "limits": "respected"},
        {"task": "joint_torques", "args": ["q", "moment", "force"], "order": "angular-first"},
        {"task": "jacobian", "method": "numeric", "frame": "tool"},
        {"task": "trapezoid", "given": "velocity"},
        {"task": "trapezoid", "given": "ramp"},
        {"task": "quaternion_product", "scalar": "last"},
        {"task": "pose_interpolation", "path": "screw"},
    ]
    exercises = [{"function": f"f{k}", "cases": 6, **keys} for k, keys in enumerate(others)]
    assert "def f0(position, yaw):" in solved(tmp_path, exercises, scara)["solution.py"]


@pytest.mark.slow
def test_grublers_count_shows_its_working():
    page = flat(solve(load_assignment("closed-chains")).files["solutions.html"].decode())
    assert "6(14-1-18)+36=6" in page  # the 6-UPS platform
    assert "3(5-1-6)+6=0" in page  # the parallelogram with a third crank, which moves:
    assert "6-5=1" in page
