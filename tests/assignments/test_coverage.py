"""The course uses every task, option and notation, and its manual lists it."""

import re

import pytest

from grader.files.resources import ASSIGNMENTS
from grader.tasks.builtin.catalogue import TASKS
from reference.urdf import load_urdf
from tests.assignments.course import IDS, assignment

# A start would change the arguments of released exercises, and the one URDF teaches its limits.
NOT_SET = {("ik", "start"), ("write_urdf", "limits")}
# Too many for a homework. tests/grader/tasks tries each.
NOT_SET |= {(task, "sequence") for task in ("euler_to_rotation", "rotation_to_euler")}
NOT_SET |= {(task, "scalar") for task in TASKS if "quaternion" in task}
NOT_SET |= {("inverse_jacobian", "frame"), ("inverse_jacobian", "order")}
NOT_SET |= {("cubic", "gives"), ("quintic", "gives"), ("trapezoid", "given")}


def exercises(task=None):
    return [e for name in IDS for e in assignment(name).exercises if task in (None, e.task.name)]


def described_by(robot):
    if robot.random:
        return f"random {robot.random.form}"
    return robot.notation


def test_the_order_lists_every_folder_once():
    assert sorted(IDS) == sorted(spec.parent.name for spec in ASSIGNMENTS.glob("*/assignment.yaml"))


@pytest.mark.parametrize("name", IDS)
def test_an_assignment_is_a_homework_with_statements(name):
    homework = assignment(name)
    assert homework.id == name
    assert 4 <= len(homework.exercises) <= 9
    assert homework.statement
    assert all(e.statement and e.title != e.name for e in homework.exercises)
    assert not any(file.startswith("solution") for file in homework.files)


@pytest.mark.parametrize("task", [name for name in TASKS if not TASKS[name].by_hand])
def test_every_task_is_set_with_every_value_of_its_options(task):
    assert exercises(task)
    for name, option in TASKS[task].options.items():
        if (task, name) in NOT_SET:
            continue
        used = [exercise.setup.options[name] for exercise in exercises(task)]
        assert all(choice in used for choice in option.choices), name
        assert any(value != option.default for value in used), name


def test_a_custom_task_is_set():
    assert {exercise.task.name for exercise in exercises()} - set(TASKS) == {"tool_speed"}


def test_poses_are_asked_in_every_notation():
    robots = [e.setup.robot for e in exercises("pose") + exercises("planar_pose")]
    forms = ("planar-chain", "dh", "modified-dh", "space-screws", "body-screws")
    assert set(map(described_by, robots)) == {
        *("chain", "dh", "screws", "urdf"),
        *(f"random {form}" for form in forms),
    }
    assert any("H" in robot.random.types for robot in robots if robot.random)


def test_jacobians_are_asked_in_every_space():
    assert {e.setup.space for e in exercises("jacobian")} == {"xy", "se2", "xyz", "se3"}


def test_the_given_urdf_files_have_every_kind_of_joint():
    trees = [load_urdf(ASSIGNMENTS / "urdf" / file) for file in ("rover.urdf", "drone.urdf")]
    joints = [joint for tree in trees for joint in tree.joints.values()]
    kinds = {"revolute", "continuous", "prismatic", "fixed", "planar", "floating"}
    assert {joint.kind for joint in joints} == kinds
    assert any(joint.mimic for joint in joints)
    assert any(len(tree.leaves) > 1 for tree in trees)


@pytest.mark.parametrize(
    ("name", "mechanism", "links", "grubler", "true"),
    [
        ("mobility", "open-4r", 5, 4, 4),
        ("mobility", "welded-4r", 6, 4, 4),
        ("mobility", "tree-5r", 6, 5, 5),
        ("mobility", "four-bar", 4, 1, 1),
        ("mobility", "bolted-four-bar", 5, 1, 1),
        ("closed-chains", "six-bar", 6, 1, 1),
        ("closed-chains", "3-rrr", 8, 3, 3),
        ("closed-chains", "parallelogram", 5, 0, 1),
        ("closed-chains", "scara", 5, 4, 4),
        ("closed-chains", "6-ups", 14, 6, 6),
    ],
)
def test_a_mechanism_as_drawn_has_the_textbook_mobility(name, mechanism, links, grubler, true):
    model = assignment(name).mechanisms[mechanism].model
    assert (len(model.links), model.grubler(), model.true_mobility()) == (links, grubler, true)


def test_the_manual_lists_the_course_in_order():
    manual = (ASSIGNMENTS.parent / "docs" / "course.md").read_text("utf-8")
    assert re.findall(r"^\| `([\w-]+)` \|", manual, re.MULTILINE) == IDS
