"""answers.txt earns full marks, and reads as a lecturer's does."""

import pytest

from tests.grader.solving.specs import flat, solved
from tests.grader.solving.test_every_task import GENERAL, PUMA

ELBOW = {
    "chain": "Rz(q1) Tz(l1) Ry(-q2) Tx(l2) Ry(-q3) Tx(l3)",
    "params": {"l1": 0.4, "l2": [0.5, 0.8], "l3": [0.2, 0.4]},
    "space": "xyz",
}
TABLES = [
    {"answer": convention, "task": "dh_table", "convention": convention, "cases": 6}
    for convention in ("standard", "modified")
]


def answers(*tasks, **keys):
    return [{"answer": f"my_{task}", "task": task, "cases": 6, **keys} for task in tasks]


def test_the_elbow_arm_on_paper(tmp_path):
    exercises = [
        *answers("position", "determinant", "singular_conditions"),
        *TABLES,
        {"answer": "why", "task": "choice", "choices": ["No", "Yes <b>"], "right": ["b"]},
        {"answer": "sketch", "task": "manual", "label": "7b"},
    ]
    files = solved(tmp_path, exercises, ELBOW)
    sheet = " ".join(files["answers.txt"].split())
    assert "r = l2*c2 + l3*c23 my_position = [c1*r; s1*r; l1 + l2*s2 + l3*s23]" in sheet
    assert "my_determinant = -l2*l3*s3*r" in sheet
    assert "my_singular_conditions = s3 = 0 or l2*c2 + l3*c23 = 0" in sheet
    assert "standard = [0, 90 deg, l1, q1; l2, 0, 0, q2; l3, 0, 0, q3]" in sheet
    assert "modified = [0, 0, l1, q1; 0, 90 deg, 0, q2; l2, 0, 0, q3; l3, 0, 0, 0]" in sheet
    assert "(b)Yes<b>" in flat(files["solutions.html"])
    assert "7bsketch" in flat(files["solutions.html"])
    assert "solution.py" not in files


def test_the_worked_figure_of_the_trr(tmp_path):
    robot = {"chain": "Tz(q1) Ty(10) Rz(-q2) Ty(5) Rz(-q3) Ty(8)", "space": "xyz"}
    robot["joints"] = {"q1": [0, 20], "q2": None, "q3": None}
    at = {"q": [5, "60 deg", "-15 deg"], "qdot": [0.5, "90 deg", "45 deg"]}
    files = solved(tmp_path, [{"answer": "v", "task": "tool_velocity", "at": at}], robot)
    assert "v = [17.256, -20.130, 0.500]" in files["answers.txt"]
    assert "v=(17.2556,-20.1304,0.5)" in flat(files["solutions.html"])


MASSES = [{"link": 2, "mass": 2, "at": ["-l2/2", 0, 0]}, {"link": 3, "mass": 1}]
VELOCITIES = answers("pose", "position", "jacobian", "tool_velocity", "joint_torques")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("robot", "exercises", "keys"),
    [
        ({"dh": GENERAL}, [*VELOCITIES, *TABLES], {}),
        ({"dh": GENERAL[:4]}, answers("jacobian", frame="tool"), {"units": {"length": "mm"}}),
        ({"dh": PUMA}, [*answers("singular_conditions", "determinant"), *TABLES], {}),
        (
            ELBOW | {"chain": ELBOW["chain"] + " Tx(0.05)"},
            [*VELOCITIES, *answers("inverse_jacobian", "singular_conditions"), *TABLES],
            {"units": {"length": "mm"}},
        ),
        (
            ELBOW | {"masses": MASSES},
            answers(
                "mass_matrix", "kinetic_energy", "inverse_dynamics", "manipulability", "tool_wrench"
            )
            + answers(
                "joint_velocities", "link_points", "home_pose", "screw_axes", "jacobian_size"
            ),
            {},
        ),
        (
            {"screws": [[0.707, 0.707, 0, 0, 0, 0.2], [0, 0, 1, 0, -0.5, 0.1]], "home": "Tx(1)"},
            [*answers("jacobian", kind="space"), *TABLES],
            {},
        ),
        (
            {"chain": "Rz(q1) Tx(0.5) Rz(q2) Tx(0.3) Rz(q3) Tx(0.2)", "space": "xy"},
            answers("singular_conditions"),
            {},
        ),
        (
            {"chain": "Rz(q1) Ry(q2) Tx(0.5) Tz(0.2)", "space": "xyz"},
            answers("singular_conditions"),
            {},
        ),
        (None, answers("se2_matrix", "rpy_to_rotation", "euler_to_rotation", "compose_poses"), {}),
    ],
)
def test_other_sheets(tmp_path, robot, exercises, keys):
    assert "=\n" not in solved(tmp_path, exercises, robot, **keys)["answers.txt"]
